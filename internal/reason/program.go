package reason

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A property holds the rules that a triple with one predicate sets off.
type property struct {
	id graph.ID
	// ofResource and ofLiteral are what such a triple implies, itself first, by
	// the kind of its object.
	ofResource, ofLiteral []implied
	domains, ranges       []class
	valueTests            map[graph.ID][]class
	existentials          map[class][]class // by filler
	met                   map[setID][]class // what existentials give for a value's classes
	steps                 *stepGraph        // nil unless transitive
	relation              *relation         // nil unless a rule joins its triples
}

type implied struct {
	*property
	backwards bool
}

type valueFact struct {
	property *property
	value    graph.ID
}

type member struct {
	individual graph.ID
	class      class
}

// A program is a rule set in the ids of one dictionary.
type program struct {
	given      *graph.Dictionary
	terms      *graph.Dictionary // given, or a copy of it with the terms that it lacks
	logic      *classLogic
	properties map[graph.ID]*property
	transitive []*property
	valueFacts map[class][]valueFact
	universals map[class][]universal
	members    []member
	classOf    map[graph.ID]class
	classIDs   []graph.ID // by class; 0 for an anonymous one
	typeID     graph.ID
}

func compile(set rules.Set, terms *graph.Dictionary) *program {
	p := &program{
		given: terms, terms: terms, logic: newClassLogic(set.Subclasses, set.Intersections),
		properties: map[graph.ID]*property{}, valueFacts: map[class][]valueFact{}, classOf: map[graph.ID]class{},
	}
	p.compileClassRules(set)
	p.compileJoins(set.RL)
	for _, r := range set.Members {
		p.members = append(p.members, member{p.id(r.Individual), p.logic.number(r.Class)})
	}
	for _, term := range checkedClasses(set.RL) {
		if term != "" {
			p.logic.number(term)
		}
	}
	if set.Equality && terms.Lookup(owlNothing) != 0 {
		p.logic.number(owlNothing)
	}
	for _, term := range set.Transitive {
		if transitive := p.property(term); transitive.steps == nil {
			transitive.steps = new(stepGraph)
			p.transitive = append(p.transitive, transitive)
		}
	}
	p.compileRoles(set)
	p.identifyClasses()
	return p
}

func (p *program) compileClassRules(set rules.Set) {
	number := p.logic.number
	for _, r := range set.Domains {
		property := p.property(r.Property)
		property.domains = append(property.domains, number(r.Class))
	}
	for _, r := range set.Ranges {
		property := p.property(r.Property)
		property.ranges = append(property.ranges, number(r.Class))
	}
	for _, r := range set.Existentials {
		property := p.property(r.Property)
		file(&property.existentials, number(r.Filler), number(r.Class))
		property.met = map[setID][]class{}
	}
	for _, r := range set.ValueTests {
		file(&p.property(r.Property).valueTests, p.id(r.Value), number(r.Class))
	}
	for _, r := range set.ValueFacts {
		file(&p.valueFacts, number(r.Class), valueFact{p.property(r.Property), p.id(r.Value)})
	}
}

// file appends to a list in a map that may be nil.
func file[Key comparable, Value any](lists *map[Key][]Value, key Key, value Value) {
	if *lists == nil {
		*lists = map[Key][]Value{}
	}
	(*lists)[key] = append((*lists)[key], value)
}

func (p *program) compileRoles(set rules.Set) {
	order := newRoleOrder(set)
	above := func(term graph.Term, toLiteral bool) (all []implied) {
		for _, r := range order.above(role{property: term}, toLiteral) {
			all = append(all, implied{p.property(r.property), r.backwards})
		}
		return all
	}
	for _, link := range slices.Concat(set.Subproperties, set.Inverses) {
		if sub := p.property(link.Sub); len(sub.ofResource) == 1 {
			sub.ofResource, sub.ofLiteral = above(link.Sub, false), above(link.Sub, true)
		}
	}
}

func (p *program) identifyClasses() {
	p.classIDs = make([]graph.ID, len(p.logic.terms))
	for c, term := range p.logic.terms {
		if isNamed(term) {
			p.classIDs[c] = p.id(term)
		}
		if id := p.terms.Lookup(term); id != 0 {
			p.classOf[id] = class(c)
		}
	}
	if len(p.classIDs) > 0 {
		p.typeID = p.id(graph.RDFType)
	}
}

func (p *program) property(term graph.Term) *property {
	id := p.id(term)
	if p.properties[id] == nil {
		fresh := &property{id: id}
		fresh.ofResource = []implied{{property: fresh}}
		fresh.ofLiteral = fresh.ofResource
		p.properties[id] = fresh
	}
	return p.properties[id]
}

// id numbers a term without changing the dictionary given, which others may be
// reading.
func (p *program) id(term graph.Term) graph.ID {
	if id := p.terms.Lookup(term); id != 0 {
		return id
	}
	if p.terms == p.given {
		p.terms = copyOf(p.given)
	}
	return p.terms.Intern(term)
}

func copyOf(terms *graph.Dictionary) *graph.Dictionary {
	copied := new(graph.Dictionary)
	for i := range terms.Len() {
		copied.Intern(terms.Term(graph.ID(i + 1)))
	}
	return copied
}
