package rules

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// RL holds the rules that OWL 2 RL adds. Only saturation applies them.
type RL struct {
	// Equality gives owl:sameAs its meaning.
	Equality   bool
	Chains     []Chain
	Universals []Universal
	// Members are the individuals that an enumeration lists.
	Members []Member
	Bounds  []Bound
	Keys    []Key

	// The rest conclude nothing, and only tell of contradictions.

	// DisjointClasses and DisjointRoles are groups of which no two may hold at once.
	DisjointClasses [][]graph.Term
	DisjointRoles   [][]Role
	Irreflexive     []graph.Term
	// Different are groups of individuals of which no two are the same.
	Different [][]graph.Term
	Denials   []Denial
}

// A Role is a property, read forwards or backwards.
type Role struct {
	Property  graph.Term
	Backwards bool
}

// A Chain links the ends of any path along its Steps by Super.
type Chain struct {
	Steps []Role
	Super Role
}

// A Universal makes each value that an instance of Class has for Role an instance of Filler.
type Universal struct {
	Class  graph.Term
	Role   Role
	Filler graph.Term
}

// A Member is an instance of a class.
type Member struct{ Individual, Class graph.Term }

// A Bound lets an instance of Class have at most one value for Role that is an
// instance of Filler, so that all such values are the same. An empty class is any.
type Bound struct {
	Class  graph.Term
	Role   Role
	Filler graph.Term
	// None allows no such value at all.
	None bool
}

// A Key makes two instances of Class, which is any if empty, the same if they
// share a value for each of the Roles.
type Key struct {
	Class graph.Term
	Roles []Role
}

// A Denial says that Subject does not have Value for Role.
type Denial struct {
	Subject graph.Term
	Role    Role
	Value   graph.Term
}

// Equates reports whether a rule can make two individuals the same.
func (rl RL) Equates() bool {
	return len(rl.Keys) > 0 || slices.ContainsFunc(rl.Bounds, func(b Bound) bool { return !b.None })
}
