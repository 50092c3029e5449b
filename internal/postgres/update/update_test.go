package update

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

var (
	firstSeed = flag.Uint64("seed", 1, "seed of the first random graph")
	graphs    = flag.Uint64("graphs", 3, "random graphs, each changed on every layout")
)

var levels = []reason.Level{reason.None, reason.RDFS, reason.OWL}

func TestMain(m *testing.M) { servertest.Main(m) }

func newBase(t *testing.T, data, ontology []Triple, level reason.Level, atQuery bool) *Base {
	t.Helper()
	terms := new(graph.Dictionary)
	dataIDs, ontologyIDs := intern(terms, data), intern(terms, ontology)
	base, err := NewBase(t.Context(), graph.New(terms, dataIDs, ontologyIDs), graph.New(terms, ontologyIDs), level, atQuery)
	require.NoError(t, err)
	return base
}

func load(t *testing.T, base *Base, design placement.Design) *Database {
	t.Helper()
	db, err := Load(t.Context(), servertest.Shared(t), base, design, store.Options{})
	if refusalOf(err) == OnCluster {
		t.Skip(err)
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, db.Drop(context.WithoutCancel(t.Context()))) })
	return db
}

// checksOf asks for the whole graph, and for some queries.
func checksOf(t *testing.T, queries ...string) Checks {
	t.Helper()
	checks := Checks{Timeout: time.Minute}
	for _, text := range append(queries, "SELECT * { ?s ?p ?o }") {
		query, err := sparql.Parse("query", text)
		checks.Workload = append(checks.Workload, sparql.Entry{Name: text, Query: query, Refused: err})
	}
	return checks
}

func verify(t *testing.T, db *Database, h *History, checks Checks) error {
	t.Helper()
	script, err := db.Prepare(t.Context(), h)
	if err == nil {
		_, err = script.Verify(t.Context(), checks)
	}
	return err
}

func refusalOf(err error) Refusal {
	if refused, ok := errors.AsType[*RefusedError](err); ok {
		return refused.Refusal
	}
	return ""
}

func TestRandomChangesEqualTheReference(t *testing.T) {
	steps := map[Op]int{}
	for seed := *firstSeed; seed < *firstSeed+*graphs; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		data := randomcase.Graph(random)
		base := newBase(t, data, randomcase.Ontology(random), levels[seed%3], seed%4 == 1)
		shapes, ops := Shapes(seed%2 == 1), Ops()
		if shapes == AnyShape {
			ops = AllOps()
		}
		histories := []*History{arbitraryHistory(t, random, base, shapes, data)}
		for _, op := range ops {
			if h, err := Draw(t.Context(), base, shapes, op, seed); refusalOf(err) == "" {
				require.NoError(t, err)
				histories, steps[op] = append(histories, h), steps[op]+h.Len()
			}
		}
		checks := checksOf(t, randomcase.Query(random, randomcase.Basic), randomcase.Query(random, randomcase.Full), randomcase.Query(random, randomcase.Full))
		if base.infers() { // an open predicate or class unfolds every rule, which is slow to plan
			checks.Workload = checksOf(t, "SELECT * { ?s a "+string(someClass(data))+" }").Workload[:1]
		}
		for _, layout := range layouts.All() {
			design := placement.Design{
				Layout: layout, Open: bool(shapes), Architecture: 1 + random.IntN(3), OntologyLayout: layouts.Horizontal(),
				Options: layouts.Options{Indexes: layouts.Indexes(random.IntN(3)), InlineLiterals: random.IntN(2) == 0, Arrays: random.IntN(2) == 0},
			}
			t.Run(fmt.Sprintf("seed=%d/%s", seed, layout.Name), func(t *testing.T) {
				db := load(t, base, design)
				for i, h := range append(histories[:len(histories):len(histories)], NewHistory(base, LoadedShapes)) {
					require.NoError(t, verify(t, db, h, checks), "history %d, %+v", i, design.Options)
				}
			})
		}
	}
	for _, op := range AllOps() {
		assert.Greater(t, steps[op], int(*graphs), "too few changes of kind %s for the test to mean much", op)
	}
}

