package reason

import (
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// This file reads the axioms that only the level RL uses.

func (r role) public() rules.Role { return rules.Role{Property: r.property, Backwards: r.backwards} }

// members returns the list at a cell, or counts the axiom as malformed.
func (e *extractor) members(a axiom, cell graph.Term) []graph.Term {
	members, ok := e.source.list(cell)
	if !ok || len(members) == 0 {
		e.unused.skip(a, malformed)
	}
	return members
}

// listed returns the members of a group such as an owl:AllDifferent.
func (e *extractor) listed(a axiom) []graph.Term {
	cells := slices.Concat(e.source.objects(a.subject, owlMembers), e.source.objects(a.subject, distinctMembers))
	if len(cells) != 1 {
		e.unused.skip(a, malformed)
		return nil
	}
	return e.members(a, cells[0])
}

// rolesOf returns the roles for which terms stand, or nil unless each stands for one.
func (e *extractor) rolesOf(a axiom, terms ...graph.Term) (roles []rules.Role) {
	for _, t := range terms {
		r, ok := e.role(a, t)
		if !ok {
			return nil
		}
		roles = append(roles, r.public())
	}
	return roles
}

func (e *extractor) readRLProperties() {
	set := &e.set.RL
	set.Equality = e.level >= RL
	for _, a := range e.axioms(propertyChainAxiom) {
		if roles := e.rolesOf(a, append(e.members(a, a.object), a.subject)...); len(roles) > 1 {
			set.Chains = append(set.Chains, rules.Chain{Steps: roles[:len(roles)-1], Super: roles[len(roles)-1]})
		}
	}
	for _, a := range e.axioms(vocab.FunctionalProperty, inverseFunctionalProperty, irreflexiveProperty, asymmetricProperty) {
		switch r, ok := e.role(a, a.subject); {
		case !ok:
		case a.object == vocab.FunctionalProperty:
			set.Bounds = append(set.Bounds, rules.Bound{Role: r.public()})
		case a.object == inverseFunctionalProperty:
			set.Bounds = append(set.Bounds, rules.Bound{Role: r.inverse().public()})
		case a.object == irreflexiveProperty:
			set.Irreflexive = append(set.Irreflexive, r.property)
		default:
			set.DisjointRoles = append(set.DisjointRoles, []rules.Role{r.public(), r.inverse().public()})
		}
	}
	for _, a := range e.axioms(propertyDisjointWith) {
		set.DisjointRoles = append(set.DisjointRoles, e.rolesOf(a, a.subject, a.object))
	}
	for _, a := range e.axioms(allDisjointProperties) {
		set.DisjointRoles = append(set.DisjointRoles, e.rolesOf(a, e.listed(a)...))
	}
	for _, a := range e.axioms(allDifferent) {
		set.Different = append(set.Different, e.listed(a))
	}
	for _, a := range e.axioms(negativeAssertion) {
		e.readDenial(a)
	}
}

func (e *extractor) readDenial(a axiom) {
	part := func(predicate graph.Term) []graph.Term { return e.source.objects(a.subject, predicate) }
	subjects, properties, values := part(sourceIndividual), part(assertionProperty), append(part(targetIndividual), part(targetValue)...)
	if len(subjects) != 1 || len(properties) != 1 || len(values) != 1 {
		e.unused.skip(a, malformed)
	} else if r, ok := e.role(a, properties[0]); ok {
		e.set.Denials = append(e.set.Denials, rules.Denial{Subject: subjects[0], Role: r.public(), Value: values[0]})
	}
}

// anyIfTop returns the empty term for a class that everything is an instance of.
func anyIfTop(class graph.Term) graph.Term {
	if isTop(class) {
		return ""
	}
	return class
}

func (e *extractor) readRLClasses() {
	set := &e.set.RL
	for _, a := range e.axioms(hasKey) {
		if roles := e.rolesOf(a, e.members(a, a.object)...); roles != nil {
			set.Keys = append(set.Keys, rules.Key{Class: anyIfTop(a.subject), Roles: roles})
		}
	}
	for _, a := range e.axioms(disjointWith) {
		set.DisjointClasses = append(set.DisjointClasses, []graph.Term{a.subject, a.object})
	}
	for _, a := range e.axioms(allDisjointClasses) {
		set.DisjointClasses = append(set.DisjointClasses, e.listed(a))
	}
}

// readRLDefinition reads a class expression of a kind that RL adds.
func (e *extractor) readRLDefinition(d definition, asSub, asSuper bool) {
	switch d.predicate {
	case oneOf:
		for _, individual := range d.operands {
			e.set.Members = append(e.set.Members, rules.Member{Individual: individual, Class: d.subject})
		}
		if asSuper {
			e.unused.skip(d.axiom, asSuperclass)
		}
		return
	case complementOf:
		e.set.DisjointClasses = append(e.set.DisjointClasses, []graph.Term{d.subject, d.object})
	default:
		properties := e.source.objects(d.subject, onProperty)
		if len(properties) == 0 {
			e.unused.skip(d.axiom, malformed)
		}
		for _, property := range properties {
			if r, ok := e.role(d.axiom, property); ok && d.predicate == allValuesFrom {
				e.readUniversal(restriction{class: d.subject, role: r, filler: d.object, axiom: d.axiom}, asSub)
			} else if ok {
				e.readBound(d, r)
			}
		}
	}
	if asSub {
		e.unused.skip(d.axiom, asSubclass)
	}
}

func (e *extractor) readUniversal(r restriction, asSub bool) {
	if e.derivable(r.axiom, r.filler) {
		e.set.Universals = append(e.set.Universals, rules.Universal{Class: r.class, Role: r.role.public(), Filler: r.filler})
	}
	if e.universals = append(e.universals, r); asSub {
		e.universalTests = append(e.universalTests, r)
	}
}

// orderUniversals puts "only F" below "only G" where F is below G, and G's role
// below F's. That is the one way in which RL finds an instance of such a class.
func (e *extractor) orderUniversals() {
	for known := -1; len(e.universalTests) > 0 && known < len(e.set.Subclasses); {
		known = len(e.set.Subclasses)
		logic := newClassLogic(e.set.Subclasses, e.set.Intersections)
		for _, sub := range e.universals {
			fillers, classes := logic.closure(nil, logic.number(sub.filler)), logic.closure(nil, logic.number(sub.class))
			for _, super := range e.universalTests {
				if holds(fillers, logic.number(super.filler)) && !holds(classes, logic.number(super.class)) &&
					slices.Contains(e.roles.above(super.role, false), sub.role) {
					e.set.Subclasses = append(e.set.Subclasses, graph.Link{Sub: sub.class, Super: super.class})
				}
			}
		}
	}
}

// smallBound returns the number in a cardinality axiom if it is 0 or 1.
func smallBound(a axiom) (most int, ok bool) {
	most, err := strconv.Atoi(strings.TrimSpace(a.object.Value()))
	return most, err == nil && a.object.Kind() == graph.KindLiteral && (most == 0 || most == 1)
}

func (e *extractor) readBound(d definition, r role) {
	most, ok := smallBound(d.axiom)
	bound := rules.Bound{Class: d.subject, Role: r.public(), None: most == 0}
	qualified := d.predicate == maxQualifiedCardinality || d.predicate == qualifiedCardinality
	switch {
	case !ok:
		e.unused.skip(d.axiom, aboveOne)
		return
	case qualified && len(d.operands) != 1:
		e.unused.skip(d.axiom, withoutClass)
		return
	case qualified:
		bound.Filler = anyIfTop(d.operands[0])
	}
	e.set.Bounds = append(e.set.Bounds, bound)
	if most == 1 && (d.predicate == cardinality || d.predicate == qualifiedCardinality) {
		e.unused.skip(d.axiom, asMinimum)
	}
}

// helpedByRL returns the constructs that a lower level lacks and RL would use.
func (s *source) helpedByRL() (constructs []string) {
	for construct, u := range s.usages {
		if u.level == RL && (!slices.Contains(cardinalities, construct) || slices.ContainsFunc(u.axioms, func(a axiom) bool { _, ok := smallBound(a); return ok })) {
			constructs = append(constructs, abbreviate(construct))
		}
	}
	slices.Sort(constructs)
	return constructs
}
