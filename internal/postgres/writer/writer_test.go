package writer_test

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

var (
	firstSeed = flag.Uint64("seed", 1, "first random seed")
	graphs    = flag.Uint64("graphs", 8, "random graphs, each with join tables on one layout")
	termCount = flag.Int("terms", 4000, "random terms")
)

func TestMain(m *testing.M) { servertest.Main(m) }

// An opened store has its view, and a connection that sees it.
type opened struct {
	*placement.Placement
	conn *pgx.Conn
}

func open(t *testing.T, input placement.Input, triples []randomcase.Triple, design placement.Design) opened {
	t.Helper()
	g := randomcase.Build(triples)
	g.Dictionary().Intern(graph.RDFType)
	input.Summary, design.Open = profile.New(g, nil), true
	placed, err := placement.New(input, design)
	require.NoError(t, err)
	loaded, err := store.Load(t.Context(), servertest.Shared(t), placed, store.Options{}, nil)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, loaded.Drop(context.WithoutCancel(t.Context()))) })
	queriesInfer := reason.None
	if input.AtQuery {
		queriesInfer = reason.OWL
	}
	require.NoError(t, loaded.Extend(t.Context(), writer.Script(placed)+writer.View(placed, queriesInfer)))
	conn := servertest.Connect(t)
	_, err = conn.Exec(t.Context(), "SELECT set_config('search_path', substr(proconfig[1], 13), false) FROM pg_proc WHERE oid = $1::text::regproc", loaded.Schema()+".rdf__write")
	require.NoError(t, err)
	return opened{placed, conn}
}

func (s opened) column(t *testing.T, query string) []string {
	t.Helper()
	rows, _ := s.conn.Query(t.Context(), query)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	require.NoError(t, err)
	slices.Sort(texts)
	return texts
}

func (s opened) write(t *testing.T, insert bool, triples ...randomcase.Triple) error {
	var columns [3][]graph.Term
	for _, triple := range triples {
		for i, term := range triple {
			columns[i] = append(columns[i], term)
		}
	}
	statement := "DELETE FROM statements WHERE (s, p, o) IN (SELECT * FROM unnest($1::text[], $2::text[], $3::text[]))"
	if insert {
		statement = "INSERT INTO statements SELECT * FROM unnest($1::text[], $2::text[], $3::text[])"
	}
	_, err := s.conn.Exec(t.Context(), statement, columns[0], columns[1], columns[2])
	return err
}

func (s opened) triples(t *testing.T) []string {
	return s.column(t, "SELECT concat_ws(' ', s, p, o) FROM statements")
}

func lines(triples []randomcase.Triple) (texts []string) {
	for _, t := range triples {
		texts = append(texts, fmt.Sprint(t[0], " ", t[1], " ", t[2]))
	}
	slices.Sort(texts)
	return texts
}

// someJoinTable draws patterns until one is valid.
func someJoinTable(random *rand.Rand, g *graph.Graph) layouts.JoinTable {
	some := func(names ...string) (terms []graph.Term) {
		for range 1 + random.IntN(3)/2 {
			if term := graph.IRI(randomcase.Namespace + names[random.IntN(len(names))]); g.Dictionary().Lookup(term) != 0 {
				terms = append(terms, term)
			}
		}
		return terms
	}
	edges := func(variables ...string) (edges []layouts.Edge) {
		variable := func() string { return variables[random.IntN(len(variables))] }
		for range 1 + random.IntN(3) {
			e := layouts.Edge{Subject: variable(), Object: variable(), Properties: some("knows", "likes", "parent", "next", "parent", "next", "age", "note")}
			switch random.IntN(8) {
			case 0, 1:
				e.Properties, e.Classes, e.Object = nil, some("A", "B", "C"), []string{"", "", variable()}[random.IntN(3)]
			case 2, 3:
				e.Repeat = layouts.Repeat(1 + random.IntN(2))
			case 4:
				e.Predicate, e.Properties = variable(), e.Properties[:random.IntN(len(e.Properties)+1)]
			}
			edges = append(edges, e)
		}
		return edges
	}
	for {
		table := layouts.JoinTable{Edges: edges("a", "b", "c", "d")}
		for i := range random.IntN(3) {
			table.Optionals = append(table.Optionals, edges("a", "b", fmt.Sprint("x", i), fmt.Sprint("y", i)))
		}
		if pattern, err := prejoin.Resolve(table, g.Dictionary().Lookup); err == nil {
			if solutions, err := pattern.Evaluate(g, 500); err == nil && solutions.Len() > 0 {
				table.Spelled, table.Valued = pattern.Variables, pattern.Variables
				return table
			}
		}
	}
}

// spelledOut has a layout spell all that it can.
func spelledOut(m layouts.Mapping) layouts.Mapping {
	for i := range m.SubjectTables {
		m.SubjectTables[i].Spelled = true
		for j := range m.SubjectTables[i].Columns {
			m.SubjectTables[i].Columns[j].Spelled = true
		}
	}
	for i, t := range m.TripleTables {
		if t.Class == "" {
			m.TripleTables[i].Spelled = []layouts.Position{layouts.Subject, layouts.Predicate, layouts.Object}
		}
	}
	return m
}

