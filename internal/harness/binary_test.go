//go:build unix

package harness_test

import (
	"bufio"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/perf/benchfmt"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A binary is a user's compiled test file.
type binary string

func (b binary) command(t *testing.T, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), string(b), arguments...)
	command.Dir = library
	return command
}

// run returns both streams in one, as go test does.
func (b binary) run(t *testing.T, arguments ...string) (text string, code int) {
	t.Helper()
	command := b.command(t, arguments...)
	output, _ := command.CombinedOutput()
	return string(output), command.ProcessState.ExitCode()
}

func TestUsersFileIsShort(t *testing.T) {
	formatted, err := format.Source([]byte(read(t, library, "mine_test.go")))
	require.NoError(t, err)
	assert.LessOrEqual(t, strings.Count(string(formatted), "\n"), 15)
}

func TestUsersBinary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.test")
	output, err := exec.CommandContext(t.Context(), "go", "test", "-c", "-o", path, library).CombinedOutput()
	require.NoError(t, err, "%s", output)
	b := binary(path)
	t.Run("files", b.writesItsFiles)
	t.Run("benchmarks", b.printsBenchmarks)
	t.Run("turns", b.takesTurns)
	t.Run("bad input", b.namesBadInput)
	t.Run("interrupt", b.keepsResultsOnInterrupt)
	t.Run("server dies", b.keepsResultsWhenTheServerDies)
	t.Run("disk fills", b.keepsResultsWhenTheDiskFills)
	t.Run("other runs", b.sharesDatabaseAndFolder)
	t.Run("gate", b.gates)
}

func (b binary) writesItsFiles(t *testing.T) {
	out := t.TempDir()
	notes := write(t, filepath.Join(out, "notes.txt"), "mine")
	odd := write(t, filepath.Join(t.TempDir(), "schema.rq"), prefix+"CONSTRUCT WHERE { :tom :name ?name }")
	text, code := b.run(t, "-out", out, "-ontology", "ontology.ttl", "-queries", "zoo.rq,"+odd, "-layouts", "types-apart", "-saturated")
	require.Zero(t, code, text)
	assert.Contains(t, text, "coherence")
	assert.Equal(t, "true\n", read(t, out, "answers/types-apart/indoors.tsv"))
	assert.ElementsMatch(t, []string{"?name", `"Rex"`, `"Fido"`}, strings.Fields(read(t, out, "answers/types-apart/dogs.tsv")))
	assert.Contains(t, read(t, out, "sql/types-apart/schema.sql"), "CREATE TABLE rest")
	assert.Contains(t, read(t, out, "sql/types-apart/%73chema.sql"), "SELECT")
	assert.Contains(t, read(t, out, "metrics.json"), `"triples": 16`)
	assert.Equal(t, 16, strings.Count(read(t, out, "data.nt"), "\n"))
	assert.Equal(t, 16+4+6, strings.Count(read(t, out, "saturated.nt"), "\n"))
	assert.Equal(t, "mine", read(t, notes))
}

func (b binary) printsBenchmarks(t *testing.T) {
	out, folder := t.TempDir(), t.TempDir()
	write(t, filepath.Join(folder, "<b> =1+1.rq"), prefix+"SELECT * { ?dog a :Dog }")
	write(t, filepath.Join(folder, "refused.rq"), "ASK { SERVICE <a:b> {} }")
	text, code := b.run(t, "-test.run", "^$", "-test.bench", "Load|Query", "-test.count", "2", "-test.benchtime", "2x", "-test.cpu", "1",
		"-out", out, "-queries", folder, "-layouts", "vertical")
	assert.Equal(t, 1, code)
	assert.Contains(t, text, "SERVICE is not supported")

	units := func(text string) (lines []string) {
		for reader := benchfmt.NewReader(strings.NewReader(text), "output"); reader.Scan(); {
			require.NotImplements(t, (*error)(nil), reader.Result(), text)
			if result, ok := reader.Result().(*benchfmt.Result); ok {
				line := result.Name.String()
				for _, value := range result.Values {
					line += " " + value.Unit
				}
				lines = append(lines, line)
				assert.LessOrEqual(t, len(result.Config), 4, "progress is taken for a setting")
			}
		}
		return lines
	}
	const (
		load  = "Load/layout=vertical sec/op disk-bytes tables triples/s"
		query = "Query/query=<b>%20=1+1/layout=vertical"
		timed = query + " sec/op model-pages/op pages/op paper-pages/op rows/op"
	)
	assert.Equal(t, []string{load, load, timed, timed}, units(text))
	assert.Contains(t, units(read(t, out, "model.txt")), query+" pages/op")
}

