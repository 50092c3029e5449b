package update

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A router says where in a loaded store a subject's triples lie.
type router struct {
	placed  *placement.Placement
	shapes  shapes
	implied graph.Hierarchy
	homes   map[*catalog.Set]*placement.Table // the subject tables
}

func newRouter(placed *placement.Placement, base *Base) *router {
	r := &router{
		placed: placed, shapes: base.shapesOf(placed.Summary),
		implied: graph.NewHierarchy(placed.Implied), homes: map[*catalog.Set]*placement.Table{},
	}
	for _, t := range placed.Tables {
		for _, set := range t.Sets {
			r.homes[set] = t
		}
	}
	return r
}

// A footprint is the rows of one subject.
type footprint struct {
	home  *placement.Table // has its row, if it is not nil
	cells map[*placement.Place][]graph.Triple
	rows  []tripleRow
}

type tripleRow struct {
	table *placement.Table
	graph.Triple
}

func (r *router) footprint(triples []graph.Triple) (footprint, error) {
	if len(triples) == 0 {
		return footprint{}, nil
	}
	triples = r.withoutImplied(triples)
	fit, err := r.shapes.fit(triples)
	if err != nil {
		return footprint{}, err
	}
	f := footprint{home: r.homes[fit.set], cells: map[*placement.Place][]graph.Triple{}}
	for i, t := range triples {
		switch place := r.placed.PlaceOf(fit.shares[i]); {
		case place.Kind == placement.InRow:
			f.rows = append(f.rows, tripleRow{place.Table, t})
		case place.Kind == placement.InColumn && len(f.cells[place]) > 0:
			return footprint{}, refuse(SecondValue, "%s.%s of %s", place.Table.Name, place.Column, r.shapes.terms.Term(t.S))
		default:
			f.cells[place] = append(f.cells[place], t)
		}
	}
	return f, nil
}

// withoutImplied leaves out the classes that queries add.
func (r *router) withoutImplied(triples []graph.Triple) []graph.Triple {
	terms := r.shapes.terms
	var classes []graph.Term
	for _, t := range triples {
		if t.P == r.shapes.Type {
			classes = append(classes, terms.Term(t.O))
		}
	}
	kept := r.implied.MostSpecific(classes)
	return slices.DeleteFunc(slices.Clone(triples), func(t graph.Triple) bool {
		return t.P == r.shapes.Type && !slices.Contains(kept, terms.Term(t.O))
	})
}

// writes returns the statements that make a step, and those that take it back.
func (r *router) writes(s step) (do, undo []store.Write, err error) {
	dictionary := r.placed.Dictionary
	for _, id := range s.terms {
		term := graph.Triple{O: id}
		do = append(do, store.Write{Table: dictionary, Values: cellsOf(dictionary, term, anyField), Rows: 1})
		undo = append(undo, store.Write{Table: dictionary, Key: cellsOf(dictionary, term, idField), Rows: 1})
	}
	for _, e := range s.edits {
		before, err := r.footprint(e.before)
		if err != nil {
			return nil, nil, err
		}
		after, err := r.footprint(e.after)
		if err != nil {
			return nil, nil, err
		}
		do = slices.Concat(do, subjectWrites(e.subject, before, after), tripleWrites(before.rows, after.rows))
		undo = slices.Concat(undo, subjectWrites(e.subject, after, before), tripleWrites(after.rows, before.rows))
	}
	return do, undo, nil
}

func anyField(placement.FieldKind) bool          { return true }
func idField(kind placement.FieldKind) bool      { return kind != placement.FacetField }
func subjectField(kind placement.FieldKind) bool { return kind == placement.SubjectField }
func objectField(kind placement.FieldKind) bool {
	return kind == placement.ObjectField || kind == placement.FacetField
}

// cellsOf returns what some kinds of column hold of one triple.
func cellsOf(table *placement.Table, t graph.Triple, wanted func(placement.FieldKind) bool) (cells []store.Cell) {
	for i, field := range table.Fields {
		if wanted(field.Kind) {
			cells = append(cells, store.Cell{Column: i, Triples: []graph.Triple{t}})
		}
	}
	return cells
}

// subjectWrites changes, adds, removes or moves a subject's row.
func subjectWrites(subject graph.ID, from, to footprint) (writes []store.Write) {
	key := func(table *placement.Table) []store.Cell {
		return cellsOf(table, graph.Triple{S: subject}, subjectField)
	}
	if from.home != nil && from.home != to.home {
		writes = append(writes, store.Write{Table: from.home, Key: key(from.home), Rows: 1})
		from = footprint{}
	}
	if to.home == nil {
		return writes
	}
	write := store.Write{Table: to.home, Rows: 1}
	if from.home == nil {
		write.Values = key(to.home)
	} else {
		write.Key = key(to.home)
	}
	for i, field := range to.home.Fields {
		if !slices.Equal(from.cells[field.Place], to.cells[field.Place]) {
			write.Values = append(write.Values, store.Cell{Column: i, Triples: to.cells[field.Place]})
		}
	}
	if len(write.Values) == 0 {
		return writes
	}
	return append(writes, write)
}

// tripleWrites turns one subject's rows in triple tables into others. It uses one
// statement to clear the subject out of a table, and one to replace an object.
func tripleWrites(from, to []tripleRow) (writes []store.Write) {
	removed, added := subtract(from, to), subtract(to, from)
	cleared := map[*placement.Table]int{} // an index into writes
	for _, row := range removed {
		replacement := slices.IndexFunc(added, func(other tripleRow) bool { return other.table == row.table && other.P == row.P })
		write := store.Write{Table: row.table, Key: cellsOf(row.table, row.Triple, idField), Rows: 1}
		if i, ok := cleared[row.table]; ok {
			writes[i].Rows++
			continue
		}
		if replacement >= 0 {
			write.Values = cellsOf(row.table, added[replacement].Triple, objectField)
			added = slices.Delete(added, replacement, replacement+1)
		} else if !slices.ContainsFunc(to, func(other tripleRow) bool { return other.table == row.table }) {
			write.Key, cleared[row.table] = cellsOf(row.table, row.Triple, subjectField), len(writes)
		}
		writes = append(writes, write)
	}
	for _, row := range added {
		writes = append(writes, store.Write{Table: row.table, Values: cellsOf(row.table, row.Triple, anyField), Rows: 1})
	}
	return writes
}

func subtract(rows, others []tripleRow) []tripleRow {
	set := make(map[tripleRow]bool, len(others))
	for _, row := range others {
		set[row] = true
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row tripleRow) bool { return set[row] })
}
