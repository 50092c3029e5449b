package harness

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
)

var tableKinds = map[placement.Shape]results.TableKind{
	placement.TermRows: results.DictionaryTable, placement.SubjectRows: results.SubjectTable, placement.TripleRows: results.TripleTable,
	placement.JoinRows: results.JoinTable, placement.TextRows: results.MetaTable,
}

// describeTables returns a designed layout's tables, as yet without their queries.
func describeTables(placed *placement.Placement, model *cost.Model) (tables []results.TailoredTable) {
	for _, t := range placed.Tables {
		described := results.TailoredTable{Name: t.Name, Kind: tableKinds[t.Shape], Rows: t.Rows, Bytes: model.TableBytes(t.Table)}
		for _, column := range t.Columns {
			described.Columns = append(described.Columns, column.Name)
		}
		for i, index := range t.Indexes {
			described.Indexes = append(described.Indexes, results.TailoredIndex{Name: index.Name, Columns: index.Columns, Bytes: model.IndexBytes(t.Table, &t.Indexes[i])})
		}
		if t.Join != nil {
			for i, e := range slices.Concat(t.Join.Edges, slices.Concat(t.Join.Optionals...)) {
				described.Edges = append(described.Edges, describeEdge(placed, t.Join, e, i >= len(t.Join.Edges)))
			}
		}
		tables = append(tables, described)
	}
	return tables
}

func describeEdge(placed *placement.Placement, join *placement.Join, e prejoin.Edge, optional bool) results.Edge {
	var columns [3]string
	var terms [3][]string
	for i, position := range e.Positions {
		if position.Variable != prejoin.NoVariable {
			columns[i] = join.Columns[position.Variable].ID
		}
		for _, id := range position.IDs {
			terms[i] = append(terms[i], string(placed.Summary.Dictionary.Term(id)))
		}
	}
	return results.Edge{
		Subject: columns[0], Predicate: columns[1], Object: columns[2], Properties: terms[1], Classes: terms[2], Repeat: design.Repeats[e.Repeat], Optional: optional,
	}
}

// noteReads adds a query to the tables and indexes of a designed layout that a plan reads.
func (r *Run) noteReads(t *Target, query string, prediction cost.Prediction) {
	if t.tailoring == nil {
		return
	}
	note := func(queries *[]string) {
		if !slices.Contains(*queries, query) {
			*queries = append(*queries, query)
		}
	}
	tables := r.results.Tailoring.Tables
	for _, operator := range prediction.Operators {
		table := &tables[slices.IndexFunc(tables, func(t results.TailoredTable) bool { return t.Name == operator.Table })]
		note(&table.Queries)
		for i, index := range table.Indexes {
			if slices.Contains(operator.Indexes, index.Name) {
				note(&table.Indexes[i].Queries)
			}
		}
	}
}

// unknownTerms returns the notice for a design whose join tables name what the data lacks,
// as a slip in editing would make them.
func unknownTerms(file string, d *design.Design, placed *placement.Placement) string {
	var unknown []graph.Term
	for _, t := range d.JoinTables {
		for _, e := range slices.Concat(t.Edges, slices.Concat(t.Optionals...)) {
			for _, term := range slices.Concat(e.Properties, e.Classes) {
				if placed.Summary.Dictionary.Lookup(term) == 0 && !slices.Contains(unknown, term) {
					unknown = append(unknown, term)
				}
			}
		}
	}
	if len(unknown) == 0 {
		return ""
	}
	return fmt.Sprintf("the join tables of %s name classes or properties that the data lacks: %d, such as %s", file, len(unknown), unknown[0])
}