func (b binary) namesBadInput(t *testing.T) {
	broken := write(t, filepath.Join(t.TempDir(), "broken.ttl"), "<a:s> <a:p> <a:o> .\n<a:s> <a:p> .\n")
	for message, arguments := range map[string][]string{
		"-data: nowhere.ttl: no such file":  {"-data", "nowhere.ttl"},
		"broken.ttl:2":                      {"-data", broken},
		"want lubm:N or lubm:N:SEED":        {"-data", "lubm:0"},
		`unknown layout "diagonal"`:         {"-layouts", "diagonal"},
		"want full, paper or none":          {"-indexes", "some"},
		"-architecture is 4":                {"-architecture", "4"},
		"not defined: -colour":              {"-colour"},
		"separate files with commas":        {"-data", "zoo.ttl", "ontology.ttl"},
		`there is no query "cats"`:          {"-weights", "cats=2"},
		`"work_mem": "lots"`:                {"-work-mem", "lots"},
		"-endpoint":                         {"-endpoint", "a=ftp://kim:secret@127.0.0.1"},
		"-out: mkdir zoo.ttl":               {"-out", "zoo.ttl"},
		"-answers: zoo.ttl is not a folder": {"-answers", "zoo.ttl"},
	} {
		text, code := b.run(t, arguments...)
		assert.NotZero(t, code, text)
		assert.Equal(t, 1, strings.Count(text, message), text)
		assert.NotContains(t, text, "secret")
		assert.NotContains(t, text, "goroutine")
	}

	t.Setenv("LAYOUTBENCH_POSTGRES", "somewhere")
	text, code := b.run(t, "-test.run", "Answers")
	assert.Equal(t, 1, code)
	assert.Contains(t, text, `LAYOUTBENCH_POSTGRES is "somewhere"`)
	text, code = b.run(t, "-test.run", "Metrics|Export")
	assert.Zero(t, code, text)
}

// disturb runs the query benchmarks, calls fault once one has been measured, and
// returns the output, the exit code and the results.
func (b binary) disturb(t *testing.T, fault func(*os.Process)) (string, int, *results.Results) {
	out := t.TempDir()
	write(t, filepath.Join(out, "notes.txt"), "mine")
	command := b.command(t, "-test.run", "^$", "-test.bench", "Query", "-out", out)
	stdout, err := command.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	var text strings.Builder
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if strings.Contains(lines.Text(), "ns/op") && !strings.Contains(text.String(), "ns/op") {
			fault(command.Process)
		}
		text.WriteString(lines.Text() + "\n")
	}
	_ = command.Wait()
	t.Log(text.String())
	saved := assertWhole(t, out)
	assert.Contains(t, read(t, out, "report.html"), "The run stopped early")
	assert.Len(t, saved.Layouts[0].Query("dogs").Times, 1)
	return text.String(), command.ProcessState.ExitCode(), saved
}

func (b binary) keepsResultsOnInterrupt(t *testing.T) {
	_, code, saved := b.disturb(t, func(process *os.Process) { require.NoError(t, process.Signal(os.Interrupt)) })
	assert.Equal(t, 130, code)
	assert.Contains(t, saved.Stopped, "interrupt")
}

func (b binary) keepsResultsWhenTheServerDies(t *testing.T) {
	if servertest.Shared(t).Info().Source != server.Local {
		t.Skip("this ends a server by its process id, so it needs one from local binaries")
	}
	// The run's server lies alone in a folder that its account can enter.
	folder, err := os.MkdirTemp("/tmp", "lb")
	require.NoError(t, err)
	defer os.RemoveAll(folder)
	require.NoError(t, os.Chmod(folder, 0o755))
	t.TempDir() // settles the test's own folder first
	t.Setenv("TMPDIR", folder)
	t.Setenv("LAYOUTBENCH_POSTGRES", "local")

	text, code, saved := b.disturb(t, func(*os.Process) {
		files, _ := filepath.Glob(filepath.Join(folder, "*", "data", "postmaster.pid"))
		require.Len(t, files, 1)
		postmaster, err := strconv.Atoi(strings.Fields(read(t, files[0]))[0])
		require.NoError(t, err)
		require.NoError(t, syscall.Kill(postmaster, syscall.SIGQUIT))
	})
	assert.Equal(t, 1, code)
	assert.Equal(t, 1, strings.Count(text, "the PostgreSQL server died"), text)
	assert.Contains(t, saved.Stopped, "died")
}
