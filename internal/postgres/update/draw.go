package update

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// An Op is a kind of change.
type Op string

// The kinds of change.
const (
	// Insert adds a new subject with the classes and links of an existing one,
	// and new literals.
	Insert Op = "insert"
	// Update replaces the object of one triple: a literal by a new one, and a
	// link by another value of its property.
	Update Op = "update"
	// Delete removes all the given triples of one subject.
	Delete Op = "delete"

	// AddValue gives a property that has one value a second.
	AddValue Op = "add-value"
	// DropProperty removes all the values of one property.
	DropProperty Op = "drop-property"
	// NewProperty and NewClass give a subject one that the graph lacks.
	NewProperty Op = "new-property"
	NewClass    Op = "new-class"
	// NewDatatype replaces a value by a literal of a datatype that the graph lacks.
	NewDatatype Op = "new-datatype"
)

// Ops returns the kinds of change that can keep a subject's shape.
func Ops() []Op { return []Op{Insert, Update, Delete} }

// AllOps returns those and then the kinds that are meant to change it, which need [AnyShape].
func AllOps() []Op { return append(Ops(), AddValue, DropProperty, NewProperty, NewClass, NewDatatype) }

// Reshapes reports whether the kind of change needs [AnyShape].
func (op Op) Reshapes() bool { return !slices.Contains(Ops(), op) }

const (
	drawnChanges = 16
	// attemptsPerChange bounds the changes that are tried, since each costs a saturation.
	attemptsPerChange = 4
)

// Draw returns a history of up to 16 changes of one kind, each to a different
// instance. It passes over those that are refused,
// and fails with the last refusal if all are.
func Draw(ctx context.Context, base *Base, shapes Shapes, op Op, seed uint64) (*History, error) {
	d := drawer{Base: base, random: rand.New(rand.NewPCG(seed, uint64(slices.Index(AllOps(), op))))}
	h := NewHistory(base, shapes)
	if err := d.fill(ctx, h, drawnChanges, op); err != nil {
		return nil, err
	}
	return h, nil
}

