package reference

import (
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
)

// Terms numbers the values of one evaluation. The graph's terms keep their ids,
// computed terms follow, and values with leeway have ids of their own.
type Terms struct {
	stored   *graph.Dictionary
	highest  graph.ID // of the stored terms
	computed graph.Dictionary

	open    []leeway.Cell
	openIDs map[leeway.Cell]graph.ID
	uuids   map[graph.ID]*leeway.Leeway
	blanks  int
}

const firstOpen graph.ID = 1 << 31

// NewTerms returns a numbering that extends a dictionary without changing it.
func NewTerms(stored *graph.Dictionary) *Terms {
	return &Terms{
		stored: stored, highest: graph.ID(stored.Len()),
		openIDs: map[leeway.Cell]graph.ID{}, uuids: map[graph.ID]*leeway.Leeway{},
	}
}

// IsOpen reports whether an id stands for a choice among terms. A fresh blank
// node or UUID is not open: whatever its spelling, it equals only itself.
func IsOpen(id graph.ID) bool { return id >= firstOpen }

// Cell returns the value with an id.
func (t *Terms) Cell(id graph.ID) leeway.Cell {
	switch {
	case id <= t.highest:
		return leeway.Cell{Term: t.stored.Term(id)}
	case IsOpen(id):
		return t.open[id-firstOpen]
	}
	return leeway.Cell{Term: t.computed.Term(id - t.highest), Leeway: t.uuids[id]}
}

// Lookup returns a term's id, or 0 if it has none.
func (t *Terms) Lookup(term graph.Term) graph.ID {
	if id := t.stored.Lookup(term); id != 0 && id <= t.highest {
		return id
	}
	if id := t.computed.Lookup(term); id != 0 {
		return t.highest + id
	}
	return 0
}

// Intern returns a value's id, giving it one if it is new.
func (t *Terms) Intern(c leeway.Cell) graph.ID {
	if c.Leeway != nil && !c.Is(leeway.Fresh) {
		id, ok := t.openIDs[c]
		if !ok {
			id = firstOpen + graph.ID(len(t.open))
			t.open, t.openIDs[c] = append(t.open, c), id
		}
		return id
	}
	id := t.Lookup(c.Term)
	if id == 0 && c.Term != "" {
		id = t.highest + t.computed.Intern(c.Term)
	}
	if c.Leeway != nil {
		t.uuids[id] = c.Leeway
	}
	return id
}

// IsFresh reports whether an id is a blank node or a UUID that the query made.
func (t *Terms) IsFresh(id graph.ID) bool {
	if id <= t.highest || IsOpen(id) {
		return false
	}
	c := t.Cell(id)
	return c.Leeway != nil || c.Term.Kind() == graph.KindBlank
}

// HasUUIDs reports whether the query made any UUID.
func (t *Terms) HasUUIDs() bool { return len(t.uuids) > 0 }

func (t *Terms) id(term graph.Term) graph.ID { return t.Intern(leeway.Cell{Term: term}) }

func (t *Terms) newBlank() graph.Term {
	for {
		t.blanks++
		if blank := graph.Blank("fresh" + strconv.Itoa(t.blanks)); t.stored.Lookup(blank) == 0 {
			return blank
		}
	}
}
