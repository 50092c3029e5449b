// Package design is the content of design.json: a layout that names classes and properties,
// and no id or characteristic set, so that it can be applied to any graph.
//
// A file goes in and a layout comes out, or a [Design] goes in and a file comes out. The
// package searches nothing. docs/tailored.md describes the format.
package design

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// Format is the version of the file that this package writes.
const Format = 1

// A Design lists tables. Its terms are in N-Triples spelling.
type Design struct {
	Format        int            `json:"format"`
	JoinTables    []JoinTable    `json:"join_tables,omitempty"`
	SubjectTables []SubjectTable `json:"subject_tables,omitempty"`
	TripleTables  []TripleTable  `json:"triple_tables,omitempty"`
}

// A SubjectTable is a [layouts.SubjectTable] whose subjects are given by example.
type SubjectTable struct {
	Name string `json:"name"`
	// Like are lists of classes and properties. A subject has its row in the table with
	// the list that is most like its own, if any is more than half so.
	Like    [][]graph.Term `json:"like"`
	Classes []graph.Term   `json:"classes,omitempty"`
	Columns []Column       `json:"columns,omitempty"`
	Spelled bool           `json:"spelled,omitzero"`
	Indexes []Index        `json:"indexes,omitempty"`
}

// A Column is a [layouts.Column].
type Column struct {
	Property graph.Term `json:"property"`
	Array    bool       `json:"array,omitzero"`
	Inline   bool       `json:"inline,omitzero"`
	Spelled  bool       `json:"spelled,omitzero"`
}

// A TripleTable is a [layouts.TripleTable].
type TripleTable struct {
	Name     string     `json:"name"`
	Property graph.Term `json:"property,omitzero"`
	Class    graph.Term `json:"class,omitzero"`
	Datatype graph.Term `json:"datatype,omitzero"`
	Inline   bool       `json:"inline,omitzero"`
	Spelled  []string   `json:"spelled,omitempty"`
	Indexes  []Index    `json:"indexes,omitempty"`
}

// A JoinTable is a [layouts.JoinTable].
type JoinTable struct {
	Name      string   `json:"name"`
	Edges     []Edge   `json:"edges"`
	Optionals [][]Edge `json:"optionals,omitempty"`
	Spelled   []string `json:"spelled,omitempty"`
	Valued    []string `json:"valued,omitempty"`
	Indexes   []Index  `json:"indexes,omitempty"`
}

// An Edge is a [layouts.Edge].
type Edge struct {
	Subject    string       `json:"subject"`
	Predicate  string       `json:"predicate,omitzero"`
	Properties []graph.Term `json:"properties,omitempty"`
	// Repeat is one of [Repeats].
	Repeat  string       `json:"repeat,omitzero"`
	Object  string       `json:"object,omitzero"`
	Classes []graph.Term `json:"classes,omitempty"`
}

// Repeats spell each [layouts.Repeat].
var Repeats = []string{layouts.Once: "", layouts.OneOrMore: "+", layouts.ZeroOrMore: "*"}

// An Index is a [layouts.TableIndex].
type Index struct {
	Keys    []Key    `json:"keys"`
	Include []string `json:"include,omitempty"`
	Partial bool     `json:"partial,omitzero"`
}

// A Key is a [layouts.Key].
type Key struct {
	Column     string `json:"column"`
	Value      bool   `json:"value,omitzero"`
	Descending bool   `json:"descending,omitzero"`
}

// positions name the columns of a triple table.
var positions = []string{layouts.Subject: "s", layouts.Predicate: "p", layouts.Object: "o"}

// Map gives the design's mapping for a graph. It ends in a table for any triple that the
// design has no place for.
func (d *Design) Map(p *graph.Profile, _ layouts.Options) layouts.Mapping {
	var m layouts.Mapping
	homes := NewHomes()
	for i, t := range d.SubjectTables {
		table := layouts.SubjectTable{Name: t.Name, Classes: t.Classes, Spelled: t.Spelled, ChosenIndexes: tableIndexes(t.Indexes)}
		for _, column := range t.Columns {
			table.Columns = append(table.Columns, layouts.Column(column))
		}
		for _, example := range t.Like {
			homes.Add(i, example)
		}
		m.SubjectTables = append(m.SubjectTables, table)
	}
	for i, set := range p.Sets {
		if home, ok := homes.Of(TermsOf(set)); ok {
			m.SubjectTables[home].Sets = append(m.SubjectTables[home].Sets, i)
		}
	}
	for _, t := range d.TripleTables {
		m.TripleTables = append(m.TripleTables, t.spec())
	}
	rest := layouts.Vertical().Map(p, layouts.Options{}).TripleTables[0]
	rest.Name = "other_triples"
	m.TripleTables = append(m.TripleTables, rest)
	for _, t := range d.JoinTables {
		m.JoinTables = append(m.JoinTables, t.Spec())
	}
	return m
}

func (t TripleTable) spec() layouts.TripleTable {
	spec := layouts.TripleTable{Name: t.Name, Property: t.Property, Class: t.Class, Datatype: t.Datatype, Inline: t.Inline}
	for _, name := range t.Spelled {
		spec.Spelled = append(spec.Spelled, layouts.Position(slices.Index(positions, name)))
	}
	for _, index := range t.Indexes {
		if len(index.Include) > 0 || slices.ContainsFunc(index.Keys, func(key Key) bool { return key.Value || key.Descending }) {
			spec.ChosenIndexes = append(spec.ChosenIndexes, tableIndexes([]Index{index})...)
			continue
		}
		var plain layouts.Index
		for _, key := range index.Keys {
			plain = append(plain, layouts.Position(slices.Index(positions, key.Column)))
		}
		spec.Indexes = append(spec.Indexes, plain)
	}
	return spec
}

// Spec returns the table as a mapping has it.
func (t JoinTable) Spec() layouts.JoinTable {
	spec := layouts.JoinTable{Name: t.Name, Edges: edges(t.Edges), Spelled: t.Spelled, Valued: t.Valued, Indexes: tableIndexes(t.Indexes)}
	for _, group := range t.Optionals {
		spec.Optionals = append(spec.Optionals, edges(group))
	}
	return spec
}

func edges(listed []Edge) (specs []layouts.Edge) {
	for _, e := range listed {
		specs = append(specs, layouts.Edge{
			Subject: e.Subject, Predicate: e.Predicate, Object: e.Object, Properties: e.Properties, Classes: e.Classes,
			Repeat: layouts.Repeat(slices.Index(Repeats, e.Repeat)),
		})
	}
	return specs
}

func tableIndexes(indexes []Index) (specs []layouts.TableIndex) {
	for _, index := range indexes {
		spec := layouts.TableIndex{Include: index.Include, Partial: index.Partial}
		for _, key := range index.Keys {
			spec.Keys = append(spec.Keys, layouts.Key(key))
		}
		specs = append(specs, spec)
	}
	return specs
}
