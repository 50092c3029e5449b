package deploy_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/layouts"
)

var (
	firstSeed = flag.Uint64("seed", 7, "seed of the first random store")
	stores    = flag.Uint64("stores", 3, "random stores, each of which takes 96 changes")
)

const sessions, rounds, changesPerTurn = 3, 4, 8

type triple = randomcase.Triple

// A change inserts or deletes some triples in one statement.
type change struct {
	insert  bool
	triples []triple
}

// A model is the graph that a store must hold.
type model struct {
	random  *rand.Rand
	present map[triple]bool
	// pool has the triples that are changed: those loaded, those of another graph, and some never seen.
	pool []triple
	// classes are kept closed where inference is at load, as layouts with only the most specific ones do.
	classes graph.Hierarchy
}

func (m *model) some() triple { return m.pool[m.random.IntN(len(m.pool))] }

// draw returns a change that commutes with those of other sessions, though it shares their subjects and terms.
func (m *model) draw(session int) change {
	c, drawn := change{insert: m.random.IntN(2) == 0}, []triple{m.some()}
	if whole := m.random.IntN(4) == 0; whole {
		drawn = slices.DeleteFunc(slices.Clone(m.pool), func(t triple) bool { return t[0] != drawn[0][0] })
	}
	for range m.random.IntN(9) {
		drawn = append(drawn, m.some())
	}
	for _, t := range drawn {
		owner := t[0] + t[1] + t[2]
		if t[1] == graph.RDFType {
			owner = t[0]
		}
		if int(crc32.ChecksumIEEE([]byte(owner)))%sessions == session {
			c.triples = append(c.triples, m.withRelated(t, c.insert)...)
		}
	}
	if len(c.triples) == 0 {
		return m.draw(session)
	}
	for _, t := range c.triples {
		if m.present[t] = true; !c.insert {
			delete(m.present, t)
		}
	}
	return c
}

func (m *model) withRelated(t triple, insert bool) []triple {
	related := []triple{t}
	for _, link := range m.classes.Links() {
		for _, class := range []graph.Term{link.Sub, link.Super} {
			if t[1] == graph.RDFType && (insert && m.classes.Below(t[2], class) || !insert && m.classes.Below(class, t[2])) {
				related = append(related, triple{t[0], t[1], class})
			}
		}
	}
	return related
}

// commit tries again after a failure to serialise, as a client must.
func (c change) commit(ctx context.Context, conn *pgx.Conn, schema string, isolation pgx.TxIsoLevel) error {
	var columns [3][]graph.Term
	for _, t := range c.triples {
		for i, term := range t {
			columns[i] = append(columns[i], term)
		}
	}
	statement := "DELETE FROM %s.statements WHERE (s, p, o) IN (SELECT * FROM unnest($1::text[], $2::text[], $3::text[]))"
	if c.insert {
		statement = "INSERT INTO %s.statements SELECT * FROM unnest($1::text[], $2::text[], $3::text[])"
	}
	for {
		err := pgx.BeginTxFunc(ctx, conn, pgx.TxOptions{IsoLevel: isolation}, func(tx pgx.Tx) error {
			_, err := tx.Exec(ctx, fmt.Sprintf(statement, schema), columns[0], columns[1], columns[2])
			return err
		})
		if failure, ok := errors.AsType[*pgconn.PgError](err); !ok || failure.Code != "40001" {
			return err
		}
	}
}

// someQueries returns the whole graph's, and some that can be checked and planned quickly.
func someQueries(t *testing.T, random *rand.Rand, g *graph.Graph, infers bool) (texts []string, parsed []*algebra.Query) {
	texts = []string{"SELECT * { ?s ?p ?o }", randomcase.Prologue + "SELECT * { ?s a :A ; :knows ?o OPTIONAL { ?o :name ?n } }"}
	if infers {
		texts = []string{texts[1], randomcase.Prologue + "SELECT * { ?s a :B }", randomcase.Prologue + "SELECT * { ?s :likes ?o }"}
	}
	for len(texts) < 8 && !infers {
		text := "BASE <http://example.org/>\n" + randomcase.Query(random, []randomcase.Level{randomcase.Basic, randomcase.Full}[len(texts)%2])
		if query, err := sparql.Parse("query", text); err == nil && !strings.Contains(text, "%") {
			if _, err := check.Expect(t.Context(), g, query); err == nil {
				texts = append(texts, text)
			}
		}
	}
	for _, text := range texts {
		query, err := sparql.Parse("query", text)
		require.NoError(t, err)
		parsed = append(parsed, query)
	}
	return texts, parsed
}

func TestRandomChangesFromSeveralSessions(t *testing.T) {
	db, names := newDatabase(t), []string{"tailored"}
	for _, layout := range layouts.All() {
		names = append(names, layout.Name)
	}
	for seed := *firstSeed; seed < *firstSeed+*stores; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		oneOf := func(flag string, values ...string) string { return "-" + flag + "=" + values[random.IntN(len(values))] }
		flags := []string{
			"-layouts=" + names[seed%9], oneOf("reasoning", "none", "rdfs", "owl"), oneOf("inference", "load", "load", "query"),
			oneOf("architecture", "1", "2", "3"), oneOf("ontology-layout", "vertical", "horizontal"), oneOf("indexes", "full", "full", "paper", "none"),
			oneOf("literals", "dictionary", "inline"), oneOf("multivalued", "table", "array"),
		}
		t.Run(fmt.Sprintf("seed=%d/%s", seed, names[seed%9]), func(t *testing.T) {
			t.Log(flags)
			changeAStore(t, db, fmt.Sprint("store", seed), random, flags)
		})
	}
}

