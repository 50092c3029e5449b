package accuracy

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
)

// unitTables are synthetic, and small enough for a statement to run between two
// interruptions of the process.
var unitTables = []string{
	`CREATE TABLE keys AS SELECT (i * 7919 % 10000)::int AS s FROM generate_series(1, 10000) AS i`,
	`CREATE TABLE probes AS SELECT s FROM keys LIMIT 200`,
	`CREATE TABLE pairs AS SELECT i AS s, (i * 7919 % 10000)::int AS o FROM generate_series(0, 9999) AS i`,
	`CREATE TABLE few AS SELECT -i AS s FROM generate_series(1, 10) AS i`,
	`CREATE TABLE one AS SELECT -1 AS s`,
	`CREATE TABLE sparse (s int, padding char(1000)) WITH (fillfactor = 10)`,
	`INSERT INTO sparse SELECT i, '' FROM generate_series(1, 1000) AS i`,
	`CREATE TABLE wide AS SELECT s, s a, s b, s c, s d, s e, s f, s g, s h, s i, s j FROM keys`,
	`CREATE TABLE words AS SELECT s, '<http://example.org/some/resource/of/usual/length/' || s || '>' AS term FROM pairs`,
	`CREATE TABLE indexed AS SELECT s, o, s / 1000 AS bunch FROM pairs`,
	`CREATE UNIQUE INDEX ON indexed (s)`,
	`CREATE INDEX ON indexed (bunch)`,
	`DO $$ BEGIN FOR i IN 1..100 LOOP EXECUTE format('CREATE TABLE small_%s AS SELECT %s AS s', i, i); END LOOP;
		EXECUTE 'CREATE VIEW hundred AS ' || (SELECT string_agg('SELECT s FROM small_' || i, ' UNION ALL ') FROM generate_series(1, 100) AS i); END $$`,
	`CREATE TABLE many_words AS SELECT i AS s, '<http://example.org/some/resource/of/usual/length/' || i || '>' AS term FROM generate_series(1, 100000) AS i`,
	`CREATE FUNCTION same(x text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS 'BEGIN RETURN CASE WHEN starts_with(x, ''<'') THEN x END; END'`,
	`CREATE TABLE large AS SELECT i AS s FROM generate_series(1, 300000) AS i`,
	`SET temp_buffers = 100`,
	`CREATE TEMPORARY TABLE uncached WITH (fillfactor = 10) AS SELECT * FROM sparse LIMIT 300`,
	`VACUUM (FREEZE, ANALYZE) keys, probes, pairs, few, one, sparse, wide, words, many_words, indexed, large`,
}

// A unit is measured as the time that a statement takes beyond a baseline.
type unit struct {
	name                string
	settings            string
	statement, baseline string
	count               float64 // of units in the difference
}

const (
	noWork     = `SELECT 1`
	scanKeys   = `SELECT FROM keys OFFSET 1e9`
	scanProbes = `SELECT FROM probes OFFSET 1e9`
	byIndex    = `SET enable_seqscan = off; SET enable_bitmapscan = off`
	byBitmap   = `SET enable_seqscan = off; SET enable_indexscan = off`
	byHash     = `SET enable_nestloop = off; SET enable_mergejoin = off`
)

