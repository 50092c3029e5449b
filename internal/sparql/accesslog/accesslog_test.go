package accesslog_test

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/accesslog"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

func request(query string) string {
	return `192.0.2.1 - - [01/Jan/2024:00:00:00 +0000] "GET /sparql?default-graph-uri=&query=` + url.QueryEscape(query) +
		`&format=json HTTP/1.1" 200 512 "-" "curl/8"` + "\n"
}

func read(tb testing.TB, text string) *accesslog.Log {
	tb.Helper()
	log, err := accesslog.Read(tb.Context(), "log", strings.NewReader(text), accesslog.Options{Instances: 16, Seed: 1})
	require.NoError(tb, err)
	return log
}

const shapes = 20

// generate returns a log in which one line in fifty is junk, and the count of each shape.
func generate(lines int) (log string, counts map[int]int) {
	var text strings.Builder
	random, counts := rand.New(rand.NewPCG(1, 0)), map[int]int{}
	for i := range lines {
		if i%50 == 49 {
			text.WriteString([]string{request("SELECT * {"), `"GET /favicon.ico HTTP/1.1"` + "\n"}[i/50%2])
			continue
		}
		shape := min(random.IntN(shapes), random.IntN(shapes))
		counts[shape]++
		text.WriteString(request(fmt.Sprintf(`PREFIX : <http://example.org/>
SELECT ?label ?n WHERE { :item%d :p%d ?x . ?x rdfs:label ?label ; :size ?n FILTER (?n > %d && LANG(?label) = "en") } ORDER BY ?n LIMIT 10`,
			random.IntN(10_000), shape, random.IntN(100))))
	}
	return text.String(), counts
}

func TestShapesBecomeWeightedTemplatesThatAreReadBack(t *testing.T) {
	text, counts := generate(10_000)
	log := read(t, text)
	assert.Equal(t, `log: 200 of 10000 lines are left out: 100 without a query= parameter (first at line 100); `+
		`100 not SPARQL (first at line 50: query:1:11: expected a triple pattern or '}', found the end of the text)`, log.Junk.Summary())
	assert.Equal(t, log, read(t, text))

	folder := t.TempDir()
	for _, one := range log.Templates {
		files, err := one.Files()
		require.NoError(t, err)
		for name, content := range files {
			require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
		}
	}
	templates, err := template.Read(sparql.Reader{}, []string{folder})
	require.NoError(t, err)
	require.Len(t, templates, shapes)
	for i, one := range templates {
		var shape int
		_, rest, _ := strings.Cut(one.Text, " :p")
		_, err := fmt.Sscan(rest, &shape)
		require.NoError(t, err)
		assert.Equal(t, float64(counts[shape]), one.Weight)
		assert.LessOrEqual(t, one.Weight, templates[max(i-1, 0)].Weight)
		assert.Equal(t, log.Templates[i].Values, one.Values)
		parsed, err := log.Templates[i].Parse()
		require.NoError(t, err)
		assert.Equal(t, []any{one.Name, one.Weight, one.Values}, []any{parsed.Name, parsed.Weight, parsed.Values})
		instances, err := one.Instances()
		require.NoError(t, err)
		assert.Len(t, instances, 16)
		assert.Equal(t, []string{"v1", "v2"}, one.Names())
	}
}

func TestOnlyConstantsMayDiffer(t *testing.T) {
	log := read(t, request(`SELECT COUNT(*) { <urn:a> a ?c . ?s <urn:p> <urn:a>, "%v1%", "x"@en, 1 } LIMIT 5`)+
		request("prefix u: <urn:> select count(*) {u:b rdf:type ?c.\n# why\n?s u:p u:b,'%v1%',\"} \\\"\"^^u:t,1}limit 6")+
		request(`SELECT COUNT(*) { <urn:a> a ?c . ?s <urn:other> <urn:a>, "%v1%", "x"@en, 1 } LIMIT 5`))
	require.Len(t, log.Templates, 2)
	first := log.Templates[0]
	assert.Equal(t, `SELECT (COUNT(*) AS ?callret_0) { %vv1% a ?c . ?s <urn:p> %vv1%, "%v1%", %vv2%, 1 } LIMIT %vv3%`+"\n", first.Text)
	assert.Equal(t, []graph.Term{"<urn:b>", `"} \""^^<urn:t>`}, first.Values[1][:2])
	assert.Empty(t, log.Templates[1].Names)
	assert.Empty(t, log.Junk.Summary())
}

func TestAnyLineEndsWillDo(t *testing.T) {
	text, _ := generate(100)
	for _, end := range []string{"\r", "\r\n"} {
		assert.Equal(t, read(t, text), read(t, strings.ReplaceAll(text, "\n", end)))
	}
}

func TestJunk(t *testing.T) {
	log := read(t, "\n"+`"GET /logo.png HTTP/1.1" 200 1 "http://example.org/sparql?query=ASK%7B%7D"`+"\r\n/sparql?subquery=ASK%7B%7D\n?query=%ZZ\n"+
		request("ASK { SERVICE <urn:s> {} }")+request("ASK { %x% ?p ?o }")+strings.Repeat("x", accesslog.MaxLineLength+1)+"\nquery=ASK+%7B%7D")
	assert.Equal(t, `log: 6 of 8 lines are left out: 2 without a query= parameter (first at line 2); `+
		`1 not URL-encoded (first at line 4: invalid URL escape "%ZZ"); 1 not SPARQL (first at line 6: query:1:7: the placeholder x has no value); `+
		`1 not supported (first at line 5: SERVICE); 1 over 1 MiB long (first at line 7)`, log.Junk.Summary())
	assert.Equal(t, []accesslog.Template{{Name: "shape-1", Count: 1, FirstFile: "log", FirstLine: 8, Text: "ASK {}\n"}}, log.Templates)

	_, err := accesslog.Read(t.Context(), "log", strings.NewReader("nothing\n"), accesslog.Options{})
	assert.ErrorContains(t, err, "1 without a query= parameter (first at line 1), so no query is left")
}

func BenchmarkRead(b *testing.B) {
	for _, lines := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("lines=", lines), func(b *testing.B) {
			text, _ := generate(lines)
			for b.Loop() {
				require.Len(b, read(b, text).Templates, shapes)
			}
		})
	}
}
