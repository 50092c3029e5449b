package goal

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// A slotName is a property or a class that has a slot of its own in an open set.
type slotName struct {
	set             *catalog.Set
	property, class graph.ID
}

// IsOpen reports whether the store may come to hold any graph.
func (p *Program) IsOpen() bool { return p.catalog.IsOpen() }

func (p *Program) indexOpenSets() {
	p.named = map[slotName]bool{}
	for _, set := range p.catalog.Open {
		p.named[slotName{set, p.catalog.Type, 0}] = true
		for _, slot := range set.Slots {
			p.named[slotName{set, slot.Property, slot.Class}] = true
			p.openShares = append(p.openShares, slot.Shares...)
		}
	}
}

// mayHave reports whether the store has, or may come to have, triples with a property.
func (p *Program) mayHave(property graph.ID) bool { return p.IsOpen() || len(p.shares[property]) > 0 }

// mayState is the same for the instances of a class.
func (p *Program) mayState(class graph.ID) bool {
	isHelper := int(class) > p.Dictionary.Len() && int(class) <= p.Dictionary.Len()+len(p.helpers)
	return p.classShares[class] != nil || p.IsOpen() && !isHelper
}

// holds reports whether a slot may have triples with a property and a class of two domains.
func (p *Program) holds(slot *catalog.Slot, predicate, object Domain) bool {
	unnamed := func(d Domain, name func(graph.ID) slotName) bool {
		return d.ids == nil || slices.ContainsFunc(d.ids, func(id graph.ID) bool { return !p.named[name(id)] })
	}
	switch {
	case slot.Property == catalog.Unnamed:
		return unnamed(predicate, func(id graph.ID) slotName { return slotName{slot.Set, id, 0} })
	case !predicate.admits(slot.Property):
		return false
	case slot.Class == catalog.Unnamed:
		return unnamed(object, func(id graph.ID) slotName { return slotName{slot.Set, slot.Property, id} })
	}
	return slot.Class == 0 || object.admits(slot.Class)
}

// leadsTo reports whether a share's objects may be in some sets.
func (p *Program) leadsTo(share *catalog.Share, sets mask) bool {
	if p.IsOpen() {
		return !sets.empty()
	}
	return sets.hasAny(p.catalog.Links().ObjectSets[share.Index])
}

// addObjectSets adds the sets that a share's objects may be in.
func (p *Program) addObjectSets(sets *mask, share *catalog.Share) {
	if p.IsOpen() {
		*sets = allSets()
		return
	}
	for _, set := range p.catalog.Links().ObjectSets[share.Index] {
		sets.add(int(set))
	}
}

// anyStatedClasses is [Builder.statedClasses] where any class may come to be stated.
func (b *Builder) anyStatedClasses(x, class Arg) []Conjunction {
	var pairs [][]graph.ID
	for stated := range b.superclasses {
		if b.mayState(stated) {
			pairs = append(pairs, pairsOf(stated, slices.DeleteFunc(b.namedAbove(stated), func(id graph.ID) bool { return id == stated }))...)
		}
	}
	stated, table := b.mapping(pairs, class)
	stated.IDs = nil // the table picks them out
	isA := constant(b.catalog.Type)
	return []Conjunction{{&Match{S: x, P: isA, O: class}}, append(Conjunction{&Match{S: x, P: isA, O: stated}}, table...)}
}

// seek returns those of some classes that are worth proving of a subject, and the frame in
// which to do so. One that would end an enclosing proof by itself leads in a circle. Where
// the graph is known, pruning ends such circles before they multiply.
func (f *frame) seek(subject Arg, classes []graph.ID) ([]graph.ID, *frame) {
	for outer := f; outer != nil; outer = outer.outer {
		if outer.sought != nil && outer.subject == key(subject) && outer.subject != "" {
			classes = slices.DeleteFunc(classes, Arg{IDs: outer.sought}.Admits)
		}
	}
	return classes, &frame{subject: key(subject), sought: classes, outer: f}
}

// typingsCover reports whether an open store needs no derivation, because all who meet it
// have one of some classes by the domains and ranges of its property.
func (p *Program) typingsCover(d *derivation, classes Arg) bool {
	return p.IsOpen() && d.someOf != 0 && !slices.ContainsFunc(p.rolesBelow(role{property: d.someOf}), func(r role) bool {
		return !slices.ContainsFunc(p.typings, func(t typing) bool {
			return t.property == r.property && t.inverted == r.inverted && classes.Admits(t.class)
		})
	})
}
