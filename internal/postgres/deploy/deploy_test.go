package deploy_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/deploy"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

var chosen = flag.String("layouts", "", "the layouts that are restored on every dataset, such as all,tailored (default one for each)")

func TestRestoredFunctionsGiveTheCheckedAnswers(t *testing.T) {
	t.Run("lubm", func(t *testing.T) { restoreAndAsk(t, "tailored", reason.OWL, "-data=lubm:1") })
	t.Run("bsbm", func(t *testing.T) {
		restoreAndAsk(t, "hybrid", reason.None, "-instances=3",
			"-data="+suites.Path(t, "bsbm", "data.ttl.zst"), "-queries="+suites.Path(t, "bsbm", "templates", "explore"))
	})
	t.Run("brick", func(t *testing.T) {
		restoreAndAsk(t, "binary", reason.OWL,
			"-data="+suites.Path(t, "brick", "data"), "-ontology="+suites.Path(t, "brick", "ontology"), "-queries="+suites.Path(t, "brick", "queries"))
	})
}

func restoreAndAsk(t *testing.T, layouts string, level reason.Level, inputs ...string) {
	if *chosen != "" {
		layouts = *chosen
	}
	oracle := newRun(t, append(inputs, "-layouts=vertical")...)
	cases, err := oracle.Cases(t.Context())
	require.NoError(t, err)
	graphs, err := oracle.Graphs(t.Context())
	require.NoError(t, err)
	truth, err := graphs.Saturated(t.Context(), level)
	require.NoError(t, err)
	var queries []deploy.Query
	expected := map[*harness.Case][]*check.Expectation{}
	for n, c := range cases {
		if queries = append(queries, deploy.Query{Name: c.Query.Name}); oracle.Results().Queries[n].Template != nil {
			queries[n].Placeholders = oracle.Results().Queries[n].Template.Placeholders
		}
		for _, entry := range c.Query.Instances {
			require.NoError(t, entry.Refused)
			answer, err := check.Expect(t.Context(), truth, entry.Query)
			require.NoError(t, err)
			expected[c] = append(expected[c], answer)
		}
	}
	for _, folder := range deployed(t, append(inputs, "-layouts="+layouts)...) {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			db := newDatabase(t)
			db.restore(t, folder)
			conn := db.connect(t)
			assert.Equal(t, []string{fmt.Sprint(truth.Len())}, lines(t, conn, "SELECT count(*)::text FROM rdf.statements"))
			for n, f := range deploy.Functions(queries) {
				if strings.Contains(oracle.Results().Queries[n].SPARQL, `regex(?label, "%`) { // a pattern cannot be a parameter
					assert.Empty(t, lines(t, conn, "SELECT proname::text FROM pg_proc WHERE proname = '"+f.Identifier+"'"))
					continue
				}
				for instance, answer := range expected[cases[n]] {
					var values []string
					if template := oracle.Results().Queries[n].Template; template != nil {
						values = template.Values[instance]
					}
					verdict := judge(t, conn, answer, strings.Replace(f.Call(), "FROM ", "* FROM rdf.", 1), values...)
					assert.True(t, verdict.Right, "%s %v: %s", f.Name, values, verdict.Problem)
				}
			}
		})
	}
}

// awkward has names and terms that would end a string, a comment, a function's body or a line of psql.
func awkward(t *testing.T) (flags []string) {
	folder := t.TempDir()
	const prefix = "PREFIX : <http://example.org/>\n"
	data := write(t, folder, "data.ttl", prefix+`
		:a a :Statements, <http://example.org/*/$$'--> ; :statements "$$; \\. \n\\! :schema 'x'" ; :term 1 ; :end "2020-01-01"^^<http://www.w3.org/2001/XMLSchema#date> .
		:b a :Statements ; :statements "$_$"@en ; :é 1.5e0 .`)
	queries := filepath.Join(folder, "queries")
	require.NoError(t, os.Mkdir(queries, 0o700))
	write(t, queries, "count.rq", prefix+"SELECT ?found (COUNT(?loop) AS ?value) { ?found ?loop %value% } GROUP BY ?found # $$ */ \\q")
	write(t, queries, "count.params.tsv", "?value\n\"$_$\"@en\n")
	write(t, queries, "1 it's; \"odd\".rq", prefix+`SELECT ?s ?S { ?s :statements ?S FILTER (?S != "$$ $_$ ' \\") }`)
	write(t, queries, "term.rq", prefix+"SELECT * { :a :term 1 }")
	write(t, queries, "remote.rq", "SELECT * { SERVICE <http://example.org/> { ?s ?p ?o } }")
	return []string{"-data=" + data, "-queries=" + queries}
}

