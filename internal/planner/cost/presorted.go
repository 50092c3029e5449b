package cost

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// sortBatch is the fewest rows that PostgreSQL's incremental sort takes at a time.
const sortBatch = 32

// presorted finds an index that gives a select's rows in the order of its first sort key.
// Since steering discourages sorts, PostgreSQL takes any such index, and sorts only the rows
// that tie on that key. It returns how many of those are read past the last row wanted.
func (p *predictor) presorted(s *plan.Select) (ties float64, ok bool) {
	steps := plan.Steps(s.From)
	if len(s.OrderBy) == 0 || len(steps) == 0 || s.Distinct || s.Grouped || slices.ContainsFunc(steps[1:], func(j *plan.Join) bool { return j.Method != plan.Probe }) {
		return 0, false
	}
	scan, isScan := steps[0].Right.(*plan.Scan)
	key, isColumn := s.OrderBy[0].Expr.(plan.Column)
	if !isScan || !isColumn || key.Alias != scan.Alias || scan.Inherited {
		return 0, false
	}
	t := p.table(scan.Table)
	varies := func(column string) bool {
		return !slices.ContainsFunc(scan.Keys, func(k plan.Key) bool { return k.Column == column && k.Kind == plan.KeyConstant && k.Values == 1 })
	}
	for _, l := range t.sortedLookups(scan) {
		if first := slices.IndexFunc(l.index.Columns, varies); first >= 0 && l.index.Columns[first] == key.Name {
			if p.inOrder == nil {
				p.inOrder = map[*plan.Scan]path{}
			}
			if best, found := p.inOrder[scan]; !found || len(l.bounds) > len(best.lookups[0].bounds) {
				p.inOrder[scan] = path{lookups: []lookup{l}, indexOnly: l.index.Covers(scan.Columns)}
			}
			ties, ok = max(sortBatch, perRun(scan.Rows, scan.Loops)/t.Spreads[key.Name].Distinct), true
		}
	}
	return ties, ok
}

// sortedLookups returns those of the indexes that put NULL where ORDER BY does.
func (t table) sortedLookups(scan *plan.Scan) (lookups []lookup) {
	for i := range t.Indexes {
		if l := newLookup(&t.Indexes[i], scan.Keys); l.index.Descending != nil && (!l.index.Partial || len(l.bounds) > 0) {
			lookups = append(lookups, l)
		}
	}
	return lookups
}
