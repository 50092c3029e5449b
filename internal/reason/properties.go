package reason

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A role is a property, read forwards or backwards.
type role struct {
	property  graph.Term
	backwards bool
}

func (r role) inverse() role { return role{r.property, !r.backwards} }

// A roleOrder holds the roles directly above each property.
type roleOrder map[graph.Term][]role

func newRoleOrder(set rules.Set) roleOrder {
	order := roleOrder{}
	for _, link := range set.Subproperties {
		order[link.Sub] = append(order[link.Sub], role{link.Super, false})
	}
	for _, link := range set.Inverses {
		order[link.Sub] = append(order[link.Sub], role{link.Super, true})
	}
	return order
}

// above returns a role and then all that it implies. A literal is never a
// subject, so nothing follows for it by way of an inverse.
func (o roleOrder) above(from role, toLiteral bool) []role {
	reached, seen := []role{from}, map[role]bool{from: true}
	for i := 0; i < len(reached); i++ {
		for _, step := range o[reached[i].property] {
			next := role{step.property, step.backwards != reached[i].backwards}
			if !seen[next] && (!toLiteral || !step.backwards) {
				seen[next] = true
				reached = append(reached, next)
			}
		}
	}
	return reached
}

// name returns a property that says the same as a role, if there is one.
func (o roleOrder) name(r role) (graph.Term, bool) {
	for _, other := range o.above(r, false) {
		if !other.backwards && slices.Contains(o.above(other, false), r) {
			return other.property, true
		}
	}
	return "", false
}

func (e *extractor) readProperties() {
	e.resolveInverses()
	for _, a := range e.axioms(vocab.SubPropertyOf, equivalentProperty, inverseOf) {
		e.readPropertyLink(a)
	}
	for _, a := range e.axioms(symmetricProperty) {
		if r, ok := e.role(a, a.subject); ok {
			e.addSubrole(r, r.inverse())
		}
	}
	for _, a := range e.axioms(transitiveProperty) {
		if r, ok := e.role(a, a.subject); ok {
			e.set.Transitive = append(e.set.Transitive, r.property)
		}
	}
	e.roles = newRoleOrder(e.set)
	e.shortenDoubleInverses()
}

// shortenDoubleInverses states the subproperties that two inverses make, which
// the hierarchy should show and which hold for literals too.
func (e *extractor) shortenDoubleInverses() {
	for _, property := range slices.Sorted(maps.Keys(e.roles)) {
		sub := role{property: property}
		all, direct := e.roles.above(sub, false), e.roles.above(sub, true)
		if len(all) == len(direct) {
			continue
		}
		for _, super := range all {
			if !super.backwards && !slices.Contains(direct, super) {
				e.addSubrole(sub, super)
				e.roles[property] = append(e.roles[property], super)
				direct = e.roles.above(sub, true)
			}
		}
	}
}

// resolveInverses finds the role of each blank node that is the inverse of a
// named property.
func (e *extractor) resolveInverses() {
	e.inverses = map[graph.Term]role{}
	for _, a := range e.axioms(inverseOf) {
		for _, pair := range [...][2]graph.Term{{a.subject, a.object}, {a.object, a.subject}} {
			if _, known := e.inverses[pair[0]]; !known && pair[0].Kind() == graph.KindBlank && isNamed(pair[1]) {
				e.inverses[pair[0]] = role{pair[1], true}
			}
		}
	}
}

// role returns the role for which a term of an axiom stands. If there is none,
// it counts the axiom as unused.
func (e *extractor) role(a axiom, t graph.Term) (role, bool) {
	r, anonymous := e.inverses[t]
	if !anonymous {
		r = role{property: t}
	}
	switch {
	case r.property.Kind() == graph.KindLiteral:
		e.unused.skip(a, malformed)
	case r.property.Kind() == graph.KindBlank:
		e.unused.skip(a, onUnnamedProperty)
	case IsBuiltIn(r.property) && !slices.Contains(plainProperties, r.property) && (e.level < RL || r.property != vocab.SameAs):
		e.unused.skip(a, aboutBuiltIn)
	default:
		return r, true
	}
	return role{}, false
}

func (e *extractor) readPropertyLink(a axiom) {
	if a.predicate == vocab.SubPropertyOf && (a.subject == a.object || slices.Contains(topProperties, a.object)) {
		return // true of any property
	}
	sub, subOK := e.role(a, a.subject)
	super, superOK := e.role(a, a.object)
	if !subOK || !superOK {
		return
	}
	if a.predicate == inverseOf {
		super = super.inverse()
	}
	e.addSubrole(sub, super)
	if a.predicate != vocab.SubPropertyOf {
		e.addSubrole(super, sub)
	}
}

func (e *extractor) addSubrole(sub, super role) {
	link := graph.Link{Sub: sub.property, Super: super.property}
	if sub.backwards != super.backwards {
		e.set.Inverses = append(e.set.Inverses, link)
	} else if sub != super {
		e.set.Subproperties = append(e.set.Subproperties, link)
	}
}
