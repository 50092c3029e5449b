package dictionary

import (
	"sync"

	"github.com/layoutbench/layoutbench/graph"
)

// firstProvisional is above any id that a store gives.
const firstProvisional graph.ID = 1 << 31

// An opening is what a dictionary knows besides, if its store may gain terms.
type opening struct {
	vocabulary map[graph.ID]bool

	mu     sync.Mutex
	ids    map[graph.Term]graph.ID
	absent []graph.Term // by provisional id
}

// Opened returns the dictionary of a store that may gain terms, and never loses one or
// changes its id. Statements may hold the ids of its vocabulary.
func (d *Dictionary) Opened(vocabulary map[graph.ID]bool) *Dictionary {
	opened := *d
	opened.open = &opening{vocabulary: vocabulary, ids: map[graph.Term]graph.ID{}}
	return &opened
}

// IsOpen reports whether the store may gain terms.
func (d *Dictionary) IsOpen() bool { return d.open != nil }

// Refer returns the id by which a plan refers to a term, or 0 if the store will never
// have it. A term that an open store lacks today gets a provisional id, which is in no table.
func (d *Dictionary) Refer(term graph.Term) graph.ID {
	if id := d.Lookup(term); id != 0 || d.open == nil || term == "" {
		return id
	}
	d.open.mu.Lock()
	defer d.open.mu.Unlock()
	if d.open.ids[term] == 0 {
		d.open.ids[term], d.open.absent = firstProvisional+graph.ID(len(d.open.absent)), append(d.open.absent, term)
	}
	return d.open.ids[term]
}

// MustLookUp reports whether a statement has to find a term's id in the store.
func (d *Dictionary) MustLookUp(id graph.ID) bool { return d.open != nil && !d.open.vocabulary[id] }

func (o *opening) term(provisional graph.ID) graph.Term {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.absent[provisional-firstProvisional]
}