// OFFSET 1e9 throws the rows away at the least cost.
var units = []unit{
	{"statement", "", noWork, "", 1},
	{"open+start+page", "", `SELECT FROM hundred WHERE s = 0`, noWork, 100},
	{"read+page", "", `SELECT FROM uncached OFFSET 1e9`, noWork, 300},
	{"hash-start", byHash, `SELECT FROM one JOIN few ON one.s = few.s`, `SELECT FROM one UNION ALL SELECT FROM few OFFSET 1e9`, 1},
	{"heap-row", "", scanKeys, noWork, 1e4},
	{"page", "", `SELECT FROM sparse OFFSET 1e9`, `SELECT FROM (SELECT FROM keys LIMIT 1000) AS k OFFSET 1e9`, 1e3},
	{"start+page+row", "", `SELECT FROM probes AS k, LATERAL (SELECT FROM one WHERE s = k.s OFFSET 0) AS t`, scanProbes, 200},
	{"operator", "", `SELECT FROM keys WHERE s < 0 OR s = -1 OR s = -2 OR s = -3 OR s = -4`, `SELECT FROM keys WHERE s < 0`, 4e4},
	{"column", "", `SELECT FROM wide WHERE j < 0`, `SELECT FROM wide WHERE s < 0`, 1e5},
	{"call", "", `SELECT FROM words WHERE substr(term, 2, 9) IS NULL`, `SELECT FROM words WHERE term IS NULL`, 1e4},
	{"procedure+call", "", `SELECT FROM words WHERE same(term) IS NULL`, `SELECT FROM words WHERE term IS NULL`, 1e4},
	{"match", "", `SELECT FROM words WHERE term ~ 'length/[0-9]*x'`, `SELECT FROM words WHERE term IS NULL`, 1e4},
	{"descent+2pages+index-row+row", byIndex, `SELECT FROM probes AS k, LATERAL (SELECT FROM indexed WHERE s = k.s OFFSET 0) AS t OFFSET 1e9`, scanProbes, 200},
	{"fetch+page", byIndex, `SELECT t.o FROM probes AS k, LATERAL (SELECT o FROM indexed WHERE s = k.s OFFSET 0) AS t OFFSET 1e9`,
		`SELECT t.s FROM probes AS k, LATERAL (SELECT s FROM indexed WHERE s = k.s OFFSET 0) AS t OFFSET 1e9`, 200},
	{"index-row", byIndex, `SELECT s FROM indexed WHERE s >= 0 OFFSET 1e9`, noWork, 1e4},
	{"fetch", byIndex, `SELECT o FROM indexed WHERE s >= 0 OFFSET 1e9`, `SELECT s FROM indexed WHERE s >= 0 OFFSET 1e9`, 1e4},
	{"bitmap-row", byBitmap, `SELECT o FROM indexed WHERE bunch >= 0 LIMIT 1`, noWork, 1e4},
	{"bitmap+descent+fetch", byBitmap, `SELECT t.o FROM probes AS k, LATERAL (SELECT o FROM indexed WHERE s = k.s OFFSET 0) AS t OFFSET 1e9`, scanProbes, 200},
	{"probe", byHash, `SELECT FROM keys JOIN few USING (s)`, scanKeys, 1e4},
	{"build+probe+row", byHash, `SELECT FROM keys JOIN pairs USING (s) OFFSET 1e9`, `SELECT FROM keys UNION ALL SELECT FROM pairs OFFSET 1e9`, 1e4},
	{"build+probe+row+2misses", byHash, `SELECT FROM large JOIN large AS other USING (s) OFFSET 1e9`, `SELECT FROM large UNION ALL SELECT FROM large OFFSET 1e9`, 3e5},
	{"byte", byHash, `SELECT a.term, b.term FROM many_words AS a JOIN many_words AS b USING (s) OFFSET 1e9`,
		`SELECT FROM many_words AS a JOIN many_words AS b USING (s) OFFSET 1e9`, 1e5 * 56},
	{"row", "", `SELECT k.s FROM keys AS k, few OFFSET 1e9`, scanKeys, 1e5},
	{"group", "", `SELECT DISTINCT s FROM keys OFFSET 1e9`, scanKeys, 1e4},
	{"sort", "", `SELECT s FROM keys ORDER BY s OFFSET 1e9`, scanKeys, 1e4 * math.Log2(1e4)},
	{"unnest", "", `SELECT FROM keys, unnest(ARRAY[s]) OFFSET 1e9`, scanKeys, 1e4},
	{"send-row", "", `SELECT FROM many_words`, `SELECT FROM many_words OFFSET 1e9`, 1e5},
	{"send-value", "", `SELECT term, term FROM many_words`, `SELECT FROM many_words`, 2e5},
	{"temporary-page", "SET work_mem = '64kB'", `SELECT FROM generate_series(1, 10000) OFFSET 1e9`, `SELECT FROM (SELECT generate_series(1, 10000)) AS g OFFSET 1e9`, 2 * 18},
}

// BenchmarkUnit measures the times in internal/planner/cost/units.go. It takes the
// least of all rounds, since other work on the machine can only add time.
func BenchmarkUnit(b *testing.B) {
	server, conn := servertest.Shared(b), servertest.Connect(b)
	schema, err := server.CreateSchema(b.Context(), "units")
	require.NoError(b, err)
	defer func() { require.NoError(b, server.DropSchema(context.Background(), schema)) }()
	run := func(b *testing.B, statement string) {
		_, err := conn.Exec(b.Context(), statement)
		require.NoError(b, err, statement)
	}
	_, err = conn.Exec(b.Context(), `SELECT set_config('search_path', $1, false)`, schema)
	require.NoError(b, err)
	for _, statement := range unitTables {
		run(b, statement)
	}
	for _, u := range units {
		b.Run(u.name, func(b *testing.B) {
			run(b, u.settings)
			defer run(b, `RESET enable_seqscan; RESET enable_bitmapscan; RESET enable_indexscan; RESET enable_nestloop; RESET enable_mergejoin; DISCARD PLANS`)
			statement, baseline := time.Hour, time.Hour
			for b.Loop() {
				statement, baseline = min(statement, timeOf(b, conn, u.statement)), min(baseline, timeOf(b, conn, u.baseline))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(statement-baseline)/u.count, "ns/unit")
		})
	}
}

func timeOf(b *testing.B, conn *pgx.Conn, statement string) time.Duration {
	if statement == "" {
		return 0
	}
	start := time.Now()
	rows, _ := conn.Query(b.Context(), statement) // the rows hold any error
	rows.Close()
	elapsed := time.Since(start)
	require.NoError(b, rows.Err(), statement)
	return elapsed
}