// fill tries some kinds of change in rotation, until a history has so many.
func (d drawer) fill(ctx context.Context, h *History, count int, ops ...Op) error {
	draw := map[Op]func([]graph.Triple) Change{
		Insert: d.insert, Update: d.update, Delete: d.delete,
		AddValue: d.addValue, DropProperty: d.dropProperty, NewProperty: d.newProperty, NewClass: d.newClass, NewDatatype: d.newDatatype,
	}
	refusal, tried := refuse(NothingToDraw, "the data has no instance that allows op=%s", ops[0]), 0
	for _, subject := range d.instances() {
		change := draw[ops[tried%len(ops)]](d.given.Match(subject, 0, 0))
		if len(change.Add)+len(change.Remove) == 0 {
			continue
		}
		err := h.Apply(ctx, change)
		if _, refused := errors.AsType[*RefusedError](err); refused {
			refusal = err
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if tried++; tried == attemptsPerChange*count || h.Len() == count {
			break
		}
	}
	if h.Len() == 0 {
		return refusal
	}
	return nil
}

type drawer struct {
	*Base
	random *rand.Rand
}

// instances returns the subjects that the ontology does not describe, shuffled.
func (d drawer) instances() []graph.ID {
	var subjects []graph.ID
	for id := graph.ID(1); int(id) <= d.shapes.Dictionary.Len(); id++ {
		if set := d.shapes.SetOf(id); set != nil && !set.Schema && len(d.given.Match(id, 0, 0)) > 0 {
			subjects = append(subjects, id)
		}
	}
	d.random.Shuffle(len(subjects), func(i, j int) { subjects[i], subjects[j] = subjects[j], subjects[i] })
	return subjects
}

func (d drawer) spell(t graph.Triple) Triple {
	return Triple{d.terms.Term(t.S), d.terms.Term(t.P), d.terms.Term(t.O)}
}

func (d drawer) insert(model []graph.Triple) (change Change) {
	change.Like = d.terms.Term(model[0].S)
	subject := d.fresh(change.Like)
	for _, ids := range model {
		t := d.spell(ids)
		if t[0] = subject; t[2].Kind() == graph.KindLiteral && t[1] != graph.RDFType {
			t[2] = d.fresh(t[2])
		}
		change.Add = append(change.Add, t)
	}
	return change
}

func (d drawer) update(triples []graph.Triple) Change {
	for _, i := range d.random.Perm(len(triples)) {
		old := d.spell(triples[i])
		if old[1] == graph.RDFType {
			continue
		}
		replacement := old
		if old[2].Kind() == graph.KindLiteral {
			replacement[2] = d.fresh(old[2])
		}
		if replacement == old {
			others := d.given.Match(0, triples[i].P, 0)
			other := others[d.random.IntN(len(others))].O
			if len(d.given.Match(triples[i].S, triples[i].P, other)) > 0 {
				continue
			}
			replacement[2] = d.terms.Term(other)
		}
		return Change{Remove: []Triple{old}, Add: []Triple{replacement}}
	}
	return Change{}
}

func (d drawer) delete(triples []graph.Triple) (change Change) {
	for _, t := range triples {
		change.Remove = append(change.Remove, d.spell(t))
	}
	return change
}

// novel is the namespace of the properties, classes and datatypes that changes bring.
const novel = "urn:layoutbench:new:"

func (d drawer) addValue(triples []graph.Triple) Change {
	single := slices.DeleteFunc(slices.Clone(triples), func(t graph.Triple) bool { return len(d.given.Match(t.S, t.P, 0)) > 1 })
	return Change{Add: d.update(single).Add}
}

func (d drawer) dropProperty(triples []graph.Triple) Change {
	for _, i := range d.random.Perm(len(triples)) {
		if t := triples[i]; t.P != d.shapes.Type {
			return d.delete(d.given.Match(t.S, t.P, 0))
		}
	}
	return Change{}
}

func (d drawer) newProperty(triples []graph.Triple) Change {
	return Change{Add: []Triple{{d.terms.Term(triples[0].S), graph.IRI(novel + "property"), d.fresh(graph.Literal("value", ""))}}}
}

func (d drawer) newClass(triples []graph.Triple) Change {
	return Change{Add: []Triple{{d.terms.Term(triples[0].S), graph.RDFType, graph.IRI(novel + "Class")}}}
}

func (d drawer) newDatatype(triples []graph.Triple) Change {
	change := d.update(triples)
	for i := range change.Add {
		change.Add[i][2] = d.fresh(graph.Literal("value", graph.IRI(novel+"datatype")))
	}
	return change
}

// fresh returns a term of the same kind and datatype that the loaded graph
// lacks, or the term itself if it finds none, as for a boolean.
func (d drawer) fresh(term graph.Term) graph.Term {
	const tries = 20
	for range tries {
		candidate := d.vary(term)
		if id := d.terms.Lookup(candidate); (id == 0 || int(id) > d.shapes.Dictionary.Len()) && value.TypeOf(candidate) == value.TypeOf(term) {
			return candidate
		}
	}
	return term
}

func (d drawer) vary(term graph.Term) graph.Term {
	suffixed := term.Value() + "-" + strconv.FormatUint(uint64(d.random.Uint32()), 36)
	switch value.TypeOf(term) {
	case value.IRI:
		return graph.IRI(suffixed)
	case value.Blank:
		return graph.Blank(suffixed)
	case value.LangString:
		return graph.LangLiteral(suffixed, term.Language())
	case value.String, value.Other:
		return graph.Literal(suffixed, term.Datatype())
	}
	lexical := []byte(term.Value())
	for i, c := range lexical {
		if '0' <= c && c <= '9' && d.random.IntN(len(lexical)) < 2 {
			lexical[i] = '0' + byte(d.random.IntN(10))
		}
	}
	return graph.Literal(string(lexical), term.Datatype())
}
