package update

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

// A refitter finds the loaded tables of a changed graph's sets.
type refitter struct {
	*Database
	shapes shapes
	homes  map[*catalog.Set]*placement.Table // the subject tables
}

// refit describes a changed graph as it lies in the loaded tables. The rewriter
// prunes by what a placement says of the data, so it needs a new one; but the
// layout is not asked again, since it might now choose other tables.
func (db *Database) refit(changed *graph.Graph) (*placement.Placement, error) {
	r := &refitter{Database: db, shapes: db.base.shapesOf(db.placed.Summary), homes: map[*catalog.Set]*placement.Table{}}
	for _, t := range db.placed.Tables {
		for _, set := range t.Sets {
			r.homes[set] = t
		}
	}
	input := placement.Input{Summary: profile.New(changed, db.base.ontology), Ontology: db.base.ontology, Classes: r.implied, Entailed: true}
	design := db.design
	design.Layout.Map = r.frozen(placement.DataPart, input.Summary)
	design.OntologyLayout.Map = r.frozen(placement.OntologyPart, input.Summary)
	refitted, err := placement.New(input, design)
	if err != nil {
		return nil, err
	}
	joined := db.placed.JoinTables()
	for _, t := range refitted.Tables {
		if t.Shape == placement.JoinRows {
			adopt(t, joined[0])
			joined = joined[1:]
		} else {
			adopt(t, r.loadedTable(t, refitted.Summary))
		}
	}
	return refitted, nil
}

// frozen returns the mapping of a part as it was loaded, for the sets of a
// changed graph.
func (r *refitter) frozen(part placement.Part, changed *profile.Summary) func(*graph.Profile, layouts.Options) layouts.Mapping {
	mapping := r.mappings[part]
	mapping.SubjectTables = nil
	specOf := map[*placement.Table]int{}
	index := -1 // among the part's sets
	for _, set := range changed.Sets {
		if (set.Schema && r.design.Architecture > 1) != (part == placement.OntologyPart) {
			continue
		}
		index++
		home := r.home(set)
		if home == nil {
			continue
		}
		if _, ok := specOf[home]; !ok {
			specOf[home] = len(mapping.SubjectTables)
			mapping.SubjectTables = append(mapping.SubjectTables, subjectSpec(home, r.base.terms))
		}
		spec := &mapping.SubjectTables[specOf[home]]
		spec.Sets = append(spec.Sets, index)
	}
	return func(*graph.Profile, layouts.Options) layouts.Mapping { return mapping }
}

// home returns the loaded subject table of a changed graph's set, or nil.
func (r *refitter) home(set *catalog.Set) *placement.Table {
	return r.homes[r.shapes.bySignature[signatureOf(set)]]
}

// subjectSpec asks for the places that a table has, in as little room as they
// can take. Their columns are adopted afterwards.
func subjectSpec(t *placement.Table, terms *graph.Dictionary) layouts.SubjectTable {
	spec := layouts.SubjectTable{Name: t.Name}
	for _, place := range t.Places {
		if place.Class != 0 {
			spec.Classes = append(spec.Classes, terms.Term(place.Class))
		} else {
			spec.Columns = append(spec.Columns, layouts.Column{Property: terms.Term(place.Property), Array: place.Kind == placement.InArray})
		}
	}
	return spec
}

// loadedTable returns the loaded table that a refitted one stands for.
func (r *refitter) loadedTable(t *placement.Table, changed *profile.Summary) *placement.Table {
	switch {
	case t.Shape == placement.TermRows:
		return r.placed.Dictionary
	case t.Shape == placement.TextRows:
		return r.placed.MetaTable(t.Meta)
	case t.Shape == placement.SubjectRows:
		return r.home(t.Sets[0])
	case t.Places[0].Class != 0: // it may have no triple of its own
		return r.placed.Tables[slices.IndexFunc(r.placed.Tables, func(other *placement.Table) bool {
			return other.Shape == placement.TripleRows && other.Part == t.Part && other.Places[0].Class == t.Places[0].Class
		})]
	}
	share := t.Places[0].Shares[0]
	slot := r.shapes.bySignature[signatureOf(share.Slot.Set)].Slots[slices.Index(share.Slot.Set.Slots, share.Slot)]
	return r.placed.PlaceOf(slot.Shares[slices.IndexFunc(slot.Shares, func(other *catalog.Share) bool {
		return r.shapes.Dictionary.Datatypes[other.Datatype] == changed.Dictionary.Datatypes[share.Datatype]
	})]).Table
}

// adopt gives a refitted table the name, columns and indexes that it has in
// PostgreSQL. They differ where a table, a column or a second value has gone.
func adopt(t, loaded *placement.Table) {
	t.Name, t.Columns, t.Indexes, t.Order = loaded.Name, loaded.Columns, loaded.Indexes, loaded.Order
	t.Fields, t.SubjectTerm, t.PredicateTerm = slices.Clone(loaded.Fields), loaded.SubjectTerm, loaded.PredicateTerm
	if t.Shape == placement.JoinRows {
		for v, columns := range loaded.Join.Columns {
			t.Join.Columns[v].ID, t.Join.Columns[v].Facets = columns.ID, columns.Facets
		}
	}
	for _, place := range t.Places {
		was := loaded.Places[slices.IndexFunc(loaded.Places, func(other *placement.Place) bool {
			return other.Property == place.Property && other.Class == place.Class
		})]
		place.Kind, place.Column, place.Facets = was.Kind, was.Column, was.Facets
		for i := range t.Fields {
			if t.Fields[i].Place == was {
				t.Fields[i].Place = place
			}
		}
	}
}
