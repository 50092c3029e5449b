package design

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
)

// A fault is what is wrong at one place of a file.
type fault struct {
	at    jsontext.Pointer
	cause string
}

// each returns the first fault of a list's items.
func each[T any](at jsontext.Pointer, items []T, check func(jsontext.Pointer, T) *fault) *fault {
	for i, item := range items {
		if f := check(at.AppendToken(strconv.Itoa(i)), item); f != nil {
			return f
		}
	}
	return nil
}

// check returns the first fault that the design has on any graph, or nil.
func (d *Design) check() *fault {
	return cmp.Or(
		each("/join_tables", d.JoinTables, checkJoinTable),
		each("/subject_tables", d.SubjectTables, checkSubjectTable),
		each("/triple_tables", d.TripleTables, checkTripleTable),
	)
}

// checkTerm admits blank nodes and literals too, which data may have for classes.
func checkTerm(at jsontext.Pointer, term graph.Term) *fault {
	text := string(term)
	switch {
	case strings.HasPrefix(text, "_:") || strings.HasPrefix(text, `"`):
	case len(text) < 2 || text[0] != '<' || text[len(text)-1] != '>' || !iri.IsAbsolute(term.Value()) || graph.IRI(term.Value()) != term:
		return &fault{at, fmt.Sprintf("%q is no term: want a whole IRI in angle brackets", text)}
	}
	return nil
}

func checkOptionalTerm(at jsontext.Pointer, term graph.Term) *fault {
	if term == "" {
		return nil
	}
	return checkTerm(at, term)
}

// oneOf returns the check that a column is among some.
func oneOf(names []string, what string) func(jsontext.Pointer, string) *fault {
	return func(at jsontext.Pointer, name string) *fault {
		if !slices.Contains(names, name) {
			return &fault{at, fmt.Sprintf("%q is not %s", name, what)}
		}
		return nil
	}
}

func checkIndexes(table jsontext.Pointer, indexes []Index, checkColumn func(jsontext.Pointer, string) *fault) *fault {
	return each(table+"/indexes", indexes, func(at jsontext.Pointer, index Index) *fault {
		if len(index.Keys) == 0 {
			return &fault{at, "an index needs keys"}
		}
		return cmp.Or(
			each(at+"/keys", index.Keys, func(at jsontext.Pointer, key Key) *fault { return checkColumn(at+"/column", key.Column) }),
			each(at+"/include", index.Include, checkColumn),
		)
	})
}

func checkSubjectTable(at jsontext.Pointer, t SubjectTable) *fault {
	if len(t.Like) == 0 {
		return &fault{at, `a subject table needs "like", or no subject has a row in it`}
	}
	columns := []string{"s"}
	for _, column := range t.Columns {
		columns = append(columns, string(column.Property))
	}
	for _, class := range t.Classes {
		columns = append(columns, string(class))
	}
	return cmp.Or(
		each(at+"/like", t.Like, func(at jsontext.Pointer, terms []graph.Term) *fault { return each(at, terms, checkTerm) }),
		each(at+"/classes", t.Classes, checkTerm),
		each(at+"/columns", t.Columns, func(at jsontext.Pointer, c Column) *fault { return checkTerm(at+"/property", c.Property) }),
		checkIndexes(at, t.Indexes, oneOf(columns, `"s", or a property or a class of the table`)),
	)
}

func checkTripleTable(at jsontext.Pointer, t TripleTable) *fault {
	if t.Class != "" && t.Property+t.Datatype != "" {
		return &fault{at, "the table of a class has no property or datatype"}
	}
	position := oneOf(positions, `"s", "p" or "o"`)
	return cmp.Or(
		checkOptionalTerm(at+"/property", t.Property), checkOptionalTerm(at+"/class", t.Class), checkOptionalTerm(at+"/datatype", t.Datatype),
		each(at+"/spelled", t.Spelled, position), checkIndexes(at, t.Indexes, position),
	)
}

func checkJoinTable(at jsontext.Pointer, t JoinTable) *fault {
	checkEdges := func(at jsontext.Pointer, edges []Edge) *fault {
		return each(at, edges, func(at jsontext.Pointer, e Edge) *fault {
			return cmp.Or(each(at+"/properties", e.Properties, checkTerm), each(at+"/classes", e.Classes, checkTerm), oneOf(Repeats, `"+" or "*"`)(at+"/repeat", e.Repeat))
		})
	}
	if f := cmp.Or(checkEdges(at+"/edges", t.Edges), each(at+"/optionals", t.Optionals, checkEdges)); f != nil {
		return f
	}
	pattern, err := prejoin.Resolve(t.Spec(), func(graph.Term) graph.ID { return 0 })
	if err != nil {
		return &fault{at, err.Error()}
	}
	variable := oneOf(pattern.Variables, "a variable of the table's edges")
	valued := oneOf(t.Valued, `among the table's "valued"`)
	return cmp.Or(
		each(at+"/spelled", t.Spelled, variable), each(at+"/valued", t.Valued, variable), checkIndexes(at, t.Indexes, variable),
		each(at+"/indexes", t.Indexes, func(at jsontext.Pointer, index Index) *fault {
			return each(at+"/keys", index.Keys, func(at jsontext.Pointer, key Key) *fault {
				if !key.Value {
					return nil
				}
				return valued(at, key.Column)
			})
		}),
	)
}