func TestAStoreIsRestoredWholeOrNotAtAll(t *testing.T) {
	const schema = `my "rdf"; --`
	folder, db := deployed(t, append(awkward(t), "-layouts=horizontal", "-literals=inline")...)[0], newDatabase(t)
	conn := db.connect(t)
	db.restore(t, folder, "-v", "schema="+schema)
	output, err := db.client(t, folder, "psql", "-v", "schema="+schema, "-f", deploy.ScriptFile)
	require.Error(t, err)
	assert.Contains(t, output, "already exists")

	readme, err := os.ReadFile(filepath.Join(folder, "README.md"))
	require.NoError(t, err)
	assert.Contains(t, string(readme), `SELECT found, value FROM rdf.query_count(value_2 => '"$_$"@en');`)
	assert.Regexp(t, "no function:\n\n    remote: .*SERVICE", string(readme))

	_, err = db.client(t, folder, "pg_dump", "-Fc", "-f", "dump")
	require.NoError(t, err)
	copied := newDatabase(t)
	output, err = copied.client(t, folder, "pg_restore", "--no-owner", "--exit-on-error", "-d", copied.config.Database, "dump")
	require.NoError(t, err, output)
	for _, conn := range []*pgx.Conn{conn, copied.connect(t)} {
		ask := func(query string) []string {
			return lines(t, conn, strings.ReplaceAll(query, "rdf.", pgx.Identifier{schema}.Sanitize()+"."))
		}
		const settings = "SELECT name || '=' || setting FROM pg_settings ORDER BY 1"
		_, err := conn.Exec(t.Context(), "BEGIN; CREATE TEMPORARY TABLE terms (id integer); DO $$ BEGIN END $$")
		require.NoError(t, err)
		before := ask(settings)
		assert.Equal(t, []string{"1 horizontal"}, ask("SELECT format || ' ' || layout FROM rdf.rdf__store"))
		assert.Equal(t, []string{"0"}, ask("SELECT triples::text FROM rdf.overflow()"))
		assert.Len(t, ask(`SELECT "S" FROM rdf.query_1_it_s_odd()`), 2)
		assert.Len(t, ask("SELECT 'row' FROM rdf.term_2()"), 1)
		assert.Equal(t, []string{`"$_$"@en`}, ask(`INSERT INTO rdf.statements VALUES ('<http://example.org/a>', '<a:new>', '"\u0024_$"@EN') RETURNING o`))
		assert.ElementsMatch(t, []string{"<http://example.org/a>", "<http://example.org/b>"}, ask(`SELECT found FROM rdf.query_count('"$_$"@En')`))
		assert.Equal(t, []string{"6"}, ask("SELECT triples::text FROM rdf.overflow()"), "the subject has left its row")
		assert.Len(t, ask(`UPDATE rdf.statements SET o = '"x"' WHERE o = rdf.term('"$_$"@EN') RETURNING s`), 2)
		assert.Empty(t, ask(`SELECT found FROM rdf.query_count('"$_$"@en')`))
		assert.Len(t, ask("DELETE FROM rdf.statements WHERE p = '<a:new>' RETURNING s"), 1)
		assert.Equal(t, before, ask(settings))
		_, err = conn.Exec(t.Context(), "COMMIT; SELECT "+pgx.Identifier{schema, "query_count"}.Sanitize()+"('bare')")
		assert.ErrorContains(t, err, "not an RDF term")
	}

	files, err := filepath.Glob(filepath.Join(folder, "data", "*"))
	require.NoError(t, err)
	require.NoError(t, os.Remove(files[len(files)-1]))
	_, err = db.client(t, folder, "psql", "-f", deploy.ScriptFile)
	require.Error(t, err)
	assert.Empty(t, lines(t, conn, "SELECT nspname::text FROM pg_namespace WHERE nspname = 'rdf'"))
}

