package store_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func iri(format string, args ...any) graph.Term {
	return graph.IRI("http://example.org/" + fmt.Sprintf(format, args...))
}

func xsd(lexical, datatype string) graph.Term {
	return graph.Literal(lexical, graph.IRI("http://www.w3.org/2001/XMLSchema#"+datatype))
}

// people returns a graph with a class hierarchy, missing and repeated values,
// and every facet.
func people(count, properties int) placement.Input {
	terms := &graph.Dictionary{}
	var triples []graph.Triple
	add := func(s, p, o graph.Term) {
		triples = append(triples, graph.Triple{S: terms.Intern(s), P: terms.Intern(p), O: terms.Intern(o)})
	}
	for i := range count {
		person := iri("person%d", i)
		add(person, graph.RDFType, iri("Person"))
		add(person, iri("knows"), iri("person%d", i*7%count))
		add(person, iri("knows"), iri("person%d", i*i%count))
		add(person, iri("p%d", i%properties), xsd(fmt.Sprint(i), "integer"))
		if i%2 == 0 {
			add(person, graph.RDFType, iri("Student"))
			add(person, iri("height"), xsd("1.5e0", "double"))
			add(person, iri("born"), xsd("2001-02-03", "date"))
		}
	}
	classes := graph.NewHierarchy([]graph.Link{{Sub: iri("Student"), Super: iri("Person")}})
	return placement.Input{Summary: profile.New(graph.New(terms, triples), nil), Classes: classes, Entailed: true}
}

func place(tb testing.TB, input placement.Input, layout layouts.Layout, options layouts.Options) *placement.Placement {
	tb.Helper()
	placed, err := placement.New(input, placement.Design{Layout: layout, Options: options})
	require.NoError(tb, err)
	return placed
}

func load(tb testing.TB, placed *placement.Placement, options store.Options) *store.Store {
	tb.Helper()
	loaded, err := store.Load(tb.Context(), servertest.Shared(tb), placed, options, nil)
	require.NoError(tb, err)
	tb.Cleanup(func() { assert.NoError(tb, loaded.Drop(context.Background())) })
	return loaded
}

func selecting(from plan.Source, columns ...plan.Expr) *plan.Statement {
	query := &plan.Select{From: from}
	for i, column := range columns {
		query.Columns = append(query.Columns, plan.Output{Name: fmt.Sprint("c", i), Expr: &plan.Cast{Operand: column, Type: plan.Text}})
	}
	return &plan.Statement{Query: query}
}

func prepare(tb testing.TB, s *store.Store, statement *plan.Statement) *store.Query {
	tb.Helper()
	query, err := s.Prepare(tb.Context(), statement)
	require.NoError(tb, err)
	return query
}

func rowsOf(t *testing.T, query *store.Query) (rows []string) {
	t.Helper()
	require.NoError(t, query.Run(t.Context(), func(row []graph.Term) error {
		rows = append(rows, fmt.Sprint(row))
		return nil
	}))
	return rows
}

func allTerms(placed *placement.Placement) *plan.Statement {
	return selecting(&plan.Scan{Table: placed.Dictionary.Table, Alias: "t"}, plan.Column{Name: "term"}, plan.Column{Name: "exact"})
}

func TestEveryTableGetsItsRowsAndStatistics(t *testing.T) {
	conn, input := servertest.Connect(t), people(400, 3)
	for _, layout := range layouts.All() {
		for _, options := range []layouts.Options{{}, {InlineLiterals: true, Arrays: true, Indexes: layouts.PaperIndexes}} {
			placed := place(t, input, layout, options)
			loaded := load(t, placed, store.Options{})
			for _, table := range placed.Tables {
				name := pgx.Identifier{loaded.Schema(), table.Name}.Sanitize()
				for _, column := range table.Columns {
					var filled int
					count := fmt.Sprintf("SELECT count(%s) FROM ONLY %s", pgx.Identifier{column.Name}.Sanitize(), name)
					require.NoError(t, conn.QueryRow(t.Context(), count).Scan(&filled))
					assert.Equal(t, column.Filled, filled, "%s: %s", layout.Name, count)
				}
				var rows, indexes, unfrozen int
				require.NoError(t, conn.QueryRow(t.Context(), `
					SELECT reltuples::int, (SELECT count(*) FROM pg_index WHERE indrelid = oid), relpages - relallvisible
					FROM pg_class WHERE oid = $1::text::regclass`, name).Scan(&rows, &indexes, &unfrozen))
				assert.Equal(t, []int{table.Rows, len(table.Indexes), 0}, []int{rows, indexes, unfrozen}, "%s: %s", layout.Name, name)
			}
		}
	}
}

