// Package isomorphism decides whether two multisets of rows are equal up to the
// names of their blank nodes. Rows of terms go in, be they triples or answers,
// and a verdict comes out. Hashes only guide the search: no verdict rests on one.
package isomorphism

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// Equal reports whether some one-to-one renaming of blank nodes turns the rows
// of a into those of b, each as many times, in any order. The empty term equals
// only itself.
func Equal(a, b [][]graph.Term) bool {
	if len(a) != len(b) {
		return false
	}
	var constants graph.Dictionary
	left, right := encode(a, &constants), encode(b, &constants)
	m := matcher{lastConstant: cell(constants.Len())}
	return m.matchParts(left, right)
}

// A cell is a constant from 0 upwards, or the complement of a blank node's number.
type cell int

func (c cell) node() (number int, isBlank bool) { return int(^c), c < 0 }

// A table is a multiset of rows whose blank nodes are numbered from 0.
type table struct {
	rows  [][]cell
	nodes int
}

func encode(rows [][]graph.Term, constants *graph.Dictionary) table {
	var blanks graph.Dictionary
	encoded := make([][]cell, len(rows))
	for i, row := range rows {
		encoded[i] = make([]cell, len(row))
		for j, term := range row {
			if term.Kind() == graph.KindBlank {
				encoded[i][j] = -cell(blanks.Intern(term))
			} else {
				encoded[i][j] = cell(constants.Intern(term))
			}
		}
	}
	return table{encoded, blanks.Len()}
}

// A matcher pairs blank nodes, by replacing both of a pair with a new constant.
type matcher struct{ lastConstant cell }

// matchParts compares the rows without blank nodes, and pairs off the connected
// components of the rest. Isomorphism is an equivalence, so any partner that
// fits will do, and no choice needs undoing.
func (m *matcher) matchParts(a, b table) bool {
	groundA, componentsA := a.split()
	groundB, componentsB := b.split()
	slices.SortFunc(groundA, slices.Compare)
	slices.SortFunc(groundB, slices.Compare)
	if len(componentsA) != len(componentsB) || !slices.EqualFunc(groundA, groundB, slices.Equal) {
		return false
	}
	candidates := map[colour][]coloured{}
	for _, component := range componentsB {
		c := refine(component)
		candidates[c.signature] = append(candidates[c.signature], c)
	}
	for _, component := range componentsA {
		c := refine(component)
		alike := candidates[c.signature]
		i := slices.IndexFunc(alike, func(other coloured) bool { return m.matchConnected(c, other) })
		if i < 0 {
			return false
		}
		alike[i] = alike[0]
		candidates[c.signature] = alike[1:]
	}
	return true
}

// matchConnected pairs the nodes that are alone in their colour. If there are
// none, it tries each partner for one node of the rarest colour.
func (m *matcher) matchConnected(a, b coloured) bool {
	if a.nodes != b.nodes || len(a.rows) != len(b.rows) {
		return false
	}
	classesA, classesB := a.classes(), b.classes()
	var forcedA, forcedB []int
	rarest := a.colours[0]
	for node, c := range a.colours {
		switch size := len(classesA[c]); {
		case size != len(classesB[c]):
			return false
		case size == 1:
			forcedA, forcedB = append(forcedA, node), append(forcedB, classesB[c][0])
		case size < len(classesA[rarest]):
			rarest = c
		}
	}
	if len(forcedA) > 0 {
		return m.matchWith(a.table, b.table, forcedA, forcedB)
	}
	return slices.ContainsFunc(classesB[rarest], func(partner int) bool {
		return m.matchWith(a.table, b.table, classesA[rarest][:1], []int{partner})
	})
}

func (m *matcher) matchWith(a, b table, nodesA, nodesB []int) bool {
	first := m.lastConstant + 1
	m.lastConstant += cell(len(nodesA))
	return m.matchParts(a.fix(nodesA, first), b.fix(nodesB, first))
}

// fix returns the table with constants, counted from first, in place of nodes.
func (t table) fix(nodes []int, first cell) table {
	constants := make([]cell, t.nodes)
	for i, node := range nodes {
		constants[node] = first + cell(i)
	}
	fixed := table{make([][]cell, len(t.rows)), t.nodes}
	for i, row := range t.rows {
		fixed.rows[i] = slices.Clone(row)
		for j, c := range row {
			if node, isBlank := c.node(); isBlank && constants[node] != 0 {
				fixed.rows[i][j] = constants[node]
			}
		}
	}
	return fixed
}

// split returns the rows without blank nodes, and the groups of rows that blank
// nodes connect. It renumbers the nodes in place, so t is of no more use.
func (t table) split() (ground [][]cell, components []table) {
	sets := t.connect()
	componentOf := make([]int, t.nodes) // by a set's root, from 1
	renumbered := make([]cell, t.nodes)
	for _, row := range t.rows {
		first, found := firstNode(row)
		if !found {
			ground = append(ground, row)
			continue
		}
		root := sets.root(first)
		if componentOf[root] == 0 {
			components = append(components, table{})
			componentOf[root] = len(components)
		}
		components[componentOf[root]-1].adopt(row, renumbered)
	}
	return ground, components
}

func (t *table) adopt(row, renumbered []cell) {
	for i, c := range row {
		if node, isBlank := c.node(); isBlank {
			if renumbered[node] == 0 {
				renumbered[node] = ^cell(t.nodes)
				t.nodes++
			}
			row[i] = renumbered[node]
		}
	}
	t.rows = append(t.rows, row)
}

func firstNode(row []cell) (int, bool) {
	for _, c := range row {
		if node, isBlank := c.node(); isBlank {
			return node, true
		}
	}
	return 0, false
}

// disjointSets holds each node's parent; a root is its own.
type disjointSets []int

func (t table) connect() disjointSets {
	sets := make(disjointSets, t.nodes)
	for node := range sets {
		sets[node] = node
	}
	for _, row := range t.rows {
		first, _ := firstNode(row)
		for _, c := range row {
			if node, isBlank := c.node(); isBlank {
				sets[sets.root(node)] = sets.root(first)
			}
		}
	}
	return sets
}

func (s disjointSets) root(node int) int {
	for s[node] != node {
		s[node] = s[s[node]]
		node = s[node]
	}
	return node
}
