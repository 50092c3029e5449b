package designer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/schema/design"
)

// widen merges tables, and then spends what that has saved.
func (s *search) widen(best *candidate, bundles []*bundle) *candidate {
	s.report("merging tables", 0, 1)
	c := s.withMerges(best)
	if c != best {
		c, _ = s.grow(c, bundles, s.room)
	}
	return c
}

// withMerges merges pairs of tables across queries, where one wider table is smaller than the
// two and as quick.
func (s *search) withMerges(c *candidate) *candidate {
	// A wider table is harder to read and to keep in step, so it must save a share of the room.
	const leastShare = 200
	worthSaving := s.room / leastShare
	for i := 0; i < len(c.tables) && s.mayImprove(); i++ {
		for j := i + 1; j < len(c.tables); j++ {
			a, b := c.tables[i], c.tables[j]
			if min(a.bytes, b.bytes) < worthSaving {
				continue
			}
			wide := s.widened(a, b, c.base)
			if wide == nil || wide.bytes+worthSaving > a.bytes+b.bytes {
				continue
			}
			if next := s.changed(c, append(without(c.tables, a, b), wide), nil); next.bytes < c.bytes && next.score < c.score+sameScore {
				c, i = next, i-1
				break
			}
		}
	}
	return c
}

// widened returns the table of the edges that two require alike, with the rest of each as
// optional groups, or nil if there is none.
func (s *search) widened(a, b *table, base *base) *table {
	edges, names := slices.Concat(a.spec.Edges, slices.Concat(a.spec.Optionals...)), map[string]string{"": ""}
	required, paired := map[int]bool{}, map[int]bool{}
	var rest []design.Edge
	for i, e := range slices.Concat(b.spec.Edges, slices.Concat(b.spec.Optionals...)) {
		j := -1
		for k, other := range edges {
			if j < 0 && !paired[k] && unify(e, other, names) {
				j = k
			}
		}
		if paired[j], required[j] = true, i < len(b.spec.Edges) && j < len(a.spec.Edges); j < 0 {
			rest = append(rest, e)
		}
	}
	taken := slices.Clone(a.pattern.names)
	fresh := func(stem string) string {
		taken = append(taken, distinctName(stem, taken))
		return taken[len(taken)-1]
	}
	for _, e := range rest {
		for _, name := range variablesOf(e) {
			if _, known := names[name]; !known {
				names[name] = fresh(name)
			}
		}
		e.Subject, e.Predicate, e.Object = names[e.Subject], names[e.Predicate], names[e.Object]
		edges = append(edges, e)
	}
	spec, rest := design.JoinTable{Name: a.spec.Name}, nil
	for j, e := range edges {
		if required[j] {
			spec.Edges = append(spec.Edges, e)
		} else {
			rest = append(rest, e)
		}
	}
	for i, e := range rest { // only a column of its own can say that an optional edge is there
		if e.Object == "" || hasVariable(spec.Edges, e.Subject) && hasVariable(spec.Edges, e.Object) {
			rest[i].Object = fresh(cmp.Or(e.Object, "class"))
		}
	}
	// Rows are all but the same only if much is shared.
	if spec.Optionals = groupsOf(rest, spec.Edges); 2*len(spec.Edges) < min(len(a.spec.Edges), len(b.spec.Edges)) {
		return nil
	}
	p, renamed := s.patternOf(spec, base, 2*max(a.Rows, b.Rows))
	return s.tableOf(p, a.furnishing().and(b.furnishing().renamed(names)).renamed(renamed))
}

// unify extends a one-to-one renaming so that it turns an edge into another, if it can.
func unify(e, other design.Edge, names map[string]string) bool {
	if label(e) != label(other) {
		return false
	}
	extended := maps.Clone(names)
	for i, name := range variablesOf(e) {
		wanted := variablesOf(other)[i]
		if known, ok := extended[name]; ok && known != wanted || !ok && slices.Contains(slices.Collect(maps.Values(extended)), wanted) {
			return false
		}
		extended[name] = wanted
	}
	maps.Copy(names, extended)
	return true
}

func hasVariable(edges []design.Edge, name string) bool {
	return slices.ContainsFunc(edges, func(e design.Edge) bool { return slices.Contains(variablesOf(e), name) })
}

// groupsOf divides edges into those that variables connect which no required edge has.
func groupsOf(edges, required []design.Edge) (groups [][]design.Edge) {
	for _, e := range edges {
		merged := []design.Edge{e}
		groups = slices.DeleteFunc(groups, func(group []design.Edge) bool {
			linked := slices.ContainsFunc(variablesOf(e), func(name string) bool { return name != "" && !hasVariable(required, name) && hasVariable(group, name) })
			if linked {
				merged = slices.Concat(group, merged)
			}
			return linked
		})
		groups = append(groups, merged)
	}
	return groups
}

func (f furnishing) renamed(names map[string]string) (other furnishing) {
	for _, name := range f.spelled {
		other.spelled = append(other.spelled, names[name])
	}
	for _, name := range f.valued {
		other.valued = append(other.valued, names[name])
	}
	for _, index := range f.indexes {
		index.Keys = slices.Clone(index.Keys)
		for i := range index.Keys {
			index.Keys[i].Column = names[index.Keys[i].Column]
		}
		other.indexes = append(other.indexes, index)
	}
	return other
}
