package layouts_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/rewrite"
)

// repeated gives each kind of subject that occurs more than once a wide table,
// and keeps all else as triples.
func repeated(p *graph.Profile, _ layouts.Options) layouts.Mapping {
	var m layouts.Mapping
	for i, set := range p.Sets {
		if set.Subjects == 1 {
			continue
		}
		table := layouts.SubjectTable{Name: "kind", Sets: []int{i}, Classes: set.Classes, IndexColumns: true}
		for _, use := range set.Properties {
			table.Columns = append(table.Columns, layouts.Column{Property: use.Property, Inline: true})
		}
		m.SubjectTables = append(m.SubjectTables, table)
	}
	indexes := []layouts.Index{{layouts.Subject}, {layouts.Predicate, layouts.Object}}
	m.TripleTables = []layouts.TripleTable{{Name: "rest", Indexes: indexes}}
	return m
}

// A layout of one's own, and the SQL that it gives. To measure it, put it in
// layoutbench.Config.
func ExampleLayout() {
	var terms graph.Dictionary
	iri := func(name string) graph.ID { return terms.Intern(graph.IRI("urn:" + name)) }
	text := func(s string) graph.ID { return terms.Intern(graph.Literal(s, "")) }
	g := graph.New(&terms, []graph.Triple{
		{S: iri("ann"), P: iri("city"), O: iri("oslo")}, {S: iri("ann"), P: iri("name"), O: text("Ann")},
		{S: iri("bob"), P: iri("city"), O: iri("rome")}, {S: iri("bob"), P: iri("name"), O: text("Bob")},
		{S: iri("oslo"), P: iri("in"), O: iri("norway")},
	})

	mine := layouts.Layout{Name: "repeated", Map: repeated}
	scripts, err := rewrite.SQL(g, mine, layouts.Options{}, `SELECT ?n { ?x <urn:city> <urn:oslo> ; <urn:name> ?n }`)
	if err != nil {
		log.Fatal(err)
	}
	_, statement, _ := strings.Cut(scripts.Query, "\n\n") // after the settings
	fmt.Print(statement)
	// Output: SELECT t1.name_term AS n FROM kind AS t1 WHERE t1.city = 3 /* <urn:oslo> */;
}