func someClass(data []Triple) graph.Term {
	for _, t := range data {
		if t[1] == graph.RDFType && t[2].Kind() == graph.KindIRI {
			return t[2]
		}
	}
	return "<urn:none>"
}

// arbitraryHistory gives subjects the triples of others, or just one of them.
func arbitraryHistory(t *testing.T, random *rand.Rand, base *Base, shapes Shapes, data []Triple) *History {
	h := NewHistory(base, shapes)
	for range min(30, len(data)) {
		target, model := data[random.IntN(len(data))][0], data[random.IntN(len(data))]
		change := Change{Add: []Triple{{target, model[1], model[2]}}}
		if random.IntN(2) == 0 {
			for _, triple := range data {
				if triple[0] == target {
					change.Remove = append(change.Remove, triple)
				}
				if triple[0] == model[0] {
					change.Add = append(change.Add, Triple{target, triple[1], triple[2]})
				}
			}
		}
		if err := h.Apply(t.Context(), change); refusalOf(err) == "" {
			require.NoError(t, err)
		}
	}
	return h
}

// triples reads lines of three words: a, a quoted literal, or a local name.
func triples(lines ...string) (all []Triple) {
	for _, line := range lines {
		var t Triple
		for i, word := range strings.Fields(line) {
			switch {
			case word == "a":
				t[i] = graph.RDFType
			case word == "below":
				t[i] = graph.IRI(vocab.RDFS + "subClassOf")
			case word == "range":
				t[i] = graph.IRI(vocab.RDFS + "range")
			case word[0] == '"':
				t[i] = graph.Term(word)
			default:
				t[i] = graph.IRI(randomcase.Namespace + word)
			}
		}
		all = append(all, t)
	}
	return all
}

func kennel(t *testing.T) *Base {
	data := triples(`rex a Dog`, `rex name "Rex"`, `rex owner kim`, `tip a Dog`, `tip name "Tip"`, `tip owner kim`)
	return newBase(t, data, triples(`Dog below Animal`, `owner range Person`), reason.RDFS, false)
}

func TestEntailedTripleGoesWithItsLastReason(t *testing.T) {
	base := kennel(t)
	h, kim := NewHistory(base, LoadedShapes), base.terms.Lookup(graph.IRI(randomcase.Namespace+"kim"))
	require.NoError(t, h.Apply(t.Context(), Change{Remove: triples(`rex a Dog`, `rex name "Rex"`, `rex owner kim`)}))
	assert.Len(t, h.stored.Match(kim, 0, 0), 1)
	require.NoError(t, h.Apply(t.Context(), Change{Remove: triples(`tip a Dog`, `tip name "Tip"`, `tip owner kim`)}))
	assert.Empty(t, h.stored.Match(kim, 0, 0))
	assert.NoError(t, verify(t, load(t, base, placement.Design{Layout: layouts.Routed()}), h, checksOf(t)))
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for want, change := range map[Refusal]Change{
		NewShape:     {Add: triples(`rex age "3"`)},
		SecondValue:  {Add: triples(`rex name "Rexy"`)},
		NewKind:      {Add: triples(`rex name "Rex"@en`)},
		OntologyEdit: {Add: triples(`Cat below Animal`)},
	} {
		h := NewHistory(kennel(t), LoadedShapes)
		assert.Equal(t, want, refusalOf(h.Apply(t.Context(), change)))
		assert.Zero(t, h.Len())
	}
	_, err := Draw(t.Context(), newBase(t, triples(`rex a Dog`), nil, reason.None, false), LoadedShapes, Update, 1)
	assert.Equal(t, NothingToDraw, refusalOf(err))
}

func TestVerifyFindsAChangeThatWasNotMade(t *testing.T) {
	base := kennel(t)
	for _, op := range Ops() {
		h, err := Draw(t.Context(), base, LoadedShapes, op, 1)
		require.NoError(t, err)
		script, err := load(t, base, placement.Design{Layout: layouts.Vertical()}).Prepare(t.Context(), h)
		require.NoError(t, err)
		script.do, script.undo = script.do[1:], script.undo[1:]
		_, err = script.Verify(t.Context(), Checks{Timeout: time.Minute})
		assert.ErrorAs(t, err, new(*WrongAnswerError), op)
	}
}
