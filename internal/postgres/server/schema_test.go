//go:build linux

package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSchemaNamesAreUniqueAndPlain(t *testing.T) {
	s := anyKeptServer(t)
	conn := connect(t, s)
	seen := map[string]bool{}
	for _, label := range []string{"binary-isa", "binary-isa", "", `"; DROP SCHEMA public; --'`, "ስም\x00", strings.Repeat("long", 40)} {
		name, err := s.CreateSchema(t.Context(), label)
		require.NoError(t, err)
		assert.Equal(t, name, scalar[string](t, conn, "SELECT quote_ident($1)", name))
		assert.False(t, seen[name])
		seen[name] = true
		require.True(t, schemaExists(t, conn, name))
		require.NoError(t, s.DropSchema(t.Context(), name))
		assert.False(t, schemaExists(t, conn, name))
		require.NoError(t, s.DropSchema(t.Context(), name))
	}
}

func TestDropSchemaOutgrowsTheLockTable(t *testing.T) {
	s := startWith(t, Setting{"max_locks_per_transaction", "64"}) // the default
	schema := createSchema(t, s)
	conn := connect(t, s)
	execute(t, conn, "CREATE TABLE %s.t0 (s int)", schema)
	execute(t, conn, `DO $$ BEGIN FOR i IN 1..5000 LOOP
		EXECUTE format('CREATE TABLE %[1]s.t%%1$s (PRIMARY KEY (s)) INHERITS (%[1]s.t%%2$s)', i, i / 50);
		IF i %% 100 = 0 THEN COMMIT; END IF;
	END LOOP; END $$`, schema)

	require.ErrorContains(t, s.CheckLocks(10_001), "max_locks_per_transaction")
	_, err := conn.Exec(t.Context(), "DROP SCHEMA "+schema+" CASCADE")
	require.ErrorContains(t, err, "out of shared memory")
	require.NoError(t, s.DropSchema(t.Context(), schema))
	assert.False(t, schemaExists(t, conn, schema))
}

func TestOtherSchemasAreNeverDropped(t *testing.T) {
	db := newUserDatabase(t, anyKeptServer(t), "")
	user := db.session(t)
	lookalike := "layoutbench_0123456789ab_1_test"
	execute(t, user, "CREATE SCHEMA mine; CREATE SCHEMA %s", lookalike)

	first := start(t, db.url)
	live, renamed := createSchema(t, first), "layoutbench_0123456789ab_2_kept"
	execute(t, user, "ALTER SCHEMA %s RENAME TO %s", createSchema(t, first), renamed)

	second := start(t, db.url)
	own := createSchema(t, second)
	execute(t, connect(t, second), "BEGIN; CREATE TABLE %[1]s.t (); COMMIT; BEGIN; LOCK %[1]s.t", own)
	for _, name := range []string{"mine", "public", lookalike, renamed, live} {
		require.ErrorContains(t, second.DropSchema(t.Context(), name), "did not make it")
	}
	require.NoError(t, second.Close())

	assert.False(t, schemaExists(t, user, own))
	for _, name := range []string{"mine", "public", lookalike, renamed, live} {
		assert.True(t, schemaExists(t, user, name), name)
	}
}

func TestUsersObjectsThatDependOnOursAreKept(t *testing.T) {
	db := newUserDatabase(t, anyKeptServer(t), "")
	user, s := db.session(t), start(t, db.url)
	for kind, statement := range map[string]string{
		"view":        "CREATE VIEW mine.x AS TABLE %s.t",
		"foreign key": "CREATE TABLE mine.x (n int REFERENCES %s.t)",
		"child":       "CREATE TABLE mine.x () INHERITS (%s.t)",
		"partition":   "CREATE TABLE mine.x PARTITION OF %s.parts DEFAULT",
		"row type":    "CREATE TABLE mine.x (r %s.t)",
		"function":    "CREATE TABLE mine.x (n int DEFAULT %s.f())",
	} {
		t.Run(kind, func(t *testing.T) {
			schema := createSchema(t, s)
			execute(t, user, `
				CREATE TABLE %[1]s.t (n serial PRIMARY KEY, word text CHECK (word <> '')); CREATE INDEX ON %[1]s.t (lower(word));
				CREATE STATISTICS %[1]s.st ON n, word FROM %[1]s.t; CREATE VIEW %[1]s.v AS TABLE %[1]s.t;
				CREATE TABLE %[1]s.parts (n int PRIMARY KEY) PARTITION BY LIST (n); CREATE TABLE %[1]s.one PARTITION OF %[1]s.parts FOR VALUES IN (1);
				CREATE TYPE %[1]s.pair AS (a int, b int); CREATE FUNCTION %[1]s.g(%[1]s.pair) RETURNS %[1]s.pair RETURN $1;
				CREATE FUNCTION %[1]s.f() RETURNS int RETURN 1; CREATE SCHEMA mine`, schema)
			execute(t, user, statement, schema)

			require.ErrorContains(t, s.DropSchema(t.Context(), schema), "mine.x")
			execute(t, user, "TABLE mine.x; TABLE %s.t; DROP SCHEMA mine CASCADE", schema)
			require.NoError(t, s.DropSchema(t.Context(), schema))
		})
	}
}

func TestBatchesKeepOrderAndBudget(t *testing.T) {
	tables := []lockedTable{{"a", 6}, {"b", 4}, {"wide", 99}, {"c", 6}, {"d", 6}}
	var want []string
	for _, batch := range []string{"a, b", "wide", "c", "d"} {
		want = append(want, fmt.Sprintf("DROP TABLE IF EXISTS %s CASCADE", batch))
	}
	assert.Equal(t, want, dropStatements(tables, 10))
}
