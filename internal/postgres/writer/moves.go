package writer

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// An Edit holds all the stored triples of one subject, before and after a change, in a graph's order.
type Edit struct {
	Subject       graph.ID
	Before, After []graph.Triple
}

// Moves say to which tables a change is written. They are the last arguments of [Write].
type Moves struct {
	// Steps has four numbers for each statement: its action, its table, and the positions,
	// from 1, of its first and last triple.
	Steps   []graph.ID
	Triples []graph.Triple
	// Rows is the number that the statements must write or remove.
	Rows int
}

// The actions of a move, in the order in which they are applied.
const (
	deleting graph.ID = iota + 1
	inserting
	updating
)

// movedChanges is the query for the statements that some [Moves] ask for.
const movedChanges = `SELECT ('{delete,insert,update}'::text[])[_moves[i]] AS action, _moves[i + 1] AS home, _move_s[_moves[i + 2]:_moves[i + 3]] AS s,
  _move_p[_moves[i + 2]:_moves[i + 3]] AS p, _move_o[_moves[i + 2]:_moves[i + 3]] AS o, NULL::bigint AS triples
FROM generate_series(1, cardinality(_moves), 4) i`

// A Placer works out, for a caller that knows what a store holds, the moves that rdf__write
// would otherwise find by reading it. It is not safe for concurrent use.
type Placer struct {
	*generator
	terms  *graph.Dictionary
	inRows []graph.ID
	sets   map[string]rowSet // by signature
	routed map[routing]int
	key    []byte
}

// A routing is all that a route may ask of a triple.
type routing struct {
	part            placement.Part
	property, class graph.ID
	datatype        graph.Term
}

// NewPlacer takes the store's terms, with any that changes bring.
func NewPlacer(placed *placement.Placement, terms *graph.Dictionary) *Placer {
	p := &Placer{generator: newGenerator(placed), terms: terms, sets: map[string]rowSet{}, routed: map[routing]int{}}
	p.inRows = p.rowProperties()
	for _, set := range p.rowSets() {
		key := signature(nil, set.described)
		for _, slot := range set.slots[1:] {
			key = binary.LittleEndian.AppendUint64(key, uint64(slot))
		}
		p.sets[string(key)] = set
	}
	return p
}

func signature(key []byte, described bool) []byte {
	if described {
		return append(key, 1)
	}
	return append(key, 0)
}

// A move is one statement's action and table.
type move struct {
	action graph.ID
	home   int
}

// Place returns the moves of some edits, each of another subject.
func (p *Placer) Place(edits []Edit) (moves Moves) {
	triples := map[move][]graph.Triple{}
	add := func(action graph.ID, home int, some ...graph.Triple) {
		triples[move{action, home}] = append(triples[move{action, home}], some...)
		moves.Rows++
	}
	for _, e := range edits {
		was, is := p.locate(e.Before), p.locate(e.After)
		for i, t := range e.Before {
			if home := was.homes[i]; home != was.row && is.homeOf(t) != home {
				add(deleting, home, t)
			}
		}
		for i, t := range e.After {
			if home := is.homes[i]; home != is.row && was.homeOf(t) != home {
				add(inserting, home, t)
			}
		}
		if was.row != 0 && was.row != is.row {
			add(deleting, was.row, was.rowTriples()[0])
		}
		switch held := is.rowTriples(); {
		case is.row == 0:
		case is.row != was.row:
			add(inserting, is.row, held...)
		case !slices.Equal(held, was.rowTriples()):
			add(updating, is.row, held...)
		}
	}
	for _, m := range slices.SortedFunc(maps.Keys(triples), func(a, b move) int { return cmp.Or(cmp.Compare(a.action, b.action), a.home-b.home) }) {
		first := len(moves.Triples) + 1
		moves.Triples = append(moves.Triples, triples[m]...)
		moves.Steps = append(moves.Steps, m.action, graph.ID(m.home), graph.ID(first), graph.ID(len(moves.Triples)))
	}
	return moves
}

// A location has the tables of one subject's triples, and that of its row or 0.
type location struct {
	triples []graph.Triple
	homes   []int
	row     int
}

func (l location) homeOf(t graph.Triple) int {
	if i, found := slices.BinarySearchFunc(l.triples, t, func(a, b graph.Triple) int { return cmp.Or(cmp.Compare(a.P, b.P), cmp.Compare(a.O, b.O)) }); found {
		return l.homes[i]
	}
	return 0
}

// rowTriples returns the row itself, as the triple with the predicate 0, and what it holds.
func (l location) rowTriples() []graph.Triple {
	if l.row == 0 {
		return nil
	}
	held := append(make([]graph.Triple, 0, 1+len(l.triples)), graph.Triple{S: l.triples[0].S, O: l.triples[0].S})
	for i, t := range l.triples {
		if l.homes[i] == l.row {
			held = append(held, t)
		}
	}
	return held
}

func (p *Placer) locate(triples []graph.Triple) location {
	if len(triples) == 0 {
		return location{}
	}
	loaded := p.Summary.SetOf(triples[0].S)
	described := loaded != nil && loaded.Schema
	set := p.fit(triples, described)
	l := location{triples: triples, homes: make([]int, len(triples)), row: set.home}
	for i, t := range triples {
		held := int64(t.P)
		if t.P == p.Summary.Type {
			held = -int64(t.O)
		}
		if l.homes[i] = set.home; !slices.Contains(set.held, held) {
			l.homes[i] = p.routeOf(t, described)
		}
	}
	return l
}

// fit returns the set that a subject fits, or the zero one.
func (p *Placer) fit(triples []graph.Triple, described bool) rowSet {
	p.key = signature(p.key[:0], described)
	for i, t := range triples {
		if t.P == p.Summary.Type {
			p.key = binary.LittleEndian.AppendUint64(p.key, uint64(pair(t.P, int(t.O))))
		} else if i == 0 || t.P != triples[i-1].P {
			p.key = binary.LittleEndian.AppendUint64(p.key, uint64(pair(t.P, 0)))
		}
	}
	set := p.sets[string(p.key)]
	admits := func(predicate, object graph.ID) bool {
		return slices.Contains(set.features, pair(predicate, bits.TrailingZeros32(uint32(value.TypeOf(p.terms.Term(object))))))
	}
	if !admits(0, triples[0].S) {
		return rowSet{}
	}
	for i, t := range triples {
		_, asked := slices.BinarySearch(p.inRows, t.P)
		if asked && (!admits(t.P, t.O) || i > 0 && t.P == triples[i-1].P && !slices.Contains(set.features, pair(t.P, several))) {
			return rowSet{}
		}
	}
	return set
}

func (p *Placer) routeOf(t graph.Triple, described bool) int {
	r := routing{property: t.P, datatype: p.terms.Term(t.O).Datatype()}
	if t.P == p.Summary.Type {
		r.class = t.O
	}
	if described && p.keepsOntologyApart() {
		r.part = placement.OntologyPart
	}
	home, known := p.routed[r]
	if !known {
		home = p.number[p.Route(r.part, r.property, r.class, r.datatype)]
		p.routed[r] = home
	}
	return home
}
