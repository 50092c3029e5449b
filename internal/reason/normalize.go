package reason

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// normalize sorts rules, and drops duplicates and those that lead to no triple.
func normalize(set rules.Set) rules.Set {
	matters := classesThatMatter(set)
	linkKey := func(r graph.Link) []graph.Term { return []graph.Term{r.Super, r.Sub} }
	typingKey := func(r rules.Typing) []graph.Term { return []graph.Term{r.Class, r.Property} }
	valueKey := func(r rules.HasValue) []graph.Term { return []graph.Term{r.Class, r.Property, r.Value} }
	return rules.Set{
		RL:            set.RL,
		Subclasses:    tidy(set.Subclasses, matters, linkKey),
		Subproperties: tidy(set.Subproperties, matters, linkKey),
		Inverses:      tidy(set.Inverses, matters, linkKey),
		Transitive:    tidy(set.Transitive, matters, func(p graph.Term) []graph.Term { return []graph.Term{p} }),
		Domains:       tidy(set.Domains, matters, typingKey),
		Ranges:        tidy(set.Ranges, matters, typingKey),
		ValueTests:    tidy(set.ValueTests, matters, valueKey),
		ValueFacts:    tidy(set.ValueFacts, matters, valueKey),
		Intersections: tidy(set.Intersections, matters, func(r rules.Intersection) []graph.Term {
			return append([]graph.Term{r.Class}, r.Parts...)
		}),
		Existentials: tidy(set.Existentials, matters, func(r rules.Existential) []graph.Term {
			return []graph.Term{r.Class, r.Property, r.Filler}
		}),
	}
}

// classesThatMatter returns the classes whose instances may give rise to a
// triple through some rule.
func classesThatMatter(set rules.Set) map[graph.Term]bool {
	premises := map[graph.Term][]graph.Term{}
	for _, r := range set.Subclasses {
		premises[r.Super] = append(premises[r.Super], r.Sub)
	}
	for _, r := range set.Intersections {
		premises[r.Class] = append(premises[r.Class], r.Parts...)
	}
	for _, r := range set.Existentials {
		premises[r.Class] = append(premises[r.Class], r.Filler)
	}
	visible := checkedClasses(set.RL)
	for _, r := range set.Universals {
		visible = append(visible, r.Class)
	}
	for class := range premises {
		if isNamed(class) {
			visible = append(visible, class)
		}
	}
	for _, r := range set.ValueFacts {
		visible = append(visible, r.Class)
	}
	return reachable(premises, visible)
}

// tidy orders rules by a key that starts with what the rule concludes.
func tidy[Rule any](list []Rule, matters map[graph.Term]bool, key func(Rule) []graph.Term) []Rule {
	type keyed struct {
		key  []graph.Term
		rule Rule
	}
	var kept []keyed
	for _, rule := range list {
		if k := key(rule); isNamed(k[0]) || matters[k[0]] {
			kept = append(kept, keyed{k, rule})
		}
	}
	slices.SortFunc(kept, func(a, b keyed) int { return slices.Compare(a.key, b.key) })
	var sorted []Rule
	for _, k := range slices.CompactFunc(kept, func(a, b keyed) bool { return slices.Equal(a.key, b.key) }) {
		sorted = append(sorted, k.rule)
	}
	return sorted
}
