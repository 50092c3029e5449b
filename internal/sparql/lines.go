package sparql

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var (
	lineEnds = regexp.MustCompile(`\r\n?|\n`)
	// namePattern matches what is before the query: a name, [a description], a tab.
	namePattern   = regexp.MustCompile(`^"?([^\t\[<>{}#"]+)(?:\[[^\t]*\] *)?"?\t`)
	headerPattern = regexp.MustCompile(`(?i)^[^\t]*\t"?(?:query|sparql)"?\s*$`)
)

func isBlankOrComment(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '#'
}

// cutName splits a line into a name and a query, which a spreadsheet may have quoted.
func cutName(line string) (name, head, query string) {
	match := namePattern.FindStringSubmatch(line)
	if match == nil {
		return "", "", line
	}
	head, query = match[0], strings.TrimRight(line[len(match[0]):], " \t")
	if len(query) > 1 && query[0] == '"' && query[len(query)-1] == '"' {
		head, query = head+`"`, strings.ReplaceAll(query[1:len(query)-1], `""`, `"`)
	}
	return strings.Join(strings.Fields(match[1]), "_"), head, query
}

// namedLines returns the lines of a text that has a named query on each, or nil.
func namedLines(text string) []string {
	isNamed := func(line string) bool {
		name, _, query := cutName(line)
		return name != "" && startsLikeQuery(query)
	}
	lines := lineEnds.Split(text, -1)
	first := slices.IndexFunc(lines, func(line string) bool { return !isBlankOrComment(line) })
	if first < 0 || !isNamed(lines[first]) && (startsLikeQuery(text) || !slices.ContainsFunc(lines, isNamed)) {
		return nil
	}
	return lines
}

func (w *workload) addLines(file string, lines []string, base string) error {
	before := len(w.entries)
	for number, line := range lines {
		if isBlankOrComment(line) || len(w.entries) == before && headerPattern.MatchString(line) {
			continue
		}
		if len(w.entries)-before == maxQueries {
			return tooManyQueries(algebra.Position{File: file, Line: number + 1, Column: 1})
		}
		name, head, query := cutName(line)
		entries, _, err := w.split(&lexer{file: file, text: head + query, offset: len(head), line: number}, base)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			entry.Name = cmp.Or(name, fmt.Sprintf("%s-%d", stem(file), len(w.entries)-before+1))
			w.add(file, entry)
		}
	}
	return nil
}
