package sparql

import (
	"cmp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// An Outline is a query split into its shape and its constants. Properties,
// functions and the names of variables are part of the shape.
type Outline struct {
	// Shape is the same for queries that differ only in their constants, white
	// space, comments, the case of keywords and how they abbreviate IRIs.
	Shape     string
	Constants []graph.Term

	spans  []repair // of the constants
	tokens []token
	parser *parser
}

func (p *parser) noteConstant(start int, term graph.Term) graph.Term {
	if o := p.outline; o != nil {
		o.Constants, o.spans = append(o.Constants, term), append(o.spans, repair{start: start, end: p.lastEnd})
	}
	return term
}

// Outliner returns a function that reads one query as the reader would in a file.
// Its error is a [*SyntaxError], an [*algebra.UnsupportedError] or that of a
// source of prefixes. The function serves one goroutine.
func (r Reader) Outliner() func(name, text string) (*Outline, error) {
	w := r.newWorkload()
	return func(name, text string) (o *Outline, err error) {
		defer func() { err = cmp.Or(w.prefixes.err, err) }()
		defer catch(&err)
		p := newParser(&lexer{file: name, text: text, lenient: true}, "")
		p.outside, p.outline = &w.prefixes, &Outline{parser: p}
		p.begin()
		_, refused := p.query()
		if p.tok.kind != endOfText {
			p.expected("the end of the query")
		}
		if open := p.unboundPlaceholders(); len(open) > 0 {
			fail(open[0].At, "the placeholder %s has no value", open[0].Name)
		}
		if refused != nil {
			return nil, refused
		}
		p.outline.Shape, p.outline.tokens = p.shape(), nil
		return p.outline, nil
	}
}

func (p *parser) shape() string {
	var shape strings.Builder
	shape.WriteString(p.base.iri)
	spans := p.outline.spans
	for _, t := range p.outline.tokens {
		kind, text := t.kind, t.text
		switch {
		case t.start < p.formStart || kind == endOfText:
			continue
		case len(spans) > 0 && t.start >= spans[0].start:
			if t.end < spans[0].end {
				continue
			}
			kind, text, spans = boundLiteral, "", spans[1:]
		case kind == prefixedName:
			prefix, local, _ := strings.Cut(text, ":")
			kind, text = iriRef, p.namespace(prefix).iri+local
		case kind == word && text == "a":
			kind, text = iriRef, graph.RDFType.Value()
		case kind == word:
			text = strings.ToUpper(text)
		}
		// No text holds this byte, since it is not UTF-8.
		shape.WriteString("\xff" + string(rune(kind)) + text)
	}
	return shape.String()
}

// Text returns the query as standard SPARQL, but with the constants of some
// numbers replaced.
func (o *Outline) Text(replacements map[int]string) string {
	p, lex := *o.parser, *o.parser.lex
	p.lex, lex.repairs = &lex, slices.Clone(lex.repairs)
	for i, text := range replacements {
		span := o.spans[i]
		lex.repairs = slices.DeleteFunc(lex.repairs, func(r repair) bool { return r.start < span.end && r.end > span.start })
		lex.insert(repair{span.start, span.end, lex.apart(text, span.start, span.end)})
	}
	return p.standardText()
}
