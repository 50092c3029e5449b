package update

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// A fit is where in a loaded graph one subject's triples belong.
type fit struct {
	set    *catalog.Set
	shares []*catalog.Share // by triple
}

// fit takes all the triples of a subject, at least one, in a graph's order.
func (s shapes) fit(triples []graph.Triple) (fit, error) {
	terms := s.terms
	subject := terms.Term(triples[0].S)
	wanted := &catalog.Set{Schema: len(s.ontology.Match(triples[0].S, 0, 0)) > 0}
	slotOf := make([]int, len(triples))
	for i, t := range triples {
		if t.P == s.Type {
			wanted.Slots = append(wanted.Slots, &catalog.Slot{Property: t.P, Class: t.O})
		} else if i == 0 || t.P != triples[i-1].P {
			wanted.Slots = append(wanted.Slots, &catalog.Slot{Property: t.P})
		}
		slotOf[i] = len(wanted.Slots) - 1
	}
	f := fit{set: s.bySignature[signatureOf(wanted)]}
	if f.set == nil {
		return fit{}, refuse(NewShape, "no loaded subject has those that %s would have", subject)
	}
	if !value.TypeOf(subject).Within(f.set.Types) {
		return fit{}, refuse(NewKind, "no loaded subject with its properties is like %s", subject)
	}
	for i, t := range triples {
		object, shares := terms.Term(t.O), f.set.Slots[slotOf[i]].Shares
		at := slices.IndexFunc(shares, func(share *catalog.Share) bool {
			return s.Dictionary.Datatypes[share.Datatype] == object.Datatype() && value.TypeOf(object).Within(share.Types)
		})
		if at < 0 {
			return fit{}, refuse(NewKind, "no loaded subject like %s has a value of %s like %s", subject, terms.Term(t.P), object)
		}
		f.shares = append(f.shares, shares[at])
	}
	return f, nil
}

// repeated returns the index of a triple that is a second value where the loaded
// subjects of the set have just one, or -1.
func (f fit) repeated() int {
	for i := 1; i < len(f.shares); i++ {
		if slot := f.shares[i].Slot; slot == f.shares[i-1].Slot && !slot.MultiValued {
			return i
		}
	}
	return -1
}