// contents returns the rows of a table with its ids spelled, and fails if a facet is not the dictionary's.
func (s opened) contents(t *testing.T, table *placement.Table) []string {
	t.Helper()
	cells, id := []string{}, ""
	for i, field := range table.Fields {
		switch column := "t." + sqlprint.Name(table.Columns[i].Name); field.Kind {
		case placement.FacetField:
			assert.Empty(t, s.column(t, fmt.Sprintf("SELECT t::text FROM ONLY %s t WHERE %s IS DISTINCT FROM (SELECT %s FROM terms WHERE terms.id = %s)",
				sqlprint.Name(table.Name), column, field.Facet.Column(), id)), "%s of %s", column, table.Name)
		case placement.ArrayField:
			cells = append(cells, "ARRAY(SELECT term FROM terms WHERE terms.id = ANY ("+column+") ORDER BY 1)")
		case placement.FlagField:
			cells = append(cells, column)
		default:
			id, cells = column, append(cells, "(SELECT term FROM terms WHERE terms.id = "+column+")")
		}
	}
	return s.column(t, "SELECT ROW("+strings.Join(cells, ", ")+")::text FROM ONLY "+sqlprint.Name(table.Name)+" t")
}

// changeAtRandom inserts and deletes triples of a pool, and notes which are present.
func (s opened) changeAtRandom(t *testing.T, random *rand.Rand, pool []randomcase.Triple, present map[randomcase.Triple]bool) {
	for range 30 {
		insert, batch := random.IntN(2) == 0, make([]randomcase.Triple, 1+random.IntN(12))
		for i := range batch {
			batch[i] = pool[random.IntN(len(pool))]
			if present[batch[i]] = true; !insert {
				delete(present, batch[i])
			}
		}
		require.NoError(t, s.write(t, insert, batch...))
	}
}

// move takes a store from its loaded triples to others, by the moves of a placer.
func (s opened) move(t *testing.T, triples []randomcase.Triple) {
	loaded := s.Summary.Graph
	terms := new(graph.Dictionary)
	for id := range loaded.Dictionary().Len() {
		terms.Intern(loaded.Dictionary().Term(graph.ID(id + 1)))
	}
	var ids []graph.Triple
	for _, triple := range triples {
		ids = append(ids, graph.Triple{S: terms.Intern(triple[0]), P: terms.Intern(triple[1]), O: terms.Intern(triple[2])})
	}
	changed := graph.New(terms, ids)
	var edits []writer.Edit
	newIDs, newTerms := []graph.ID{}, []graph.Term{}
	for id := graph.ID(1); int(id) <= terms.Len(); id++ {
		e := writer.Edit{Subject: id, After: changed.Match(id, 0, 0)}
		if int(id) <= loaded.Dictionary().Len() {
			e.Before = loaded.Match(id, 0, 0)
		} else {
			newIDs, newTerms = append(newIDs, id), append(newTerms, terms.Term(id))
		}
		edits = append(edits, e)
	}
	columns := func(triples []graph.Triple) (c [3][]graph.ID) {
		for _, t := range triples {
			c[0], c[1], c[2] = append(c[0], t.S), append(c[1], t.P), append(c[2], t.O)
		}
		return c
	}
	moves := writer.NewPlacer(s.Placement, terms).Place(edits)
	// Beside moves, the lists of triples only say which join tables to look at.
	removed, added, moved := columns(loaded.Triples()), columns(ids), columns(moves.Triples)
	var rows int
	require.NoError(t, s.conn.QueryRow(t.Context(), writer.Write, newIDs, newTerms, []graph.ID{}, removed[0], removed[1], removed[2],
		added[0], added[1], added[2], moves.Steps, moved[0], moved[1], moved[2]).Scan(&rows, nil, nil))
	assert.Equal(t, moves.Rows, rows)
}

