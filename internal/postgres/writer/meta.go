package writer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// describeProperties returns the statements that tell the meta tables of the properties that a
// _change brings to a triple table. Meta tables only grow, and these rows name no class.
func (g *generator) describeProperties(t *placement.Table) string {
	table := sqlprint.Text(t.Name)
	statements := g.describe(placement.MetaProperties, "term", "_change.p") + g.describe(placement.MetaRoutes, "term, '', "+table, "_change.p")
	if t.Part == placement.OntologyPart {
		statements += g.describe(placement.MetaSchema, "term, '', "+table+", "+sqlprint.Text(t.Places[0].Column), "_change.p")
	}
	if statements == "" {
		return ""
	}
	return fmt.Sprintf("IF NOT _change.p <@ %s THEN\n%sEND IF;\n", PropertiesOf(t), indent(1, statements))
}

// PropertiesOf returns the array of the predicates that a table was loaded with.
func PropertiesOf(t *placement.Table) string {
	return integers(slices.Sorted(maps.Keys(t.PropertyTriples)))
}

// describeClasses does the same for the classes that a write brings.
func (g *generator) describeClasses() string {
	meta := g.MetaTable(placement.MetaClasses)
	if meta == nil {
		return ""
	}
	known := make([]graph.ID, len(meta.Text))
	for i, row := range meta.Text {
		known[i] = g.Summary.Dictionary.Lookup(graph.Term(row[0]))
	}
	return fmt.Sprintf("SELECT array_agg(o) AS classes INTO _change FROM (SELECT unnest(_add_p) AS p, unnest(_add_o) AS o) _triple WHERE p = %d AND o <> ALL (%s);\n"+
		"IF _change.classes IS NOT NULL THEN\n%sEND IF;\n", g.Summary.Type, integers(known), indent(1, g.describe(placement.MetaClasses, "term", "_change.classes")))
}

// describe adds to a meta table, if the store has it, the rows that it lacks for some terms.
func (g *generator) describe(meta placement.Meta, columns, ids string) string {
	t := g.MetaTable(meta)
	if t == nil {
		return ""
	}
	name := sqlprint.Name(t.Name)
	return counted(strings.Join([]string{
		"INSERT INTO", name, "SELECT", columns, "FROM", g.terms(), "WHERE id = ANY (" + ids + ") EXCEPT SELECT * FROM", name,
	}, " ")) + "\n"
}
