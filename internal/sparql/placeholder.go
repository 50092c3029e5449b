package sparql

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Placeholder is where a template first takes a value.
type Placeholder struct {
	Name string
	At   algebra.Position
}

// placeholderSyntax matches %%name%%, %name% and {{name}}, for an expression of names.
func placeholderSyntax(name string) string {
	return fmt.Sprintf(`(?:%%%%(%s)%%%%|%%(%[1]s)%%|\{\{ *(%[1]s) *\}\})`, name)
}

var leadingPlaceholder = regexp.MustCompile("^" + placeholderSyntax(`[\pL_][\pL\pN_]*`))

func nameIn(spelling string) string { return strings.Trim(spelling, "%{} ") }

// StandIn begins the IRIs that stand for values not yet known. The grammar takes
// them wherever it takes a value, LIMIT and OFFSET included.
const StandIn = "urn:layoutbench:placeholder:"

// A binding gives values to placeholders while a query is parsed.
type binding struct {
	values   map[string]graph.Term
	embedded *regexp.Regexp // the placeholders of those names
}

// placeholderAt returns the spelling of the placeholder at an offset, if one is there.
func (l *lexer) placeholderAt(offset int) string {
	if c := l.byteAt(offset); !l.lenient || c != '%' && (c != '{' || l.byteAt(offset+1) != '{') {
		return ""
	}
	return leadingPlaceholder.FindString(l.text[offset:])
}

// scanPlaceholder makes one token of a placeholder's value.
func (l *lexer) scanPlaceholder(t token, spelling string) token {
	if t.start == l.nameEnd && t.start > 0 {
		fail(t.at, "%s cannot be part of a prefixed name: write the IRI in angle brackets", spelling)
	}
	l.offset += len(spelling)
	t.kind, t.text, t.end, t.placeholder = iriRef, StandIn, l.offset, true
	value, bound := l.binding.values[nameIn(spelling)]
	if !bound {
		l.unbound = append(l.unbound, mention{Placeholder{nameIn(spelling), t.at}, t.start})
		return t
	}
	if t.text = value.Value(); value.Kind() == graph.KindLiteral {
		t.kind, t.text = boundLiteral, string(value)
	}
	text := string(value)
	if isCount(value) {
		text = value.Value() // as LIMIT needs it
	}
	l.respell(t, l.apart(text, t.start, t.end))
	return t
}

// apart pads what replaces a stretch of the text, so that it stays one token.
func (l *lexer) apart(text string, start, end int) string {
	if start > 0 && !strings.ContainsRune(" \t\r\n(", rune(l.text[start-1])) {
		text = " " + text
	}
	if !strings.ContainsRune(" \t\r\n),\x00", rune(l.byteAt(end))) {
		text += " "
	}
	return text
}

func isCount(value graph.Term) bool {
	digits := value.Value()
	return digits != "" && strings.TrimLeftFunc(digits, isDigit) == "" && value == numericLiteral(digits)
}

func (l *lexer) respell(t token, text string) {
	l.repairs = append(l.repairs, repair{t.start, t.end, text})
}

// fill puts values into the placeholders within a string or an IRI.
func (l *lexer) fill(t token) token {
	if !l.lenient || t.kind != quoted && t.kind != iriRef || !strings.ContainsAny(t.text, "%{") {
		return t
	}
	l.fillable = append(l.fillable, t)
	if pattern := l.binding.embedded; pattern != nil && pattern.MatchString(t.text) {
		whole := t.text
		t.text = pattern.ReplaceAllStringFunc(whole, func(spelling string) string {
			value := l.binding.values[nameIn(spelling)]
			if t.kind == quoted || value.Kind() == graph.KindIRI {
				return value.Value()
			}
			return percentEncode(value.Value())
		})
		if t.kind == quoted {
			l.respell(t, string(graph.Literal(t.text, "")))
		} else {
			l.respell(t, "<"+t.text+">")
		}
	}
	// No IRI holds a brace, so these are placeholders even if no file names them.
	if i := strings.Index(t.text, "{{"); t.kind == iriRef && i >= 0 {
		for _, part := range strings.Split(t.text[i:], "{{")[1:] {
			name, _, _ := strings.Cut(part, "}}")
			l.unbound = append(l.unbound, mention{Placeholder{nameIn(name), t.at}, t.start})
		}
	}
	return t
}

// percentEncode spells the characters that an IRI cannot hold.
func percentEncode(text string) string {
	var encoded strings.Builder
	for _, r := range text {
		if r <= ' ' || strings.ContainsRune(notInIRI, r) {
			fmt.Fprintf(&encoded, "%%%02X", r)
		} else {
			encoded.WriteRune(r)
		}
	}
	return encoded.String()
}

