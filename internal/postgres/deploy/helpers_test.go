package deploy_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/deploy"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

func TestMain(m *testing.M) { servertest.Main(m) }

// A database is fresh, and belongs to a role without any privilege.
type database struct{ config *pgx.ConnConfig }

// newDatabase differs in its settings from the benchmark's sessions, as a user's may.
func newDatabase(t *testing.T) database {
	t.Helper()
	if !servertest.Shared(t).Owned() {
		t.Skip("skipped: this test makes a role and a database, and the server is not its own")
	}
	admin, name := servertest.Connect(t), "user_"+strings.ToLower(rand.Text())
	config := admin.Config()
	config.User, config.Database, config.Password, config.RuntimeParams = name, name, rand.Text(), map[string]string{}
	for _, statement := range []string{
		"CREATE ROLE %[1]s LOGIN PASSWORD '" + config.Password + "'",
		"CREATE DATABASE %[1]s OWNER %[1]s TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'de'",
		"ALTER ROLE %[1]s SET TimeZone = 'Asia/Kathmandu'", "ALTER ROLE %[1]s SET DateStyle = 'German'", "ALTER ROLE %[1]s SET extra_float_digits = -3",
	} {
		_, err := admin.Exec(t.Context(), fmt.Sprintf(statement, name))
		require.NoError(t, err)
	}
	t.Cleanup(func() {
		_, err := admin.Exec(context.WithoutCancel(t.Context()), "DROP DATABASE "+name+" WITH (FORCE)")
		assert.NoError(t, err)
	})
	return database{config}
}

// client runs one of PostgreSQL's programs in a folder.
func (db database) client(t *testing.T, folder, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Dir, command.Env = folder, []string{
		"PATH=" + os.Getenv("PATH"), "PGHOST=" + db.config.Host, fmt.Sprint("PGPORT=", db.config.Port),
		"PGDATABASE=" + db.config.Database, "PGUSER=" + db.config.User, "PGPASSWORD=" + db.config.Password,
	}
	output, err := command.CombinedOutput()
	return string(output), err
}

func (db database) restore(t *testing.T, folder string, arguments ...string) {
	t.Helper()
	output, err := db.client(t, folder, "psql", append(arguments, "-f", deploy.ScriptFile)...)
	require.NoError(t, err, output)
}

func (db database) connect(t *testing.T) *pgx.Conn {
	t.Helper()
	conn, err := pgx.ConnectConfig(t.Context(), db.config)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.WithoutCancel(t.Context())) })
	return conn
}

func newRun(t *testing.T, flags ...string) *harness.Run {
	t.Helper()
	config := harness.DefaultConfig()
	require.NoError(t, config.Flags().Parse(flags))
	config.Server, config.Out = servertest.Shared(t), t.TempDir()
	run, err := harness.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, run.Close()) })
	return run
}

func deployed(t *testing.T, flags ...string) []string {
	t.Helper()
	folders, err := newRun(t, flags...).Deploy(t.Context(), false)
	require.NoError(t, err)
	return folders
}

func write(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// judge holds the rows of a query against what is expected.
func judge(t *testing.T, conn *pgx.Conn, expected *check.Expectation, query string, arguments ...string) check.Verdict {
	t.Helper()
	values := make([]any, len(arguments))
	for i, argument := range arguments {
		values[i] = argument
	}
	checker := expected.Check()
	rows, _ := conn.Query(t.Context(), query, values...)
	for rows.Next() {
		var row []graph.Term
		for _, text := range rows.RawValues() {
			row = append(row, graph.Term(text))
		}
		checker.Add(row)
	}
	require.NoError(t, rows.Err(), query)
	return checker.Verdict()
}

func lines(t *testing.T, conn *pgx.Conn, query string) []string {
	t.Helper()
	rows, _ := conn.Query(t.Context(), query)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	require.NoError(t, err, query)
	return texts
}
