package check

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

// How much of an answer a problem quotes.
const (
	rowsShown       = 3
	charactersShown = 120
)

func showTerm(t graph.Term) string {
	if t == "" {
		return "UNDEF"
	}
	if short := fmt.Sprintf("%.*s", charactersShown, t); len(short) < len(t) {
		return short + "…"
	}
	return string(t)
}

func showRow(row []graph.Term) string {
	cells := make([]string, len(row))
	for i, t := range row {
		cells[i] = showTerm(t)
	}
	return "(" + strings.Join(cells, " ") + ")"
}

// showExpected marks each open value as one of several that are right.
func (e *Expectation) showExpected(ids []graph.ID) string {
	row := e.spell(nil, ids)
	for column, id := range ids {
		if reference.IsOpen(id) {
			row[column] = "e.g. " + row[column]
		}
	}
	return showRow(row)
}

func countRows(n int) string {
	if n == 1 {
		return "1 row is"
	}
	return fmt.Sprintf("%d rows are", n)
}

func listRows(count int, fault string, shown []string) string {
	sentence := countRows(count) + " " + fault
	switch {
	case len(shown) == 0:
		return sentence
	case len(shown) < count:
		return sentence + ", such as " + strings.Join(shown, ", ")
	}
	return sentence + ": " + strings.Join(shown, ", ")
}
