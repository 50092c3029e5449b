package designer

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/layouts"
)

// A pattern is the edges of a join table, with their solutions.
type pattern struct {
	// spec has only a name and the edges.
	spec design.JoinTable
	key  string
	// names are those of the variables, by their canonical numbers.
	names []string
	// solved gives nil for a pattern with too many solutions.
	solved func() (*prejoin.Pattern, *prejoin.Solutions)
	// placed is any placement of the graph.
	placed *placement.Placement

	upkeep sync.Map // from a base to the names of its indexes
}

// A table is a join table that does not exist.
type table struct {
	*placement.Table
	pattern *pattern
	spec    design.JoinTable
	bytes   int64
	// upkeep is the time that it adds to an update.
	upkeep float64
}

// patternOf returns the one pattern that has a table's edges, whatever their order and their
// variables' names, and for each of those names the pattern's own. A new one is given up
// if it has more than so many rows, or cannot fit.
func (s *search) patternOf(spec design.JoinTable, b *base, mostRows int) (*pattern, map[string]string) {
	key, names := canonical(spec)
	if s.patterns[key] == nil {
		p := &pattern{spec: design.JoinTable{Name: spec.Name, Edges: spec.Edges, Optionals: spec.Optionals}, key: key, names: names, placed: b.placed}
		const leastRowBytes, idBytes = 28, 4
		rows := min((s.room-b.fixedBytes)/int64(leastRowBytes+idBytes*len(names)), int64(mostRows))
		p.solved = sync.OnceValues(func() (*prejoin.Pattern, *prejoin.Solutions) {
			resolved, solutions, _ := b.placed.Solve(p.spec.Spec(), int(rows)*len(names))
			return resolved, solutions
		})
		s.patterns[key] = p
	}
	renamed := map[string]string{}
	for i, name := range names {
		renamed[name] = s.patterns[key].names[i]
	}
	return s.patterns[key], renamed
}

// A furnishing is what a table has beside its ids.
type furnishing struct {
	spelled, valued []string
	indexes         []design.Index
}

// tableOf returns the one table with a pattern and a furnishing, or nil if it cannot be made.
func (s *search) tableOf(p *pattern, f furnishing) *table {
	spec := p.spec
	spec.Spelled, spec.Valued, spec.Indexes = sortedSet(f.spelled), sortedSet(f.valued), f.indexes
	key := fmt.Sprint(p.key, spec.Spelled, spec.Valued, spec.Indexes)
	s.mutex.Lock()
	if s.tables[key] == nil {
		name := "_hypothetical " + strconv.Itoa(len(s.tables))
		s.tables[key] = sync.OnceValue(func() *table { return s.newTable(p, spec, name) })
	}
	made := s.tables[key]
	s.mutex.Unlock()
	return made()
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

// newTable takes a name by which the table's indexes are told from all others.
func (s *search) newTable(p *pattern, spec design.JoinTable, name string) *table {
	resolved, solutions := p.solved()
	if solutions == nil {
		return nil
	}
	named := spec.Spec()
	named.Name = name
	placed, err := p.placed.Hypothetical(named, resolved, solutions)
	if err != nil {
		return nil
	}
	model := cost.New(p.placed.With(placed), s.Planning.Server)
	return &table{Table: placed, pattern: p, spec: spec, bytes: model.TableBytes(placed.Table), upkeep: model.Upkeep(placed.Table)}
}

func (t *table) furnishing() furnishing {
	return furnishing{t.spec.Spelled, t.spec.Valued, t.spec.Indexes}
}

// and returns a furnishing with all that two have. An index that begins another is left out.
func (f furnishing) and(other furnishing) furnishing {
	both := furnishing{slices.Concat(f.spelled, other.spelled), slices.Concat(f.valued, other.valued), slices.Clone(f.indexes)}
	begins := func(short, long design.Index) bool {
		return len(short.Keys) <= len(long.Keys) && slices.Equal(short.Keys, long.Keys[:len(short.Keys)])
	}
	for _, index := range other.indexes {
		if slices.ContainsFunc(both.indexes, func(kept design.Index) bool { return begins(index, kept) }) {
			continue
		}
		if i := slices.IndexFunc(both.indexes, func(kept design.Index) bool { return begins(kept, index) }); i >= 0 {
			both.indexes[i] = index
		} else {
			both.indexes = append(both.indexes, index)
		}
	}
	return both
}

// merged returns the table that does the work of two with the same pattern.
func (s *search) merged(a, b *table) *table {
	return s.tableOf(a.pattern, a.furnishing().and(b.furnishing()))
}

// upkeepIndexes names a base's indexes on the objects of the pattern's properties.
func (p *pattern) upkeepIndexes(b *base) []string {
	if known, ok := p.upkeep.Load(b); ok {
		return known.([]string)
	}
	resolved, _ := p.solved()
	edges := slices.Concat(resolved.Edges, slices.Concat(resolved.Optionals...))
	var names []string
	for _, t := range b.placed.Tables {
		for _, place := range t.Places {
			followed := slices.ContainsFunc(edges, func(e prejoin.Edge) bool {
				return followedBackwards(e, edges) && (place.Property == 0 || e.Positions[1].Admits(place.Property))
			})
			if i := slices.IndexFunc(t.Indexes, func(index plan.Index) bool { return findsObjects(index, place) }); followed && i >= 0 {
				names = append(names, t.Indexes[i].Name)
			}
		}
	}
	p.upkeep.Store(b, names)
	return names
}

// followedBackwards reports whether a change elsewhere may lead to an edge's object.
func followedBackwards(e prejoin.Edge, edges []prejoin.Edge) bool {
	object, meeting := e.Positions[2].Variable, 0
	for _, other := range edges {
		if slices.Contains(other.Variables(), object) {
			meeting++
		}
	}
	return meeting > 1 || e.Repeat != layouts.Once
}

func findsObjects(index plan.Index, place *placement.Place) bool {
	return index.Columns[0] == place.Column || len(index.Columns) > 1 && index.Columns[0] == placement.PredicateColumn && index.Columns[1] == place.Column
}
