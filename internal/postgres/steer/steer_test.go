package steer_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
)

var table = &plan.Table{Name: "t", Columns: []plan.TableColumn{{Name: "s"}, {Name: "o"}}}

func column(alias, name string) plan.Expr { return plan.Column{Alias: alias, Name: name} }

func scan(alias string, rows float64, where ...plan.Expr) *plan.Scan {
	return &plan.Scan{Table: table, Alias: alias, Where: where, Columns: []string{"s", "o"}, Outputs: []string{"o"}, Loops: 1, Rows: rows}
}

// probed joins b to a by b's object, of which PostgreSQL knows only the mean rows.
func probed(rows float64) *plan.Join {
	return &plan.Join{Left: scan("a", 1), Right: scan("b", rows, plan.Eq(column("b", "o"), column("a", "o"))), Method: plan.Probe, Input: 1, Rows: rows}
}

func hashed(left plan.Source, leftRows, rightRows float64, hashing plan.Hashing) *plan.Join {
	on := []plan.Expr{plan.Eq(column("c", "s"), column("a", "o"))}
	return &plan.Join{Left: left, Right: scan("c", rightRows), On: on, Hashing: hashing, Input: leftRows, Rows: leftRows}
}

// steered returns a select's SQL on one line, with each hint shortened.
func steered(t *testing.T, s *plan.Select) string {
	t.Helper()
	given := &plan.Statement{Query: s, Pinned: true}
	before := sqlprint.Statement(given)
	sql := strings.Join(strings.Fields(sqlprint.Statement(steer.Statement(given))), " ")
	require.Equal(t, before, sqlprint.Statement(given), "the given statement has changed")
	sql = strings.NewReplacer("( ", "(", " )", ")").Replace(sql)
	return regexp.MustCompile(`0::int8 = ALL \(array_remove\('{}', num_nulls(\(.*?\))\)\) /\*.*?\*/`).ReplaceAllString(sql, "ONE$1")
}

func TestSteering(t *testing.T) {
	const probe = "FROM t AS a CROSS JOIN LATERAL (SELECT b.o FROM t AS b WHERE b.o = a.o OFFSET 0) AS b"
	test := &plan.Exists{Query: &plan.Select{From: scan("c", 9), Where: []plan.Expr{plan.Eq(column("c", "s"), column("a", "o"))}}, Hashed: true}
	for name, c := range map[string]struct {
		given plan.Select
		want  string
	}{
		"a probe is fenced": {plan.Select{From: probed(5)}, "SELECT " + probe},
		"two small scans need no hint": {
			plan.Select{From: hashed(scan("a", 20), 20, 10, plan.Hashing{})}, "SELECT FROM t AS a JOIN t AS c ON c.s = a.o",
		},
		"joined rows size no hash table": {
			plan.Select{From: hashed(probed(5), 5, 10, plan.Hashing{BuildLeft: true})}, "SELECT " + probe + " JOIN t AS c ON c.s = a.o WHERE ONE(a.s, b.o)",
		},
		"nor do they for DISTINCT": {
			plan.Select{Distinct: true, From: probed(5)}, "SELECT DISTINCT TRUE " + probe + " WHERE ONE(a.s, b.o)",
		},
		"a large scan is streamed": {
			plan.Select{From: hashed(scan("a", 1e6), 1e6, 1e3, plan.Hashing{})}, "SELECT FROM t AS a JOIN t AS c ON c.s = a.o WHERE ONE(c.s)",
		},
		"many rows that PostgreSQL takes for few are streamed too": {
			plan.Select{From: hashed(probed(1e6), 1e6, 1e3, plan.Hashing{})},
			"SELECT " + probe + " JOIN (WITH kept AS MATERIALIZED (SELECT c.o FROM t AS c WHERE ONE(c.s)) SELECT * FROM kept) AS c ON COALESCE(c.s) = COALESCE(a.o)",
		},
		"a table for all loops is built on the right, though the left has a unique key": {
			plan.Select{From: hashed(scan("a", 1), 1, 50, plan.Hashing{Once: true})},
			"SELECT FROM (SELECT a.o FROM t AS a OFFSET 0) AS a " +
				"JOIN (WITH kept AS MATERIALIZED (SELECT c.o FROM t AS c WHERE ONE(c.s)) SELECT * FROM kept) AS c ON COALESCE(c.s) = COALESCE(a.o)",
		},
		"a LIMIT does not make a large scan the hashed side": {
			plan.Select{From: hashed(scan("a", 5), 5, 1e6, plan.Hashing{BuildLeft: true}), Limit: new(int64(9))},
			"SELECT FROM (WITH kept AS MATERIALIZED (SELECT a.o AS a_o FROM t AS a WHERE ONE(a.s)) SELECT * FROM kept) AS h1 " +
				"JOIN t AS c ON COALESCE(c.s) = COALESCE(h1.a_o) LIMIT 9",
		},
		"all pairs are hashed, so that no side runs twice": {
			plan.Select{From: &plan.Join{Left: scan("a", 3), Right: scan("c", 2), Input: 3, Rows: 6}},
			"SELECT FROM t AS a JOIN t AS c ON 0 * num_nulls(a.s) = 0 * num_nulls(c.s)",
		},
		"a whole condition becomes a join": {
			plan.Select{From: scan("a", 3), Where: []plan.Expr{plan.Not(test)}}, "SELECT FROM t AS a WHERE NOT EXISTS (SELECT FROM t AS c WHERE c.s = a.o)",
		},
		"a part of one is hashed as IN": {
			plan.Select{From: scan("a", 3), Where: []plan.Expr{plan.Or(test, plan.IsNull(column("a", "o")))}},
			"SELECT FROM t AS a WHERE COALESCE((a.o) IN (SELECT c.s FROM t AS c), FALSE) OR a.o IS NULL",
		},
	} {
		assert.Equal(t, c.want, steered(t, &c.given), name)
	}
}

func TestAStatementThatIsNotPinnedIsLeftAlone(t *testing.T) {
	left := steer.Statement(&plan.Statement{Query: &plan.Select{From: probed(5)}})
	assert.Equal(t, "SELECT FROM t AS a JOIN t AS b ON b.o = a.o", sqlprint.Statement(left))
	for _, setting := range steer.Statement(&plan.Statement{Query: &plan.Select{}, Pinned: true}).Settings {
		assert.Contains(t, sqlprint.Settings(left), "RESET "+setting.Name)
	}
}
