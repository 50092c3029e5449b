package translate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// tableFigures are what the shares of keys are worked out from.
type tableFigures struct {
	subjects   int
	byProperty map[graph.ID]int // triples
}

func figuresOf(store *placement.Store) map[*placement.Table]tableFigures {
	all := map[*placement.Table]tableFigures{}
	for _, table := range store.Tables {
		figures, seen := tableFigures{byProperty: map[graph.ID]int{}}, map[*catalog.Set]bool{}
		for _, place := range table.Places {
			for _, share := range place.Shares {
				figures.byProperty[share.Slot.Property] += store.Summary.Statistics.Triples(share)
				if set := share.Slot.Set; !seen[set] {
					seen[set] = true
					figures.subjects += store.Summary.Statistics.Subjects(set)
				}
			}
		}
		all[table] = figures
	}
	return all
}

// apportion returns the sample of a read without the triples of the tables and
// columns that pruning has left out, and the parts with the rows expected of each:
// those whose first triple lies there. The tables' sizes count as one more row, for
// what a sample may miss.
func (c *compiler) apportion(r *read, sample estimate.Sample) (estimate.Sample, []part) {
	parts, pattern := slices.Clone(r.parts), r.matches[0].Pattern()
	if len(parts) == 1 && c.holdsAll(parts[0], r.matches[0]) {
		parts[0].rows = sample.Rows()
		return sample, parts
	}
	byTable, places := map[*placement.Table]float64{}, map[*placement.Place]bool{}
	for _, p := range parts {
		for _, h := range p.holdings[0] {
			places[h.place] = true
		}
	}
	prior, pruned := sample.Resolution(), false
	total := prior
	for t, weight := range c.estimator.Sources(sample, pattern) {
		if place := c.placeOf(t); places[place] {
			byTable[place.Table] += weight
			total += weight
		} else {
			pruned = true
		}
	}
	if pruned {
		sample = c.estimator.Within(sample, pattern, placeNames(parts), func(t graph.Triple) bool { return places[c.placeOf(t)] })
	}
	rows := sample.Rows()
	for i, p := range parts {
		if parts[i].rows = rows * p.fraction; total > 0 {
			parts[i].rows = rows * (byTable[p.table] + prior*p.fraction) / total
		}
	}
	return sample, parts
}

// placeNames spells the places that the parts read for their first match.
func placeNames(parts []part) string {
	var names strings.Builder
	for _, p := range parts {
		for _, h := range p.holdings[0] {
			fmt.Fprintln(&names, p.table.Name, h.place.Column, h.place.Class)
		}
	}
	return names.String()
}

// holdsAll reports whether it is plain that no other place has triples of a match.
func (c *compiler) holdsAll(p part, m *goal.Match) bool {
	g, byProperty := c.store.Summary.Graph, c.figures[p.table].byProperty
	_, oneObject := m.O.Constant()
	switch {
	case p.inherited || oneObject && p.table.Shape == placement.TripleRows && p.table.Places[0].Class != 0:
		return true
	case p.table.Shape == placement.SubjectRows && len(m.P.IDs) != 1:
		return false
	case m.P.IDs == nil:
		return p.table.Triples == g.Len()
	}
	return !slices.ContainsFunc(m.P.IDs, func(id graph.ID) bool { return byProperty[id] < len(g.Match(0, id, 0)) })
}

// placeOf returns the place that holds a stored triple.
func (c *compiler) placeOf(t graph.Triple) *placement.Place {
	return c.store.PlaceOf(c.store.Summary.Statistics.ShareOf(t))
}

// estimateScan notes in a finished scan its keys, its runs and the rows that it
// gives the read.
func (c *compiler) estimateScan(s *scanner, r *read, e env, rows float64) {
	s.loops, s.sample = e.sample.Rows(), estimate.One().Scaled(rows)
	scan := s.scan
	scan.Loops, scan.Rows = s.loops, rows
	var needed []string
	for _, condition := range scan.Where {
		key, ok := keyOf(scan, condition)
		if ok && !slices.ContainsFunc(scan.Keys, func(other plan.Key) bool { return other.Column == key.Column }) {
			key.Share = min(1, c.rowsWithKey(s, r, e, key, condition)/float64(max(1, scan.Table.Rows)))
			scan.Keys, needed = append(scan.Keys, key), append(needed, key.Column)
		}
	}
	if join, unpivoted := s.from.(*plan.Join); unpivoted {
		join.Rows, scan.Rows = rows, min(rows, s.loops*float64(scan.Table.Rows))
		for _, key := range scan.Keys {
			scan.Rows = min(scan.Rows, s.loops*key.Share*float64(scan.Table.Rows))
		}
		s.time += estimate.PassTime(scan.Rows * float64(len(scan.Table.Columns)))
	}
	for _, b := range s.vars {
		if column, ok := b.SQL.(plan.Column); ok {
			needed = append(needed, column.Name)
		}
	}
	s.time += estimate.ScanTime(scan, needed)
}

