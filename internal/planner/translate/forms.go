package translate

import (
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// tripleColumns are the columns of the answer to CONSTRUCT and DESCRIBE.
var tripleColumns = []string{"s", "p", "o"}

func (c *compiler) query(q *algebra.Query) *plan.Select {
	switch q.Form {
	case algebra.Ask:
		return c.ask(c.firstSolutions(q.Root, topEnv(), 0, 1))
	case algebra.Construct:
		return c.construct(c.pattern(q.Root, topEnv()), q.Template)
	case algebra.Describe:
		return c.describe(q)
	}
	names := make([]string, len(q.Vars))
	for i, v := range q.Vars {
		names[i] = string(v)
	}
	return c.answer(c.pattern(q.Root, topEnv()), q.Vars, names)
}

// answer decodes some variables, as the statement's last step.
func (c *compiler) answer(r *relation, vars []algebra.Var, names []string) *plan.Select {
	var columns []plan.Output
	for i, v := range vars {
		columns = append(columns, plan.Output{Name: names[i], Expr: c.value(r, v).Term()})
	}
	query := r.selection(columns)
	query.OrderBy = r.order
	return query
}

func (c *compiler) ask(r *relation) *plan.Select {
	spelling := func(lexical string) plan.Expr { return plan.String(graph.Literal(lexical, vocab.Boolean)) }
	found := plan.When{Condition: &plan.Exists{Query: r.selection(nil)}, Result: spelling("true")}
	answer := &plan.Case{Whens: []plan.When{found}, Else: spelling("false")}
	return &plan.Select{Columns: []plan.Output{{Name: "answer", Expr: answer}}, Matched: 1, Rows: 1}
}

func (c *compiler) construct(r *relation, template []algebra.Triple) *plan.Select {
	if len(template) == 0 || r.empty() {
		return c.answer(nothing(), make([]algebra.Var, len(tripleColumns)), tripleColumns)
	}
	r.order, r.solution = nil, c.uniqueRowNumber()
	r = c.fence(r)
	blanks := map[graph.Term]int{}
	spelling := func(node algebra.Node, allowed algebra.Expr) plan.Expr {
		term, isConst := node.(algebra.Const)
		switch {
		case !isConst:
			return when(c.condition(r, allowed), c.value(r, node.(algebra.Var)).Term())
		case term.Term.Kind() != graph.KindBlank:
			return when(c.condition(r, allowed), plan.String(term.Term))
		case blanks[term.Term] == 0:
			blanks[term.Term] = len(blanks) + 1
		}
		return concatenated([]plan.Expr{plan.String("_:made" + strconv.Itoa(blanks[term.Term]) + "in"), r.solution})
	}
	arrays := []*plan.Array{{}, {}, {}}
	for _, t := range template {
		always := algebra.Const{Term: graph.Literal("true", vocab.Boolean)}
		terms := []plan.Expr{spelling(t.S, call(algebra.Not, call(algebra.IsLiteral, t.S))), spelling(t.P, call(algebra.IsIRI, t.P)), spelling(t.O, always)}
		for i, term := range terms {
			arrays[i].Elements = append(arrays[i].Elements, term)
		}
	}
	unnest := &plan.Unnest{Alias: c.alias("u")}
	rows := r.rows() * float64(len(template))
	query := &plan.Select{Distinct: true, From: &plan.Join{Left: r.from, Right: unnest, Method: plan.Probe, Rows: rows}, Matched: rows, Rows: rows}
	for i, name := range tripleColumns {
		column := plan.Column{Alias: unnest.Alias, Name: name}
		unnest.Arrays = append(unnest.Arrays, plan.Output{Name: name, Expr: arrays[i]})
		query.Columns, query.Where = append(query.Columns, plan.Output{Name: name, Expr: column}), append(query.Where, plan.NotNull(column))
	}
	return query
}

// describe gives the triples whose subject is one of the resources.
func (c *compiler) describe(q *algebra.Query) *plan.Select {
	s, p, o := c.goals.Fresh().Var, c.goals.Fresh().Var, c.goals.Fresh().Var
	named := &algebra.Values{Vars: []algebra.Var{s}}
	var resources algebra.Pattern = named
	for _, node := range q.Resources {
		if term, ok := node.(algebra.Const); !ok {
			found := &algebra.Extend{Input: q.Root, Var: s, Expr: node}
			resources = &algebra.Union{Left: resources, Right: &algebra.Filter{Input: found, Condition: call(algebra.Bound, s)}}
		} else if !c.unknown(term.Term) {
			named.Rows = append(named.Rows, []graph.Term{term.Term})
		}
	}
	described := &algebra.Join{
		Left:  &algebra.Distinct{Input: &algebra.Project{Input: resources, Vars: named.Vars}},
		Right: &algebra.BGP{Triples: []algebra.Triple{{S: s, P: p, O: o}}},
	}
	return c.answer(c.pattern(described, topEnv()), []algebra.Var{s, p, o}, tripleColumns)
}
