//go:build unix

package harness_test

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A database belongs to someone else, and its role may only create schemas there.
type database struct {
	url   string
	owner *pgx.Conn
}

// usersDatabase makes one on the shared server, with tables named like a store's.
func usersDatabase(t *testing.T) database {
	if !servertest.Shared(t).Owned() {
		t.Skip("skipped: this makes a role and a database, so it needs a server of its own")
	}
	admin, name, password := servertest.Connect(t), "user_"+strings.ToLower(rand.Text()), rand.Text()
	execute := func(conn *pgx.Conn, statement string) {
		_, err := conn.Exec(t.Context(), statement)
		require.NoError(t, err)
	}
	execute(admin, "CREATE DATABASE "+name)
	execute(admin, fmt.Sprintf("CREATE ROLE %s LOGIN PASSWORD '%s'; REVOKE TEMPORARY ON DATABASE %[1]s FROM PUBLIC; GRANT CREATE ON DATABASE %[1]s TO %[1]s", name, password))
	config := admin.Config()
	config.Database = name
	owner, err := pgx.ConnectConfig(t.Context(), config)
	require.NoError(t, err)
	t.Cleanup(func() { owner.Close(t.Context()) })
	execute(owner, "CREATE TABLE public.triples AS SELECT 'mine' AS s; CREATE TABLE public.terms AS TABLE public.triples; GRANT ALL ON public.triples, public.terms TO "+name)
	address := url.Values{"host": {config.Host}, "port": {strconv.Itoa(int(config.Port))}, "sslmode": {"disable"}}
	return database{fmt.Sprintf("postgres://%s:%s@/%[1]s?%[3]s", name, password, address.Encode()), owner}
}

func (d database) assertUntouched(t *testing.T) {
	var rows, schemas string
	require.NoError(t, d.owner.QueryRow(t.Context(), `
		SELECT (SELECT string_agg(s, ' ') FROM (TABLE public.triples UNION ALL TABLE public.terms) AS both_tables),
			(SELECT string_agg(nspname, ' ') FROM pg_namespace WHERE nspname !~ '^pg_|^information_schema$')`).Scan(&rows, &schemas))
	assert.Equal(t, []string{"mine mine", "public"}, []string{rows, schemas})
}

// assertWhole checks that a folder has BenchmarkQuery's files, whole, and beside
// them only the user's notes.
func assertWhole(t *testing.T, out string) *results.Results {
	entries, err := os.ReadDir(out)
	require.NoError(t, err)
	var names []string
	for _, entry := range entries {
		if entry.Name() != "design.json" { // only with tailored
			names = append(names, entry.Name())
		}
	}
	require.Equal(t, []string{"model.txt", "notes.txt", "report.html", "results.json", "results.xlsx"}, names)
	assert.Equal(t, "mine", read(t, out, "notes.txt"))
	assert.True(t, strings.HasSuffix(read(t, out, "report.html"), "</html>\n"))
	book, err := excelize.OpenFile(filepath.Join(out, "results.xlsx"))
	require.NoError(t, err)
	require.NoError(t, book.Close())
	saved, err := results.Read(filepath.Join(out, "results.json"))
	require.NoError(t, err)
	return saved
}

// sharesDatabaseAndFolder kills one run part way, and then has two more go at once.
func (b binary) sharesDatabaseAndFolder(t *testing.T) {
	db, out := usersDatabase(t), t.TempDir()
	t.Setenv("LAYOUTBENCH_POSTGRES", db.url)
	write(t, filepath.Join(out, "notes.txt"), "mine")
	earlier := write(t, filepath.Join(out, "report.html"), "an earlier report")
	bench := func(time string) *exec.Cmd {
		return b.command(t, "-test.run", "^$", "-test.bench", "Load|Query", "-test.benchtime", time, "-layouts", "vertical,horizontal", "-out", out)
	}

	killed := bench("100ms")
	stdout, err := killed.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, killed.Start())
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if strings.Contains(lines.Text(), "rows/op") && strings.Contains(lines.Text(), "ns/op") {
			break
		}
	}
	require.NoError(t, killed.Process.Kill())
	require.ErrorContains(t, killed.Wait(), "killed")
	assert.Equal(t, "an earlier report", read(t, earlier))

	var outputs [2]strings.Builder
	runs := []*exec.Cmd{bench("3x"), bench("3x")}
	for i, run := range runs {
		run.Stdout, run.Stderr = &outputs[i], &outputs[i]
		require.NoError(t, run.Start())
	}
	for i, run := range runs {
		assert.NoError(t, run.Wait(), &outputs[i])
	}
	assert.Len(t, assertWhole(t, out).Layout("horizontal").Queries, 4)
	db.assertUntouched(t)
}

// fillDisk runs with mounts of its own. It puts the server and -out on one small
// disk, fills that once a query has been timed, and copies -out to where the test
// can see it.
const fillDisk = `
	disk=$1 copy=$2
	shift 2
	mount -t tmpfs -o size=96m,mode=755 tmpfs "$disk" && mkdir "$disk/out" && printf mine >"$disk/out/notes.txt" || exit
	{ TMPDIR=$disk "$@" -out "$disk/out" 2>&1; echo "exit code $?"; } | while IFS= read -r line; do
		printf '%s\n' "$line"
		case $line in *ns/op*) cat /dev/zero >>"$disk/filler" 2>/dev/null ;; esac
	done
	cp -R "$disk/out/." "$copy"`

func (b binary) keepsResultsWhenTheDiskFills(t *testing.T) {
	disk, err := os.MkdirTemp("/tmp", "lb")
	require.NoError(t, err)
	defer os.Remove(disk)
	if servertest.Shared(t).Info().Source != server.Local || exec.Command("unshare", "--mount", "mount", "-t", "tmpfs", "tmpfs", disk).Run() != nil {
		t.Skip("skipped: this needs local binaries and the right to mount a small disk")
	}
	out := t.TempDir()
	command := exec.CommandContext(t.Context(), "unshare", "--mount", "sh", "-c", fillDisk, "sh", disk, out,
		string(b), "-test.run", "^$", "-test.bench", "Query/query=(dogs|animals)", "-test.benchtime", "50ms")
	command.Dir = library
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	assert.Regexp(t, `(?s)the disk is (too )?full.*exit code 1`, string(output))
	assert.Len(t, assertWhole(t, out).Layouts[0].Query("dogs").Times, 1)
}
