package reason

import (
	"context"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// saturate applies all the rules but those of equality.
func saturate(ctx context.Context, g *graph.Graph, set rules.Set) (*round, error) {
	p := compile(set, g.Dictionary())
	if len(p.properties) == 0 && len(p.classIDs) == 0 && !set.Equality {
		return &round{graph: g}, nil
	}
	s := newSaturation(p)
	for _, m := range p.members {
		s.classify(m.individual, m.class)
	}
	for batch := range slices.Chunk(g.Triples(), batchSize) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.read(batch)
	}
	if err := s.finish(ctx); err != nil {
		return nil, err
	}
	s.emitTypes(g)
	if len(s.derived) == 0 {
		return &round{s, g}, nil
	}
	closed := graph.New(p.terms, append(s.derived, g.Triples())...)
	s.derived, s.arena = nil, memory.Arena[graph.Triple]{}
	return &round{s, closed}, nil
}

// batchSize is the work between two looks at the context, and the length of a
// list of derived triples.
const batchSize = 1 << 14

// A saturation is the state of one run of a program.
type saturation struct {
	*program
	sets     *setTable
	nodes    []node     // by id
	pending  []graph.ID // the nodes whose classes are not settled
	watches  []watch    // the first is unused, so that 0 can end a list
	unjoined []graph.Triple
	derived  [][]graph.Triple
	arena    memory.Arena[graph.Triple] // of derived
}

type node struct {
	classes   setID
	settled   setID  // the classes whose consequences for others have been drawn
	lastWatch uint32 // the head of the list of watches on this node
}

// A watch is a triple that may meet an existential rule when its object gains a
// class.
type watch struct {
	subject, predicate graph.ID
	previous           uint32
}

func newSaturation(p *program) *saturation {
	s := &saturation{program: p, sets: newSetTable(p.logic), watches: make([]watch, 1)}
	s.addNodes()
	return s
}

// addNodes gives each term of the dictionary a node.
func (s *saturation) addNodes() {
	first := len(s.nodes)
	s.nodes = memory.Grow(s.nodes, s.terms.Len()+1-first)[:s.terms.Len()+1]
	for id := first; id < len(s.nodes); id++ {
		if s.terms.Term(graph.ID(id)).Kind() == graph.KindLiteral {
			s.nodes[id].classes = literalMark
		}
	}
}

