package w3c

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func TestEveryCaseLoadsAndNoticesAWrongAnswer(t *testing.T) {
	cases := EvaluationCases(t)
	require.Len(t, cases, 508)
	seen := map[string]bool{}
	for _, c := range cases {
		assert.False(t, seen[c.ID], "%s comes twice", c.ID)
		seen[c.ID] = true
		_, err := c.Graph()
		require.NoError(t, err, c.ID)
		query, err := c.Query()
		if !assert.NoError(t, err, c.ID) {
			continue
		}
		expected, err := c.expected(query.Form)
		require.NoError(t, err, c.ID)
		assert.NoError(t, c.Compare(expected.Vars, expected.Rows), c.ID)
		stray := make([]graph.Term, max(1, len(expected.Vars)))
		stray[0] = graph.IRI("urn:stray")
		assert.Error(t, c.Compare(expected.Vars, append(expected.Rows, stray)), c.ID)
	}
}

func TestCompare(t *testing.T) {
	const integer = "^^<http://www.w3.org/2001/XMLSchema#integer>"
	const decimal = "^^<http://www.w3.org/2001/XMLSchema#decimal>"
	const plain, computed = "SELECT ?a ?b {?a ?p ?b}", "SELECT ?a (?c + 0 AS ?b) {?a ?p ?c}"
	for _, test := range []struct {
		name, query, expected, actual string // rows are split at commas
		same                          bool
	}{
		{"any order", plain, `"a" "1","b" "2"`, `"b" "2","a" "1"`, true},
		{"a duplicate", plain, `"a" "1"`, `"a" "1","a" "1"`, false},
		{"renamed blank nodes", plain, `_:x _:x`, `_:y _:y`, true},
		{"split blank nodes", plain, `_:x _:x`, `_:y _:z`, false},
		{"a respelled number from the data", plain, `"a" 1`, `"a" "01"` + integer, false},
		{"a respelled computed number", computed, `"a" 1.0`, `"a" "01"` + decimal, true},
		{"another datatype", computed, `"a" 1.0`, `"a" "1"` + integer, false},
		{"another value", computed, `"a" 1.0`, `"a" "1.01"` + decimal, false},
		{"the wrong order", plain + " ORDER BY ?a", `"a" "1","b" "2"`, `"b" "2","a" "1"`, false},
		{"a swapped tie", plain + " ORDER BY ?a", `"a" "1","a" "2"`, `"a" "2","a" "1"`, true},
		{"a key that is not shown", plain + " ORDER BY ?p", `"a" "1","a" "2"`, `"a" "2","a" "1"`, false},
		{"a subquery's order", "SELECT ?a ?b {" + plain + " ORDER BY ?a}", `"a" "1","b" "2"`, `"b" "2","a" "1"`, true},
		{"reduced to fewer", "SELECT REDUCED ?a ?b {}", `"a" "1","a" "1"`, `"a" "1"`, true},
		{"reduced to more", "SELECT REDUCED ?a ?b {}", `"a" "1"`, `"a" "1","a" "1"`, false},
		{"reduced to none", "SELECT REDUCED ?a ?b {}", `"a" "1","b" "1"`, `"a" "1"`, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := Case{QueryFile: filepath.Join(t.TempDir(), "q.rq"), ResultFile: filepath.Join(t.TempDir(), "q.tsv")}
			require.NoError(t, os.WriteFile(c.QueryFile, []byte(test.query), 0o600))
			table := strings.NewReplacer(" ", "\t", ",", "\n").Replace("?a ?b," + test.expected + ",")
			require.NoError(t, os.WriteFile(c.ResultFile, []byte(table), 0o600))
			var actual rows
			for row := range strings.SplitSeq(test.actual, ",") {
				a, b, _ := strings.Cut(row, " ")
				actual = append(actual, []graph.Term{graph.Term(b), graph.Term(a)})
			}
			err := c.Compare([]algebra.Var{"b", "a"}, actual)
			assert.Equal(t, test.same, err == nil, "%v", err)
		})
	}
}
