package reason

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A restriction ties a class to having a value for a role: an instance of
// filler, or else exactly value.
type restriction struct {
	class         graph.Term
	role          role
	filler, value graph.Term
	axiom         axiom
}

// A definition is an axiom that equates its subject with a class expression.
type definition struct {
	axiom
	operands []graph.Term // the classes in the expression, or the individuals that it lists
}

func (e *extractor) readClasses() {
	for _, a := range e.axioms(vocab.SubClassOf, equivalentClass) {
		e.addSubclass(a, a.subject, a.object)
		if a.predicate == equivalentClass {
			e.addSubclass(a, a.object, a.subject)
		}
	}
	for _, a := range e.axioms(rdfsDomain, rdfsRange) {
		e.readTyping(a)
	}
	e.readRLClasses()
	definitions := e.definitions()
	asSub, asSuper := e.sides(definitions)
	for _, d := range definitions {
		switch d.predicate {
		case intersectionOf:
			e.readIntersection(d, asSub[d.subject])
		case unionOf, disjointUnionOf:
			e.readUnion(d, asSub[d.subject], asSuper[d.subject])
		case someValuesFrom, hasValue:
			e.readRestriction(d.axiom, asSub[d.subject])
		default:
			e.readRLDefinition(d, asSub[d.subject], asSuper[d.subject])
		}
	}
}

// derivable reports whether rules may give instances to a class. Where they may
// not and something is lost by that, it counts the axiom as unused.
func (e *extractor) derivable(a axiom, class graph.Term) bool {
	switch {
	case class.Kind() == graph.KindLiteral:
		e.unused.skip(a, malformed)
	case class == owlNothing && e.level >= RL:
		return true // and reported as a contradiction
	case isReserved(class):
		e.unused.skip(a, aboutBuiltIn)
	default:
		return !isTop(class) && !e.source.isDatatype(class)
	}
	return false
}

func (e *extractor) addSubclass(a axiom, sub, super graph.Term) {
	if sub == super || sub == owlNothing || !e.derivable(a, super) {
		return
	}
	if IsBuiltIn(sub) {
		e.unused.skip(a, aboutBuiltIn)
	} else if sub.Kind() != graph.KindLiteral {
		e.set.Subclasses = append(e.set.Subclasses, graph.Link{Sub: sub, Super: super})
	}
}

func (e *extractor) readTyping(a axiom) {
	if !e.derivable(a, a.object) {
		return
	}
	if r, ok := e.role(a, a.subject); ok {
		if a.predicate == rdfsRange {
			r = r.inverse()
		}
		e.addDomain(r, a.object)
	}
}

func (e *extractor) addDomain(r role, class graph.Term) {
	typings := &e.set.Domains
	if r.backwards {
		typings = &e.set.Ranges
	}
	*typings = append(*typings, rules.Typing{Property: r.property, Class: class})
}

func (e *extractor) definitions() []definition {
	var definitions []definition
	for _, a := range e.axioms(intersectionOf, unionOf, disjointUnionOf, someValuesFrom, hasValue,
		allValuesFrom, complementOf, oneOf, cardinality, maxCardinality, qualifiedCardinality, maxQualifiedCardinality) {
		operands, ok := []graph.Term{a.object}, true
		switch a.predicate {
		case intersectionOf, unionOf, disjointUnionOf, oneOf:
			operands, ok = e.source.list(a.object)
		case hasValue, cardinality, maxCardinality:
			operands = nil
		case qualifiedCardinality, maxQualifiedCardinality:
			operands = e.source.objects(a.subject, onClass)
		}
		switch literals := slices.ContainsFunc(operands, func(t graph.Term) bool { return t.Kind() == graph.KindLiteral }); {
		case literals && a.predicate == oneOf: // a datatype
		case !ok || literals:
			e.unused.skip(a, malformed)
		case IsBuiltIn(a.subject):
			e.unused.skip(a, aboutBuiltIn)
		case !e.source.isDatatype(a.subject):
			definitions = append(definitions, definition{a, operands})
		}
	}
	return definitions
}