func TestALoadReportsItsProgress(t *testing.T) {
	var shares []float64
	placed := place(t, people(20_000, 1), layouts.Vertical(), layouts.Options{})
	loaded, err := store.Load(t.Context(), servertest.Shared(t), placed, store.Options{}, func(done, total int64) {
		shares = append(shares, float64(done)/float64(total))
	})
	require.NoError(t, err)
	require.NoError(t, loaded.Drop(t.Context()))
	require.Greater(t, len(shares), 1)
	assert.IsIncreasing(t, shares)
	assert.InDelta(t, 1, shares[len(shares)-1], 0)
}

func TestRunGivesTermsAndNulls(t *testing.T) {
	placed := place(t, people(1, 1), layouts.Vertical(), layouts.Options{})
	query := prepare(t, load(t, placed, store.Options{}), allTerms(placed))
	rows := rowsOf(t, query)
	assert.Contains(t, rows, "[<http://example.org/person0> ]")
	assert.Contains(t, rows, fmt.Sprintf("[%s 0]", xsd("0", "integer")))

	stop := errors.New("stop")
	require.ErrorIs(t, query.Run(t.Context(), func([]graph.Term) error { return stop }), stop)
	assert.Equal(t, rows, rowsOf(t, query))
}

func TestExecuteGivesTheRowsOfRun(t *testing.T) {
	placed := place(t, people(1, 1), layouts.Vertical(), layouts.Options{})
	loaded := load(t, placed, store.Options{})
	stop := errors.New("stop")
	require.ErrorIs(t, loaded.Execute(t.Context(), allTerms(placed), func([]graph.Term) error { return stop }), stop)
	broken := selecting(&plan.Scan{Table: placed.Dictionary.Table, Alias: "t"}, plan.Column{Name: "absent"})
	require.ErrorContains(t, loaded.Execute(t.Context(), broken, nil), "absent")
	var rows []string
	require.NoError(t, loaded.Execute(t.Context(), allTerms(placed), func(row []graph.Term) error {
		rows = append(rows, fmt.Sprint(row))
		return nil
	}))
	assert.Equal(t, rowsOf(t, prepare(t, loaded, allTerms(placed))), rows)
}

func TestRunAllocatesNothingPerRow(t *testing.T) {
	placed := place(t, people(2000, 1), layouts.Vertical(), layouts.Options{})
	query := prepare(t, load(t, placed, store.Options{}), allTerms(placed))
	allocations := testing.AllocsPerRun(5, func() {
		require.NoError(t, query.Run(t.Context(), func([]graph.Term) error { return nil }))
	})
	assert.Less(t, allocations, 50.0)
}

func TestStatisticsRepeatBeyondTheUsualSample(t *testing.T) {
	requireRepeatableStatistics(t, people(32_000, 2))
}

func requireRepeatableStatistics(t *testing.T, input placement.Input) {
	t.Helper()
	conn, placed := servertest.Connect(t), place(t, input, layouts.BinaryISA(), layouts.Options{})
	var statistics [2]string
	for i := range statistics {
		loaded := load(t, placed, store.Options{})
		assert.Empty(t, loaded.SampledTables())
		var inherited bool
		require.NoError(t, conn.QueryRow(t.Context(), "SELECT bool_or(inherited) FROM pg_stats WHERE schemaname = $1", loaded.Schema()).Scan(&inherited))
		assert.True(t, inherited, "a parent has statistics of its descendants' rows")
		require.NoError(t, conn.QueryRow(t.Context(), `
			SELECT md5(string_agg(concat(tablename, attname, n_distinct, most_common_vals, histogram_bounds), '' ORDER BY tablename, attname, inherited))
			FROM pg_stats WHERE schemaname = $1`, loaded.Schema()).Scan(&statistics[i]))
	}
	assert.Equal(t, statistics[0], statistics[1])
}

