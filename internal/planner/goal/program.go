package goal

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
)

// A Program is a store's catalog and the rules to apply to it, indexed for
// unfolding. It is safe for concurrent use.
type Program struct {
	Dictionary *dictionary.Dictionary

	catalog     *catalog.Catalog
	allShares   []*catalog.Share
	shares      map[graph.ID][]*catalog.Share // by property
	classShares map[graph.ID][]*catalog.Share
	// The sets that have each class, and each property.
	stating, having map[graph.ID]mask
	// The shares of open sets are in none of those indexes.
	openShares []*catalog.Share
	named      map[slotName]bool

	infersClasses, infersProperties bool

	subclasses, superclasses links
	subproperties, inverses  links // from the implied property to the implying
	transitive               []graph.ID
	implied                  []graph.ID // the properties that rules add triples to
	facts                    []*fact
	typings                  []typing
	derivations              []*derivation
	helpers                  map[graph.Term]graph.ID // classes that only the rules know
}

// links hold the terms that each term is directly linked to.
type links map[graph.ID][]graph.ID

// A fact gives each instance of a class a value.
type fact struct {
	class, property, value graph.ID
	axiom                  string
}

// A typing gives a class to the subject or the object of each stored triple with
// a property.
type typing struct {
	role  // inverted for the object
	class graph.ID
	// sets are those of the terms that it can apply to.
	sets mask
}

// A derivation gives a class to what meets some goals.
type derivation struct {
	class graph.ID
	// someOf, if set, is a property for which they ask a resource.
	someOf graph.ID
	// body returns those goals for x. They may miss an x outside the open sets.
	body func(b *Builder, x Arg, open mask, within *frame) Conjunction
}

// NewProgram indexes a catalog and rules.
func NewProgram(terms *dictionary.Dictionary, stored *catalog.Catalog, set rules.Set) *Program {
	p := &Program{
		Dictionary: terms, catalog: stored,
		shares: map[graph.ID][]*catalog.Share{}, classShares: map[graph.ID][]*catalog.Share{},
		stating: map[graph.ID]mask{}, having: map[graph.ID]mask{}, helpers: map[graph.Term]graph.ID{},
	}
	for share := range stored.Shares() {
		slot := share.Slot
		p.allShares = append(p.allShares, share)
		p.shares[slot.Property] = append(p.shares[slot.Property], share)
		if slot.Class != 0 {
			p.classShares[slot.Class] = append(p.classShares[slot.Class], share)
			p.stating[slot.Class] = withSet(p.stating[slot.Class], slot.Set)
		}
		p.having[slot.Property] = withSet(p.having[slot.Property], slot.Set)
	}
	p.indexOpenSets()
	p.addPropertyRules(set)
	p.addClassRules(set)
	p.infersProperties = len(p.implied) > 0
	p.infersClasses = len(p.subclasses)+len(p.typings)+len(p.derivations) > 0
	return p
}

func withSet(sets mask, set *catalog.Set) mask {
	sets.add(set.Index)
	return sets
}

// classID returns a class's id, which is past the dictionary if that lacks it.
func (p *Program) classID(class graph.Term) graph.ID {
	if id := p.Dictionary.Lookup(class); id != 0 {
		return id
	}
	if p.helpers[class] == 0 {
		p.helpers[class] = graph.ID(p.Dictionary.Len() + len(p.helpers) + 1)
	}
	return p.helpers[class]
}

func (p *Program) linksDown(list []graph.Link) links {
	down := links{}
	for _, link := range list {
		down[p.Dictionary.Lookup(link.Super)] = append(down[p.Dictionary.Lookup(link.Super)], p.Dictionary.Lookup(link.Sub))
	}
	return down
}

