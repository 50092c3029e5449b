package reason

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// An axiom is a triple that uses one of the constructs.
type axiom struct{ subject, predicate, object graph.Term }

func (a axiom) construct() graph.Term {
	if a.predicate == graph.RDFType {
		return a.object
	}
	return a.predicate
}

func (a axiom) String() string {
	return abbreviate(a.subject) + " " + abbreviate(a.predicate) + " " + abbreviate(a.object)
}

// A usage is what a graph has of one construct.
type usage struct {
	level Level
	count int
	// axioms are in the order of their spelling. Of a construct that gives
	// no rule, such as owl:sameAs with its millions of triples, there is just one.
	axioms  []axiom
	keepAll bool
}

// A source reads the axioms of a graph. It looks triples up by subject alone,
// which needs no further index.
type source struct {
	graph  *graph.Graph
	usages map[graph.Term]*usage // of the constructs that occur
}

func newSource(g *graph.Graph) *source {
	s := &source{graph: g, usages: map[graph.Term]*usage{}}
	terms := g.Dictionary()
	byPredicate, byClass := s.watch(predicateLevels), s.watch(classLevels)
	typeID := terms.Lookup(graph.RDFType)
	for _, t := range g.Triples() {
		watched, id := byPredicate, t.P
		if t.P == typeID {
			watched, id = byClass, t.O
		}
		if u := watched[id]; u != nil {
			if u.count++; u.keepAll || u.count == 1 {
				u.axioms = append(u.axioms, axiom{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)})
			}
		}
	}
	maps.DeleteFunc(s.usages, func(_ graph.Term, u *usage) bool { return u.count == 0 })
	for _, u := range s.usages {
		slices.SortFunc(u.axioms, func(a, b axiom) int {
			return cmp.Or(cmp.Compare(a.subject, b.subject), cmp.Compare(a.object, b.object))
		})
	}
	return s
}

func (s *source) watch(levels map[graph.Term]Level) map[graph.ID]*usage {
	byID := map[graph.ID]*usage{}
	for construct, level := range levels {
		if id := s.graph.Dictionary().Lookup(construct); id != 0 {
			byID[id] = &usage{level: level, keepAll: level < beyond && !isAssertion(construct)}
			s.usages[construct] = byID[id]
		}
	}
	return byID
}

// axioms returns the axioms of those of the constructs that a level uses.
func (s *source) axioms(level Level, constructs ...graph.Term) []axiom {
	var axioms []axiom
	for _, construct := range constructs {
		if u := s.usages[construct]; u != nil && u.level <= level {
			axioms = append(axioms, u.axioms...)
		}
	}
	return axioms
}

// objects returns the values of a subject's property, sorted.
func (s *source) objects(subject, predicate graph.Term) []graph.Term {
	terms := s.graph.Dictionary()
	subjectID, predicateID := terms.Lookup(subject), terms.Lookup(predicate)
	if subjectID == 0 || predicateID == 0 {
		return nil
	}
	var objects []graph.Term
	for _, t := range s.graph.Match(subjectID, predicateID, 0) {
		objects = append(objects, terms.Term(t.O))
	}
	slices.Sort(objects)
	return objects
}

// list returns the members of an RDF list, unless it is cut short, branches or
// runs in a circle.
func (s *source) list(cell graph.Term) (members []graph.Term, ok bool) {
	for seen := map[graph.Term]bool{}; cell != vocab.Nil; {
		first, rest := s.objects(cell, vocab.First), s.objects(cell, vocab.Rest)
		if len(first) != 1 || len(rest) != 1 || seen[cell] {
			return nil, false
		}
		seen[cell] = true
		members, cell = append(members, first[0]), rest[0]
	}
	return members, true
}

func (s *source) isDatatype(t graph.Term) bool {
	return within(vocab.XSD, t) || slices.Contains(builtInDatatypes, t) ||
		slices.Contains(s.objects(t, graph.RDFType), rdfsDatatype)
}
