package sparql

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A block reads triples into one basic graph pattern.
type block struct {
	*parser
	bgp     *algebra.BGP
	noPaths bool
}

// A labelledBlank remembers the one pattern in which a label may be used.
type labelledBlank struct {
	standIn algebra.Var
	bgp     *algebra.BGP
}

// A verb is a variable or else a path.
type verb struct {
	variable algebra.Var
	path     algebra.Path
}

// template reads the braces of CONSTRUCT, with variables for their blank nodes.
func (p *parser) template() *algebra.BGP {
	b := block{parser: p, bgp: &algebra.BGP{}, noPaths: true}
	p.open("{")
	for !p.at("}") {
		b.sameSubject()
		if !p.accept(".") {
			break
		}
	}
	p.close("}")
	clear(p.blanks)
	return b.bgp
}

func (b block) sameSubject() {
	before := b.parts
	subject := b.node("a triple pattern or '}'")
	describesItself := b.parts > before
	b.skipLehighComma()
	if !describesItself || b.atVerb() {
		b.properties(subject)
	}
}

func (b block) atVerb() bool {
	return b.tok.kind == variable || b.atIRI() || b.atTypeKeyword() || b.at("^", "!", "(")
}

func (b block) properties(subject algebra.Node) {
	for {
		v := b.verb()
		b.skipLehighComma()
		for more := true; more; more = b.accept(",") {
			b.object(subject, v)
		}
		if !b.at(";") {
			return
		}
		for b.at(";") {
			b.advance()
		}
		if !b.atVerb() {
			return
		}
	}
}

func (b block) verb() verb {
	switch {
	case b.tok.kind == variable:
		return verb{variable: b.variable()}
	case b.noPaths:
		return verb{path: &algebra.Link{Property: b.property()}}
	}
	return verb{path: b.path()}
}

// object puts a triple before those inside its object's brackets, so that
// SELECT * lists variables as they were written.
func (b block) object(subject algebra.Node, v verb) {
	start := len(b.bgp.Triples)
	object := b.node("an object")
	inner := slices.Clone(b.bgp.Triples[start:])
	b.bgp.Triples = b.bgp.Triples[:start]
	if v.path == nil {
		b.add(subject, v.variable, object)
	} else {
		b.addPath(subject, v.path, object)
	}
	b.bgp.Triples = append(b.bgp.Triples, inner...)
}

func (b block) add(s, p, o algebra.Node) {
	b.countPart()
	b.bgp.Triples = append(b.bgp.Triples, algebra.Triple{S: s, P: p, O: o})
}

func (b block) addPath(s algebra.Node, path algebra.Path, o algebra.Node) {
	switch path := path.(type) {
	case *algebra.Link:
		b.add(s, algebra.Const{Term: path.Property}, o)
	case *algebra.Inverse:
		b.addPath(o, path.Path, s)
	case *algebra.Sequence:
		step := b.hiddenVar("step")
		b.addPath(s, path.First, step)
		b.addPath(step, path.Second, o)
	default:
		b.countPart()
		b.bgp.Paths = append(b.bgp.Paths, algebra.PathPattern{S: s, Path: path, O: o})
	}
}

func (b block) node(wanted string) algebra.Node {
	switch {
	case b.tok.kind == variable:
		return b.variable()
	case b.tok.kind == blankLabel:
		return b.labelled(b.advance())
	case b.at("("):
		return b.collection()
	case b.at("["):
		b.open("[")
		node := b.hiddenVar("blank")
		if !b.at("]") {
			b.properties(node)
		}
		b.close("]")
		return node
	}
	return algebra.Const{Term: b.constant(wanted)}
}

func (b block) labelled(label token) algebra.Var {
	blank, seen := b.blanks[label.text]
	if !seen {
		blank = labelledBlank{b.hiddenVar("blank"), b.bgp}
		b.blanks[label.text] = blank
	}
	if blank.bgp != b.bgp {
		fail(label.at, "the blank node _:%s is used in two basic graph patterns: use a variable", label.text)
	}
	return blank.standIn
}

func (b block) collection() algebra.Node {
	b.open("(")
	head := b.listCell()
	for cell := head; !b.at(")"); {
		b.object(cell, verb{path: &algebra.Link{Property: vocab.First}})
		rest := b.listCell()
		b.add(cell, algebra.Const{Term: vocab.Rest}, rest)
		cell = rest
	}
	b.close(")")
	return head
}

func (b block) listCell() algebra.Node {
	if b.at(")") {
		return algebra.Const{Term: vocab.Nil}
	}
	return b.hiddenVar("blank")
}

// withBlankNodes turns a template's hidden variables back into blank nodes.
func withBlankNodes(triples []algebra.Triple) []algebra.Triple {
	restore := func(node algebra.Node) algebra.Node {
		if v, ok := node.(algebra.Var); ok && v.Hidden() {
			return algebra.Const{Term: graph.Blank(string(v[1:]))}
		}
		return node
	}
	var template []algebra.Triple
	for _, t := range triples {
		template = append(template, algebra.Triple{S: restore(t.S), P: t.P, O: restore(t.O)})
	}
	return template
}