// sides returns the class expressions that act as a subclass and those that act
// as a superclass. Only the first need rules that find their instances.
func (e *extractor) sides(definitions []definition) (asSub, asSuper map[graph.Term]bool) {
	var subs, supers, both []graph.Term
	operands := map[graph.Term][]graph.Term{}
	for _, d := range definitions {
		// A name, or a second definition, makes an equivalence.
		if _, again := operands[d.subject]; again || isNamed(d.subject) {
			both = append(both, d.subject)
		}
		switch d.predicate {
		case complementOf, qualifiedCardinality, maxQualifiedCardinality:
			// Rules ask for the instances of these operands.
			subs, operands[d.subject] = append(subs, d.operands...), append(operands[d.subject], "")
		default:
			operands[d.subject] = append(operands[d.subject], d.operands...)
		}
	}
	subs = append(subs, checkedClasses(e.set.RL)...)
	for _, a := range e.axioms(equivalentClass) {
		both = append(both, a.subject, a.object)
	}
	for _, a := range e.axioms(vocab.SubClassOf) {
		subs = append(subs, a.subject)
	}
	for _, a := range e.axioms(vocab.SubClassOf, rdfsDomain, rdfsRange) {
		supers = append(supers, a.object)
	}
	return reachable(operands, append(subs, both...)), reachable(operands, append(supers, both...))
}

// reachable returns the classes to which steps lead from any in pending, which it
// uses up.
func reachable[Class comparable](steps map[Class][]Class, pending []Class) map[Class]bool {
	reached := map[Class]bool{}
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !reached[t] {
			reached[t] = true
			pending = append(pending, steps[t]...)
		}
	}
	return reached
}

func (e *extractor) readIntersection(d definition, asSub bool) {
	for _, part := range d.operands {
		e.addSubclass(d.axiom, d.subject, part)
	}
	if !asSub {
		return
	}
	if parts := slices.DeleteFunc(slices.Clone(d.operands), isTop); len(parts) > 0 {
		e.addIntersection(parts, d.subject)
	} else {
		e.unused.skip(d.axiom, aboutBuiltIn)
	}
}

func (e *extractor) addIntersection(parts []graph.Term, class graph.Term) {
	slices.Sort(parts)
	switch parts = slices.Compact(parts); {
	case slices.Contains(parts, class):
	case len(parts) == 1:
		e.set.Subclasses = append(e.set.Subclasses, graph.Link{Sub: parts[0], Super: class})
	default:
		e.set.Intersections = append(e.set.Intersections, rules.Intersection{Parts: parts, Class: class})
	}
}

func (e *extractor) readUnion(d definition, asSub, asSuper bool) {
	if asSub {
		for _, member := range d.operands {
			e.addSubclass(d.axiom, member, d.subject)
		}
	}
	if d.predicate == disjointUnionOf && e.level >= RL {
		e.set.DisjointClasses = append(e.set.DisjointClasses, d.operands)
	}
	if len(d.operands) == 1 {
		e.addSubclass(d.axiom, d.subject, d.operands[0])
	} else if asSuper {
		e.unused.skip(d.axiom, asSuperclass)
	}
}

func (e *extractor) readRestriction(a axiom, asSub bool) {
	properties := e.source.objects(a.subject, onProperty)
	if len(properties) == 0 {
		e.unused.skip(a, malformed)
	}
	for _, property := range properties {
		role, ok := e.role(a, property)
		if !ok {
			continue
		}
		r := restriction{class: a.subject, role: role, filler: a.object, axiom: a}
		if a.predicate == hasValue {
			r.filler, r.value = "", a.object
			e.addValueRule(&e.set.ValueFacts, r)
		}
		e.promises = append(e.promises, r)
		if asSub {
			e.readTest(r)
		}
	}
}

func (e *extractor) readTest(r restriction) {
	switch {
	case isTop(r.filler):
		e.addDomain(r.role, r.class)
	case e.source.isDatatype(r.filler):
		e.unused.skip(r.axiom, ofDatatype)
	default:
		e.tests = append(e.tests, r)
		e.addTest(r)
	}
}

func (e *extractor) addTest(r restriction) {
	if r.value != "" {
		e.addValueRule(&e.set.ValueTests, r)
	} else if _, named := e.roles.name(r.role); !named && e.level >= RL {
		// What has a value in the filler is a value of the filler's instances, read backwards.
		e.set.Universals = append(e.set.Universals, rules.Universal{Class: r.filler, Role: r.role.inverse().public(), Filler: r.class})
	} else if property, ok := e.propertyOf(r); ok {
		e.set.Existentials = append(e.set.Existentials, rules.Existential{Property: property, Filler: r.filler, Class: r.class})
	}
}

func (e *extractor) addValueRule(list *[]rules.HasValue, r restriction) {
	if property, ok := e.propertyOf(r); ok {
		*list = append(*list, rules.HasValue{Property: property, Value: r.value, Class: r.class})
	}
}

// propertyOf names a restriction's role, since rules read forwards only.
func (e *extractor) propertyOf(r restriction) (graph.Term, bool) {
	property, ok := e.roles.name(r.role)
	if !ok {
		e.unused.skip(r.axiom, onUnnamedInverse)
	}
	return property, ok
}
