package syntax

import (
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// keyword returns the word that comes next, unless it begins a prefixed name.
func (p *turtleParser) keyword() string {
	end := p.in.Span(0, letters)
	if c := p.in.At(end); end == 0 || c == ':' {
		return ""
	}
	if name := nameEnd(p.in, 0, prefixName); p.in.At(name) == ':' || name > end && p.in.At(end) != '.' {
		return ""
	}
	return p.in.Rest()[:end]
}

func (p *turtleParser) resource(role string) (graph.ID, error) {
	if p.next() == '_' {
		return p.blankID()
	}
	return p.named(role)
}

func (p *turtleParser) predicate() (graph.ID, error) {
	if p.next() == 'a' && p.keyword() == "a" {
		p.in.Skip(1)
		return p.intern(graph.RDFType), nil
	}
	return p.named("a predicate")
}

func (p *turtleParser) named(role string) (graph.ID, error) {
	if p.in.At(0) == '<' {
		return p.iriID()
	}
	term, err := p.prefixedName(role)
	return p.intern(term), err
}

// prefixedName returns a term that lasts until the next is spelled.
func (p *turtleParser) prefixedName(role string) (graph.Term, error) {
	colon := nameEnd(p.in, 0, prefixName)
	if p.in.At(colon) != ':' {
		return "", p.expected(role)
	}
	name := p.in.Take(nameEnd(p.in, colon+1, localName))
	namespace, declared := p.prefixes[name[:colon]]
	if !declared {
		return "", p.in.Errorf("the prefix of %s is not declared", textfile.Excerpt(name))
	}
	local := name[colon+1:]
	if strings.Contains(local, `\`) {
		local = strings.ReplaceAll(local, `\`, "")
	}
	return p.spell(namespace, local, ">"), nil
}

func (p *turtleParser) simpleObject() (graph.ID, error) {
	switch c := p.in.At(0); {
	case c == '"', c == '\'':
		return p.stringLiteral()
	case isDigit(c), c == '+', c == '-', c == '.':
		return p.number()
	case c == 't', c == 'f':
		if word := p.keyword(); word == "true" || word == "false" {
			return p.bareLiteral(len(word), vocab.Boolean), nil
		}
	}
	return p.resource("an object")
}

func (p *turtleParser) stringLiteral() (graph.ID, error) {
	text, err := p.quoted()
	switch {
	case err != nil:
		return 0, err
	case p.next() == '@':
		return p.tagged(text)
	case !p.in.Accept("^^"):
		return p.intern(text), nil
	}
	var datatype graph.Term
	if p.next() == '<' {
		datatype, err = p.iriTerm()
	} else {
		datatype, err = p.prefixedName("a datatype")
	}
	return p.typed(text, datatype), err
}

func (p *turtleParser) number() (graph.ID, error) {
	start := p.afterSign(0)
	end, datatype := p.in.Span(start, digits), vocab.Integer
	if p.in.At(end) == '.' {
		if fraction := p.in.Span(end+1, digits); fraction > end+1 || end > start && p.afterExponent(fraction) > fraction {
			end, datatype = fraction, vocab.Decimal
		}
	}
	if end == start {
		return 0, p.expected("an object")
	}
	if exponent := p.afterExponent(end); exponent > end {
		end, datatype = exponent, vocab.Double
	}
	return p.bareLiteral(end, datatype), nil
}

func (p *turtleParser) afterSign(at int) int {
	if c := p.in.At(at); c == '+' || c == '-' {
		return at + 1
	}
	return at
}

func (p *turtleParser) afterExponent(at int) int {
	if p.in.At(at)|0x20 == 'e' {
		if start := p.afterSign(at + 1); isDigit(p.in.At(start)) {
			return p.in.Span(start, digits)
		}
	}
	return at
}

func (p *turtleParser) bareLiteral(length int, datatype graph.Term) graph.ID {
	return p.typed(p.spell(`"`, p.in.Take(length), `"`), datatype)
}
