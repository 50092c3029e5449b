package update

import (
	"context"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Triple is a subject, a predicate and an object.
type Triple = [3]graph.Term

// A Change removes some given triples and adds others, as one transaction.
type Change struct {
	Remove, Add []Triple
	// Like is the subject in whose named graphs a new subject goes.
	Like graph.Term
}

// Shapes says what changes may do to a subject.
type Shapes bool

// The choices.
const (
	// LoadedShapes leave each subject like some of the loaded graph, for which any store has room.
	LoadedShapes Shapes = false
	AnyShape     Shapes = true
)

// A History is a series of changes to a [Base].
type History struct {
	base                   *Base
	given, visible, stored *graph.Graph // after the last step
	steps                  []step
	added                  map[graph.ID]bool // the terms that the steps bring
	shapes                 Shapes
	// independent also refuses a step that depends on an earlier one.
	independent bool

	entailed *graph.Graph // nil until it is needed
	expected map[*algebra.Query]expectation
	probes   []probe
}

// A step is what one change does to the stored graph.
type step struct {
	terms []graph.ID // new to the store
	edits []edit
}

type edit = writer.Edit

// NewHistory returns a history with no change yet.
func NewHistory(base *Base, shapes Shapes) *History {
	return &History{base: base, shapes: shapes, given: base.given, visible: base.visible, stored: base.shapes.Graph, added: map[graph.ID]bool{}}
}

// Len returns the number of changes that had an effect on the stored graph.
func (h *History) Len() int { return len(h.steps) }

// Apply adds a change, unless it fails. It saturates the changed graph afresh, so
// a triple that still follows from others stays.
func (h *History) Apply(ctx context.Context, change Change) error {
	if err := h.base.checkOntology(slices.Concat(change.Remove, change.Add)); err != nil {
		return err
	}
	terms := h.base.terms
	removed, added := intern(terms, change.Remove), intern(terms, change.Add)
	given := graph.New(terms, without(h.given.Triples(), removed), added).WithDataset(changed(h.given.Dataset(), removed, added, terms.Lookup(change.Like)))
	visible, stored, err := h.base.stored(ctx, given)
	if err != nil {
		return err
	}
	if stored.Dictionary() != terms {
		return refuse(NewShape, "it entails a class, a property or a value that the loaded graph lacks")
	}
	s := step{edits: differences(h.stored, stored)}
	for _, e := range s.edits {
		if err := h.checkShape(e.After); err != nil {
			return err
		}
	}
	if h.independent {
		if err := h.checkIndependent(s); err != nil {
			return err
		}
	}
	h.noteTerms(&s)
	if len(s.edits) > 0 {
		h.steps = append(h.steps, s)
	}
	h.given, h.visible, h.stored = given, visible, stored
	h.entailed, h.expected, h.probes = nil, nil, nil
	return nil
}

func (b *Base) checkOntology(triples []Triple) error {
	if b.axiomProperties == nil {
		b.axiomProperties, b.axiomClasses = b.level.AxiomProperties(), b.level.AxiomClasses()
	}
	for _, t := range triples {
		subject := b.terms.Lookup(t[0])
		described := subject != 0 && len(b.ontology.Match(subject, 0, 0)) > 0
		axiom := slices.Contains(b.axiomProperties, t[1]) || t[1] == graph.RDFType && slices.Contains(b.axiomClasses, t[2])
		if described || axiom && b.level != reason.None {
			return refuse(OntologyEdit, "%s %s %s", t[0], t[1], t[2])
		}
	}
	return nil
}

func (h *History) checkShape(triples []graph.Triple) error {
	if len(triples) == 0 || h.shapes == AnyShape {
		return nil
	}
	f, err := h.base.shapes.fit(triples)
	if i := f.repeated(); i >= 0 {
		return refuse(SecondValue, "%s of %s", h.base.terms.Term(triples[i].P), h.base.terms.Term(triples[i].S))
	}
	return err
}

func (h *History) noteTerms(s *step) {
	for _, e := range s.edits {
		for _, t := range e.After {
			for _, id := range [...]graph.ID{t.S, t.P, t.O} {
				if int(id) > h.base.shapes.Dictionary.Len() && !h.added[id] {
					h.added[id], s.terms = true, append(s.terms, id)
				}
			}
		}
	}
}

func intern(terms *graph.Dictionary, triples []Triple) []graph.Triple {
	ids := make([]graph.Triple, len(triples))
	for i, t := range triples {
		ids[i] = graph.Triple{S: terms.Intern(t[0]), P: terms.Intern(t[1]), O: terms.Intern(t[2])}
	}
	return ids
}

func without(triples, removed []graph.Triple) []graph.Triple {
	if len(removed) == 0 || len(triples) == 0 {
		return triples
	}
	set := make(map[graph.Triple]bool, len(removed))
	least, most := removed[0].S, removed[0].S
	for _, t := range removed {
		set[t], least, most = true, min(least, t.S), max(most, t.S)
	}
	return slices.DeleteFunc(slices.Clone(triples), func(t graph.Triple) bool { return least <= t.S && t.S <= most && set[t] })
}

// differences copies the triples, so that they keep neither graph alive.
func differences(before, after *graph.Graph) (edits []edit) {
	for id := graph.ID(1); int(id) <= after.Dictionary().Len(); id++ {
		if was, is := before.Match(id, 0, 0), after.Match(id, 0, 0); !slices.Equal(was, is) {
			edits = append(edits, edit{Subject: id, Before: slices.Clone(was), After: slices.Clone(is)})
		}
	}
	return edits
}
