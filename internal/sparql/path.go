package sparql

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// atTypeKeyword finds "a", the one keyword whose case matters.
func (p *parser) atTypeKeyword() bool { return p.tok.kind == word && p.tok.text == "a" }

func (p *parser) property() graph.Term {
	if p.atTypeKeyword() {
		p.advance()
		return graph.RDFType
	}
	if !p.atIRI() {
		p.expected("a property")
	}
	return p.iri()
}

func (p *parser) path() algebra.Path {
	path := p.pathSequence()
	for p.accept("|") {
		p.countPart()
		path = &algebra.Alternative{Left: path, Right: p.pathSequence()}
	}
	return path
}

func (p *parser) pathSequence() algebra.Path {
	path := p.pathStep()
	for p.accept("/") {
		p.countPart()
		path = &algebra.Sequence{First: path, Second: p.pathStep()}
	}
	return path
}

func (p *parser) pathStep() algebra.Path {
	inverse := p.accept("^")
	path := p.pathPrimary()
	if p.at("?", "*", "+") {
		modifier := p.advance().text
		path = &algebra.Repeat{Path: path, Zero: modifier != "+", Many: modifier != "?"}
	}
	if inverse {
		return &algebra.Inverse{Path: path}
	}
	return path
}

func (p *parser) pathPrimary() algebra.Path {
	switch {
	case p.accept("!"):
		return p.negatedSet()
	case p.at("("):
		p.open("(")
		path := p.path()
		p.close(")")
		return path
	}
	return &algebra.Link{Property: p.property()}
}

func (p *parser) negatedSet() algebra.Path {
	forwards, backwards := &algebra.NegatedSet{}, &algebra.NegatedSet{}
	member := func() {
		set := forwards
		if p.accept("^") {
			set = backwards
		}
		set.Properties = append(set.Properties, p.property())
	}
	if p.at("(") {
		p.list("|", member)
	} else {
		member()
	}
	switch {
	case backwards.Properties == nil:
		return forwards
	case forwards.Properties == nil:
		return &algebra.Inverse{Path: backwards}
	}
	return &algebra.Alternative{Left: forwards, Right: &algebra.Inverse{Path: backwards}}
}

// list reads items between round brackets, perhaps none.
func (p *parser) list(separator string, item func()) {
	p.open("(")
	for more := !p.at(")"); more; more = p.accept(separator) {
		item()
	}
	p.close(")")
}
