package goal

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Domain bounds the terms that a variable can have in an answer.
type Domain struct {
	Types value.Types
	sets  mask
	ids   []graph.ID // ascending; nil for any
	// listed says that the query itself names the ids, so that testing for them
	// narrows a scan.
	listed bool
}

// Domains hold the domains of variables; any other can have any term.
type Domains map[algebra.Var]Domain

// OfTypes returns the domain of all terms of some kinds.
func OfTypes(types value.Types) Domain { return Domain{Types: types, sets: allSets()} }

// Among returns the domain of some terms.
func Among(terms []graph.ID) Domain {
	return Domain{Types: value.Any, sets: allSets(), ids: ids(terms)}
}

// Listed is like [Among], and makes each match on the variable test for the terms.
func Listed(terms []graph.ID) Domain {
	domain := Among(terms)
	domain.listed = true
	return domain
}

// Of returns a variable's domain.
func (d Domains) Of(v algebra.Var) Domain {
	if domain, ok := d[v]; ok {
		return domain
	}
	return OfTypes(value.Any)
}

// Narrow confines a variable to a domain.
func (d Domains) Narrow(v algebra.Var, to Domain) {
	if v != "" {
		d[v] = d.Of(v).Intersect(to)
	}
}

// Intersect returns the domain of the terms that are in both.
func (d Domain) Intersect(other Domain) Domain {
	both := Domain{Types: d.Types & other.Types, sets: d.sets.and(other.sets), ids: other.ids, listed: d.listed || other.listed}
	if d.ids != nil {
		both.ids = slices.DeleteFunc(ids(d.ids), func(id graph.ID) bool { return !other.admits(id) })
	}
	return both
}

// Union returns a domain with the terms of both.
func (d Domain) Union(other Domain) Domain {
	either := Domain{Types: d.Types | other.Types, sets: d.sets.or(other.sets)}
	if d.ids != nil && other.ids != nil {
		either.ids = ids(slices.Concat(d.ids, other.ids))
	}
	return either
}

// Enumerated reports whether the domain has a list of its terms, as that of a
// class or a predicate does.
func (d Domain) Enumerated() bool { return d.ids != nil }

func (d Domain) admits(id graph.ID) bool { return Arg{IDs: d.ids}.Admits(id) }

func (d Domain) equal(other Domain) bool {
	return d.Types == other.Types && d.sets.equal(other.sets) && len(d.ids) == len(other.ids)
}

// key names the domain of an arg. A constant has one too, so that the patterns
// about it prune each other; which set it is in is never looked up, since a
// database would have to search for that.
func key(arg Arg) algebra.Var {
	if id, ok := arg.Constant(); ok {
		return algebra.Var(".#" + strconv.Itoa(int(id)))
	}
	return arg.Var
}

// appendKey appends bytes that differ for domains with different terms.
func (d Domain) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(d.Types)), uint64(len(d.sets.words)))
	for _, word := range d.sets.words {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return appendIDs(append(key, byte(d.sets.rest)), d.ids)
}

func appendIDs(key []byte, ids []graph.ID) []byte {
	if ids == nil {
		return append(key, 0)
	}
	key = binary.AppendUvarint(key, uint64(1+len(ids)))
	for _, id := range ids {
		key = binary.AppendUvarint(key, uint64(id))
	}
	return key
}
