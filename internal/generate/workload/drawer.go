package workload

import (
	"cmp"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

// A drawer makes candidates. It looks triples up by subject alone, so that the
// graph builds no further index for it.
type drawer struct {
	*profile.Summary
	terms  *graph.Dictionary
	random *rand.Rand
}

// maxConstant is the longest term, in bytes, that keeps a query readable.
const maxConstant = 1000

// quotable reports whether a term can stand in a query as it is spelled. SPARQL
// reads numeric escapes before anything else, so terms with escapes cannot all.
func (d *drawer) quotable(id graph.ID) bool {
	t := d.terms.Term(id)
	return t.Kind() != graph.KindBlank && len(t) <= maxConstant && !strings.Contains(string(t), `\`)
}

func (d *drawer) spell(id graph.ID) string { return string(d.terms.Term(id)) }

// triples yields up to attempts random triples that suit.
func (d *drawer) triples(suits func(graph.Triple) bool) iter.Seq[graph.Triple] {
	const probes = 64 * attempts
	return func(yield func(graph.Triple) bool) {
		all, found := d.Graph.Triples(), 0
		for i := 0; i < probes && len(all) > probes; i++ {
			if t := all[d.random.IntN(len(all))]; suits(t) {
				if found++; !yield(t) || found == attempts {
					return
				}
			}
		}
		// The graph is small or such triples are rare, so list them.
		var suitable []graph.Triple
		for _, t := range all {
			if suits(t) {
				suitable = append(suitable, t)
			}
		}
		shuffle(d.random, suitable)
		slices.Values(suitable[:min(len(suitable), attempts-found)])(yield)
	}
}

func shuffle[Element any](random *rand.Rand, list []Element) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

// byWeight returns the quotable ids in random order, where an id comes early in
// proportion to its weight. Most properties and classes of real data are rare,
// and an even draw would find little else.
func (d *drawer) byWeight(weights map[graph.ID]int) []graph.ID {
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(weights)), func(id graph.ID) bool { return !d.quotable(id) })
	waits := make(map[graph.ID]float64, len(ids))
	for _, id := range ids {
		waits[id] = d.random.ExpFloat64() / float64(weights[id])
	}
	slices.SortStableFunc(ids, func(a, b graph.ID) int { return cmp.Compare(waits[a], waits[b]) })
	return ids
}