func (p *Program) addPropertyRules(set rules.Set) {
	p.subproperties, p.inverses = p.linksDown(set.Subproperties), p.linksDown(set.Inverses)
	p.transitive = p.Known(set.Transitive...)
	implied := slices.Clone(set.Transitive)
	for _, link := range slices.Concat(set.Subproperties, set.Inverses) {
		implied = append(implied, link.Super)
	}
	for _, rule := range set.ValueFacts {
		axiom := fmt.Sprintf("owl:hasValue %s on %s, in a definition that depends on itself", rule.Value, rule.Property)
		p.facts = append(p.facts, &fact{p.classID(rule.Class), p.Dictionary.Lookup(rule.Property), p.Dictionary.Lookup(rule.Value), axiom})
		implied = append(implied, rule.Property)
	}
	p.implied = p.Known(implied...)
}

func (p *Program) addClassRules(set rules.Set) {
	p.subclasses, p.superclasses = links{}, links{}
	for _, link := range set.Subclasses {
		sub, super := p.classID(link.Sub), p.classID(link.Super)
		p.subclasses[super], p.superclasses[sub] = append(p.subclasses[super], sub), append(p.superclasses[sub], super)
	}
	for _, rule := range set.Domains {
		p.addTypings(role{property: p.Dictionary.Lookup(rule.Property)}, p.classID(rule.Class))
	}
	for _, rule := range set.Ranges {
		p.addTypings(role{property: p.Dictionary.Lookup(rule.Property), inverted: true, guarded: true}, p.classID(rule.Class))
	}
	for _, rule := range set.Intersections {
		var parts []graph.ID
		for _, part := range rule.Parts {
			parts = append(parts, p.classID(part))
		}
		p.derivations = append(p.derivations, intersection(p.classID(rule.Class), parts))
	}
	for _, rule := range set.Existentials {
		axiom := fmt.Sprintf("owl:someValuesFrom %s on %s, in a definition that depends on itself", rule.Filler, rule.Property)
		p.derivations = append(p.derivations, existential(p.classID(rule.Class), p.Dictionary.Lookup(rule.Property), p.classID(rule.Filler), axiom))
	}
	for _, rule := range set.ValueTests {
		property, object := p.Dictionary.Lookup(rule.Property), p.Dictionary.Lookup(rule.Value)
		p.derivations = append(p.derivations, &derivation{class: p.classID(rule.Class), body: func(b *Builder, x Arg, _ mask, within *frame) Conjunction {
			if within.proves(x, property, object) {
				return never()
			}
			return b.property(property, x, constant(object), within)
		}})
	}
}

// addTypings gives a class to the subjects of a role. Transitivity adds no subject,
// so only stored triples and facts count.
func (p *Program) addTypings(of role, class graph.ID) {
	for _, r := range p.rolesBelow(of) {
		if p.mayHave(r.property) {
			p.typings = append(p.typings, typing{r, class, p.setsAt(r)})
		}
		for _, f := range p.factsOf(r) {
			p.derivations = append(p.derivations, &derivation{class: class, body: func(b *Builder, x Arg, _ mask, within *frame) Conjunction {
				if r.inverted {
					return b.fact(f, b.Fresh(), x, within)
				}
				return b.fact(f, x, Arg{}, within)
			}})
		}
	}
}

// setsAt returns the sets of the terms at the start of a role's stored triples.
func (p *Program) setsAt(r role) (sets mask) {
	if p.IsOpen() {
		return allSets()
	}
	for _, share := range p.shares[r.property] {
		switch {
		case r.guarded && share.Types&value.Resource == 0:
		case r.inverted:
			p.addObjectSets(&sets, share)
		default:
			sets.add(share.Slot.Set.Index)
		}
	}
	return sets
}

func (p *Program) factsOf(r role) []*fact {
	return slices.DeleteFunc(slices.Clone(p.facts), func(f *fact) bool {
		return f.property != r.property || r.guarded && !p.Dictionary.TypeOf(f.value).Within(value.Resource)
	})
}

// reach returns some distinct terms and all that the links lead to from them, ascending.
func (l links) reach(from ...graph.ID) []graph.ID {
	reached, seen := slices.Clone(from), map[graph.ID]bool{}
	for _, id := range from {
		seen[id] = true
	}
	for i := 0; i < len(reached); i++ {
		for _, next := range l[reached[i]] {
			if !seen[next] {
				seen[next] = true
				reached = append(reached, next)
			}
		}
	}
	slices.Sort(reached)
	return reached
}
