package sparql_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

const severalQueries = `# Queries about people, for the nightly run of the benchmark suite.
PREFIX : <urn:x:>

# Friends
# Who knows whom.
SELECT ?a, ?b WHERE { ?a, :knows, ?b, ?c .
  # NotAName
  ?a :home http://e/a#b. ?a :says """
# NorThis""" } # nor this

########
# Query 2: a graph
ASK { SERVICE ?g {} }

# Cleanup
DROP ALL

# the oldest people
ASK { ?a :age 120 }
ASK {}
`

func names(entries []sparql.Entry) []string {
	var all []string
	for _, entry := range entries {
		all = append(all, entry.Name)
	}
	return all
}

// requireStandard checks that each entry's text, alone, is the same query.
func requireStandard(t *testing.T, entries []sparql.Entry) {
	for _, entry := range entries {
		if entry.Refused != nil {
			require.Nil(t, entry.Query)
			continue
		}
		again, err := sparql.Parse("again", entry.Text)
		require.NoError(t, err, entry.Text)
		require.Equal(t, showQuery(entry.Query), showQuery(again))
	}
}

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	}
	return folder
}

func TestSeveralInAFile(t *testing.T) {
	var notices []string
	entries, err := sparql.ReadText("all.rq", severalQueries, func(s string) { notices = append(notices, s) })
	require.NoError(t, err)
	require.Equal(t, []string{"Friends", "Query_2", "Cleanup", "the_oldest_people", "all-5"}, names(entries))
	requireStandard(t, entries)
	assert.Contains(t, show(entries[0].Query.Root), "(?a :knows ?b) (?a :knows ?c) (?a :home <http://e/a#b)")
	assert.Equal(t, "Friends", entries[0].Query.Name)
	assert.EqualError(t, entries[1].Refused, "all.rq:13:7: SERVICE is not supported")
	assert.ErrorAs(t, entries[2].Refused, new(*algebra.UnsupportedError))
	assert.Equal(t, "PREFIX : <urn:x:>\nASK { ?a :age 120 }\n", entries[3].Text)
	require.Len(t, notices, 1)
	assert.Contains(t, notices[0], "all.rq:6:10: commas")
}

func TestSavedAnotherWay(t *testing.T) {
	const text = "# First\nASK { ?a <urn:p> 'é' # why\n}\n\n# Query 2\nASK { ?a <urn:p> 2 }\n"
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, saved := range map[string]string{
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"marks": "\uFEFF" + strings.Replace(text, "# Q", "\uFEFF# Q", 1), "UTF-16": string(wide),
		"no-break spaces": strings.ReplaceAll(text, " ", "\u00A0"),
	} {
		entries, err := sparql.ReadFiles([]string{folderOf(t, map[string]string{"q.rq": saved})}, nil)
		require.NoError(t, err, name)
		require.Equal(t, []string{"First", "Query_2"}, names(entries), name)
		assert.Equal(t, `(BGP [(?a <urn:p "é")])`, show(entries[0].Query.Root), name)
		assert.Regexp(t, `^ASK \{ \?a <urn:p> 'é' #.why\r?\n\}\n$`, entries[0].Text, name)
	}
}

func TestFolder(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"q10.rq": "# Ignored\nASK {}", "q2.SPARQL": "ASK { <s> ?p ?o }", "q2b.txt": "ask {}", "z/Q2.rq": "ASK {}",
		"README": "These are queries.", "data.ttl": "PREFIX : <urn:x:>", ".q1.rq": "{",
	})
	var notices []string
	entries, err := sparql.ReadFiles([]string{folder}, func(s string) { notices = append(notices, strings.TrimPrefix(s, folder)) })
	require.NoError(t, err)
	assert.Equal(t, []string{"q2", "q2b", "q10", "Q2-2"}, names(entries))
	requireStandard(t, entries)
	assert.Equal(t, []string{
		"/data.ttl: skipped, since it is not a query file",
		"/README: skipped, since it is not a query file",
		"/z/Q2.rq: an earlier query is named Q2, so this one is named Q2-2",
	}, notices)
}

func TestNothingToRead(t *testing.T) {
	for message, path := range map[string]string{
		"holds no query file": t.TempDir(),
		"reading queries":     filepath.Join(t.TempDir(), "missing.rq"),
	} {
		_, err := sparql.ReadFiles([]string{path}, nil)
		assert.ErrorContains(t, err, message)
	}
}

func TestPublishedWorkloads(t *testing.T) {
	notices := 0
	paths := []string{suites.Path(t, "lubm", "queries-sparql.txt"), suites.Path(t, "sp2bench", "queries")}
	entries, err := sparql.ReadFiles(paths, func(string) { notices++ })
	require.NoError(t, err)
	assert.Equal(t, strings.Fields(`Query1 Query2 Query3 Query4 Query5 Query6 Query7 Query8 Query9 Query10 Query11 Query12
		Query13 Query14 q1 q2 q3a q3b q3c q4 q5a q5b q6 q7 q8 q9 q10 q11 q12a q12b q12c`), names(entries))
	assert.Equal(t, 1, notices)
	requireStandard(t, entries)
}

func FuzzReadText(f *testing.F) {
	f.Add(severalQueries)
	f.Add(brokenQueries)
	f.Add("a [b]\tSELECT ?s, COUNT(*) AS ?n { ?s rdfs:label ?o }\n^[c]\nASK {}")
	f.Add("BASE <http://e/>\r# A\rASK { <a> ?b\u00A0?c }\r# B\rSELECT ?a, (IRI(?b) AS ?c) { <a> ?a ?b }")
	f.Fuzz(func(t *testing.T, text string) {
		entries, err := sparql.ReadText("q", text, nil)
		if err != nil {
			require.ErrorAs(t, err, new(*sparql.SyntaxError))
			return
		}
		require.NotEmpty(t, entries)
		require.NotContains(t, names(entries), "")
		requireStandard(t, entries)
	})
}
