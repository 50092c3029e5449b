// Package dictionary maps terms to ids as a store's dictionary table does.
//
// A graph's dictionary goes in, and is frozen: terms that it gains later are not
// in the store, and have no id here. The package knows no triples.
package dictionary

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// A Dictionary is the terms of one store. It is safe for concurrent use.
type Dictionary struct {
	// Datatypes are those of the literals. The first is empty, and stands for
	// resources.
	Datatypes []graph.Term

	terms *graph.Dictionary
	kinds []kind // by id
	open  *opening
}

type kind struct {
	datatype int32
	types    value.Types
}

// Freeze returns the terms that a graph's dictionary has now.
func Freeze(terms *graph.Dictionary) *Dictionary {
	d := &Dictionary{Datatypes: []graph.Term{""}, terms: terms, kinds: memory.Make[kind](terms.Len() + 1)}
	numbers := map[graph.Term]int32{"": 0}
	for id := 1; id < len(d.kinds); id++ {
		term := terms.Term(graph.ID(id))
		k := kind{types: value.TypeOf(term)}
		if datatype := term.Datatype(); datatype != "" {
			if k.datatype = numbers[datatype]; k.datatype == 0 {
				k.datatype = int32(len(d.Datatypes))
				numbers[datatype] = k.datatype
				d.Datatypes = append(d.Datatypes, datatype)
			}
		}
		d.kinds[id] = k
	}
	return d
}

// Len returns the number of terms, which is also the highest id.
func (d *Dictionary) Len() int { return len(d.kinds) - 1 }

// Lookup returns a term's id, or 0.
func (d *Dictionary) Lookup(term graph.Term) graph.ID {
	if id := d.terms.Lookup(term); int(id) <= d.Len() {
		return id
	}
	return 0
}

// Term returns the term with an id, and the empty term for 0.
func (d *Dictionary) Term(id graph.ID) graph.Term {
	if id >= firstProvisional {
		return d.open.term(id)
	}
	return d.terms.Term(id)
}

// TypeOf returns the kind of the term with an id.
func (d *Dictionary) TypeOf(id graph.ID) value.Types {
	if id >= firstProvisional {
		return value.TypeOf(d.Term(id))
	}
	return d.kinds[id].types
}

// DatatypeOf returns the index in Datatypes of the term with an id.
func (d *Dictionary) DatatypeOf(id graph.ID) int32 { return d.kinds[id].datatype }