// finish draws all that follows from the triples read.
func (s *saturation) finish(ctx context.Context) error {
	for len(s.pending)+len(s.unjoined) > 0 || slices.ContainsFunc(s.transitive, hasOpenSteps) {
		if err := s.closeTransitive(ctx); err != nil {
			return err
		}
		if err := s.settle(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *saturation) read(triples []graph.Triple) {
	for _, t := range triples {
		if t.P == s.typeID {
			if c, known := s.classOf[t.O]; known {
				s.classify(t.S, c)
			}
		} else if p := s.properties[t.P]; p != nil {
			s.link(t.S, p, t.O, given)
		}
	}
}

// An origin says where a triple comes from.
type origin uint8

const (
	given origin = iota
	fromRule
	fromSteps
)

// link draws the consequences of one triple.
func (s *saturation) link(subject graph.ID, p *property, object graph.ID, from origin) {
	all := p.ofResource
	if s.nodes[object].classes == literalMark {
		all = p.ofLiteral
	}
	for i, next := range all {
		t := graph.Triple{S: subject, P: next.id, O: object}
		if next.backwards {
			t.S, t.O = t.O, t.S
		}
		if next.steps != nil {
			if from != fromSteps {
				next.steps.add(t.S, t.O)
			} else if i > 0 {
				continue // it has the same steps, and finds this triple itself
			}
		}
		if i > 0 || from != given {
			s.emit(t)
		}
		if next.relation != nil {
			s.keep(t, next.relation)
		}
		s.classifyEnds(t, next.property)
	}
}

func (s *saturation) classifyEnds(t graph.Triple, p *property) {
	s.classify(t.S, p.domains...)
	if p.valueTests != nil {
		s.classify(t.S, p.valueTests[t.O]...)
	}
	object := &s.nodes[t.O]
	if object.classes == literalMark {
		return
	}
	s.classify(t.O, p.ranges...)
	if p.existentials != nil {
		s.watches = memory.Append(s.watches, watch{t.S, t.P, object.lastWatch})
		object.lastWatch = uint32(len(s.watches) - 1)
		s.classify(t.S, s.met(p, object.settled)...)
	}
}

func (s *saturation) classify(id graph.ID, classes ...class) {
	for _, c := range classes {
		n := &s.nodes[id]
		if n.classes == literalMark {
			return
		}
		grown := s.sets.with(n.classes, c)
		if n.classes == n.settled && grown != n.classes {
			s.pending = memory.Append(s.pending, id)
		}
		n.classes = grown
	}
}

// met returns the classes of whatever has, for p, a value with a set of classes.
func (s *saturation) met(p *property, set setID) []class {
	classes, known := p.met[set]
	if !known {
		for _, filler := range s.sets.members[set] {
			classes = append(classes, p.existentials[filler]...)
		}
		p.met[set] = classes
	}
	return classes
}

// settle draws the consequences of new classes and kept triples until there are none.
func (s *saturation) settle(ctx context.Context) error {
	for done := 0; len(s.pending)+len(s.unjoined) > 0; done++ {
		if done%batchSize == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if len(s.pending) == 0 {
			t := s.unjoined[0]
			s.unjoined = s.unjoined[1:]
			s.join(t)
			continue
		}
		id := s.pending[0]
		s.pending = s.pending[1:]
		n := &s.nodes[id]
		before := n.settled
		n.settled = n.classes
		for i := n.lastWatch; i != 0; i = s.watches[i].previous {
			w := s.watches[i]
			s.classify(w.subject, s.met(s.properties[w.predicate], n.settled)...)
		}
		if len(s.valueFacts)+len(s.universals) > 0 {
			s.applyGained(id, before, n.settled)
		}
	}
	return nil
}

// applyGained applies the rules that lead from a node's new classes to its values.
func (s *saturation) applyGained(id graph.ID, before, now setID) {
	for _, c := range s.sets.members[now] {
		facts, universals := s.valueFacts[c], s.universals[c]
		if facts == nil && universals == nil || holds(s.sets.members[before], c) {
			continue
		}
		for _, fact := range facts {
			s.link(id, fact.property, fact.value, fromRule)
		}
		for _, rule := range universals {
			for _, value := range rule.role.from(id) {
				s.classify(value, rule.filler)
			}
		}
	}
}

func hasOpenSteps(p *property) bool { return p.steps.open() }

func (s *saturation) closeTransitive(ctx context.Context) error {
	for _, p := range s.transitive {
		if err := p.steps.close(ctx, func(from, to graph.ID) { s.link(from, p, to, fromSteps) }); err != nil {
			return err
		}
	}
	return nil
}

// emitTypes emits each node's named classes, but for those that g states.
func (s *saturation) emitTypes(g *graph.Graph) {
	for i, n := range s.nodes {
		if n.classes == noClasses || n.classes == literalMark {
			continue
		}
		stated := g.Match(graph.ID(i), s.typeID, 0)
		for _, c := range s.sets.members[n.classes] {
			t := graph.Triple{S: graph.ID(i), P: s.typeID, O: s.classIDs[c]}
			if t.O != 0 && !slices.Contains(stated, t) {
				s.emit(t)
			}
		}
	}
}

func (s *saturation) emit(t graph.Triple) {
	last := len(s.derived) - 1
	if last < 0 || len(s.derived[last]) == batchSize {
		s.derived = append(s.derived, s.arena.Make(batchSize)[:0])
		last++
	}
	s.derived[last] = append(s.derived[last], t)
}
