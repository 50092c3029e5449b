package sparql

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

const (
	maxQueries    = 10_000 // in one file
	maxNameLength = 60     // a longer comment is prose
)

// split reads the queries of a text. The grammar finds where each ends, so a
// comment inside a query, or a # inside a string, never cuts it. A query without
// a comment above it has no name yet.
func (p *parser) split() (entries []Entry, labelled bool, err error) {
	if unreadable := (Entry{Refused: attempt(p.lex.checkText)}); unreadable.Refused != nil {
		return []Entry{unreadable}, false, nil //nolint:nilerr // the entry holds it, so that other files are read
	}
	for first := true; first || p.tok.kind != endOfText; first = false {
		if len(entries) == maxQueries {
			return nil, false, tooManyQueries(p.tok.at)
		}
		entries = append(entries, p.entry(first))
	}
	return entries, slices.ContainsFunc(p.lex.comments, func(c comment) bool { return c.label }), nil
}

func tooManyQueries(at algebra.Position) error {
	return &SyntaxError{At: at, Message: fmt.Sprintf("the file holds more than %d queries", maxQueries)}
}

func (p *parser) entry(first bool) (entry Entry) {
	before, lexerBefore := *p, *p.lex
	var firstToken token
	err := attempt(func() {
		if first {
			if p.advance(); p.tok.kind == endOfText {
				fail(p.tok.at, "the file holds no query")
			}
		}
		firstToken = p.tok
		query, refused := p.query()
		if p.tok.kind != endOfText && !p.at(queryKeywords...) && !p.at(updateKeywords...) {
			p.expected("the end of the query")
		}
		if entry.Text = p.standardText(); refused != nil {
			entry.Refused = refused
		} else {
			entry.Query = query
		}
	})
	if err != nil {
		*p, *p.lex = before, lexerBefore
		entry = Entry{Text: p.skipBrokenQuery(first), Refused: err}
		p.lex.dialects = lexerBefore.dialects
	}
	above := within(p.lex.comments, before.lastEnd, p.formStart, func(c comment) int { return c.start })
	if entry.Name = nameAmong(above); entry.Query != nil {
		entry.Source = p.source(before, firstToken, above)
	}
	return entry
}

// standardText returns the query just read, with what it needs to stand alone.
func (p *parser) standardText() string {
	var text strings.Builder
	text.WriteString(strings.Join(p.borrowed, ""))
	copied := p.start
	for _, r := range within(p.lex.repairs, p.start, p.lastEnd, func(r repair) int { return r.start }) {
		text.WriteString(p.lex.text[copied:r.start])
		text.WriteString(r.text)
		copied = r.end
	}
	text.WriteString(p.lex.text[copied:p.lastEnd])
	return text.String() + "\n"
}

// within cuts a list that is sorted by offset down to a stretch of the text.
func within[T any](items []T, start, end int, offset func(T) int) []T {
	compare := func(item T, target int) int { return cmp.Compare(offset(item), target) }
	from, _ := slices.BinarySearchFunc(items, start, compare)
	to, _ := slices.BinarySearchFunc(items, end, compare)
	return items[from:to]
}

// headingPattern matches "Q1", "Query 1" and "Q1: what it asks".
var headingPattern = regexp.MustCompile(`^([\pL\pN][\pL\pM\pN_.-]*?(?:\pZ\d+\pL?)?)(?:[.:]?$|[.:]\pZ|\pZ[-–—(])`)

// directivePattern matches the comments that are for programs: WatDiv's, and our own.
var directivePattern = regexp.MustCompile(`^#(?:mapping\s|weight\s|end\s*$)`)

// nameAmong picks a query's name from its label, or from the first lines of the
// paragraphs of comment above it: the last that looks like a name, else the last
// short one.
func nameAmong(comments []comment) string {
	var heading, phrase string
	taken := false // from the current paragraph
	for i, c := range comments {
		if c.label {
			return strings.Join(strings.Fields(c.text), "_")
		}
		if i > 0 && c.line > comments[i-1].line+1 {
			taken = false
		}
		text := strings.TrimSpace(strings.Trim(strings.Join(strings.Fields(c.text), " "), "#=-* "))
		if taken || text == "" || directivePattern.MatchString(c.text) {
			continue
		}
		taken = true
		if match := headingPattern.FindStringSubmatch(text); match != nil && utf8.RuneCountInString(match[1]) <= maxNameLength {
			heading = match[1]
		} else if utf8.RuneCountInString(text) <= maxNameLength && !strings.ContainsAny(text, "<{}") {
			phrase = text
		}
	}
	return strings.ReplaceAll(cmp.Or(heading, phrase), " ", "_")
}
