package goal

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// A role is a property read forwards or backwards.
type role struct {
	property graph.ID
	inverted bool
	// guarded leaves out the triples whose object is a literal: on the way to the
	// role it would have been a subject.
	guarded bool
}

// The three ways in which a stored triple can give a triple of another property.
var directions = []role{{}, {guarded: true}, {inverted: true, guarded: true}}

func (r role) direction() role { return role{inverted: r.inverted, guarded: r.guarded} }

// orient returns the ends of a role as the subject and object of its property.
func (r role) orient(from, to Arg) (subject, object Arg) {
	if r.inverted {
		return to, from
	}
	return from, to
}

// rolesBelow returns a role and those whose pairs are pairs of it too.
func (p *Program) rolesBelow(top role) []role {
	roles := []role{top}
	add := func(r role) {
		if !slices.Contains(roles, r) {
			roles = append(roles, r)
		}
	}
	for i := 0; i < len(roles); i++ {
		r := roles[i]
		for _, sub := range p.subproperties[r.property] {
			add(role{sub, r.inverted, r.guarded})
		}
		for _, inverse := range p.inverses[r.property] {
			add(role{inverse, !r.inverted, true})
		}
	}
	all := slices.Clone(roles)
	return slices.DeleteFunc(roles, func(r role) bool {
		return r.guarded && slices.Contains(all, role{r.property, r.inverted, false})
	})
}

// property returns the goals of the triples of a property other than rdf:type.
func (b *Builder) property(property graph.ID, s, o Arg, within *frame) Conjunction {
	closures, roles := b.closures(property, s, o, within)
	return distinct(append(b.edges(roles, s, o, within), closures...), s, o)
}

// closures returns an option for each transitive role below a property, and the
// roles that those options do not cover.
func (b *Builder) closures(property graph.ID, s, o Arg, within *frame) (options []Conjunction, rest []role) {
	rest = b.rolesBelow(role{property: property})
	for {
		i := slices.IndexFunc(rest, func(r role) bool { return slices.Contains(b.transitive, r.property) })
		if i < 0 {
			return options, rest
		}
		r := rest[i]
		steps := b.rolesBelow(role{property: r.property})
		from, to := r.orient(s, o)
		closure := &Closure{From: from, To: to, Many: true, step: func(from, to Arg) Conjunction {
			return Conjunction{&Choice{Out: varsOf(from, to), Options: b.edges(steps, from, to, within)}}
		}}
		options = append(options, b.guard(r, to, closure))
		covered := b.rolesBelow(r)
		rest = slices.DeleteFunc(rest, func(other role) bool { return slices.Contains(covered, other) })
	}
}

// edges returns options that give the pairs of some roles, transitivity aside.
func (b *Builder) edges(roles []role, s, o Arg, within *frame) []Conjunction {
	var options []Conjunction
	for _, direction := range directions {
		var properties []graph.ID
		for _, r := range roles {
			if r.direction() == direction && b.mayHave(r.property) {
				properties = append(properties, r.property)
			}
		}
		if len(properties) > 0 {
			options = append(options, b.stored(direction, s, Arg{IDs: ids(properties)}, o))
		}
	}
	return append(options, b.factOptions(roles, s, o, within)...)
}

// stored returns the goals that read stored triples in a direction.
func (b *Builder) stored(direction role, from, p, to Arg) Conjunction {
	s, o := direction.orient(from, to)
	return b.guard(direction, o, &Match{S: s, P: p, O: o})
}

func (b *Builder) guard(r role, object Arg, goal Goal) Conjunction {
	if !r.guarded {
		return Conjunction{goal}
	}
	return append(Conjunction{goal}, b.resource(object)...)
}

func (b *Builder) factOptions(roles []role, from, to Arg, within *frame) []Conjunction {
	var options []Conjunction
	for _, r := range roles {
		for _, f := range b.factsOf(r) {
			s, o := r.orient(from, to)
			options = append(options, b.fact(f, s, o, within))
		}
	}
	return options
}

func (b *Builder) fact(f *fact, s, o Arg, within *frame) Conjunction {
	if !o.Admits(f.value) {
		return never()
	}
	return slices.Concat(is(o, f.value), b.unfold(f.axiom, f.class, s, within, func(within *frame) Conjunction {
		within.gives = f
		return b.class(f.class, s, allSets(), within)
	}))
}

// anyProperty returns the goals of the triples whose property p admits.
func (b *Builder) anyProperty(s, p, o Arg) Conjunction {
	options := []Conjunction{{&Match{S: s, P: p, O: o}}}
	pairs := map[role][][]graph.ID{}
	for _, property := range b.implied {
		closures, roles := b.closures(property, s, o, nil)
		for _, option := range append(closures, b.factOptions(roles, s, o, nil)...) {
			options = append(options, slices.Concat(option, is(p, property)))
		}
		for _, r := range roles {
			if r != (role{property: property}) && b.mayHave(r.property) {
				pairs[r.direction()] = append(pairs[r.direction()], []graph.ID{r.property, property})
			}
		}
	}
	for _, direction := range directions {
		stated, table := b.mapping(pairs[direction], p)
		options = append(options, slices.Concat(b.stored(direction, s, stated, o), table))
	}
	return distinct(options, s, p, o)
}
