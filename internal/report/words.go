package report

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
)

// The limits keep the page quick to open, whatever the run.
const (
	mostNames     = 6
	mostTextBytes = 20_000
)

// list joins names as in a sentence, and counts those beyond the first few.
func list(names []string) string {
	last := len(names) - 1
	switch {
	case last < 1:
		return strings.Join(names, "")
	case last >= mostNames:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNames-1], ", "), len(names)-mostNames+1)
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// counted returns a number with its noun, as "1 query".
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return page.Count(float64(n)) + " " + many
}

func queries(n int) string { return counted(n, "query", "queries") }

// clip shortens a long text, and says so.
func clip(text string) string {
	if len(text) <= mostTextBytes {
		return text
	}
	return strings.ToValidUTF8(text[:mostTextBytes], "") + "\n… (results.json has the whole text)"
}

// A fold is a list of which the page shows the start, and the rest on request.
type fold[T any] struct{ Shown, Rest []T }

func folded[T any](items []T, shown int) fold[T] {
	if len(items) <= shown+shown/3 { // not worth a click
		return fold[T]{Shown: items}
	}
	return fold[T]{items[:shown], items[shown:]}
}
