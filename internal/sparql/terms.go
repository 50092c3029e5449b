package sparql

import (
	"maps"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A declaration is a BASE or a PREFIX, and where it stands.
type declaration struct {
	iri    string
	offset int
}

func (p *parser) prologue() {
	if p.at("BASE", "PREFIX") {
		p.prefixes = maps.Clone(p.prefixes) // an earlier query's Source keeps its own
	}
	for {
		offset := p.tok.start
		switch {
		case p.accept("BASE"):
			p.base = declaration{p.declaredIRI(), offset}
		case p.accept("PREFIX"):
			prefix := p.prefixName()
			p.prefixes[prefix] = declaration{p.declaredIRI(), offset}
		case p.tok.kind == languageTag && (p.tok.text == "prefix" || p.tok.text == "base"):
			fail(p.tok.at, "@%s is Turtle: SPARQL writes %s, with no full stop after it", p.tok.text, strings.ToUpper(p.tok.text))
		default:
			return
		}
	}
}

// declaredIRI takes no placeholder, since a declaration outlasts its query.
func (p *parser) declaredIRI() string {
	if p.tok.placeholder || p.tok.kind == iriRef && strings.Contains(p.tok.text, "{{") {
		fail(p.tok.at, "a placeholder cannot stand in PREFIX or BASE")
	}
	return p.bracketedIRI()
}

func (p *parser) prefixName() string {
	prefix, local, _ := strings.Cut(p.tok.text, ":")
	if p.tok.kind != prefixedName || local != "" {
		p.expected("a prefix that ends in a colon")
	}
	p.advance()
	return prefix
}

// use notes a declaration that the query's own text lacks.
func (p *parser) use(keyword string, d declaration) {
	if d.offset >= p.start || d.iri == "" {
		return
	}
	if line := keyword + " <" + d.iri + ">\n"; !slices.Contains(p.borrowed, line) {
		p.borrowed = append(p.borrowed, line)
	}
}

func (p *parser) bracketedIRI() string {
	if p.tok.kind != iriRef {
		p.expected("an IRI in angle brackets")
	}
	t := p.advance()
	if iri.IsAbsolute(t.text) {
		return t.text
	}
	if p.base.iri == "" {
		fail(t.at, "the relative IRI <%s> needs a BASE", t.text)
	}
	p.use("BASE", p.base)
	return iri.Resolve(p.base.iri, t.text)
}

func (p *parser) atIRI() bool { return p.tok.kind == iriRef || p.tok.kind == prefixedName }

func (p *parser) iri() graph.Term {
	if p.tok.kind != prefixedName {
		return graph.IRI(p.bracketedIRI())
	}
	prefix, local, _ := strings.Cut(p.tok.text, ":")
	namespace := p.namespace(prefix)
	p.use("PREFIX "+prefix+":", namespace)
	p.advance()
	return graph.IRI(namespace.iri + local)
}

func (p *parser) namespace(prefix string) declaration {
	if namespace, ok := p.prefixes[prefix]; ok {
		return namespace
	}
	return declaration{p.outside.resolve(prefix, p.tok.at), -1}
}

func (p *parser) variable() algebra.Var {
	if p.tok.kind != variable {
		p.expected("a variable")
	}
	return algebra.Var(p.advance().text)
}

// constant reads an IRI or a literal.
func (p *parser) constant(wanted string) graph.Term {
	start := p.tok.start
	return p.noteConstant(start, p.term(wanted))
}

func (p *parser) term(wanted string) graph.Term {
	switch {
	case p.tok.kind == boundLiteral:
		return graph.Term(p.advance().text)
	case p.atIRI():
		return p.iri()
	case p.tok.kind == quoted:
		return p.literal()
	case p.tok.kind == number:
		return numericLiteral(p.advance().text)
	case !p.at("TRUE", "FALSE"):
		p.expected(wanted)
	}
	return graph.Literal(strings.ToLower(p.advance().text), vocab.Boolean)
}

func (p *parser) literal() graph.Term {
	text := p.advance().text
	switch {
	case p.tok.kind == languageTag:
		return graph.LangLiteral(text, p.advance().text)
	case p.accept("^^"):
		return graph.Literal(text, p.iri())
	}
	return graph.Literal(text, "")
}

func numericLiteral(text string) graph.Term {
	switch {
	case strings.ContainsAny(text, "eE"):
		return graph.Literal(text, vocab.Double)
	case strings.Contains(text, "."):
		return graph.Literal(text, vocab.Decimal)
	}
	return graph.Literal(text, vocab.Integer)
}

func (p *parser) varOrIRI() algebra.Node {
	if p.tok.kind == variable {
		return p.variable()
	}
	if !p.atIRI() {
		p.expected("a variable or an IRI")
	}
	return algebra.Const{Term: p.constant("an IRI")}
}
