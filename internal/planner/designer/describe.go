package designer

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// describe returns the design that gives a placement's tables of data.
func describe(placed *placement.Placement) *design.Design {
	d, terms := &design.Design{Format: design.Format}, placed.Summary.Dictionary
	var sets [][]*catalog.Set // by subject table
	for _, t := range placed.Tables {
		indexes := describeIndexes(placed, t, func(string) bool { return true })
		switch {
		case t.Part != placement.DataPart:
		case t.Shape == placement.SubjectRows:
			spec := design.SubjectTable{Name: t.Name, Indexes: indexes}
			for _, place := range t.Places {
				if place.Class != 0 {
					spec.Classes = append(spec.Classes, terms.Term(place.Class))
				} else {
					spec.Columns = append(spec.Columns, design.Column{Property: terms.Term(place.Property), Array: place.Kind == placement.InArray, Inline: inline(place)})
				}
			}
			d.SubjectTables, sets = append(d.SubjectTables, spec), append(sets, t.Sets)
		case t.Shape == placement.TripleRows:
			spec, place := design.TripleTable{Name: t.Name, Indexes: indexes}, t.Places[0]
			switch about := graph.Term(t.Comment); {
			case place.Class != 0:
				spec.Class = about
			case place.Property != 0:
				spec.Property, spec.Inline = about, inline(place)
			default:
				spec.Datatype, spec.Inline = about, inline(place)
			}
			d.TripleTables = append(d.TripleTables, spec)
		}
	}
	giveExamples(d, placed, sets)
	return d
}

func inline(place *placement.Place) bool { return place.Facets[value.Spelling] != "" }

// giveExamples lists for each subject table few sets that draw all its others to it.
func giveExamples(d *design.Design, placed *placement.Placement, sets [][]*catalog.Set) {
	type member struct {
		table, subjects int
		terms           []graph.Term
		listed          bool
	}
	var members []*member
	for table, own := range sets {
		for _, set := range placed.Summary.Describe(own) {
			members = append(members, &member{table: table, subjects: set.Subjects, terms: design.TermsOf(set)})
		}
	}
	slices.SortStableFunc(members, func(a, b *member) int { return b.subjects - a.subjects })
	homes := design.NewHomes()
	for settled := false; !settled; {
		settled = true
		for _, m := range members {
			if m.listed {
				continue
			}
			if home, ok := homes.Of(m.terms); !ok || home != m.table {
				homes.Add(m.table, m.terms)
				d.SubjectTables[m.table].Like, m.listed, settled = append(d.SubjectTables[m.table].Like, m.terms), true, false
			}
		}
	}
}

// describeIndexes returns the index that finds a table's subjects, where a design has to
// list that, and those of the others that are kept.
func describeIndexes(placed *placement.Placement, t *placement.Table, kept func(name string) bool) (indexes []design.Index) {
	if t.Shape != placement.TripleRows && t.Shape != placement.SubjectRows {
		return nil
	}
	all := t.Indexes
	if len(all) == 0 { // too small for one today
		all = []plan.Index{{Columns: t.Order}}
	}
	for i, index := range all {
		if i == 0 && t.Shape == placement.SubjectRows || i > 0 && !kept(index.Name) {
			continue
		}
		described := design.Index{Partial: index.Partial}
		for _, name := range index.Columns {
			field := t.Field(name)
			key := design.Key{Column: name, Value: field.Kind == placement.FacetField}
			if t.Shape == placement.SubjectRows {
				key.Column = string(placed.Summary.Dictionary.Term(cmp.Or(field.Place.Class, field.Place.Property)))
			} else if key.Value {
				key.Column = placement.ObjectColumn
			}
			described.Keys = append(described.Keys, key)
		}
		if !slices.ContainsFunc(indexes, func(other design.Index) bool { return slices.Equal(other.Keys, described.Keys) }) {
			indexes = append(indexes, described)
		}
	}
	return indexes
}
