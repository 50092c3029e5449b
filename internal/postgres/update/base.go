// Package update changes a loaded store, and checks the result.
//
//  1. A [Base] is the graph as loaded.
//  2. A [History] applies changes to it in memory, and finds what each does to
//     the stored triples, entailed ones included. [Draw] makes one from the data.
//  3. A [Database] turns a history into a [Script] of transactions, which it can
//     run, take back, and verify against the reference evaluator.
//
// An open store takes changes of any shape. One that is fitted to its graph takes those
// that match a characteristic set of it, and others are refused with a [*RefusedError].
// Package writer decides where the triples go, so this one knows no table.
package update

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/membership"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

// A Refusal names a kind of change that is not supported.
type Refusal string

// The refusals.
const (
	SecondValue   Refusal = "a second value for a single-valued column"
	NewShape      Refusal = "a new combination of classes and properties"
	NewKind       Refusal = "a new kind of term"
	OntologyEdit  Refusal = "a change to the ontology"
	NothingToDraw Refusal = "no triple to change"
	TooFewChanges Refusal = "too few changes that write different rows"
	ToNamedGraphs Refusal = "appending files to named graphs"
	OnCluster     Refusal = "a write that Citus cannot make"
)

// A RefusedError says that a change was not made, and why.
type RefusedError struct {
	Refusal Refusal
	Detail  string
}

func (e *RefusedError) Error() string { return fmt.Sprintf("refused: %s: %s", e.Refusal, e.Detail) }

func refuse(refusal Refusal, format string, terms ...any) error {
	return &RefusedError{Refusal: refusal, Detail: fmt.Sprintf(format, terms...)}
}

// A Base is a graph as it is loaded, under one way of reasoning.
type Base struct {
	// terms copies the loaded dictionary, so that no load sees what changes add.
	terms           *graph.Dictionary
	given, ontology *graph.Graph
	visible         *graph.Graph // what is stored, but for the record of named graphs
	level           reason.Level
	atQuery         bool
	axioms          reason.Ontology
	shapes          shapes // of the stored graph

	axiomProperties, axiomClasses []graph.Term // of the level, once they are needed
}

// NewBase takes the graph of the data and the ontology, and that of the ontology
// alone.
func NewBase(ctx context.Context, given, ontology *graph.Graph, level reason.Level, atQuery bool) (*Base, error) {
	given.Dictionary().Intern(graph.RDFType) // a change may bring the first class
	b := &Base{ontology: ontology, level: level, atQuery: atQuery, axioms: reason.Extract(given, level)}
	var stored *graph.Graph
	var err error
	if b.visible, stored, err = b.stored(ctx, given); err != nil {
		return nil, err
	}
	b.terms = copyOf(stored.Dictionary())
	b.given, b.shapes = given, b.shapesOf(profile.New(stored, ontology))
	return b, nil
}

func copyOf(terms *graph.Dictionary) *graph.Dictionary {
	copied := new(graph.Dictionary)
	for id := range terms.Len() {
		copied.Intern(terms.Term(graph.ID(id + 1)))
	}
	return copied
}

// infers reports whether queries apply the ontology's rules.
func (b *Base) infers() bool { return b.atQuery && b.level != reason.None }

// stored returns what is stored of a given graph, without and with the record of any named graphs.
func (b *Base) stored(ctx context.Context, given *graph.Graph) (visible, stored *graph.Graph, err error) {
	if visible = given; !b.atQuery && b.level != reason.None {
		if visible, err = reason.Saturate(ctx, given, b.axioms.Rules); err != nil {
			return nil, nil, err
		}
	}
	return visible, membership.Record(visible, b.infers()), nil
}

func (b *Base) input() placement.Input {
	return placement.Input{
		Summary: b.shapes.Summary, Ontology: b.ontology, Entailed: b.level != reason.None, AtQuery: b.atQuery,
		Classes: b.axioms.Classes, Properties: b.axioms.Properties, Functional: b.axioms.Functional,
	}
}

// shapes finds, for a subject's triples, their like in a loaded graph.
type shapes struct {
	*profile.Summary
	terms       *graph.Dictionary
	ontology    *graph.Graph
	bySignature map[string]*catalog.Set
}

func (b *Base) shapesOf(summary *profile.Summary) shapes {
	s := shapes{Summary: summary, terms: b.terms, ontology: b.ontology, bySignature: map[string]*catalog.Set{}}
	for _, set := range summary.Sets {
		s.bySignature[signatureOf(set)] = set
	}
	return s
}

func signatureOf(set *catalog.Set) string {
	signature := fmt.Append(nil, set.Schema)
	for _, slot := range set.Slots {
		signature = binary.LittleEndian.AppendUint64(signature, uint64(slot.Property)<<32|uint64(slot.Class))
	}
	return string(signature)
}