// CheckValue says why a term cannot be a placeholder's value, if it cannot.
func CheckValue(value graph.Term) error {
	address := value
	switch value.Kind() {
	case graph.KindIRI:
	case graph.KindLiteral:
		address = value.Datatype()
	case graph.KindBlank:
		return fmt.Errorf("a query cannot name the blank node %s", value)
	default:
		return errors.New("it is empty")
	}
	if text := address.Value(); !iri.IsAbsolute(text) || percentEncode(text) != text {
		return fmt.Errorf("a query cannot name the IRI %s", address)
	}
	return nil
}

// A mention is a placeholder at an offset of its file.
type mention struct {
	Placeholder
	start int
}

// A Source is a query that can be read again with values for its placeholders. Each
// value becomes one token, or part of one, so none can change the query's shape.
type Source struct {
	// Placeholders are those without which the query is not SPARQL.
	Placeholders []Placeholder
	// Comments are the lines of comment above the query.
	Comments []Comment

	fillable []token // the strings and IRIs that may hold more placeholders
	parser   parser  // at the query's first token
	start    algebra.Position
	offset   int
	declared map[string]declaration // at its end
}

// A Comment is a line of comment, with its #.
type Comment struct {
	Text string
	At   algebra.Position
}

// Embedded returns the placeholder with a name in a string or an IRI, if there is one.
func (s *Source) Embedded(name string) (Placeholder, bool) {
	pattern := regexp.MustCompile(placeholderSyntax(regexp.QuoteMeta(name)))
	for _, t := range s.fillable {
		if pattern.MatchString(t.text) {
			return Placeholder{name, t.at}, true
		}
	}
	return Placeholder{}, false
}

// reparser returns a parser for a text in the scope of the query's declarations.
func (s *Source) reparser(lex *lexer) *parser {
	p := s.parser
	p.lex, p.tok = lex, token{}
	return &p
}

// Bind reads the query with values. Its text is standard SPARQL, and its positions
// are those of the template's file.
func (s *Source) Bind(values map[string]graph.Term) (query *algebra.Query, err error) {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := CheckValue(values[name]); err != nil {
			return nil, fmt.Errorf("the value of %s: %w", name, err)
		}
		names = append(names, regexp.QuoteMeta(name))
	}
	lex := &lexer{
		file: s.start.File, text: s.parser.lex.text, lenient: true, binding: binding{values: values},
		offset: s.offset, counted: s.offset, line: s.start.Line - 1, column: s.start.Column - 1,
	}
	if names != nil {
		lex.binding.embedded = regexp.MustCompile(placeholderSyntax(strings.Join(names, "|")))
	}
	defer catch(&err)
	p := s.reparser(lex)
	p.advance()
	query, refused := p.query()
	if missing := p.unboundPlaceholders(); len(missing) > 0 {
		fail(missing[0].At, "the placeholder %s has no value", missing[0].Name)
	}
	if refused != nil {
		return nil, refused
	}
	query.Text = p.standardText()
	return query, nil
}

// IRI reads an IRI, or a prefixed name, that a comment above the query holds.
func (s *Source) IRI(text string, at algebra.Position) (term graph.Term, err error) {
	defer catch(&err)
	p := s.reparser(&lexer{file: at.File, text: text, line: at.Line - 1, column: at.Column - 1})
	p.prefixes = s.declared
	p.advance()
	if term = p.iri(); p.tok.kind != endOfText {
		p.expected("the end of the IRI")
	}
	return term, nil
}

// unboundPlaceholders returns those of the query just read, each once.
func (p *parser) unboundPlaceholders() (all []Placeholder) {
	for _, m := range within(p.lex.unbound, p.start, p.lastEnd, func(m mention) int { return m.start }) {
		if !slices.ContainsFunc(all, func(known Placeholder) bool { return known.Name == m.Name }) {
			all = append(all, m.Placeholder)
		}
	}
	return all
}

// source describes the query just read, which began at a token, with the parser
// as it was there.
func (p *parser) source(before parser, first token, above []comment) *Source {
	s := &Source{
		Placeholders: p.unboundPlaceholders(), parser: before, start: first.at, offset: first.start, declared: p.prefixes,
		fillable: slices.Clone(within(p.lex.fillable, p.start, p.lastEnd, func(t token) int { return t.start })),
	}
	for _, c := range above {
		s.Comments = append(s.Comments, Comment{c.text, algebra.Position{File: p.lex.file, Line: c.line, Column: 1}})
	}
	return s
}
