package graph

import "strings"

// A Term is an IRI, a blank node or a literal in its canonical N-Triples
// spelling, so two terms are the same exactly when they compare equal. Make
// one with [IRI], [Blank], [Literal] or [LangLiteral]. The empty Term stands
// for no term, such as an unbound variable.
//
// In the canonical spelling, language tags are in lower case and xsd:string is
// left out. A literal escapes " and \, writes \b \t \n \f \r, and writes other
// control characters as \u00XX. An IRI writes as \u00XX the characters that
// N-Triples forbids in it. Nothing else is escaped.
type Term string

// A Kind says whether a term is an IRI, a blank node or a literal.
type Kind uint8

// The kinds of term. The empty Term has kind 0.
const (
	KindIRI Kind = iota + 1
	KindBlank
	KindLiteral
)

// RDFType is the property that gives a subject's classes.
const RDFType Term = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"

const (
	xsdString     Term = "<http://www.w3.org/2001/XMLSchema#string>"
	rdfLangString Term = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"
)

// IRI returns the term for an absolute IRI, given without angle brackets.
func IRI(iri string) Term { return Term("<" + escapeIRI(iri) + ">") }

// Blank returns the blank node with a label, which must be valid in N-Triples.
func Blank(label string) Term { return Term("_:" + label) }

// Literal returns the literal with a lexical form and a datatype IRI. An empty
// datatype means xsd:string.
func Literal(lexical string, datatype Term) Term {
	if datatype == "" || datatype == xsdString {
		return Term(`"` + escapeLexical(lexical) + `"`)
	}
	return Term(`"` + escapeLexical(lexical) + `"^^` + string(datatype))
}

// LangLiteral returns the literal with a text and a language tag.
func LangLiteral(text, tag string) Term {
	return Term(`"` + escapeLexical(text) + `"@` + strings.ToLower(tag))
}

// Kind returns the term's kind.
func (t Term) Kind() Kind {
	switch {
	case t == "":
		return 0
	case t[0] == '<':
		return KindIRI
	case t[0] == '_':
		return KindBlank
	}
	return KindLiteral
}

// Value returns the IRI, the blank node's label or the literal's lexical form,
// without escapes.
func (t Term) Value() string {
	switch t.Kind() {
	case KindIRI:
		return unescape(string(t[1 : len(t)-1]))
	case KindBlank:
		return string(t[2:])
	case KindLiteral:
		return unescape(string(t[1:t.closingQuote()]))
	}
	return ""
}

// Datatype returns a literal's datatype IRI, and the empty Term for any other
// kind.
func (t Term) Datatype() Term {
	if t.Kind() != KindLiteral {
		return ""
	}
	switch t[len(t)-1] {
	case '"':
		return xsdString
	case '>':
		return t[t.closingQuote()+len(`"^^`):]
	}
	return rdfLangString
}

// Language returns a literal's language tag, or "" if it has none.
func (t Term) Language() string {
	if t.Datatype() != rdfLangString || t[len(t)-1] == '>' {
		return ""
	}
	return string(t[t.closingQuote()+len(`"@`):])
}

// closingQuote relies on datatypes and tags never holding a bare quote.
func (t Term) closingQuote() int { return strings.LastIndexByte(string(t), '"') }
