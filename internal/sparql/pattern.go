package sparql

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A group is the translation, so far, of what stands between two braces.
type group struct {
	pattern algebra.Pattern // nil for the empty pattern
	filter  algebra.Expr    // holds for the whole group, wherever it was written
	triples *algebra.BGP    // the last element, while only filters have followed it

	// BIND needs the variables in scope. They are gathered only when it asks.
	scope    map[algebra.Var]bool
	unscoped []algebra.Pattern
}

var elementKeywords = []string{"{", "OPTIONAL", "MINUS", "GRAPH", "SERVICE", "FILTER", "BIND", "VALUES"}

func (p *parser) groupPattern() algebra.Pattern {
	pattern, filter := p.groupAndFilter()
	if filter == nil {
		return pattern
	}
	return &algebra.Filter{Input: pattern, Condition: filter}
}

// groupAndFilter keeps a group's own filter apart, since OPTIONAL takes it, and
// must not take that of a group within.
func (p *parser) groupAndFilter() (algebra.Pattern, algebra.Expr) {
	defer p.collectAggregates(nil)()
	p.open("{")
	var g group
	if p.at("SELECT") {
		g.pattern, _ = p.selectQuery(false)
	} else {
		for !p.at("}") {
			p.element(&g)
		}
	}
	p.close("}")
	return g.soFar(), g.filter
}

func (p *parser) element(g *group) {
	if !p.at(elementKeywords...) {
		p.triples(g)
		return
	}
	p.countPart()
	if at := p.tok.at; p.accept("FILTER") {
		g.filter = p.and(g.filter, p.constraint(), at)
	} else {
		g.triples = nil
		p.operator(g)
	}
	p.accept(".")
}

func (p *parser) triples(g *group) {
	if g.triples == nil {
		g.triples = &algebra.BGP{}
		g.pattern = joinAfter(g.pattern, g.triples)
		g.unscoped = append(g.unscoped, g.triples)
	}
	block{parser: p, bgp: g.triples}.sameSubject()
	if !p.accept(".") && !p.at("}") && !p.at(elementKeywords...) {
		p.expected("'.' or '}'")
	}
}

func (p *parser) operator(g *group) {
	at := p.tok.at
	switch {
	case p.accept("OPTIONAL"):
		right, condition := p.groupAndFilter()
		g.pattern = &algebra.LeftJoin{Left: g.soFar(), Right: right, Condition: condition}
		g.unscoped = append(g.unscoped, right)
	case p.accept("MINUS"):
		g.pattern = &algebra.Minus{Left: g.soFar(), Right: p.groupPattern()}
	case p.accept("BIND"):
		p.bind(g)
	case p.accept("VALUES"):
		g.join(p.values())
	case p.accept("GRAPH"):
		p.noteGraph(at, "GRAPH")
		g.join(&algebra.NamedGraph{Name: p.varOrIRI(), Input: p.groupPattern()})
	case p.accept("SERVICE"):
		p.refuse(at, "SERVICE")
		p.accept("SILENT")
		p.varOrIRI()
		g.join(p.groupPattern())
	default:
		g.join(p.union())
	}
}

func (p *parser) union() algebra.Pattern {
	pattern := p.groupPattern()
	for p.accept("UNION") {
		p.countPart()
		pattern = &algebra.Union{Left: pattern, Right: p.groupPattern()}
	}
	return pattern
}

func (p *parser) bind(g *group) {
	p.open("(")
	expr := p.expression()
	p.expect("AS")
	at := p.tok.at
	v := p.variable()
	p.close(")")
	if g.scope == nil {
		g.scope = map[algebra.Var]bool{}
	}
	for _, element := range g.unscoped {
		for _, bound := range algebra.InScope(element) {
			g.scope[bound] = true
		}
	}
	g.unscoped = nil
	claim(g.scope, v, at)
	g.pattern = &algebra.Extend{Input: g.soFar(), Var: v, Expr: expr}
}

// claim puts the target of an AS in scope.
func claim(scope map[algebra.Var]bool, v algebra.Var, at algebra.Position) {
	if scope[v] {
		fail(at, "?%s is already in use, and AS needs a new variable", v)
	}
	scope[v] = true
}

func (g *group) soFar() algebra.Pattern {
	if g.pattern == nil {
		return &algebra.BGP{}
	}
	return g.pattern
}

func (g *group) join(right algebra.Pattern) {
	if !isEmpty(right) {
		g.pattern = joinAfter(g.pattern, right)
		g.unscoped = append(g.unscoped, right)
	}
}

func joinAfter(left, right algebra.Pattern) algebra.Pattern {
	if left == nil || isEmpty(left) {
		return right
	}
	return &algebra.Join{Left: left, Right: right}
}

func isEmpty(p algebra.Pattern) bool {
	bgp, ok := p.(*algebra.BGP)
	return ok && len(bgp.Triples)+len(bgp.Paths) == 0
}

func (p *parser) values() *algebra.Values {
	values := &algebra.Values{}
	row := func() []graph.Term { return []graph.Term{p.dataValue()} }
	if p.at("(") {
		values.Vars = p.valuesHeader()
		row = func() []graph.Term { return p.valuesRow(len(values.Vars)) }
	} else {
		values.Vars = []algebra.Var{p.variable()}
	}
	p.open("{")
	for !p.at("}") {
		values.Rows = append(values.Rows, row())
	}
	p.close("}")
	return values
}

func (p *parser) valuesHeader() []algebra.Var {
	var vars []algebra.Var
	p.open("(")
	for !p.at(")") {
		p.countPart()
		at := p.tok.at
		v := p.variable()
		if slices.Contains(vars, v) {
			fail(at, "VALUES lists ?%s twice", v)
		}
		vars = append(vars, v)
	}
	p.close(")")
	return vars
}

func (p *parser) valuesRow(width int) []graph.Term {
	at := p.tok.at
	row := make([]graph.Term, 0, width)
	p.open("(")
	for !p.at(")") {
		row = append(row, p.dataValue())
	}
	p.close(")")
	if len(row) != width {
		fail(at, "VALUES has %d variables, and this row has %d values", width, len(row))
	}
	return row
}

func (p *parser) dataValue() graph.Term {
	if p.accept("UNDEF") {
		return ""
	}
	return p.constant("an IRI, a literal or UNDEF")
}
