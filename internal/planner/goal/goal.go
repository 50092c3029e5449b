// Package goal turns triple patterns and property paths into what must be read
// from the stored triples, for the unfold pass.
//
// Patterns over the queried graph go in. Inference rules are unfolded, and the
// graph's characteristic sets rule out what cannot match. Out comes a tree of
// goals over the stored triples. The package knows nothing of tables or SQL.
package goal

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An Arg is one position of a pattern.
type Arg = estimate.Arg

// A Goal gives solutions: a [*Match], a [*Choice], a [*Closure], a [*Table] or a
// [Resource]. Goals never change.
type Goal interface {
	// Vars returns the variables that each solution binds, or that a Resource tests.
	Vars() []algebra.Var
}

// A Conjunction joins goals. An empty one has one solution.
type Conjunction []Goal

// A Match gives the distinct ways in which stored triples bind its variables.
// Its subject is a variable or one constant.
type Match struct {
	S, P, O Arg
	// Shares hold all the triples that can be part of an answer. Pruning sets them.
	Shares []*catalog.Share
}

// A Choice gives the solutions of each option, over the variables Out.
type Choice struct {
	Out      []algebra.Var
	Options  []Conjunction
	Distinct bool
}

// A Closure gives the distinct pairs that are linked by one step, and also by
// none if Zero, and by several if Many.
type Closure struct {
	From, To   Arg
	Zero, Many bool
	// step returns the goals of one step, not yet pruned.
	step func(from, to Arg) Conjunction
}

// A Table gives distinct constant rows.
type Table struct {
	Columns []algebra.Var
	Rows    [][]graph.ID
}

// Resource keeps the solutions in which a variable is no literal.
type Resource struct{ Var algebra.Var }

// unsupportedAxiom stands where unfolding an axiom would never end.
type unsupportedAxiom struct{ axiom string }

// never is the conjunction without solutions.
func never() Conjunction { return Conjunction{&Choice{}} }

// Pattern returns the match's args.
func (m *Match) Pattern() estimate.Pattern { return estimate.Pattern{m.S, m.P, m.O} }

// Vars implements [Goal].
func (m *Match) Vars() []algebra.Var { return varsOf(m.S, m.P, m.O) }

// Vars implements [Goal].
func (c *Choice) Vars() []algebra.Var { return c.Out }

// Vars implements [Goal].
func (c *Closure) Vars() []algebra.Var { return varsOf(c.From, c.To) }

// Vars implements [Goal].
func (t *Table) Vars() []algebra.Var { return t.Columns }

// Vars implements [Goal].
func (r Resource) Vars() []algebra.Var { return []algebra.Var{r.Var} }

func (unsupportedAxiom) Vars() []algebra.Var { return nil }

func varsOf(args ...Arg) []algebra.Var {
	var vars []algebra.Var
	for _, arg := range args {
		if arg.Var != "" && !slices.Contains(vars, arg.Var) {
			vars = append(vars, arg.Var)
		}
	}
	return vars
}

// Repeats reports whether several triples can give the same solution, because
// they differ only where the match has no variable.
func (m *Match) Repeats() bool {
	_, oneObject := m.O.Constant()
	anyObject := m.O.Var == "" && !oneObject
	seen := map[*catalog.Set]*catalog.Slot{}
	for _, share := range m.Shares {
		arg := share.Slot
		if anyObject && arg.MultiValued || arg.Property == catalog.Unnamed && m.P.Var == "" && len(m.P.IDs) != 1 {
			return true
		}
		other := seen[arg.Set]
		if other != nil && other != arg && (other.Property == arg.Property && anyObject || other.Property != arg.Property && m.P.Var == "") {
			return true
		}
		seen[arg.Set] = arg
	}
	return false
}

// ids returns a sorted list without duplicates, which is never nil.
func ids(list []graph.ID) []graph.ID {
	sorted := append([]graph.ID{}, list...)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

func constant(id graph.ID) Arg { return Arg{IDs: []graph.ID{id}} }
