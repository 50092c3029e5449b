package conformance

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/layouts"
)

// assertHashed holds a query's answer against the reference's, and on one server
// also its plan against comparing all pairs of rows. It returns that plan, or nil on
// a cluster.
func (d *dataset) assertHashed(t *testing.T, db *database, text string) *store.Explanation {
	t.Helper()
	q := parse(t, prefixes+text)
	expected, err := check.Expect(t.Context(), d.saturated.Graph, q)
	require.NoError(t, err)
	var total outcomes
	require.Empty(t, total.judge(t, db, randomQuery{q, expected}), text)
	require.Equal(t, outcomes{right: 1, withRows: 1}, total, text)
	if _, distributed := servertest.Shared(t).Cluster(); distributed {
		return nil
	}
	rewriting, err := db.rewriter.Plan(t.Context(), q)
	require.NoError(t, err)
	prepared, err := db.Prepare(t.Context(), rewriting.Statement)
	require.NoError(t, err)
	explained, err := prepared.Explain(t.Context())
	require.NoError(t, err)
	conditions := regexp.MustCompile(`(?m)^ *Join Filter: \('0'::bigint = ALL \(array_remove\('{}'::integer\[\], num_nulls\([^()]*\)\)\)\)\n`).ReplaceAllString(explained.Text, "")
	assert.NotRegexp(t, `Nested Loop.*\n *Join Filter`, conditions, text)
	assert.NotContains(t, explained.Text, "0 * num_nulls", "all pairs are hashed to one bucket: %s", text)
	return explained
}

func mostRows(operator store.Operator) float64 {
	most := operator.Rows
	for _, child := range operator.Children {
		most = max(most, mostRows(child))
	}
	return most
}

func TestAVariableThatMayBeUnboundIsHashed(t *testing.T) {
	t.Parallel()
	var data strings.Builder
	for i := range 40 {
		fmt.Fprintf(&data, ":a%d a :A . :b%[1]d a :B . :c%[1]d :key :k%d ; :text 'k%[2]d', %[1]d .\n", i, i%7)
		if i%4 != 0 {
			fmt.Fprintf(&data, ":a%d :x :k%d . :b%d :y :k%d .\n", i, i%5, i+1, i%9)
		}
	}
	const (
		a, b     = `{ ?a a :A OPTIONAL { ?a :x ?k } }`, `{ ?b a :B OPTIONAL { ?b :y ?k } }`
		c        = `{ ?c :key ?k }`
		computed = `{ ?d :text ?t BIND (IRI(CONCAT("http://example.org/", ?t)) AS ?k) }`
	)
	d := turtleDataset(t, data.String(), "")
	d.onEveryLayout(t, nil, func(t *testing.T, db *database) {
		for _, pattern := range []string{
			a + b, a + c, a + "OPTIONAL" + c, a + "MINUS" + b, computed + c, computed + b, computed + "OPTIONAL" + c,
			a + "FILTER EXISTS { ?b :y ?k }", a + "FILTER NOT EXISTS { ?c :key ?k ; :text 3 }",
		} {
			d.assertHashed(t, db, "SELECT * {"+pattern+"}")
		}
	})
}

func TestAnEquationOfComputedValuesIsHashed(t *testing.T) {
	t.Parallel()
	const subjects = 40
	d := turtleDataset(t, numbered(subjects, ":a%d :name 'N%[1]d' . :b%[1]d :alias 'n%[1]d' ."), "")
	const (
		a, b    = `?a :name ?n BIND (LCASE(?n) AS ?x)`, `?b :alias ?m BIND (LCASE(?m) AS ?y)`
		counted = `{ SELECT ?y (COUNT(*) AS ?c) { ?b :alias ?y } GROUP BY ?y }`
	)
	d.onEveryLayout(t, nil, func(t *testing.T, db *database) {
		for _, pattern := range []string{
			"{" + a + "} {" + b + "} FILTER (?x = ?y)",
			"{" + a + "} {" + b + "} FILTER (sameTerm(?x, ?y))",
			a + " ?b :alias ?y FILTER (?x = ?y)",
			a + counted + "FILTER (?y = ?x)",
			a + "OPTIONAL {" + b + " FILTER (?x = ?y) }",
			"?a :name ?n . ?b :alias ?m FILTER (LCASE(?n) = LCASE(?m))",
		} {
			if explained := d.assertHashed(t, db, "SELECT * {"+pattern+"}"); explained != nil {
				assert.Less(t, mostRows(explained.Root), float64(subjects*subjects), pattern)
			}
		}
	})
}

func TestAJoinOnObjectsIsNotMistakenForOneOnClasses(t *testing.T) {
	t.Parallel()
	const subjects = 6000
	d := turtleDataset(t, numbered(subjects, ":a%d a :C ; :name 'n%[1]d' . :b%[1]d a :C ; :alias 'n%[1]d' ."), "")
	d.with(t, defaultDesign(layouts.Vertical()), func(db *database) {
		if explained := d.assertHashed(t, db, "SELECT * { ?a :name ?n . ?b :alias ?n }"); explained != nil {
			assert.Less(t, explained.Pages, int64(subjects/10), "a hash table for millions of rows is split into files")
		}
	})
}

func TestUnionsOfManyLoopsAreStillHashed(t *testing.T) {
	t.Parallel()
	d := turtleDataset(t, numbered(120, ":a%d a :C%[1]d ; :p :b%[1]d ; :q :a0 . :b%[1]d a :C%[1]d ; :p :a%[1]d ; :q :other ."), "")
	d.with(t, defaultDesign(layouts.Horizontal()), func(db *database) {
		for _, pattern := range []string{
			`?s ?p ?o . ?o ?q ?s`,
			`?s ?p ?o OPTIONAL { ?o ?q ?s }`,
			`?s ?p ?o FILTER NOT EXISTS { ?o ?q ?s }`,
		} {
			d.assertHashed(t, db, "SELECT * {"+pattern+"}")
		}
	})
}

func TestAConstantOfTheStoreJoinsTermsThatItLacks(t *testing.T) {
	const prefix = "PREFIX : <http://example.org/> "
	terms := new(graph.Dictionary)
	d := plainDataset(t, graph.New(terms, readText(t, terms, "data.ttl", prefix+":a :knows :b, :c ; :says 1 .")...))
	q := parse(t, prefix+"SELECT ?who { VALUES ?n { 7 8 UNDEF 1 } { :a :knows ?who BIND (1 AS ?n) } }")
	d.onEveryLayout(t, nil, func(t *testing.T, db *database) { assert.Len(t, db.lines(t, q), 4) })
}
