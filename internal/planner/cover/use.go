package cover

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/layouts"
)

// A pattern with many like edges matches in very many ways, nearly all of them alike.
const (
	mostUses  = 8    // of one table at one site
	mostTries = 4000 // of an edge against an edge
)

// A Use is one way in which a join table answers some of a site's edges and OPTIONALs.
// Each of the table's rows that passes the args is exactly one of their solutions.
type Use struct {
	Table *placement.Table
	site  *Site
	// covered are the edges that it stands for, those of its optionals included.
	covered   []*Edge
	optionals []*Optional
	// columns are by the table's variable. One that nothing uses has an empty arg.
	columns []logical.JoinedColumn
	// fixed are variables for which the table has just one term, and so no column.
	fixed []goal.Arg
}

// Edges returns how many edges the use stands for.
func (u *Use) Edges() int { return len(u.covered) }

// Keys returns how many leading columns of an index the query gives terms for, at most.
func (u *Use) Keys() (most int) {
	for _, index := range u.Table.Indexes {
		keys := slices.IndexFunc(index.Columns, func(name string) bool {
			v := slices.IndexFunc(u.Table.Join.Columns, func(c placement.TermColumns) bool { return c.ID == name })
			return v < 0 || u.columns[v].IDs == nil
		})
		if keys < 0 {
			keys = len(index.Columns)
		}
		most = max(most, keys)
	}
	return most
}

// Facets returns how many of the query's variables have more than an id in the table.
func (u *Use) Facets() (count int) {
	for v, held := range u.Table.Join.Columns {
		if u.columns[v].Var != "" && held != (placement.TermColumns{ID: held.ID, Types: held.Types}) {
			count++
		}
	}
	return count
}

// Overlaps reports whether two uses stand for a common edge.
func (u *Use) Overlaps(other *Use) bool {
	return slices.ContainsFunc(u.covered, func(e *Edge) bool {
		return slices.ContainsFunc(other.covered, func(f *Edge) bool { return e.node == f.node })
	})
}

// A matcher finds the uses of one table at one site.
type matcher struct{ tries int }

// Uses returns the ways in which a join table matches the site.
func (s *Site) Uses(table *placement.Table) (uses []*Use) {
	m, join := &matcher{}, table.Join
	if len(join.Edges) > len(s.Edges) {
		return nil
	}
	start := Use{Table: table, site: s, columns: make([]logical.JoinedColumn, len(join.Variables))}
	m.embed(start, join.Edges, s.Edges, narrow, func(u Use) bool {
		if u, ok := m.withOptionals(u); ok {
			uses = append(uses, &u)
		}
		return len(uses) < mostUses
	})
	return uses
}

// A unifier returns a use in which a position stands for an arg, if it can.
type unifier func(u Use, position prejoin.Position, arg goal.Arg) (Use, bool)

// embed calls found for each way to pair a table's edges with different edges of the
// query, for as long as found asks for more.
func (m *matcher) embed(u Use, edges []prejoin.Edge, among []*Edge, unify unifier, found func(Use) (more bool)) (more bool) {
	if len(edges) == 0 {
		return found(u)
	}
	for _, candidate := range among {
		if m.tries++; m.tries > mostTries {
			return false
		}
		if paired, ok := pair(u, edges[0], candidate, unify); ok && !m.embed(paired, edges[1:], among, unify, found) {
			return false
		}
	}
	return true
}

func pair(u Use, edge prejoin.Edge, candidate *Edge, unify unifier) (Use, bool) {
	properties := edge.Positions[1].IDs
	ok := edge.Repeat == candidate.Repeat && !slices.Contains(u.covered, candidate) &&
		(edge.Repeat == layouts.Once || slices.Equal(properties, candidate.Args[1].IDs))
	for _, i := range []int{1, 0, 2} { // the predicate is the likeliest to differ
		if ok {
			u, ok = unify(u, edge.Positions[i], candidate.Args[i])
		}
	}
	if ok {
		u.covered = append(slices.Clip(u.covered), candidate)
	}
	return u, ok
}

