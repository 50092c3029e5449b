package planner_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/layouts"
)

const prefix = "PREFIX : <urn:lib#> "

func readTurtle(tb testing.TB, text string) *graph.Graph {
	tb.Helper()
	terms := &graph.Dictionary{}
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(tb.Context(), "data.ttl", strings.NewReader(text))
	require.NoError(tb, err)
	return graph.New(terms, triples...)
}

// people is large enough for an index to beat a scan, whatever the cost constants.
func people(tb testing.TB) *graph.Graph {
	tb.Helper()
	var text strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&text, "<urn:p%d> <urn:name> 'P%[1]d' ; <urn:knows> <urn:p%d> .\n", i, i+1)
	}
	return readTurtle(tb, text.String())
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(content)
}

// A setup is a way to store a graph and query it.
type setup struct {
	layout  layouts.Layout
	options layouts.Options
	// infer is the level of the rules that are unfolded into the query.
	infer               reason.Level
	leavePlanning, open bool
}

func (s setup) place(tb testing.TB, g *graph.Graph) (*placement.Placement, *planner.Planner) {
	tb.Helper()
	axioms := reason.Extract(g, s.infer)
	input := placement.Input{Summary: profile.New(g, nil), Classes: axioms.Classes, Entailed: s.infer != reason.None}
	store, err := placement.New(input, placement.Design{Layout: s.layout, Options: s.options, Open: s.open})
	require.NoError(tb, err)
	options := planner.Options{LeavePlanning: s.leavePlanning}
	if input.Entailed {
		options.Rules = &axioms.Rules
	}
	return store, planner.New(store, options)
}

// A rewriting is a query's plan, with its text for the messages of assertions.
type rewriting struct {
	*planner.Rewriting
	sql string
}

func (s setup) rewriteOn(tb testing.TB, g *graph.Graph, query string) rewriting {
	tb.Helper()
	parsed, err := sparql.Parse("query.rq", query)
	require.NoError(tb, err)
	_, rewriter := s.place(tb, g)
	planned, err := rewriter.Plan(tb.Context(), parsed)
	require.NoError(tb, err)
	return rewriting{planned, sqlprint.Statement(steer.Statement(planned.Statement))}
}

// rewrite plans a query on testdata/library.ttl.
func (s setup) rewrite(tb testing.TB, query string) rewriting {
	tb.Helper()
	return s.rewriteOn(tb, readTurtle(tb, readFile(tb, "testdata/library.ttl")), prefix+query)
}

const dictionary = "terms"

func scansOf(q plan.Query) []*plan.Scan {
	var scans []*plan.Scan
	plan.WalkScans(q, func(scan *plan.Scan) { scans = append(scans, scan) })
	return scans
}

// reads returns, sorted, the table of each scan in a query.
func reads(q plan.Query) []string {
	var names []string
	for _, scan := range scansOf(q) {
		names = append(names, scan.Table.Name)
	}
	slices.Sort(names)
	return names
}

// tables returns the table of each scan but those of the dictionary.
func (r rewriting) tables() []string {
	return slices.DeleteFunc(reads(r.Statement.Query), func(name string) bool { return name == dictionary })
}

// decodings returns how often the dictionary is read.
func (r rewriting) decodings() int { return len(reads(r.Statement.Query)) - len(r.tables()) }

// trace returns a query's tree after each pass, by the pass's name, and its statement.
func trace(tb testing.TB, p *planner.Planner, query string) (map[string]string, *plan.Statement) {
	tb.Helper()
	parsed, err := sparql.Parse("query.rq", query)
	require.NoError(tb, err)
	trees := map[string]string{}
	planned, err := p.Trace(tb.Context(), parsed, func(pass, tree string) { trees[pass] = tree })
	require.NoError(tb, err)
	return trees, planned.Statement
}
