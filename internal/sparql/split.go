package sparql

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxQueries    = 10_000 // in one file
	maxNameLength = 60     // a longer comment is prose
)

// split reads the queries of one file. The grammar finds where each ends, so a
// comment inside a query, or a # inside a string, never cuts it.
func split(lex *lexer, base string) (entries []Entry, err error) {
	defer catch(&err)
	p := newParser(lex, base)
	if p.tok.kind == endOfText {
		fail(p.tok.at, "the file holds no query")
	}
	for p.tok.kind != endOfText {
		if len(entries) == maxQueries {
			fail(p.tok.at, "the file holds more than %d queries", maxQueries)
		}
		entries = append(entries, p.entry())
	}
	for i := range entries {
		entries[i].Name = cmp.Or(entries[i].Name, fmt.Sprintf("%s-%d", stem(lex.file), i+1))
	}
	if len(entries) == 1 {
		entries[0].Name = stem(lex.file)
	}
	return entries, nil
}

func (p *parser) entry() Entry {
	previousEnd := p.lastEnd
	query, refused := p.query()
	if p.tok.kind != endOfText && !p.at(queryKeywords...) && !p.at(updateKeywords...) {
		p.expected("the end of the query")
	}
	above := within(p.lex.comments, previousEnd, p.formStart, func(c comment) int { return c.start })
	entry := Entry{Name: nameAmong(above), Text: p.standardText()}
	if refused != nil {
		entry.Refused = refused
	} else {
		entry.Query = query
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

// nameAmong picks a query's name from the first lines of the paragraphs of
// comment above it: the last that looks like a name, else the last short one.
func nameAmong(comments []comment) string {
	var heading, phrase string
	taken := false // from the current paragraph
	for i, c := range comments {
		if i > 0 && c.line > comments[i-1].line+1 {
			taken = false
		}
		text := strings.TrimSpace(strings.Trim(strings.Join(strings.Fields(c.text), " "), "#=-* "))
		if taken || text == "" {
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
