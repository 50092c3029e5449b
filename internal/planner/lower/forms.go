package lower

import (
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// form returns the select that gives a query's answer from its solutions.
func (l *lowerer) form(q *logical.Query, r *relation) *plan.Select {
	switch q.Form {
	case algebra.Ask:
		return ask(r)
	case algebra.Construct:
		return l.construct(r, q.Template)
	}
	return l.answer(r, q.Vars, q.Names)
}

// answer decodes some variables, as the statement's last step.
func (l *lowerer) answer(r *relation, vars []algebra.Var, names []string) *plan.Select {
	var columns []plan.Output
	for i, v := range vars {
		columns = append(columns, plan.Output{Name: names[i], Expr: l.value(r, v).Term()})
	}
	query := r.selection(columns)
	query.OrderBy = r.order
	return query
}

func spellingOf(term graph.Term) plan.Expr {
	if algebra.IsParameter(term) {
		return scalar.Constant(term).Term()
	}
	return plan.String(term)
}

func ask(r *relation) *plan.Select {
	spelling := func(lexical string) plan.Expr { return plan.String(graph.Literal(lexical, vocab.Boolean)) }
	found := plan.When{Condition: &plan.Exists{Query: r.selection(nil), Tested: 1}, Result: spelling("true")}
	answer := &plan.Case{Whens: []plan.When{found}, Else: spelling("false")}
	return &plan.Select{Columns: []plan.Output{{Name: "answer", Expr: answer}}, Matched: 1, Rows: 1}
}

func (l *lowerer) construct(r *relation, template []algebra.Triple) *plan.Select {
	if len(template) == 0 || r.empty() {
		return l.answer(nothing(), make([]algebra.Var, len(logical.TripleColumns)), logical.TripleColumns)
	}
	r.order, r.solution = nil, l.uniqueRowNumber()
	r = l.fence(r)
	blanks := map[graph.Term]int{}
	spelling := func(node algebra.Node, allowed algebra.Expr) plan.Expr {
		term, isConst := node.(algebra.Const)
		switch {
		case !isConst:
			return plan.If(l.condition(r, allowed), l.value(r, node.(algebra.Var)).Term())
		case term.Term.Kind() != graph.KindBlank:
			return plan.If(l.condition(r, allowed), spellingOf(term.Term))
		case blanks[term.Term] == 0:
			blanks[term.Term] = len(blanks) + 1
		}
		return plan.Concatenated([]plan.Expr{plan.String("_:made" + strconv.Itoa(blanks[term.Term]) + "in"), r.solution})
	}
	arrays := []*plan.Array{{}, {}, {}}
	for _, t := range template {
		always := algebra.Const{Term: graph.Literal("true", vocab.Boolean)}
		terms := []plan.Expr{spelling(t.S, logical.Call(algebra.Not, logical.Call(algebra.IsLiteral, t.S))), spelling(t.P, logical.Call(algebra.IsIRI, t.P)), spelling(t.O, always)}
		for i, term := range terms {
			arrays[i].Elements = append(arrays[i].Elements, term)
		}
	}
	unnest := &plan.Unnest{Alias: l.alias("u")}
	rows := r.rows * float64(len(template))
	query := &plan.Select{Distinct: true, From: &plan.Join{Left: r.from, Right: unnest, Method: plan.Probe, Input: r.rows, Rows: rows}, Matched: rows, Rows: rows}
	for i, name := range logical.TripleColumns {
		column := plan.Column{Alias: unnest.Alias, Name: name}
		unnest.Arrays = append(unnest.Arrays, plan.Output{Name: name, Expr: arrays[i]})
		query.Columns, query.Where = append(query.Columns, plan.Output{Name: name, Expr: column}), append(query.Where, plan.NotNull(column))
	}
	return query
}
