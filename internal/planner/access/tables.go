package access

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// inRows reports whether all of a match's triples lie in rows of subject tables, but for
// those that an open store may gain.
func (c *chooser) inRows(m *goal.Match) bool {
	return !isOpen(m.Shares[0]) && !slices.ContainsFunc(m.Shares, func(share *catalog.Share) bool {
		return !isOpen(share) && c.store.PlaceOf(share).Table.Shape != placement.SubjectRows
	})
}

// holdings returns a match's triples by table and place.
func (c *chooser) holdings(m *goal.Match) map[*placement.Table][]logical.Holding {
	positions := map[*placement.Place]int{}
	byTable := map[*placement.Table][]logical.Holding{}
	for _, share := range m.Shares {
		place := c.store.PlaceOf(share)
		i, known := positions[place]
		if !known {
			i = len(byTable[place.Table])
			positions[place], byTable[place.Table] = i, append(byTable[place.Table], logical.Holding{Place: place})
		}
		held := &byTable[place.Table][i]
		held.Shares = append(held.Shares, share)
	}
	return byTable
}

// scansOf returns a scan of each table that holds triples of all the matches.
func (c *chooser) scansOf(matches []*goal.Match) []*logical.Scan {
	var byMatch []map[*placement.Table][]logical.Holding
	for _, m := range matches {
		byMatch = append(byMatch, c.holdings(m))
	}
	var scans []*logical.Scan
	for _, table := range c.store.Tables {
		if slices.ContainsFunc(byMatch, func(byTable map[*placement.Table][]logical.Holding) bool { return byTable[table] == nil }) {
			continue
		}
		s := &logical.Scan{Table: table}
		for _, byTable := range byMatch {
			s.Holdings = append(s.Holdings, byTable[table])
		}
		scans = append(scans, s)
	}
	classes := slices.DeleteFunc(slices.Clone(scans), func(s *logical.Scan) bool {
		return c.store.Open && len(s.Table.Parents)+len(s.Table.Descendants) == 0 // such as the overflow table
	})
	if parent := c.commonParent(matches[0], classes); parent != nil {
		held := logical.Holding{Place: parent.Places[0], Shares: matches[0].Shares}
		others := slices.DeleteFunc(scans, func(s *logical.Scan) bool { return slices.Contains(classes, s) })
		scans = append([]*logical.Scan{{Table: parent, Inherited: true, Holdings: [][]logical.Holding{{held}}}}, others...)
	}
	for _, s := range scans {
		s.Spare = isOpen(s.Holdings[0][0].Shares[0]) // they come after all others
		scanner{s, c.terms}.match(matches)
	}
	c.route(matches[0], scans)
	return scans
}

// commonParent returns a class table that, with those that inherit from it, has
// just the rows of several scans; otherwise nil.
func (c *chooser) commonParent(m *goal.Match, scans []*logical.Scan) *placement.Table {
	if len(scans) < 2 || m.O.Var != "" {
		return nil
	}
	wanted := map[*plan.Table]bool{}
	for _, s := range scans {
		wanted[s.Table.Table] = true
	}
	var best *placement.Table
	for _, parent := range c.store.Tables {
		if len(parent.Descendants) == 0 {
			continue
		}
		filled := slices.DeleteFunc(append([]*plan.Table{parent.Table}, parent.Descendants...), func(t *plan.Table) bool { return t.Rows == 0 && !c.store.Open })
		exact := len(filled) == len(scans) && !slices.ContainsFunc(filled, func(t *plan.Table) bool { return !wanted[t] })
		if exact && (best == nil || len(parent.Descendants) < len(best.Descendants)) {
			best = parent
		}
	}
	return best
}
