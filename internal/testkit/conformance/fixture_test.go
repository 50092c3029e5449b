package conformance

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/membership"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMain(m *testing.M) { servertest.Main(m) }

// A dataset is a graph before and after reasoning.
type dataset struct {
	level            reason.Level
	axioms           reason.Ontology
	ontology         *graph.Graph
	entailed         *graph.Graph     // what queries see
	given, saturated *profile.Summary // as stored
}

func newDataset(tb testing.TB, terms *graph.Dictionary, data, ontology [][]graph.Triple, level reason.Level) *dataset {
	tb.Helper()
	terms.Intern(graph.RDFType)
	return reasoned(tb, graph.New(terms, append(data, ontology...)...), graph.New(terms, ontology...), level)
}

func reasoned(tb testing.TB, g, ontology *graph.Graph, level reason.Level) *dataset {
	tb.Helper()
	d := &dataset{level: level, axioms: reason.Extract(g, level), ontology: ontology}
	saturated, err := reason.Saturate(tb.Context(), g, d.axioms.Rules)
	require.NoError(tb, err)
	d.entailed = saturated
	d.given, d.saturated = profile.New(membership.Record(g, true), d.ontology), profile.New(membership.Record(saturated, false), d.ontology)
	return d
}

func plainDataset(tb testing.TB, g *graph.Graph) *dataset {
	tb.Helper()
	g.Dictionary().Intern(graph.RDFType)
	return reasoned(tb, g, graph.New(g.Dictionary()), reason.None)
}

func readText(tb testing.TB, terms *graph.Dictionary, name, text string) [][]graph.Triple {
	tb.Helper()
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(tb.Context(), name, strings.NewReader(text))
	require.NoError(tb, err)
	return triples
}

func parse(tb testing.TB, text string) *algebra.Query {
	tb.Helper()
	q, err := sparql.Parse("query.rq", text)
	require.NoError(tb, err, text)
	return q
}

// A design is a way to store and query a dataset.
type design struct {
	placement.Design
	inferAtQuery, leavePlanning bool
}

func (d design) String() string {
	return fmt.Sprintf("%s %+v, architecture %d %s, inference at query time %t, planning left to PostgreSQL %t",
		d.Layout.Name, d.Options, d.Architecture, d.OntologyLayout.Name, d.inferAtQuery, d.leavePlanning)
}

func defaultDesign(layout layouts.Layout) design {
	return design{Design: placement.Design{Layout: layout}}
}

func (d *dataset) place(tb testing.TB, how design) (*placement.Placement, *planner.Planner) {
	tb.Helper()
	input := placement.Input{
		Summary: d.saturated, Ontology: d.ontology, Entailed: d.level != reason.None,
		Classes: d.axioms.Classes, Properties: d.axioms.Properties, Functional: d.axioms.Functional,
	}
	options := planner.Options{LeavePlanning: how.leavePlanning}
	if how.inferAtQuery && d.level != reason.None {
		input.Summary, input.AtQuery, options.Rules = d.given, true, &d.axioms.Rules
	}
	how.Open = how.Open || *allGeneral
	placed, err := placement.New(input, how.Design)
	require.NoError(tb, err)
	return placed, planner.New(placed, options)
}

// A database is a dataset in PostgreSQL.
type database struct {
	*store.Store
	placed   *placement.Placement
	rewriter *planner.Planner
	// planned, if set, is run whatever the query is.
	planned *planner.Rewriting
	// adapt, if set, changes each statement before it runs.
	adapt func(*plan.Statement) *plan.Statement
}

// with loads the dataset for as long as body runs.
func (d *dataset) with(tb testing.TB, how design, body func(*database)) {
	tb.Helper()
	db := &database{}
	db.placed, db.rewriter = d.place(tb, d.onAnyServer(tb, how))
	var err error
	db.Store, err = store.Load(tb.Context(), servertest.Shared(tb), db.placed, store.Options{}, nil)
	require.NoError(tb, err, how.String())
	defer func() { require.NoError(tb, db.Drop(context.WithoutCancel(tb.Context()))) }()
	body(db)
}

// onEveryLayout runs body as a subtest for each layout.
func (d *dataset) onEveryLayout(t *testing.T, adjust func(*design), body func(*testing.T, *database)) {
	t.Helper()
	for _, layout := range layouts.All() {
		t.Run(layout.Name, func(t *testing.T) {
			how := defaultDesign(layout)
			if adjust != nil {
				adjust(&how)
			}
			d.with(t, how, func(db *database) { body(t, db) })
		})
	}
}

type answer struct {
	rows   [][]graph.Term
	sql    string
	beyond []string
}

func (db *database) answer(ctx context.Context, q *algebra.Query) (answer, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	rewriting, err := db.planned, error(nil)
	if rewriting == nil {
		if rewriting, err = db.rewriter.Plan(ctx, q); err != nil {
			return answer{}, err
		}
	}
	if db.adapt != nil {
		rewriting.Statement = db.adapt(rewriting.Statement)
	}
	a := answer{sql: db.Script(rewriting.Statement), beyond: rewriting.UnsupportedAxioms}
	prepared, err := db.Prepare(ctx, rewriting.Statement)
	if err != nil {
		return a, err
	}
	err = prepared.Run(ctx, func(row []graph.Term) error {
		kept := make([]graph.Term, len(row))
		for i, term := range row {
			kept[i] = graph.Term(strings.Clone(string(term)))
		}
		a.rows = append(a.rows, kept)
		return nil
	})
	if err != nil {
		return a, err
	}
	return a, prepared.Close(ctx)
}

// lines returns the rows of a query that must succeed, with tabs between terms.
func (db *database) lines(tb testing.TB, q *algebra.Query) []string {
	tb.Helper()
	a, err := db.answer(tb.Context(), q)
	require.NoError(tb, err, "%s\n%s", q.Text, a.sql)
	require.Empty(tb, a.beyond)
	lines := make([]string, len(a.rows))
	for i, row := range a.rows {
		for j, term := range row {
			if j > 0 {
				lines[i] += "\t"
			}
			lines[i] += string(term)
		}
	}
	return lines
}
