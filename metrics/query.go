package metrics

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Topology is the way in which a query's patterns hang together. Patterns are
// edges from subject to object, and only variables join them.
type Topology string

// The topologies. Each applies only where none before it does.
const (
	Empty        Topology = "empty"        // no pattern
	Single       Topology = "single"       // one pattern
	Disconnected Topology = "disconnected" // parts that share no variable
	Cycle        Topology = "cycle"        // two ways from one variable to another
	Chain        Topology = "chain"        // each pattern's object is the next one's subject, or the like
	Star         Topology = "star"         // one variable in every pattern
	Tree         Topology = "tree"         // linked stars and chains
)

// A QueryShape describes the triple patterns of a query, wherever in it they
// stand. A property path that is more than a sequence of steps is one pattern.
type QueryShape struct {
	Name      string `json:"name"`
	Patterns  int    `json:"patterns"`
	Variables int    `json:"variables"` // in patterns, blank nodes included
	// JoinVariables occur in more than one pattern. Joins is the number of
	// two-way joins on them that a triple table needs.
	JoinVariables int      `json:"join_variables"`
	Joins         int      `json:"joins"`
	Topology      Topology `json:"topology"`
}

// DescribeQuery parses a SPARQL query and describes it.
func DescribeQuery(name, text string) (QueryShape, error) {
	query, err := sparql.Parse(name, text)
	if err != nil {
		return QueryShape{}, err
	}
	var q queryGraph
	algebra.Walk(query.Root, q.collect)
	shape := QueryShape{Name: name, Patterns: len(q.patterns), Variables: len(q.uses), Joins: q.joins(query.Root)}
	for _, patterns := range q.uses {
		if len(patterns) > 1 {
			shape.JoinVariables++
		}
	}
	shape.Topology = q.topology(query.Root)
	return shape, nil
}

type queryGraph struct {
	patterns []algebra.Triple      // a path has no P
	uses     map[algebra.Var][]int // the patterns in which each variable occurs
}

func (q *queryGraph) collect(p algebra.Pattern) {
	bgp, ok := p.(*algebra.BGP)
	if !ok {
		return
	}
	for _, t := range bgp.Triples {
		q.add(t)
	}
	for _, path := range bgp.Paths {
		q.add(algebra.Triple{S: path.S, O: path.O})
	}
}

func (q *queryGraph) add(t algebra.Triple) {
	if q.uses == nil {
		q.uses = map[algebra.Var][]int{}
	}
	for v := range variablesOf(t) {
		q.uses[v] = append(q.uses[v], len(q.patterns))
	}
	q.patterns = append(q.patterns, t)
}

func variablesOf(t algebra.Triple) map[algebra.Var]bool {
	vars := map[algebra.Var]bool{}
	for _, node := range []algebra.Node{t.S, t.P, t.O} {
		if v, ok := node.(algebra.Var); ok {
			vars[v] = true
		}
	}
	return vars
}

// joins leaves out the patterns that a UNION, and no join, brings together.
func (q *queryGraph) joins(root algebra.Pattern) int {
	joins := q.links()
	algebra.Walk(root, func(p algebra.Pattern) {
		if union, ok := p.(*algebra.Union); ok {
			joins -= linksIn(union) - linksIn(union.Left) - linksIn(union.Right)
		}
	})
	return joins
}

func linksIn(p algebra.Pattern) int {
	var q queryGraph
	algebra.Walk(p, q.collect)
	return q.links()
}

// links returns how many joins on shared variables it takes to connect all the
// patterns that can be connected.
func (q *queryGraph) links() int {
	parts, links := partition[int]{}, 0
	for _, patterns := range q.uses {
		for _, other := range patterns[1:] {
			if parts.merge(patterns[0], other) {
				links++
			}
		}
	}
	return links
}

func (q *queryGraph) topology(root algebra.Pattern) Topology {
	switch {
	case len(q.patterns) == 0:
		return Empty
	case len(q.patterns) == 1:
		return Single
	case q.links() < len(q.patterns)-1:
		return Disconnected
	case closesCycle(partition[algebra.Var]{}, root):
		return Cycle
	case q.isChain():
		return Chain
	}
	for _, patterns := range q.uses {
		if len(patterns) == len(q.patterns) {
			return Star
		}
	}
	return Tree
}

// closesCycle adds a pattern's edges to parts. It takes the arms of a UNION one at
// a time, since no solution has both, and carries on with the first.
func closesCycle(parts partition[algebra.Var], p algebra.Pattern) bool {
	if union, ok := p.(*algebra.Union); ok {
		other := maps.Clone(parts)
		return closesCycle(other, union.Right) || closesCycle(parts, union.Left)
	}
	var own queryGraph
	own.collect(p)
	for _, t := range own.patterns {
		subject, subjectVaries := t.S.(algebra.Var)
		object, objectVaries := t.O.(algebra.Var)
		if subjectVaries && objectVaries && !parts.merge(subject, object) {
			return true
		}
	}
	below := algebra.Inputs(p)
	for _, e := range algebra.Exprs(p) {
		algebra.WalkExpr(e, func(e algebra.Expr) {
			if exists, ok := e.(*algebra.Exists); ok {
				below = append(below, exists.Pattern)
			}
		})
	}
	return slices.ContainsFunc(below, func(input algebra.Pattern) bool { return closesCycle(parts, input) })
}

// isChain takes two patterns for a chain only if they meet head to tail: with
// one subject or one object they are the smallest star.
func (q *queryGraph) isChain() bool {
	for _, patterns := range q.uses {
		if len(patterns) > 2 {
			return false
		}
	}
	first, second := q.patterns[0], q.patterns[1]
	return len(q.patterns) > 2 || sameVariable(first.O, second.S) || sameVariable(second.O, first.S)
}

func sameVariable(a, b algebra.Node) bool {
	_, varies := a.(algebra.Var)
	return varies && a == b
}

// A partition maps a member to another of its part, and the part's last to nothing.
type partition[Member comparable] map[Member]Member

// merge unites the parts of two members, and reports whether they were apart.
func (p partition[Member]) merge(a, b Member) bool {
	a, b = p.last(a), p.last(b)
	if a != b {
		p[b] = a
	}
	return a != b
}

func (p partition[Member]) last(m Member) Member {
	for next, ok := p[m]; ok; next, ok = p[m] {
		m = next
	}
	return m
}