func TestTablesFollowRandomChanges(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*graphs; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		data, base := randomcase.Graph(random), layouts.All()[seed%8]
		joined := make([]layouts.JoinTable, 6)
		for i := range joined {
			joined[i] = someJoinTable(random, randomcase.Build(data))
		}
		spelled := random.IntN(2) == 0
		design := placement.Design{Options: layouts.Options{InlineLiterals: random.IntN(2) == 0, Arrays: random.IntN(2) == 0}}
		design.Layout = layouts.Layout{Name: base.Name, Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping {
			m := base.Map(p, o)
			if m.JoinTables = joined; spelled {
				return spelledOut(m)
			}
			return m
		}}
		t.Run(fmt.Sprintf("seed=%d/%s", seed, base.Name), func(t *testing.T) {
			s, present := open(t, placement.Input{}, data, design), map[randomcase.Triple]bool{}
			before := map[*placement.Table][]string{}
			for _, table := range s.Tables[1:] {
				if table.Shape != placement.TextRows {
					before[table] = s.contents(t, table)
				}
			}
			for _, triple := range data {
				present[triple] = true
			}
			pool := slices.Concat(data, randomcase.Graph(random))
			s.changeAtRandom(t, random, pool, present)
			changed := slices.Collect(maps.Keys(present))
			require.Equal(t, lines(changed), s.triples(t))
			fresh := open(t, placement.Input{}, changed, design)
			for i, table := range s.JoinTables() {
				assert.Equal(t, fresh.contents(t, fresh.JoinTables()[i]), s.contents(t, table), "%+v", joined[i])
			}
			placed := open(t, placement.Input{}, data, design)
			placed.move(t, changed)
			for i, table := range s.Tables {
				if before[table] != nil || table.Shape == placement.TripleRows {
					assert.Equal(t, s.contents(t, table), placed.contents(t, placed.Tables[i]), "%s after a placer's moves", table.Name)
				}
			}

			// With its old triples, every subject is back where it was loaded.
			require.NoError(t, s.write(t, true, data...))
			require.NoError(t, s.write(t, false, slices.DeleteFunc(changed, func(t randomcase.Triple) bool { return slices.Contains(data, t) })...))
			for table, rows := range before {
				assert.Equal(t, rows, s.contents(t, table), table.Name)
			}
		})
	}
}

func TestMostSpecificClassesStayClosed(t *testing.T) {
	isA := func(class graph.Term) randomcase.Triple { return randomcase.Triple{"<a:rex>", graph.RDFType, class} }
	dog, hound, animal := isA("<a:Dog>"), isA("<a:Hound>"), isA("<a:Animal>")
	input := placement.Input{Entailed: true, Classes: graph.NewHierarchy([]graph.Link{
		{Sub: dog[2], Super: animal[2]}, {Sub: dog[2], Super: hound[2]}, {Sub: hound[2], Super: dog[2]},
	})}
	for _, layout := range []layouts.Layout{layouts.BinaryISA(), layouts.Routed()} {
		all := []randomcase.Triple{dog, hound, animal}
		s := open(t, input, all, placement.Design{Layout: layout})
		assert.Equal(t, lines(all), s.triples(t))
		assert.ErrorContains(t, s.write(t, false, animal), "<a:rex> stays in the class <a:Animal>")
		require.NoError(t, s.write(t, false, dog, hound))
		assert.Equal(t, lines(all[2:]), s.triples(t))
		require.NoError(t, s.write(t, true, hound))
		assert.Equal(t, lines(all), s.triples(t))
		require.NoError(t, s.write(t, false, all...))
		assert.Empty(t, s.triples(t))
	}
}

func TestMetaTablesLearnNewPropertiesAndClasses(t *testing.T) {
	s := open(t, placement.Input{}, []randomcase.Triple{{"<a:s>", "<a:p>", `"text"`}}, placement.Design{Layout: layouts.Routed()})
	for range 2 {
		require.NoError(t, s.write(t, true, randomcase.Triple{"<a:s>", "<a:q>", `"text"`}, randomcase.Triple{"<a:s>", graph.RDFType, "<a:C>"}))
	}
	assert.Equal(t, []string{"<a:p> string_triples", "<a:q> string_triples", string(graph.RDFType) + " resource_triples"},
		s.column(t, "SELECT property || ' ' || table_name FROM meta_routes"))
	assert.Equal(t, []string{"<a:C>"}, s.column(t, "SELECT class FROM meta_classes"))
	assert.Len(t, s.column(t, "SELECT property FROM meta_properties"), 3)
}

func TestRefusedWritesChangeNothing(t *testing.T) {
	loaded := []randomcase.Triple{{"<a:s>", "<a:p>", "<a:o>"}}
	s := open(t, placement.Input{AtQuery: true}, loaded, placement.Design{Layout: layouts.Horizontal()})
	for problem, bad := range map[string]randomcase.Triple{
		"not an RDF term in N-Triples spelling: <relative>": {"<a:s>", "<a:p>", "<relative>"},
		"a subject must be":            {`"text"`, "<a:p>", "<a:o>"},
		"a predicate must be":          {"<a:s>", "_:p", "<a:o>"},
		"the axioms cannot be changed": {"<a:C>", "<http://www.w3.org/2000/01/rdf-schema#subClassOf>", "<a:D>"},
	} {
		assert.ErrorContains(t, s.write(t, true, randomcase.Triple{"<a:new>", "<a:p>", "<a:o>"}, bad), problem)
	}
	_, err := s.conn.Exec(t.Context(), "INSERT INTO statements (s, p) VALUES ('<a:s>', '<a:p>')")
	assert.ErrorContains(t, err, "spelling: NULL")
	assert.Equal(t, lines(loaded), s.triples(t))
	assert.Len(t, s.column(t, "SELECT term FROM terms"), 4)
}
