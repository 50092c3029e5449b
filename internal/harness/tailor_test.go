package harness_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// shop writes orders of products by customers, and returns the flags that read them.
func shop(t *testing.T, orders int, queries map[string]string) []string {
	t.Helper()
	var data strings.Builder
	data.WriteString("@prefix : <http://example.org/> .\n")
	for i := range orders {
		fmt.Fprintf(&data, ":order%d a :Order ; :by :customer%d ; :of :product%d ; :amount %d .\n", i, i%(orders/10), i*7%(orders/20), i%97)
		if i < orders/10 {
			fmt.Fprintf(&data, ":customer%d a :Customer ; :name \"Customer %[1]d\" ; :in :town%d .\n", i, i%40)
		}
		if i < orders/20 {
			fmt.Fprintf(&data, ":product%d a :Kind%d ; :label \"Product %[1]d\" .\n", i, i%30)
		}
	}
	folder := t.TempDir()
	for name, text := range queries {
		write(t, filepath.Join(folder, name+".rq"), prefix+text)
	}
	return []string{"-data", write(t, filepath.Join(t.TempDir(), "shop.ttl"), data.String()), "-queries", folder, "-instances", "3"}
}

var shopQueries = map[string]string{
	"town": "SELECT ?name ?label { ?o :by ?c ; :of ?p . ?c :in :town3 ; :name ?name . ?p :label ?label }",
	"kind": "SELECT ?o ?amount { ?p a %kind% . ?o :of ?p ; :amount ?amount FILTER (?amount > 50) }",
}

// designed runs the search, and returns its results and design.json.
func designed(t *testing.T, input []string, flags ...string) (*results.Results, string) {
	t.Helper()
	out := t.TempDir()
	run := start(t, configure(t, slices.Concat(input, []string{"-layouts", "emergent,vertical,tailored", "-out", out}, flags)...))
	r, err := run.All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	return r, filepath.Join(out, "design.json")
}

func joinTables(r *results.Results) []results.TailoredTable {
	return slices.DeleteFunc(slices.Clone(r.Tailoring.Tables), func(t results.TailoredTable) bool { return t.Kind != results.JoinTable })
}

func TestTailoredIsADesignAndNoCache(t *testing.T) {
	input := shop(t, 6000, shopQueries)
	r, file := designed(t, input, "-disk-budget", "3x")
	text := read(t, file)
	joins, _, _ := strings.Cut(text, `"subject_tables"`)
	assert.NotRegexp(t, `town\d|Kind\d`, joins, "a constant or a placeholder's class shapes a join table")
	assert.ElementsMatch(t, []results.Seen{{Query: "town", Instances: 1, Measured: 1}, {Query: "kind", Instances: 4}}, r.Tailoring.Seen)
	assert.LessOrEqual(t, r.Layout("tailored").Store.DiskBytes, r.Tailoring.BudgetBytes)
	assert.InEpsilon(t, 3*r.Layout("vertical").Store.DiskBytes, r.Tailoring.BudgetBytes, 0.03)
	for name := range shopQueries {
		assert.Less(t, 4*r.Layout("tailored").Query(name).Execution.Pages, r.Layout("emergent").Query(name).Execution.Pages, name)
	}

	_, again := designed(t, input, "-disk-budget", "3x")
	assert.Equal(t, text, read(t, again), "the same input gives the same design")

	t.Run("on other data and queries", func(t *testing.T) {
		other, _ := designed(t, shop(t, 2000, map[string]string{
			"town":  strings.Replace(shopQueries["town"], "town3", "town17", 1),
			"other": "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
		}), "-design", file)
		assert.Equal(t, file, other.Tailoring.File)
		assert.True(t, slices.ContainsFunc(joinTables(other), func(t results.TailoredTable) bool { return slices.Equal(t.Queries, []string{"town"}) }))
	})
}

