package template

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var (
	standIn = regexp.MustCompile(regexp.QuoteMeta(sparql.StandIn) + `(\d+);`)
	// The parser leaves no trace of a stand-in in these two places.
	inSlice     = regexp.MustCompile(`(?i)\b(LIMIT|OFFSET)\s*(#.*\s*)*<` + regexp.QuoteMeta(sparql.StandIn))
	startsOfIRI = regexp.MustCompile(`<(?:%%?|\{\{ *)([\pL_][\pL\pN_]*)`)
)

// Parameterised returns the template as one query, with a parameter for each placeholder
// and the first row of Values as its arguments. It refuses a placeholder that decides
// more than a term.
func (t *Template) Parameterised() (*algebra.Query, error) {
	if len(t.Values) == 0 {
		return nil, t.NeedsValues(t.Placeholders[0], "has no values")
	}
	marks := make([]graph.Term, len(t.Placeholders))
	for i := range marks {
		marks[i] = graph.IRI(sparql.StandIn + strconv.Itoa(i+1) + ";")
	}
	q, err := t.Bind(marks)
	if err != nil {
		return nil, err
	}
	p := &parameteriser{}
	if inSlice.MatchString(q.Text) {
		p.misplaced = "LIMIT or OFFSET"
	}
	for _, match := range startsOfIRI.FindAllStringSubmatch(t.Text, -1) {
		if _, embedded := t.Source.Embedded(match[1]); embedded {
			p.misplaced = "the start of an IRI"
		}
	}
	algebra.Walk(q.Root, p.pattern)
	for _, name := range slices.Concat(q.From, q.FromNamed) {
		p.refuse(string(name), "FROM")
	}
	p.triples(q.Template)
	for i := range q.Resources {
		p.node(&q.Resources[i])
	}
	if p.misplaced != "" {
		return nil, &algebra.UnsupportedError{At: t.Placeholders[0].At, Feature: "a parameter in " + p.misplaced}
	}
	q.Text, q.Arguments = t.Text, t.Values[0]
	return q, nil
}

// A parameteriser turns the stand-ins of a query that is still its own into parameters.
type parameteriser struct{ misplaced string }

func (p *parameteriser) refuse(text, place string) {
	if standIn.MatchString(text) {
		p.misplaced = cmp.Or(p.misplaced, place)
	}
}

func (p *parameteriser) term(t graph.Term) graph.Term {
	marks := standIn.FindAllString(string(t), -1)
	if marks == nil {
		return t
	}
	p.refuse(string(t.Datatype()), "a datatype")
	spelling := string(t)
	if t == graph.IRI(marks[0]) {
		spelling = marks[0]
	}
	return algebra.Parameter(standIn.ReplaceAllStringFunc(spelling, func(mark string) string {
		number, _ := strconv.Atoi(strings.Trim(mark[len(sparql.StandIn):], ";"))
		return algebra.Hole(number)
	}))
}

func (p *parameteriser) node(n *algebra.Node) {
	if c, ok := (*n).(algebra.Const); ok {
		*n = algebra.Const{Term: p.term(c.Term)}
	}
}

func (p *parameteriser) triples(triples []algebra.Triple) {
	for i := range triples {
		p.node(&triples[i].S)
		p.node(&triples[i].P)
		p.node(&triples[i].O)
	}
}

func (p *parameteriser) expr(e *algebra.Expr) {
	switch found := (*e).(type) {
	case algebra.Const:
		*e = algebra.Const{Term: p.term(found.Term)}
	case *algebra.Call:
		for i := range found.Args {
			p.expr(&found.Args[i])
		}
	}
}

func (p *parameteriser) pattern(pattern algebra.Pattern) {
	switch pattern := pattern.(type) {
	case *algebra.BGP:
		p.triples(pattern.Triples)
		for i := range pattern.Paths {
			p.node(&pattern.Paths[i].S)
			p.node(&pattern.Paths[i].O)
			p.path(pattern.Paths[i].Path)
		}
	case *algebra.NamedGraph:
		if name, ok := pattern.Name.(algebra.Const); ok {
			p.refuse(string(name.Term), "the name of a graph")
		}
	case *algebra.Values:
		for _, row := range pattern.Rows {
			for i := range row {
				row[i] = p.term(row[i])
			}
		}
	case *algebra.LeftJoin:
		p.expr(&pattern.Condition)
	case *algebra.Filter:
		p.expr(&pattern.Condition)
	case *algebra.Extend:
		p.expr(&pattern.Expr)
	case *algebra.Group:
		for i := range pattern.Aggregates {
			p.expr(&pattern.Aggregates[i].Arg)
			p.refuse(pattern.Aggregates[i].Separator, "a separator")
		}
	case *algebra.OrderBy:
		for i := range pattern.Keys {
			p.expr(&pattern.Keys[i].Expr)
		}
	}
}

func (p *parameteriser) path(path algebra.Path) {
	const place = "a property path"
	switch path := path.(type) {
	case *algebra.Link:
		p.refuse(string(path.Property), place)
	case *algebra.NegatedSet:
		for _, property := range path.Properties {
			p.refuse(string(property), place)
		}
	case *algebra.Inverse:
		p.path(path.Path)
	case *algebra.Repeat:
		p.path(path.Path)
	case *algebra.Sequence:
		p.path(path.First)
		p.path(path.Second)
	case *algebra.Alternative:
		p.path(path.Left)
		p.path(path.Right)
	}
}
