package designer

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/schema/design"
)

// canonical returns a key that tables share only if their edges differ by no more than order
// and names, and the names in the order in which the key numbers them. Edges are sorted by
// colour refinement, so a highly symmetric pattern may get two keys, which only costs time.
func canonical(t design.JoinTable) (key string, names []string) {
	const rounds = 3
	type coloured struct {
		design.Edge
		group  int // 0 for the required edges
		colour uint64
	}
	var edges []coloured
	for group, members := range slices.Concat([][]design.Edge{t.Edges}, t.Optionals) {
		for _, e := range members {
			edges = append(edges, coloured{Edge: e, group: group})
		}
	}
	colours := map[string]uint64{}
	for range rounds {
		next := map[string]uint64{}
		for i, e := range edges {
			edges[i].colour = hashOf(fmt.Sprint(e.group > 0, label(e.Edge), colours[e.Subject], colours[e.Predicate], colours[e.Object]))
			for position, name := range variablesOf(e.Edge) {
				next[name] += hashOf(fmt.Sprint(position, edges[i].colour))
			}
		}
		delete(next, "")
		colours = next
	}
	groups := map[int]uint64{}
	for _, e := range edges {
		groups[e.group] += e.colour * uint64(min(1, e.group))
	}
	slices.SortStableFunc(edges, func(a, b coloured) int {
		return cmp.Or(cmp.Compare(groups[a.group], groups[b.group]), cmp.Compare(a.group, b.group), cmp.Compare(a.colour, b.colour))
	})
	var text strings.Builder
	for i, e := range edges {
		if i > 0 && e.group != edges[i-1].group {
			text.WriteString("optional ")
		}
		for _, name := range variablesOf(e.Edge) {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
			fmt.Fprint(&text, slices.Index(names, name), " ")
		}
		text.WriteString(label(e.Edge))
	}
	return text.String(), names
}

func variablesOf(e design.Edge) []string { return []string{e.Subject, e.Predicate, e.Object} }

// label is all of an edge but its variables.
func label(e design.Edge) string { return fmt.Sprint(e.Properties, e.Repeat, e.Classes) }

func hashOf(text string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // it never fails
	return hash.Sum64()
}