// narrow lets an arg admit fewer terms than the position, as a condition on the rows.
func narrow(u Use, position prejoin.Position, arg goal.Arg) (Use, bool) {
	if position.IDs != nil && (arg.IDs == nil || slices.ContainsFunc(arg.IDs, func(id graph.ID) bool { return !position.Admits(id) })) {
		return u, false
	}
	if position.Variable == prejoin.NoVariable {
		if arg.Var != "" {
			u.fixed = append(slices.Clip(u.fixed), arg)
		}
		return u, len(arg.IDs) == len(position.IDs) && len(arg.IDs) > 0 && arg.Except == nil
	}
	if earlier := u.columns[position.Variable]; earlier.Used() {
		if !sameTerm(earlier.Arg, arg) {
			return u, false
		}
		arg = both(earlier.Arg, arg)
	}
	u.columns = slices.Clone(u.columns)
	u.columns[position.Variable] = logical.JoinedColumn{Arg: arg}
	return u, true
}

func sameTerm(a, b goal.Arg) bool {
	return a.Var == b.Var && (a.Var != "" || slices.Equal(a.IDs, b.IDs))
}

// both returns the arg that admits what two args of one variable do.
func both(a, b goal.Arg) goal.Arg {
	if a.IDs == nil {
		a, b = b, a
	}
	if a.IDs == nil {
		return goal.Arg{Var: a.Var, Except: slices.Concat(a.Except, b.Except)}
	}
	return goal.Arg{Var: a.Var, IDs: slices.DeleteFunc(slices.Clone(a.IDs), func(id graph.ID) bool { return !a.Admits(id) || !b.Admits(id) })}
}

// exactly returns the unifier for an OPTIONAL. A condition on the rows would drop one that
// should stay unextended, so an arg must admit just what its position does.
func exactly(optional *Optional) unifier {
	return func(u Use, position prejoin.Position, arg goal.Arg) (Use, bool) {
		v, sameList := position.Variable, arg.Except == nil && (arg.IDs == nil) == (position.IDs == nil) && slices.Equal(arg.IDs, position.IDs)
		switch {
		case v == prejoin.NoVariable:
			return u, arg.Var == "" && sameList
		case u.columns[v].Used():
			return u, sameTerm(u.columns[v].Arg, arg) && (sameList || arg.Var == "" && position.IDs == nil)
		case arg.Var == "" || !sameList || slices.Contains(optional.Earlier, arg.Var):
			return u, false
		case slices.ContainsFunc(u.columns, func(c logical.JoinedColumn) bool { return c.Var == arg.Var }):
			return u, false
		}
		u.columns = slices.Clone(u.columns)
		u.columns[v] = logical.JoinedColumn{Arg: goal.Arg{Var: arg.Var}, Optional: true}
		return u, true
	}
}

// withOptionals accounts for each of the table's optional groups: it is an OPTIONAL of the
// query, or further edges that the query requires, or can be ignored.
func (m *matcher) withOptionals(u Use) (Use, bool) {
	for i, group := range u.Table.Join.Optionals {
		matched := false
		take := func(found Use) bool { u, matched = found, true; return false }
		for _, optional := range u.site.Optionals {
			if !matched && len(optional.Edges) == len(group) {
				if m.embed(u, group, optional.Edges, exactly(optional), take); matched {
					u.optionals = append(slices.Clip(u.optionals), optional)
				}
			}
		}
		if !matched {
			m.embed(u, group, u.site.Edges, narrow, take)
		}
		if !matched && !u.Table.Join.Ignorable[i] {
			return u, false
		}
	}
	return u, true
}

// Apply returns a copy of a tree in which some uses, none of which overlaps another, stand
// for their edges.
func Apply(root logical.Node, uses []*Use) logical.Node {
	return logical.Copy(root, func(original, copied logical.Node) logical.Node {
		var reads []logical.Node
		replaced := map[logical.Node]bool{}
		for _, u := range uses {
			if slices.ContainsFunc(u.optionals, func(o *Optional) bool { return o.join == original }) {
				return copied.(*logical.Join).Left
			}
			if u.site.Block == original {
				reads = append(reads, &logical.Read{Joined: &logical.Joined{Table: u.Table, Columns: u.columns, Fixed: u.fixed}})
				for _, e := range u.covered {
					replaced[e.node] = true
				}
			}
		}
		if len(reads) > 0 {
			block := copied.(*logical.Block)
			for i, input := range original.(*logical.Block).Inputs {
				if !replaced[input] {
					reads = append(reads, block.Inputs[i])
				}
			}
			block.Inputs = reads
		}
		return copied
	})
}
