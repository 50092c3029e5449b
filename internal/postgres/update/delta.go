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

// A delta is what a transaction does to one store.
type delta struct {
	terms          []graph.ID // new to it
	subjects       []graph.ID // that have no triple in it yet
	removed, added []graph.Triple
}

func (db *Database) deltaOf(s step, terms *graph.Dictionary) delta {
	d := delta{terms: s.terms}
	for _, e := range s.edits {
		before, after := db.withoutImplied(e.before, terms), db.withoutImplied(e.after, terms)
		d.removed, d.added = append(d.removed, without(before, after)...), append(d.added, without(after, before)...)
		if len(before) == 0 {
			d.subjects = append(d.subjects, e.subject)
		}
	}
	return d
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

// A transaction is a delta, ready to send.
type transaction struct {
	calls   []store.Call
	triples int // that it must remove or add
}

// Work is what transactions did: the statements that wrote, and the rows written or removed.
type Work struct{ Statements, Rows int }

func (d delta) transaction(terms *graph.Dictionary) transaction {
	spellings := make([]graph.Term, len(d.terms))
	for i, id := range d.terms {
		spellings[i] = terms.Term(id)
	}
	arguments := slices.Concat([]store.Array{store.IDs(d.terms), store.Terms(spellings), store.IDs(d.subjects)}, columns(d.removed), columns(d.added))
	return transaction{calls: []store.Call{{SQL: writer.Write, Arguments: arguments}}, triples: len(d.removed) + len(d.added)}
}

// inverse takes the new terms back too, so that the delta has the same work each time.
func (db *Database) inverse(d delta) transaction {
	t := delta{removed: d.added, added: d.removed}.transaction(nil)
	if len(d.terms) > 0 {
		forget := "DELETE FROM " + sqlprint.Name(db.placed.Dictionary.Name) + " WHERE id = ANY ($1)"
		t.calls = append(t.calls, store.Call{SQL: forget, Arguments: []store.Array{store.IDs(d.terms)}})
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

// commit fails, after the commit, if the store took another number of triples than it must.
func (t transaction) commit(ctx context.Context, w *store.Writer) (Work, error) {
	counts, err := w.Commit(ctx, t.calls...)
	if err != nil {
		return Work{}, err
	}
	if counts[0] != t.triples {
		return Work{}, fmt.Errorf("a transaction removed or added %d triples, not %d", counts[0], t.triples)
	}
	return Work{Statements: counts[1], Rows: counts[2]}, nil
}
