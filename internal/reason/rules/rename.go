package rules

import "github.com/layoutbench/layoutbench/graph"

// Renamed returns the rules with each term replaced.
func (s Set) Renamed(name func(graph.Term) graph.Term) Set {
	names := func(terms []graph.Term) []graph.Term { return each(terms, name) }
	link := func(r graph.Link) graph.Link { return graph.Link{Sub: name(r.Sub), Super: name(r.Super)} }
	typing := func(r Typing) Typing { return Typing{name(r.Property), name(r.Class)} }
	value := func(r HasValue) HasValue { return HasValue{name(r.Property), name(r.Value), name(r.Class)} }
	role := func(r Role) Role { return Role{name(r.Property), r.Backwards} }
	roles := func(list []Role) []Role { return each(list, role) }
	return Set{
		Subclasses: each(s.Subclasses, link), Subproperties: each(s.Subproperties, link), Inverses: each(s.Inverses, link),
		Transitive: names(s.Transitive), Domains: each(s.Domains, typing), Ranges: each(s.Ranges, typing),
		Intersections: each(s.Intersections, func(r Intersection) Intersection { return Intersection{names(r.Parts), name(r.Class)} }),
		Existentials:  each(s.Existentials, func(r Existential) Existential { return Existential{name(r.Property), name(r.Filler), name(r.Class)} }),
		ValueTests:    each(s.ValueTests, value), ValueFacts: each(s.ValueFacts, value),
		RL: RL{
			Equality:   s.Equality,
			Chains:     each(s.Chains, func(r Chain) Chain { return Chain{roles(r.Steps), role(r.Super)} }),
			Universals: each(s.Universals, func(r Universal) Universal { return Universal{name(r.Class), role(r.Role), name(r.Filler)} }),
			Members:    each(s.Members, func(r Member) Member { return Member{name(r.Individual), name(r.Class)} }),
			Bounds:     each(s.Bounds, func(r Bound) Bound { return Bound{name(r.Class), role(r.Role), name(r.Filler), r.None} }),
			Keys:       each(s.Keys, func(r Key) Key { return Key{name(r.Class), roles(r.Roles)} }),

			DisjointClasses: each(s.DisjointClasses, names), DisjointRoles: each(s.DisjointRoles, roles),
			Irreflexive: names(s.Irreflexive), Different: each(s.Different, names),
			Denials: each(s.Denials, func(r Denial) Denial { return Denial{name(r.Subject), role(r.Role), name(r.Value)} }),
		},
	}
}

func each[T any](list []T, change func(T) T) (changed []T) {
	for _, item := range list {
		changed = append(changed, change(item))
	}
	return changed
}
