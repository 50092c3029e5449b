package logical

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

// A printer writes a tree as indented lines.
type printer struct {
	strings.Builder
	terms *dictionary.Dictionary
}

// Print returns a tree as text, a node to a line and its inputs below it. An IRI
// is cut to its last part.
func Print(n Node, terms *dictionary.Dictionary) string {
	p := &printer{terms: terms}
	p.node(n, 0, "")
	return p.String()
}

func (p *printer) line(depth int, text string) {
	p.WriteString(strings.Repeat("  ", depth) + strings.TrimSpace(text) + "\n")
}

func (p *printer) node(n Node, depth int, role string) {
	if n == nil {
		return
	}
	p.line(depth, role+p.heading(n)+n.Estimated().text())
	depth++
	for _, input := range Inputs(n) {
		p.node(*input, depth, "")
	}
	switch n := n.(type) {
	case *Block:
		for _, filter := range n.Filters {
			p.line(depth, "where "+exprText(filter.Expr))
		}
	case *Closure:
		p.node(n.Nodes, depth, "nodes: ")
		p.node(n.Step, depth, "step: ")
	case *Walk:
		p.node(n.Origins, depth, "origins: ")
		p.node(n.First, depth, "first: ")
		p.node(n.Step, depth, "step: ")
	}
	for _, e := range Exprs(n) {
		for _, test := range e.Tests {
			p.test(test, depth)
		}
	}
}

func (p *printer) test(t *Test, depth int) {
	role := "exists: "
	if t.Joined {
		role = "exists, by " + t.text() + ": "
	}
	p.node(t.Plan, depth, role)
	if t.Otherwise != nil {
		p.line(depth, "without ?"+string(t.Unbound)+":")
		p.test(t.Otherwise, depth+1)
	}
}

func (e *Estimate) text() string {
	switch e.Loops {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("  (rows=%.0f)", e.Rows)
	}
	return fmt.Sprintf("  (rows=%.0f loops=%.0f)", e.Rows, e.Loops)
}

func (s Strategy) text() string {
	switch {
	case s.Method == plan.Probe:
		return "probe"
	case s.Once:
		return "hash of right, built once"
	case s.BuildLeft:
		return "hash of left"
	}
	return "hash of right"
}

func (p *printer) heading(n Node) string {
	switch n := n.(type) {
	case *Triple:
		return "triple " + exprText(n.S) + " " + exprText(n.P) + " " + exprText(n.O)
	case *Path:
		return "path " + exprText(n.S) + " " + pathText(n.Path) + " " + exprText(n.O)
	case *Match:
		return "match " + p.matches([]*goal.Match{n.Match})
	case *Read:
		return p.read(n)
	case *Values:
		return fmt.Sprintf("values %s (%d)%s", varsText(n.Vars), len(n.Solutions), keysText(n.Keys))
	case *Closure:
		return "closure" + repeatText(n.Zero, n.Many) + " " + p.ends(n.Ends)
	case *Walk:
		return "walk " + p.ends(n.Ends) + keysText(n.Keys)
	case *Join:
		return joinText(n)
	case *Union:
		if n.Distinct {
			return "union distinct " + varsText(n.Vars)
		}
		return "union " + varsText(n.Vars)
	case *Filter:
		return "filter " + exprText(n.Condition.Expr)
	case *Extend:
		return "extend " + exprText(n.Var) + " := " + exprText(n.Expr.Expr)
	case *Decode:
		return "decode " + exprText(n.Var)
	case *Group:
		return "group " + varsText(ownVars(n))
	case *OrderBy:
		return "order by " + listed(n.Keys, " ", func(key SortKey) string { return exprText(key.Var) })
	case *Project:
		return "project " + varsText(n.Vars)
	case *Slice:
		return fmt.Sprintf("slice offset=%d limit=%d", n.Offset, n.Limit)
	}
	return strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%T", n), "*logical."))
}

func joinText(n *Join) string {
	text := [...]string{Inner: "join", Optional: "optional", Minus: "minus"}[n.Kind]
	if n.Condition != nil {
		text += " where " + exprText(n.Condition.Expr)
	}
	if n.Loops > 0 {
		text += " by " + n.Strategy.text()
	}
	return text
}

func (p *printer) read(r *Read) string {
	text := "read " + p.matches(r.Matches)
	if r.Joined != nil {
		text += p.joined(r.Joined)
	}
	for _, optional := range r.Optionals {
		text += " optional " + p.matches(optional)
	}
	for _, filter := range r.Filters {
		text += " where " + exprText(filter)
	}
	text += " from " + listed(r.Scans, ", ", func(s *Scan) string { return s.Table.Name })
	if r.Overflow != nil {
		text += " and overflow"
	}
	return text + keysText(r.Keys)
}

func (p *printer) joined(j *Joined) string {
	var columns []string
	for v, column := range j.Columns {
		if column.Used() {
			columns = append(columns, j.Table.Join.Columns[v].ID+": "+p.arg(column.Arg))
		}
	}
	return "(" + strings.Join(columns, ", ") + ")"
}

func (p *printer) matches(matches []*goal.Match) string {
	return listed(matches, " . ", func(m *goal.Match) string { return p.arg(m.S) + " " + p.arg(m.P) + " " + p.arg(m.O) })
}

func (p *printer) ends(e Ends) string { return p.arg(e.From) + " to " + p.arg(e.To) }

func (p *printer) arg(a goal.Arg) string {
	terms := listed(a.IDs, "|", func(id graph.ID) string { return termText(p.terms.Term(id)) })
	switch {
	case a.Var == "":
		return cmp.Or(terms, "[]")
	case a.IDs == nil:
		return exprText(a.Var)
	}
	return exprText(a.Var) + "=" + terms
}

func keysText(keys []algebra.Var) string {
	if len(keys) == 0 {
		return ""
	}
	return " given " + varsText(keys)
}

func varsText(vars []algebra.Var) string {
	return listed(vars, " ", func(v algebra.Var) string { return exprText(v) })
}

func termText(t graph.Term) string {
	if t.Kind() == graph.KindIRI {
		return ":" + layouts.LocalName(t)
	}
	if datatype := t.Datatype(); datatype != "" {
		return strings.TrimSuffix(string(t), "^^"+string(datatype))
	}
	return string(t)
}

func exprText(e algebra.Expr) string {
	switch e := e.(type) {
	case algebra.Var:
		return "?" + string(e)
	case algebra.Const:
		return termText(e.Term)
	case *algebra.Call:
		return string(e.Func) + "(" + listed(e.Args, ", ", exprText) + ")"
	}
	return "EXISTS"
}

func pathText(path algebra.Path) string {
	switch path := path.(type) {
	case *algebra.Link:
		return termText(path.Property)
	case *algebra.Inverse:
		return "^" + pathText(path.Path)
	case *algebra.Sequence:
		return "(" + pathText(path.First) + "/" + pathText(path.Second) + ")"
	case *algebra.Alternative:
		return "(" + pathText(path.Left) + "|" + pathText(path.Right) + ")"
	case *algebra.Repeat:
		return pathText(path.Path) + repeatText(path.Zero, path.Many)
	}
	return "!(" + listed(path.(*algebra.NegatedSet).Properties, "|", termText) + ")"
}

func repeatText(zero, many bool) string {
	switch {
	case !many:
		return "?"
	case zero:
		return "*"
	}
	return "+"
}

func listed[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}
