package planner_test

import (
	"fmt"
	"strings"
	"testing"
	"text/tabwriter"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
	"github.com/layoutbench/layoutbench/layouts"
)

const (
	layoutsPage = "../../docs/layouts.md"

	exampleData = `@prefix : <urn:ex#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

:Student rdfs:subClassOf :Person .
:ann a :Student, :Person ; :age 21 .
:bob a :Person ; :age 45 .
`
	exampleQuery = `PREFIX : <urn:ex#>
SELECT ?who { ?who a :Person ; :age ?age FILTER (?age > 30) }
`
)

func TestManualShowsEachLayout(t *testing.T) {
	g := readTurtle(t, exampleData)
	require.Equal(t, 6, g.Len())
	golden.Section(t, layoutsPage, "example", fenced("turtle", exampleData)+"\n"+fenced("sparql", exampleQuery))
	for _, layout := range layouts.All() {
		how := setup{layout: layout, leavePlanning: true}
		store, _ := how.place(t, g)
		sql := how.rewriteOn(t, g, exampleQuery).sql
		golden.Section(t, layoutsPage, layout.Name, fenced("text", drawTables(store))+"\n"+fenced("sql", sql+"\n"))
	}
}

func TestManualFollowsAQueryThroughThePasses(t *testing.T) {
	const page, query = "../../docs/planner.md", `SELECT ?title ?nick {
  ?b a/rdfs:subClassOf+ :Book ; :title ?title ; :author ?a .
  OPTIONAL { ?a :nick ?nick }
  ?a :age ?age FILTER (?age > 68)
}
`
	_, p := setup{layout: layouts.Horizontal()}.place(t, largeLibrary(t))
	trees, statement := trace(t, p, prefix+"PREFIX rdfs: <"+vocab.RDFS+"> "+query)
	golden.Section(t, page, "query", fenced("sparql", query))
	for pass, tree := range trees {
		golden.Section(t, page, pass, fenced("text", tree))
	}
	golden.Section(t, page, "lower", fenced("sql", sqlprint.Statement(statement)+"\n"))
	golden.Section(t, page, "steer", fenced("sql", sqlprint.Script(steer.Statement(statement))))

	_, p = setup{layout: layouts.Horizontal(), open: true}.place(t, largeLibrary(t))
	_, statement = trace(t, p, prefix+"SELECT ?nick { ?a :nick ?nick ; :age 70 }")
	golden.Section(t, page, "general", fenced("sql", sqlprint.Statement(statement)+"\n"))
}

func fenced(language, text string) string { return "```" + language + "\n" + text + "```\n" }

// drawTables shows each table but the dictionary, with terms in place of ids.
func drawTables(store *placement.Placement) string {
	var text strings.Builder
	contents := store.Contents()
	for _, table := range store.Tables[1:] {
		fmt.Fprintln(&text, heading(table))
		aligned := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		for _, row := range rowsOf(store.Summary.Graph, contents, table) {
			fmt.Fprintln(aligned, "    "+strings.Join(row, "\t"))
		}
		aligned.Flush()
	}
	return text.String()
}

func heading(table *placement.Table) string {
	var columns []string
	for _, column := range table.Columns {
		columns = append(columns, column.Name)
	}
	text := sqlprint.Name(table.Name) + " (" + strings.Join(columns, ", ") + ")"
	for _, parent := range table.Parents {
		text += " inherits " + parent.Name
	}
	return text
}

func rowsOf(g *graph.Graph, contents placement.Contents, table *placement.Table) [][]string {
	var rows [][]string
	for _, cells := range table.Text {
		var row []string
		for _, text := range cells {
			row = append(row, shorten(graph.Term(text)))
		}
		rows = append(rows, row)
	}
	triples := contents.Triples[table]
	for _, subject := range contents.Subjects[table] {
		triples = append(triples, graph.Triple{S: subject})
	}
	for _, triple := range triples {
		var row []string
		for _, field := range table.Fields {
			row = append(row, cell(g, triple, field))
		}
		rows = append(rows, row)
	}
	return rows
}

// cell takes the row of a subject as a triple without predicate and object.
func cell(g *graph.Graph, row graph.Triple, field placement.Field) string {
	term := g.Dictionary().Term
	if row.P == 0 && field.Kind != placement.SubjectField {
		found := g.Match(row.S, field.Place.Property, field.Place.Class)
		if len(found) == 0 {
			return "NULL"
		}
		row = found[0]
	}
	switch {
	case field.Kind == placement.SubjectField:
		return shorten(term(row.S))
	case field.Kind == placement.PredicateField:
		return shorten(term(row.P))
	case field.Kind == placement.FlagField:
		return "TRUE"
	case field.Kind != placement.FacetField:
		return shorten(term(row.O))
	case field.Facet == value.Spelling:
		return `'"` + term(row.O).Value() + `"^^<…>'`
	}
	return term(row.O).Value()
}

// shorten leaves the name of a table as it is.
func shorten(term graph.Term) string {
	switch {
	case term == "":
		return "''"
	case term[0] == '<':
		return "#" + layouts.LocalName(term)
	case term[0] == '"':
		return "#" + term.Value()
	}
	return string(term)
}