func TestTailoredReadsTheFirstRowsOfASortFromAnIndex(t *testing.T) {
	r, _ := designed(t, shop(t, 20000, map[string]string{"top": "SELECT ?o ?amount { ?o :amount ?amount } ORDER BY DESC(?amount) LIMIT 10"}), "-disk-budget", "2x")
	top := r.Layout("tailored").Query("top")
	assert.Contains(t, top.Execution.Plan, "Presorted Key")
	assert.Less(t, top.Execution.HandledRows, int64(1000))
	assert.InDelta(t, top.Execution.Pages, top.Prediction.Pages, 3)
}

func TestAJoinTableReachesIntoADistinctSubquery(t *testing.T) {
	r, _ := designed(t, shop(t, 2000, map[string]string{
		"describe": "DESCRIBE ?c { :order7 :by ?c }",
		"distinct": "SELECT ?name { { SELECT DISTINCT ?c { ?o :of :product7 ; :by ?c } } ?c :name ?name }",
	}), "-disk-budget", "5x")
	for _, m := range r.Layout("tailored").Queries {
		assert.Equal(t, 1, strings.Count(m.Execution.Plan, " Scan using "), m.Execution.Plan)
	}
}

func TestTailoredKeepsToItsBudget(t *testing.T) {
	input := shop(t, 6000, shopQueries)
	_, err := start(t, configure(t, append(input, "-layouts", "tailored", "-disk-budget", "100kB")...)).Advise(t.Context())
	require.ErrorContains(t, err, "-disk-budget: 0.10 MB is below the smallest store")
	smallest := regexp.MustCompile(`needs ([\d.]+) MB`).FindStringSubmatch(err.Error())[1]

	var sizes []int64
	for _, budget := range []string{smallest + "MB", "2.2MB", "1x"} {
		r, _ := designed(t, input, "-disk-budget", budget)
		sizes = append(sizes, r.Layout("tailored").Store.DiskBytes)
		assert.LessOrEqual(t, sizes[len(sizes)-1], r.Tailoring.BudgetBytes, budget)
	}
	assert.IsIncreasing(t, sizes)
}

func TestTailoredHonoursWeightsAndWrites(t *testing.T) {
	input := append(shop(t, 6000, shopQueries), "-disk-budget", "3x")
	served := func(flags ...string) (queries []string) {
		r, _ := designed(t, input, flags...)
		for _, table := range joinTables(r) {
			if len(table.Edges) > 2 {
				queries = append(queries, table.Queries...)
			}
		}
		return queries
	}
	assert.ElementsMatch(t, []string{"town", "kind"}, served())
	assert.NotContains(t, served("-weights", "town=0"), "town")
	assert.Empty(t, served("-writes", "99%"))
}

func TestTailoredFlagsAreChecked(t *testing.T) {
	for _, budget := range []string{"500", "0x", "-1x", "1e9", "much", "5 parsecs", ""} {
		config := harness.DefaultConfig()
		require.ErrorContains(t, config.Flags().Lookup("disk-budget").Value.Set(budget), "want a size", budget)
	}
	_, err := harness.New(configure(t, "-disk-budget", "2x"))
	require.ErrorContains(t, err, "which -layouts does not name")
	_, err = harness.New(configure(t, "-layouts", "tailored", "-design", write(t, filepath.Join(t.TempDir(), "d.json"), "{\"format\": 1,\n\"tables\": []}")))
	assert.ErrorContains(t, err, "d.json:2: /tables: there is no such field")
}

func TestALayoutOfOnesOwnKeepsTheNameTailored(t *testing.T) {
	config := configure(t, append(slices.Clone(zoo), "-layouts", "tailored")...)
	config.Own = []layouts.Layout{{Name: "tailored", Map: layouts.Vertical().Map}}
	r, err := start(t, config).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Nil(t, r.Tailoring)
	assert.Equal(t, 2, r.Layout("tailored").Store.Tables)
}
