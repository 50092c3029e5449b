// Package sparql reads SPARQL 1.1 queries. Text or query files go in; the
// algebra of section 18 of the recommendation comes out, or an error with the
// file, line and column. It knows nothing of graphs' contents, tables or SQL.
package sparql

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Limits that keep a runaway query from exhausting the stack or the memory of
// the later stages.
const (
	maxBytes = 16 << 20 // of one text
	maxDepth = 200      // brackets within brackets
	maxParts = 20_000   // patterns, operators and columns of one query; rows of VALUES are free
)

// A SyntaxError says where and why a text is not a SPARQL query.
type SyntaxError struct {
	At      algebra.Position
	Message string
}

func (e *SyntaxError) Error() string { return e.At.String() + ": " + e.Message }

// Parse parses one query in standard SPARQL. The file's name is for messages.
// The error is a [*SyntaxError], or an [*algebra.UnsupportedError] for a valid
// query that needs SERVICE or an unknown function, and for an update.
func Parse(file, text string) (*algebra.Query, error) { return ParseWithBase(file, text, "") }

// ParseWithBase is [Parse] with a base for relative IRIs.
func ParseWithBase(file, text, base string) (query *algebra.Query, err error) {
	defer catch(&err)
	p := newParser(&lexer{file: file, text: text}, base)
	p.begin()
	query, refused := p.query()
	if p.tok.kind != endOfText {
		p.expected("the end of the query")
	}
	if refused != nil {
		return nil, refused
	}
	query.Text = text
	return query, nil
}

// catch ends the unwinding that the first syntax error starts.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *SyntaxError:
		*err = cause
	default:
		panic(cause)
	}
}

// attempt returns the syntax error that ends a step, if one does.
func attempt(step func()) (err error) {
	defer catch(&err)
	step()
	return nil
}

func fail(at algebra.Position, format string, args ...any) {
	panic(&SyntaxError{At: at, Message: fmt.Sprintf(format, args...)})
}

// A parser descends the grammar with one token of lookahead.
type parser struct {
	lex      *lexer
	tok      token
	lastEnd  int // offset after the token before tok
	base     declaration
	prefixes map[string]declaration
	outside  *outsidePrefixes // nil if a query must declare its own
	outline  *Outline         // nil unless the query's shape is wanted
	queryState
}

// queryState is what starts afresh with each query of a file.
type queryState struct {
	start     int      // offset of the query's first token
	formStart int      // offset of SELECT, ASK, CONSTRUCT or DESCRIBE
	borrowed  []string // declarations from outside the query that it relies on
	refused   *algebra.UnsupportedError

	depth, parts, hidden int

	from, fromNamed []graph.Term
	firstGraph      *algebra.UnsupportedError

	tested     map[algebra.Var]algebra.Position
	blanks     map[string]labelledBlank
	aggregates *[]algebra.Aggregate // nil where no aggregate may stand
}

func newParser(lex *lexer, base string) *parser {
	return &parser{lex: lex, base: declaration{iri: base, offset: -1}, prefixes: map[string]declaration{}}
}

// begin reads the first token.
func (p *parser) begin() {
	p.lex.checkText()
	p.advance()
}

// advance returns the current token and moves to the next.
func (p *parser) advance() token {
	current := p.tok
	p.lastEnd = current.end
	if p.outline != nil {
		p.outline.tokens = append(p.outline.tokens, current)
	}
	p.tok = p.lex.next()
	return current
}

// at reports whether the token is one of these marks or upper-case keywords.
func (p *parser) at(spellings ...string) bool {
	if p.tok.kind != mark && p.tok.kind != word {
		return false
	}
	for _, spelling := range spellings {
		if strings.EqualFold(p.tok.text, spelling) {
			return true
		}
	}
	return false
}

func (p *parser) accept(spelling string) bool {
	found := p.at(spelling)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(spelling string) {
	if !p.accept(spelling) {
		p.expected("'" + spelling + "'")
	}
}

func (p *parser) expected(what string) {
	found := "the end of the text"
	if p.tok.kind != endOfText {
		found = fmt.Sprintf("%.60q", p.lex.text[p.tok.start:p.tok.end])
	}
	fail(p.tok.at, "expected %s, found %s", what, found)
}

// open reads an opening bracket, which close must match.
func (p *parser) open(bracket string) {
	if p.depth++; p.depth > maxDepth {
		fail(p.tok.at, "brackets are nested more than %d deep", maxDepth)
	}
	p.expect(bracket)
}

func (p *parser) close(bracket string) {
	p.expect(bracket)
	p.depth--
}

func (p *parser) countPart() {
	if p.parts++; p.parts > maxParts {
		fail(p.tok.at, "the query has more than %d patterns, operators and columns", maxParts)
	}
}

// refuse notes the first unsupported feature. Parsing goes on, because a syntax
// error further down takes precedence.
func (p *parser) refuse(at algebra.Position, feature string) {
	if p.refused == nil {
		p.refused = &algebra.UnsupportedError{At: at, Feature: feature}
	}
}

func (p *parser) hiddenVar(role string) algebra.Var {
	p.hidden++
	return algebra.Var(fmt.Sprintf(".%s%d", role, p.hidden))
}
