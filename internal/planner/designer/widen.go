package designer

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/schema/design"
)

// widen merges pairs of stars across queries, where one wider table is smaller than the two
// and as quick, and then spends what that has saved.
func (s *search) widen(best *candidate, bundles []*bundle) *candidate {
	c := best
	for i := 0; i < len(c.tables) && s.mayImprove(); i++ {
		s.report("merging tables", i, len(c.tables))
		for j := i + 1; j < len(c.tables); j++ {
			a, b := c.tables[i], c.tables[j]
			wide := s.widened(a, b, c.base)
			if wide == nil || wide.bytes >= a.bytes+b.bytes {
				continue
			}
			// The two must be no better a buy than the worst that was taken.
			const sameTime = 0.002
			if next := s.changed(c, append(without(c.tables, a, b), wide), nil); next.bytes < c.bytes && next.score < c.score+sameTime {
				c, i = next, i-1
				break
			}
		}
	}
	if c == best {
		return best
	}
	c, _ = s.grow(c, bundles, s.room)
	return c
}

// widened returns the table of the edges that two stars share, with each other edge as an
// optional one, or nil.
func (s *search) widened(a, b *table, base *base) *table {
	if !isStar(a.spec) || !isStar(b.spec) {
		return nil
	}
	names, taken := map[string]string{"": "", b.spec.Edges[0].Subject: a.spec.Edges[0].Subject}, map[string]string{}
	for _, name := range a.pattern.names {
		taken[name] = name
	}
	spec, edges := design.JoinTable{Name: a.spec.Name}, slices.Concat(a.spec.Edges, slices.Concat(a.spec.Optionals...))
	required := map[int]bool{}
	for i, e := range slices.Concat(b.spec.Edges, slices.Concat(b.spec.Optionals...)) {
		j := slices.IndexFunc(edges, func(other design.Edge) bool {
			return label(other) == label(e) && (other.Object == "") == (e.Object == "")
		})
		if j >= 0 {
			names[e.Object], required[j] = edges[j].Object, i < len(b.spec.Edges) && j < len(a.spec.Edges)
			continue
		}
		if e.Object != "" {
			names[e.Object] = distinctName(e.Object, taken)
			taken[names[e.Object]] = names[e.Object]
		}
		e.Subject, e.Object = names[e.Subject], names[e.Object]
		edges = append(edges, e)
	}
	for j, e := range edges {
		if required[j] {
			spec.Edges = append(spec.Edges, e)
			continue
		}
		if e.Object == "" { // only a column can say that an optional class is there
			e.Object = distinctName("class", taken)
			taken[e.Object] = e.Object
		}
		spec.Optionals = append(spec.Optionals, []design.Edge{e})
	}
	if len(spec.Edges) == 0 {
		return nil
	}
	p, renamed := s.patternOf(spec, base)
	maps.DeleteFunc(names, func(name, _ string) bool { return name == "" })
	return s.tableOf(p, a.furnishing().and(b.furnishing().renamed(names)).renamed(renamed))
}

// isStar reports whether each edge is a different property or class of one subject.
func isStar(t design.JoinTable) bool {
	seen := map[string]bool{t.Edges[0].Subject: true}
	for _, e := range slices.Concat(t.Edges, slices.Concat(t.Optionals...)) {
		if e.Subject != t.Edges[0].Subject || e.Predicate != "" || e.Repeat != "" || seen[label(e)] || e.Object != "" && seen[e.Object] {
			return false
		}
		seen[label(e)], seen[e.Object] = true, true
	}
	return true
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