// From PostgreSQL 18 on, analysing a parent would draw again from its children.
func TestStatisticsOfALargeChildTableRepeat(t *testing.T) {
	terms := &graph.Dictionary{}
	var triples []graph.Triple
	for i := range 40_000 {
		triples = append(triples, graph.Triple{S: terms.Intern(iri("person%d", i)), P: terms.Intern(graph.RDFType), O: terms.Intern(iri("Person"))})
		if i > 10 {
			triples = append(triples, graph.Triple{S: triples[len(triples)-1].S, P: terms.Intern(graph.RDFType), O: terms.Intern(iri("Student"))})
		}
	}
	input := people(0, 1)
	input.Summary = profile.New(graph.New(terms, triples), nil)
	requireRepeatableStatistics(t, input)
}

func TestStatisticsOfALargeTableDescribeAllItsRows(t *testing.T) {
	const oneCell = 1.01 / 30_000
	conn, input := servertest.Connect(t), people(33_000, 2)
	options := layouts.Options{InlineLiterals: true, Arrays: true, Indexes: layouts.NoIndexes}
	oneTable := layouts.Layout{Name: "one", Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping {
		m := layouts.Horizontal().Map(p, o)
		m.SubjectTables[1].Sets = append(m.SubjectTables[1].Sets, m.SubjectTables[0].Sets...)
		m.SubjectTables = m.SubjectTables[1:]
		return m
	}}
	for _, layout := range []layouts.Layout{layouts.Vertical(), oneTable} {
		placed := place(t, input, layout, options)
		loaded := load(t, placed, store.Options{})
		require.Greater(t, placed.Tables[1].Rows, 30_000)
		for _, table := range placed.Tables[:2] {
			name := pgx.Identifier{loaded.Schema(), table.Name}.Sanitize()
			for _, column := range table.Columns {
				type figures struct{ rows, nulls, distinct, commonest float64 }
				var stated, counted figures
				require.NoError(t, conn.QueryRow(t.Context(), `
					SELECT reltuples, null_frac, greatest(n_distinct, -n_distinct * reltuples), coalesce(most_common_freqs[1], 0)
					FROM pg_stats, pg_class WHERE (schemaname, tablename, attname) = ($1, $2, $3) AND oid = $4::text::regclass`,
					loaded.Schema(), table.Name, column.Name, name).Scan(&stated.rows, &stated.nulls, &stated.distinct, &stated.commonest))
				require.NoError(t, conn.QueryRow(t.Context(), fmt.Sprintf(`
					SELECT sum(n), coalesce(sum(n) FILTER (WHERE v IS NULL), 0) / sum(n), count(v), coalesce(max(n) FILTER (WHERE v IS NOT NULL), 0) / sum(n)
					FROM (SELECT %s v, count(*) n FROM %s GROUP BY 1) g`, pgx.Identifier{column.Name}.Sanitize(), name),
				).Scan(&counted.rows, &counted.nulls, &counted.distinct, &counted.commonest))
				where := table.Name + "." + column.Name
				assert.InDelta(t, counted.rows, stated.rows, 0, where)
				assert.InDelta(t, counted.nulls, stated.nulls, oneCell, where)
				if column.Type != plan.IntegerArray {
					assert.InDelta(t, counted.distinct, stated.distinct, 0.5, where)
					assert.InDelta(t, counted.commonest, stated.commonest, oneCell, where)
				}
			}
		}
	}
}

func TestPagesAreThoseOfTheTablesAlone(t *testing.T) {
	placed := place(t, people(2000, 1), layouts.Vertical(), layouts.Options{})
	loaded := load(t, placed, store.Options{})
	var pages int64
	require.NoError(t, servertest.Connect(t).QueryRow(t.Context(),
		"SELECT pg_relation_size($1::text::regclass) / 8192", loaded.Schema()+".terms").Scan(&pages))

	query := prepare(t, loaded, allTerms(placed))
	warm, err := query.Explain(t.Context())
	require.NoError(t, err)
	want := store.Operator{Node: "Seq Scan", Table: "terms", Alias: "t", Rows: float64(placed.Dictionary.Rows), Loops: 1, Pages: pages}
	want.Planned = want.Rows
	assert.Equal(t, want, warm.Root)
	assert.Equal(t, "Seq Scan on terms t", warm.Text)
	assert.Positive(t, warm.Planning)

	size, err := loaded.DiskBytes(t.Context())
	require.NoError(t, err)
	assert.Greater(t, size, pages*8192)

	cold, err := query.ExplainCold(t.Context())
	if !servertest.Shared(t).Owned() {
		require.ErrorContains(t, err, "never restarts")
		return
	}
	require.NoError(t, err)
	assert.Equal(t, pages, cold.PagesRead)
}

