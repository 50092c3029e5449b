package sparql

import (
	"math"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var (
	queryKeywords  = []string{"BASE", "PREFIX", "SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
	updateKeywords = []string{"INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD"}
)

// query reads one query. If it is refused, the algebra means nothing.
func (p *parser) query() (*algebra.Query, *algebra.UnsupportedError) {
	p.queryState = queryState{start: p.tok.start, blanks: map[string]labelledBlank{}, tested: map[algebra.Var]algebra.Position{}}
	p.prologue()
	p.formStart = p.tok.start
	q := &algebra.Query{Base: p.base.iri, Tested: p.tested}
	switch {
	case p.at("SELECT"):
		q.Root, q.Vars = p.selectQuery(true)
	case p.accept("ASK"):
		q.Form = algebra.Ask
		p.datasets()
		q.Root = p.unprojected(p.where())
	case p.accept("CONSTRUCT"):
		p.construct(q)
	case p.accept("DESCRIBE"):
		p.describe(q)
	case p.at(updateKeywords...):
		p.skipUpdate()
	default:
		p.expected("SELECT, ASK, CONSTRUCT or DESCRIBE")
	}
	q.From, q.FromNamed, q.FirstGraph = p.from, p.fromNamed, p.firstGraph
	return q, p.refused
}

// skipUpdate goes on to the next query of the file, or to its end.
func (p *parser) skipUpdate() {
	p.refuse(p.tok.at, "SPARQL Update ("+strings.ToUpper(p.tok.text)+")")
	for braces, continued := 0, true; p.tok.kind != endOfText; p.advance() {
		switch {
		case p.at("{"):
			braces++
		case p.at("}"):
			braces--
		case braces > 0:
		case continued && p.at("BASE", "PREFIX"): // of the next operation
		case p.at(queryKeywords...):
			return
		case p.at(";"), p.at(updateKeywords...):
			continued = p.at(";")
		}
	}
}

func (p *parser) datasets() {
	for p.at("FROM") {
		p.noteGraph(p.advance().at, "FROM")
		p.countPart()
		if p.accept("NAMED") {
			p.fromNamed = append(p.fromNamed, p.iri())
		} else {
			p.from = append(p.from, p.iri())
		}
	}
}

func (p *parser) noteGraph(at algebra.Position, keyword string) {
	if p.firstGraph == nil {
		p.firstGraph = &algebra.UnsupportedError{At: at, Feature: keyword}
	}
}

func (p *parser) where() algebra.Pattern {
	p.accept("WHERE")
	return p.groupPattern()
}

func (p *parser) construct(q *algebra.Query) {
	q.Form = algebra.Construct
	if p.at("{") {
		q.Template = withBlankNodes(p.template().Triples)
		p.datasets()
		q.Root = p.unprojected(p.where())
		return
	}
	p.datasets()
	p.expect("WHERE")
	bgp := p.template()
	q.Template = withBlankNodes(bgp.Triples)
	q.Root = p.unprojected(bgp)
}

func (p *parser) describe(q *algebra.Query) {
	q.Form = algebra.Describe
	all := p.accept("*")
	for more := !all; more; more = p.tok.kind == variable || p.atIRI() {
		p.countPart()
		q.Resources = append(q.Resources, p.varOrIRI())
	}
	p.datasets()
	var pattern algebra.Pattern = &algebra.BGP{}
	if p.at("WHERE", "{") {
		pattern = p.where()
	}
	q.Root = p.unprojected(pattern)
	if all {
		for _, v := range visible(q.Root) {
			q.Resources = append(q.Resources, v)
		}
	}
}

// unprojected reads and applies the modifiers of a query without SELECT.
func (p *parser) unprojected(pattern algebra.Pattern) algebra.Pattern {
	l := level{parser: p, where: pattern}
	l.readModifiers()
	return l.sliced(l.ordered(l.grouped()))
}

func (p *parser) selectQuery(outermost bool) (algebra.Pattern, []algebra.Var) {
	l := level{parser: p}
	p.expect("SELECT")
	distinct := p.accept("DISTINCT")
	reduced := !distinct && p.accept("REDUCED")
	l.readColumns()
	if outermost {
		p.datasets()
	}
	l.where = p.where()
	l.groupImplicitly()
	l.readModifiers()

	extended, vars := l.selected(l.grouped())
	var pattern algebra.Pattern = &algebra.Project{Input: l.ordered(extended), Vars: vars}
	if distinct || reduced {
		pattern = &algebra.Distinct{Input: pattern, Reduced: reduced}
	}
	return l.sliced(pattern), vars
}

func (l *level) readColumns() {
	defer l.collectAggregates(&l.found)()
	l.columnsAt = l.tok.at
	if l.accept("*") {
		return
	}
	if !l.atColumn() {
		l.expected("a variable, (expression AS ?variable) or *")
	}
	for l.atColumn() {
		if l.lex.lenient {
			l.columns = append(l.columns, l.looseColumn())
		} else {
			l.columns = append(l.columns, l.column(true))
		}
		l.skipLehighComma()
	}
}

func (l *level) atColumn() bool {
	return l.tok.kind == variable || l.at("(") || l.lex.lenient && (l.atConstraint() || l.tok.kind == quoted || l.tok.kind == number)
}

// column reads a variable, or an expression in brackets.
func (l *level) column(needsName bool) column {
	l.countPart()
	c := column{at: l.tok.at}
	if l.tok.kind == variable {
		c.name = l.variable()
		return c
	}
	l.open("(")
	c.expr = l.expression()
	if needsName || l.at("AS") {
		l.expect("AS")
		c.name = l.variable()
	}
	l.close(")")
	return c
}

func (l *level) readModifiers() {
	if l.accept("GROUP") {
		l.expect("BY")
		for more := true; more; more = l.tok.kind == variable || l.atConstraint() {
			l.keys = append(l.keys, l.groupKey())
		}
	}
	defer l.collectAggregates(&l.found)()
	for more := l.accept("HAVING"); more; more = l.atConstraint() {
		at := l.tok.at
		l.having = l.and(l.having, l.constraint(), at)
	}
	if l.accept("ORDER") {
		l.expect("BY")
		for more := true; more; more = l.tok.kind == variable || l.at("ASC", "DESC") || l.atConstraint() {
			l.order = append(l.order, l.orderKey())
		}
	}
	l.readSlice()
	if l.accept("VALUES") {
		l.trailing = l.values()
	}
}

func (l *level) groupKey() column {
	key := column{at: l.tok.at}
	if l.tok.kind == variable || l.at("(") {
		key = l.column(false)
	} else {
		key.expr = l.constraint()
	}
	if v, ok := key.expr.(algebra.Var); ok && (key.name == "" || key.name == v) {
		key.name, key.expr = v, nil
	}
	if key.name == "" {
		key.name = l.hiddenVar("key")
	}
	return key
}

func (p *parser) orderKey() algebra.OrderKey {
	p.countPart()
	switch {
	case p.accept("ASC"):
		return algebra.OrderKey{Expr: p.bracketed()}
	case p.accept("DESC"):
		return algebra.OrderKey{Expr: p.bracketed(), Descending: true}
	case p.tok.kind == variable:
		return algebra.OrderKey{Expr: p.variable()}
	}
	return algebra.OrderKey{Expr: p.constraint()}
}

func (l *level) readSlice() {
	l.limit = algebra.NoLimit
	if l.accept("LIMIT") {
		l.limit = l.count()
	}
	if l.accept("OFFSET") {
		l.offset = l.count()
	}
	if l.limit == algebra.NoLimit && l.accept("LIMIT") {
		l.limit = l.count()
	}
}

// count reads a number of rows. One too large to hold is as good as the largest.
func (p *parser) count() int64 {
	if p.tok.placeholder && p.tok.kind == iriRef && strings.HasPrefix(p.tok.text, StandIn) {
		p.advance()
		return 0
	}
	whole := p.tok.kind == number && isCount(numericLiteral(p.tok.text)) || p.tok.kind == boundLiteral && isCount(graph.Term(p.tok.text))
	if !whole {
		p.expected("a whole number without a sign")
	}
	n, err := strconv.ParseInt(p.constant("a number").Value(), 10, 64)
	if err != nil {
		return math.MaxInt64
	}
	return n
}
