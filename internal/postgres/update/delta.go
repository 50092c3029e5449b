package update

import (
	"context"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
)

// stored returns a step without the classes that the store leaves to be implied.
func (db *Database) stored(s step, terms *graph.Dictionary) step {
	edits := slices.Clone(s.edits)
	for i, e := range edits {
		edits[i].Before, edits[i].After = db.withoutImplied(e.Before, terms), db.withoutImplied(e.After, terms)
	}
	return step{terms: s.terms, edits: edits}
}

// withoutImplied leaves out of one subject's triples the classes that queries add.
func (db *Database) withoutImplied(triples []graph.Triple, terms *graph.Dictionary) []graph.Triple {
	if len(db.placed.Implied) == 0 {
		return triples
	}
	typeID := db.placed.Summary.Type
	var classes []graph.Term
	for _, t := range triples {
		if t.P == typeID {
			classes = append(classes, terms.Term(t.O))
		}
	}
	kept := db.implied.MostSpecific(classes)
	return slices.DeleteFunc(slices.Clone(triples), func(t graph.Triple) bool {
		return t.P == typeID && !slices.Contains(kept, terms.Term(t.O))
	})
}

// A transaction is a step, ready to send.
type transaction struct {
	calls   []store.Call
	changes int // the triples that it must remove or add, or the rows if it says where they lie
}

// Work is what transactions did: the statements that wrote, and the rows written or removed.
type Work struct{ Statements, Rows int }

// transaction takes a step as it is stored. Without a placer, the store finds where its triples lie.
func (s step) transaction(terms *graph.Dictionary, placer *writer.Placer) transaction {
	spellings := make([]graph.Term, len(s.terms))
	for i, id := range s.terms {
		spellings[i] = terms.Term(id)
	}
	var fresh []graph.ID
	var removed, added []graph.Triple
	for _, e := range s.edits {
		removed, added = append(removed, without(e.Before, e.After)...), append(added, without(e.After, e.Before)...)
		if len(e.Before) == 0 {
			fresh = append(fresh, e.Subject)
		}
	}
	moves := writer.Moves{Rows: len(removed) + len(added)}
	if placer != nil {
		moves = placer.Place(s.edits)
	}
	arguments := slices.Concat([]store.Array{store.IDs(s.terms), store.Terms(spellings), store.IDs(fresh)}, columns(removed), columns(added),
		[]store.Array{store.IDs(moves.Steps)}, columns(moves.Triples))
	return transaction{calls: []store.Call{{SQL: writer.Write, Arguments: arguments}}, changes: moves.Rows}
}

// inverse takes the new terms back too, so that the step has the same work each time.
func (db *Database) inverse(s step, placer *writer.Placer) transaction {
	var back step
	for _, e := range s.edits {
		back.edits = append(back.edits, edit{Subject: e.Subject, Before: e.After, After: e.Before})
	}
	t := back.transaction(nil, placer)
	if len(s.terms) > 0 {
		forget := "DELETE FROM " + sqlprint.Name(db.placed.Dictionary.Name) + " WHERE id = ANY ($1)"
		t.calls = append(t.calls, store.Call{SQL: forget, Arguments: []store.Array{store.IDs(s.terms)}})
	}
	return t
}

func columns(triples []graph.Triple) []store.Array {
	s, p, o := make([]graph.ID, len(triples)), make([]graph.ID, len(triples)), make([]graph.ID, len(triples))
	for i, t := range triples {
		s[i], p[i], o[i] = t.S, t.P, t.O
	}
	return []store.Array{store.IDs(s), store.IDs(p), store.IDs(o)}
}

// commit fails, after the commit, if the store took another number of changes than it must.
func (t transaction) commit(ctx context.Context, w *store.Writer) (Work, error) {
	counts, err := w.Commit(ctx, t.calls...)
	if err != nil {
		return Work{}, err
	}
	if counts[0] != t.changes {
		return Work{}, fmt.Errorf("a transaction changed %d triples or rows, not %d", counts[0], t.changes)
	}
	return Work{Statements: counts[1], Rows: counts[2]}, nil
}