// PostgreSQL 18 marks each nested loop of a pinned statement as disabled.
func TestPinnedPlanReadsTheSameOnEveryVersion(t *testing.T) {
	placed := place(t, people(1, 1), layouts.Vertical(), layouts.Options{})
	terms := placed.Dictionary.Table
	statement := selecting(&plan.Join{Left: &plan.Scan{Table: terms, Alias: "a"}, Right: &plan.Scan{Table: terms, Alias: "b"}, Method: plan.Probe}, plan.String("x"))
	statement.Pinned = true
	explanation, err := prepare(t, load(t, placed, store.Options{}), statement).Explain(t.Context())
	require.NoError(t, err)
	assert.Regexp(t, `^Nested Loop\n  ->  Seq Scan`, explanation.Text)
}

func TestEachStatementRunsUnderItsOwnSettings(t *testing.T) {
	loaded := load(t, place(t, people(0, 1), layouts.Vertical(), layouts.Options{}), store.Options{WorkMem: "64kB"})
	settings := func(pinned bool) *store.Query {
		statement := selecting(nil, plan.Func("current_setting", plan.String("enable_nestloop")), plan.Func("current_setting", plan.String("work_mem")))
		statement.Pinned = pinned
		return prepare(t, loaded, statement)
	}
	pinned, free := settings(true), settings(false)
	for range 2 {
		assert.Equal(t, []string{"[off 64kB]"}, rowsOf(t, pinned))
		assert.Equal(t, []string{"[on 64kB]"}, rowsOf(t, free))
	}
	workMem, err := store.CheckOptions(t.Context(), servertest.Shared(t), store.Options{WorkMem: "128"})
	require.NoError(t, err)
	assert.EqualValues(t, 128<<10, workMem)
	_, err = store.CheckOptions(t.Context(), servertest.Shared(t), store.Options{WorkMem: "lots"})
	assert.ErrorContains(t, err, "work_mem")
}

func TestTimeOutCancelsOnTheServer(t *testing.T) {
	placed := place(t, people(1, 1), layouts.Vertical(), layouts.Options{})
	loaded := load(t, placed, store.Options{})
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	err := prepare(t, loaded, selecting(nil, plan.Func("pg_sleep", plan.Number("600")))).Run(ctx, nil)
	require.ErrorIs(t, err, context.DeadlineExceeded)

	var sleepers int
	require.NoError(t, servertest.Connect(t).QueryRow(t.Context(), "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'").Scan(&sleepers))
	assert.Zero(t, sleepers)
	assert.NotEmpty(t, rowsOf(t, prepare(t, loaded, allTerms(placed))))
}

func TestNothingRemainsOfADroppedOrFailedLoad(t *testing.T) {
	conn := servertest.Connect(t)
	tables := func() (count int) {
		require.NoError(t, conn.QueryRow(t.Context(), "SELECT count(*) FROM pg_tables WHERE tablename = 'knows'").Scan(&count))
		return count
	}
	for _, properties := range []int{1, 300} {
		placed := place(t, people(300, properties), layouts.Binary(), layouts.Options{})
		loaded := load(t, placed, store.Options{})
		assert.Equal(t, 1, tables())
		require.NoError(t, loaded.Drop(t.Context()))
		assert.Zero(t, tables())

		placed.Dictionary.Columns[len(placed.Dictionary.Columns)-1].NotNull = true
		_, err := store.Load(t.Context(), servertest.Shared(t), placed, store.Options{}, nil)
		require.ErrorContains(t, err, "not-null")
		assert.Equal(t, 1, strings.Count(err.Error(), "SQLSTATE"))
		assert.Zero(t, tables())
	}
}

func BenchmarkLoadAndDrop(b *testing.B) {
	for _, size := range []struct{ people, properties int }{{4, 1}, {5000, 5000}, {300_000, 5}} {
		input := people(size.people, size.properties)
		for _, layout := range []layouts.Layout{layouts.Vertical(), layouts.Binary()} {
			b.Run(fmt.Sprintf("people=%d/layout=%s", size.people, layout.Name), func(b *testing.B) {
				placed := place(b, input, layout, layouts.Options{})
				require.NoError(b, store.Warm(b.Context(), servertest.Shared(b)))
				for b.Loop() {
					require.NoError(b, load(b, placed, store.Options{}).Drop(b.Context()))
				}
			})
		}
	}
}
