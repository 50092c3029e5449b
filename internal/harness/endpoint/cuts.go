package endpoint

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// admittedCut reads the headers by which a server owns up to a partial answer.
func (l *link) admittedCut(response *http.Response, query *algebra.Query) error {
	if state := response.Header.Get("X-SQL-State"); state != "" && state != "00000" {
		return &CutShortError{Reason: l.excerpt("the server reports " + state + " " + response.Header.Get("X-SQL-Message"))}
	}
	if limit, reached := rowLimit(response); reached && !asksForAtMost(query, limit) {
		return limitError(limit)
	}
	if response.StatusCode == http.StatusPartialContent {
		return &CutShortError{Reason: "the server calls them partial (HTTP 206)"}
	}
	return nil
}

// rowLimit reads what Virtuoso sends whenever a table reaches its limit, even if
// the query asked for no more.
func rowLimit(response *http.Response) (limit int64, reached bool) {
	limit, err := strconv.ParseInt(response.Header.Get("X-SPARQL-MaxRows"), 10, 64)
	return limit, err == nil
}

func limitError(limit int64) error {
	return &CutShortError{RowLimit: limit, Reason: fmt.Sprintf("they reached the server's limit of %d rows", limit)}
}

func asksForAtMost(query *algebra.Query, rows int64) bool {
	slice, ok := query.Root.(*algebra.Slice)
	return query.Form == algebra.Ask ||
		query.Form == algebra.Select && ok && slice.Limit != algebra.NoLimit && slice.Limit <= rows
}

// silentCut deals with Virtuoso ending a graph just past its row limit without a
// word: it asks for a table of the same size, for which the limit is reported.
// A size that has passed is not asked about again, so repeats are timed clean.
func (l *link) silentCut(ctx context.Context, triples int64) error {
	if triples <= l.withinLimit.Load() {
		return nil
	}
	response, err := l.fetch(ctx, fmt.Sprint("SELECT ?p { ?s ?p ?o } LIMIT ", triples), false)
	if err != nil {
		return fmt.Errorf("asking for the row limit: %w", err)
	}
	defer response.Body.Close()
	_, _ = io.Copy(io.Discard, response.Body) // only to keep the connection
	if limit, reached := rowLimit(response); reached && triples > limit {
		return limitError(limit)
	}
	l.withinLimit.Store(triples)
	return nil
}