func changeAStore(t *testing.T, db database, schema string, random *rand.Rand, flags []string) {
	folder, data := t.TempDir(), randomcase.Graph(random)
	infers := slices.Contains(flags, "-inference=query") && !slices.Contains(flags, "-reasoning=none")
	texts, queries := someQueries(t, random, randomcase.Build(data), infers)
	var files []string
	for i, text := range texts {
		files = append(files, write(t, folder, fmt.Sprintf("q%d.rq", i), text))
	}
	if flags[0] == "-layouts=tailored" {
		flags = append(flags, "-disk-budget=100MB")
	}
	run := newRun(t, append(flags, "-data="+write(t, folder, "data.nt", randomcase.NTriples(data)),
		"-ontology="+write(t, folder, "ontology.nt", randomcase.NTriples(randomcase.Ontology(random))), "-queries="+strings.Join(files, ","))...)
	folders, err := run.Deploy(t.Context(), false)
	require.NoError(t, err)
	db.restore(t, folders[0], "-v", "schema="+schema)

	design := run.Targets()[0].Design
	graphs, err := run.Graphs(t.Context())
	require.NoError(t, err)
	loaded, err := graphs.Saturated(t.Context(), design.StoredLevel())
	require.NoError(t, err)
	m := newModel(random, loaded)
	if design.StoredLevel() != reason.None {
		m.classes = graphs.Axioms(design.Reasoning).Classes
	}
	conns := []*pgx.Conn{db.connect(t), db.connect(t), db.connect(t)}
	omitted := func(i int) bool {
		return len(lines(t, conns[0], fmt.Sprintf("SELECT proname::text FROM pg_proc WHERE oid = to_regproc('%s.q%d')", schema, i))) == 0
	}
	for round := range rounds {
		m.changeAtOnce(t, conns, schema, round)
		held := randomcase.Build(slices.Collect(maps.Keys(m.present)))
		all, err := sparql.Parse("all", "SELECT * { ?s ?p ?o }")
		require.NoError(t, err)
		expected, err := check.Expect(t.Context(), held, all)
		require.NoError(t, err)
		verdict := judge(t, conns[0], expected, "SELECT * FROM "+schema+".statements")
		require.True(t, verdict.Right, "the view after round %d: %s", round, verdict.Problem)
		if infers {
			held, err = reason.Saturate(t.Context(), held, graphs.Axioms(design.Reasoning).Rules)
			require.NoError(t, err)
		}
		for i, query := range queries {
			expected, err := check.Expect(t.Context(), held, query)
			if _, open := errors.AsType[*check.UncheckableError](err); open || i > 1 && omitted(i) {
				continue
			}
			require.NoError(t, err)
			columns := "*"
			if query.Form == algebra.Select && len(query.Vars) == 0 {
				columns = ""
			}
			verdict := judge(t, conns[0], expected, fmt.Sprintf("SELECT %s FROM %s.q%d()", columns, schema, i))
			assert.True(t, verdict.Right || infers && verdict.OnlyMissing && mayLackRows(t, folders[0], i), "after round %d: %s\n%s", round, verdict.Problem, texts[i])
		}
	}
}

// mayLackRows reports whether the README says so of a function.
func mayLackRows(t *testing.T, folder string, query int) bool {
	readme, err := os.ReadFile(filepath.Join(folder, "README.md"))
	require.NoError(t, err)
	return strings.Contains(string(readme), fmt.Sprintf("rdf.q%d();\n    -- It may lack", query))
}

func newModel(random *rand.Rand, loaded *graph.Graph) *model {
	m, terms := &model{random: random, present: map[triple]bool{}}, loaded.Dictionary()
	for _, ids := range loaded.Triples() {
		t := triple{terms.Term(ids.S), terms.Term(ids.P), terms.Term(ids.O)}
		if m.present[t] = true; !strings.Contains(string(t[1]+t[2]), "w3.org/2002/07/owl") && !slices.Contains(reason.AxiomProperties(), t[1]) {
			m.pool = append(m.pool, t)
		}
	}
	m.pool = append(m.pool, randomcase.Graph(random)...)
	for i := range 40 {
		novel := graph.IRI(fmt.Sprint("urn:new:", i%5))
		m.pool = append(m.pool, [...]triple{
			{novel, m.some()[1], m.some()[2]}, {m.some()[0], novel, randomcase.Term(random)},
			{m.some()[0], graph.RDFType, novel}, {m.some()[0], m.some()[1], graph.Literal("1", novel)},
		}[i%4])
	}
	return m
}

// changeAtOnce has each session make its own changes, and all of them insert the same new triple.
func (m *model) changeAtOnce(t *testing.T, conns []*pgx.Conn, schema string, round int) {
	common := triple{m.some()[0], graph.IRI(randomcase.Namespace + "name"), graph.Literal(fmt.Sprint("round ", round), "")}
	m.present[common] = true
	var running errgroup.Group
	for session, isolation := range []pgx.TxIsoLevel{pgx.ReadCommitted, pgx.ReadCommitted, pgx.RepeatableRead} {
		changes := []change{{true, []triple{common}}}
		for len(changes) < changesPerTurn {
			changes = append(changes, m.draw(session))
		}
		running.Go(func() error {
			for _, c := range changes {
				if err := c.commit(t.Context(), conns[session], schema, isolation); err != nil {
					return err
				}
			}
			return nil
		})
	}
	require.NoError(t, running.Wait())
}
