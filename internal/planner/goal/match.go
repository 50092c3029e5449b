package goal

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// A selection is the shares that can match within some domains, and the domains that
// they leave the subject, the predicate and the object.
type selection struct {
	shares  []*catalog.Share
	domains [3]Domain
}

// A selectionKey stands for all that a selection depends on. Definitions that unfold
// into each other ask for the same few again and again.
type selectionKey struct {
	candidates **catalog.Share // the first, or nil for all
	domains    string
}

func (b *Builder) pruneMatch(m *Match, domains Domains) (Conjunction, bool) {
	pruned := &Match{S: listedIn(m.S, domains), P: listedIn(m.P, domains), O: listedIn(m.O, domains)}
	given := [3]Domain{b.confined(pruned.S, domains.Of(key(m.S))), b.confined(pruned.P, domains.Of(m.P.Var)), b.confined(pruned.O, domains.Of(m.O.Var))}
	k := selectionKey{domains: string(appendIDs(given[2].appendKey(given[1].appendKey(given[0].appendKey(nil))), m.P.Except))}
	if len(m.Shares) > 0 {
		k.candidates = &m.Shares[0]
	}
	selected, known := b.selections[k]
	if !known {
		selected = b.selectShares(m, given)
		b.selections[k] = selected
	}
	pruned.Shares = selected.shares
	domains.Narrow(key(m.S), selected.domains[0])
	domains.Narrow(m.P.Var, selected.domains[1])
	domains.Narrow(m.O.Var, selected.domains[2])
	return Conjunction{pruned}, len(pruned.Shares) > 0
}

func (b *Builder) selectShares(m *Match, given [3]Domain) selection {
	subject, predicate, object := given[0], given[1], given[2]
	candidates := m.Shares
	if candidates == nil {
		candidates = append(slices.Clip(b.sharesOf(predicate.ids, object.ids)), b.openShares...)
	}
	var shares []*catalog.Share
	for _, share := range candidates {
		slot := share.Slot
		if subject.sets.has(slot.Set.Index) && subject.Types&slot.Set.Types != 0 &&
			b.holds(slot, predicate, object) && !slices.Contains(m.P.Except, slot.Property) && predicate.Types&value.IRI != 0 &&
			object.Types&share.Types != 0 && b.leadsTo(share, object.sets) {
			shares = append(shares, share)
		}
	}
	if len(shares) == len(candidates) { // the same list is the same key
		shares = candidates
	}
	return selection{shares, b.domainsOf(shares)}
}

func (b *Builder) domainsOf(shares []*catalog.Share) [3]Domain {
	var subject, object Domain
	var properties, classes []graph.ID
	for _, share := range shares {
		slot := share.Slot
		subject.sets.add(slot.Set.Index)
		subject.Types |= slot.Set.Types
		if last := len(properties) - 1; last < 0 || properties[last] != slot.Property || classes[last] != slot.Class {
			properties, classes = append(properties, slot.Property), append(classes, slot.Class)
		}
		object.Types |= share.Types
		b.addObjectSets(&object.sets, share)
	}
	predicate := OfTypes(value.IRI)
	if !slices.Contains(properties, catalog.Unnamed) {
		predicate.ids = ids(properties)
	}
	if !slices.Contains(classes, 0) && !slices.Contains(classes, catalog.Unnamed) {
		object.ids = ids(classes)
	}
	return [3]Domain{subject, predicate, object}
}

// listedIn returns the slot, admitting only what the query lists for its variable.
func listedIn(slot Arg, domains Domains) Arg {
	if domain := domains.Of(slot.Var); domain.listed {
		slot.IDs = slices.DeleteFunc(ids(domain.ids), func(id graph.ID) bool { return !slot.Admits(id) })
	}
	return slot
}

// confined returns the part of a domain that a slot admits.
func (b *Builder) confined(slot Arg, domain Domain) Domain {
	if slot.IDs == nil {
		return domain
	}
	admitted := Domain{sets: allSets(), ids: slot.IDs}
	for _, id := range slot.IDs {
		admitted.Types |= b.Dictionary.TypeOf(id)
	}
	return domain.Intersect(admitted)
}

// sharesOf returns the shares that may have some properties and objects; nil stands for any.
func (b *Builder) sharesOf(properties, objects []graph.ID) []*catalog.Share {
	if properties == nil {
		return b.allShares
	}
	var shares []*catalog.Share
	for _, property := range properties {
		if property != b.catalog.Type || objects == nil {
			shares = append(shares, b.shares[property]...)
			continue
		}
		for _, class := range objects {
			shares = append(shares, b.classShares[class]...)
		}
	}
	return shares
}