func TestALargeSimpleAnswerIsStreamed(t *testing.T) {
	const prefix, items = "PREFIX : <http://example.org/>\n", 3000
	folder, data := t.TempDir(), prefix
	for i := range items {
		data += fmt.Sprintf(":i%d :end \"; END; \\\\q '\" ; :next :i%d .\n", i, i+1)
	}
	queries := write(t, folder, "queries.rq", prefix+`# scan
SELECT ?term ?unbound { ?term :end "; END; \\q '" }
# join
SELECT * { ?a :next ?b . ?b :next ?c }
# computed
SELECT (STR(?a) AS ?text) { ?a :next ?b }`)
	for _, store := range deployed(t, "-data="+write(t, folder, "data.ttl", data), "-queries="+queries, "-layouts=vertical,horizontal,tailored") {
		db, copied := newDatabase(t), newDatabase(t)
		db.restore(t, store)
		_, err := db.client(t, store, "pg_dump", "--no-owner", "-f", "dump.sql")
		require.NoError(t, err)
		output, err := copied.client(t, store, "psql", "-v", "ON_ERROR_STOP=1", "-f", "dump.sql")
		require.NoError(t, err, output)
		conn := copied.connect(t)
		gathers := func(function string) bool {
			return strings.Contains(strings.Join(lines(t, conn, "EXPLAIN SELECT * FROM rdf."+function), ""), "Function Scan")
		}
		assert.Equal(t, filepath.Base(store) == "horizontal", gathers("scan()"), "%s: a row may be in its overflow table", store)
		assert.True(t, gathers("computed()"), store)
		assert.True(t, gathers(`"join"()`) || filepath.Base(store) == "tailored", store)
		_, err = conn.Exec(t.Context(), `CREATE TEMPORARY TABLE terms (id integer, term text);
			INSERT INTO rdf.statements VALUES ('<a:new>', '<http://example.org/end>', '"; END; \\q ''"')`)
		require.NoError(t, err)
		assert.Len(t, lines(t, conn, "SELECT term FROM rdf.scan() WHERE unbound IS NULL"), items+1, store)
	}
}

func TestFunctionsIgnoreTheCallersFormats(t *testing.T) {
	folder := t.TempDir()
	const prefix, late = "PREFIX : <a:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n", `"2020-01-02T23:30:00Z"^^xsd:dateTime`
	data := write(t, folder, "data.ttl", prefix+":a :at "+late+" ; :size 1.1e0 .")
	queries := write(t, folder, "values.rq", prefix+`SELECT (STR(?size + 0.1e0) AS ?sum) (STR(?at + "PT1H"^^xsd:dayTimeDuration) AS ?later) {
		?s :size ?size ; :at ?at FILTER (?at > "2020-01-02T23:00:00"^^xsd:dateTime) }`)
	db := newDatabase(t)
	db.restore(t, deployed(t, "-data="+data, "-queries="+queries, "-layouts=hybrid")[0])
	conn := db.connect(t)
	_, err := conn.Exec(t.Context(), "SET TimeZone = 'America/Lima'; SET DateStyle = 'SQL, DMY'; SET extra_float_digits = -3")
	require.NoError(t, err)
	assert.Equal(t, []string{`"1.2000000000000002E0" "2020-01-03T00:30:00Z"`}, lines(t, conn, `SELECT sum || ' ' || later FROM rdf."values"()`))
}

func TestADeploymentReplacesOnlyAnother(t *testing.T) {
	run := newRun(t, append(awkward(t), "-layouts=vertical,binary")...)
	folders, err := run.Deploy(t.Context(), true)
	require.NoError(t, err)
	require.Len(t, folders, 1, "the advised one")
	stale, notes := write(t, filepath.Join(folders[0], "data"), "99-gone.tsv", ""), write(t, folders[0], "notes.txt", "")
	_, err = run.Deploy(t.Context(), true)
	require.NoError(t, err)
	assert.NoFileExists(t, stale)
	assert.FileExists(t, notes)

	write(t, folders[0], deploy.ScriptFile, "-- mine")
	_, err = run.Deploy(t.Context(), true)
	assert.ErrorContains(t, err, "has a load.sql that is not from a deployment")
}