// keyOf returns the key, without its share, of a condition that an index could serve.
func keyOf(scan *plan.Scan, condition plan.Expr) (plan.Key, bool) {
	key, tested := plan.Key{Kind: plan.KeyRange}, condition
	switch condition := condition.(type) {
	case *plan.In:
		key.Kind, key.Values, tested = plan.KeyConstant, len(condition.List), condition.Operand
	case *plan.NullTest:
		tested = condition.Operand
	case *plan.Binary:
		other := condition.Right
		if array, ok := other.(*plan.Array); ok {
			other = array.Elements[0]
		}
		column, isColumn := other.(plan.Column)
		switch tested = condition.Left; {
		case condition.Op == plan.NotEqual || isColumn && column.Alias == scan.Alias:
			return key, false
		case condition.Op != plan.Equal && condition.Op != plan.Contains:
		case isColumn:
			key.Kind = plan.KeyOuter
		default:
			key.Kind, key.Values = plan.KeyConstant, 1
		}
	}
	column, ok := tested.(plan.Column)
	key.Column = column.Name
	return key, ok && column.Alias == scan.Alias
}

// rowsWithKey estimates the rows that meet one key alone, in one run.
func (c *compiler) rowsWithKey(s *scanner, r *read, e env, key plan.Key, condition plan.Expr) float64 {
	table, figures := s.part.table, c.figures[s.part.table]
	isTriples := table.Shape == placement.TripleRows
	switch {
	case key.Column == placement.SubjectColumn:
		return float64(max(1, key.Values)*table.Rows) / float64(max(1, figures.subjects))
	case isTriples && key.Column == placement.PredicateColumn && key.Kind == plan.KeyOuter:
		return float64(table.Rows) / float64(len(figures.byProperty))
	case isTriples && key.Column == placement.PredicateColumn:
		rows := 0
		plan.WalkExpr(condition, func(e plan.Expr) {
			if term, ok := e.(plan.TermID); ok {
				rows += figures.byProperty[term.ID]
			}
		})
		return float64(rows)
	}
	for i, m := range r.matches {
		for _, h := range s.part.holdings[i] {
			if _, isComparison := condition.(*plan.Binary); h.place.Column == key.Column && key.Kind == plan.KeyRange && !isComparison {
				return float64(table.Column(key.Column).Filled)
			}
			if h.place.Column == key.Column && key.Kind != plan.KeyRange && !onlyByObject(r, e) {
				byObject := c.estimator.Match(e.sample, estimate.Pattern{goal.Slot{}, m.P, m.O})
				return byObject.Rows() / max(1, s.loops) * s.part.fraction
			}
		}
	}
	return s.scan.Rows / max(1, s.loops) // a filter on a value, or the only key
}

// onlyByObject reports whether nothing but predicate and object narrows a read.
func onlyByObject(r *read, e env) bool {
	subject := r.matches[0].S
	return len(r.matches) == 1 && len(r.filters) == 0 && subject.IDs == nil && e.keys[subject.Var] == nil
}

// reachedRows estimates the rows of a recursion by walking the graph. A step that
// is more than a chain of matches keeps the estimate of its first round.
func (c *compiler) reachedRows(goals goal.Conjunction, previous, node algebra.Var, seed *relation, firstRound float64) float64 {
	var step []estimate.Pattern
	for _, g := range goals {
		m, isMatch := g.(*goal.Match)
		if !isMatch || !c.searching() {
			return firstRound
		}
		step = append(step, m.Pattern())
	}
	return max(firstRound, seed.rows()*c.estimator.Growth(seed.sample, node, previous, step))
}
