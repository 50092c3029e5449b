package graph_test

import (
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
)

func ExampleNew() {
	var terms graph.Dictionary
	ann, name := terms.Intern(graph.IRI("urn:ann")), terms.Intern(graph.IRI("urn:name"))
	g := graph.New(&terms, []graph.Triple{
		{S: ann, P: terms.Intern(graph.RDFType), O: terms.Intern(graph.IRI("urn:Person"))},
		{S: ann, P: name, O: terms.Intern(graph.Literal("Ann", ""))},
		{S: ann, P: name, O: terms.Intern(graph.LangLiteral("Anne", "fr"))},
	})
	for _, t := range g.Match(ann, name, 0) {
		fmt.Println(terms.Term(t.O))
	}
	// Output:
	// "Ann"
	// "Anne"@fr
}

func ExampleTerm() {
	term := graph.LangLiteral(`a "lift"`, "en-GB")
	fmt.Println(term)
	fmt.Println(term.Value(), term.Language())
	// Output:
	// "a \"lift\""@en-gb
	// a "lift" en-gb
}

func ExampleHierarchy() {
	cat, pet, animal := graph.IRI("urn:Cat"), graph.IRI("urn:Pet"), graph.IRI("urn:Animal")
	h := graph.NewHierarchy([]graph.Link{{Sub: cat, Super: pet}, {Sub: pet, Super: animal}})
	fmt.Println(h.Ancestors(cat))
	fmt.Println(h.MostSpecific([]graph.Term{animal, cat}))
	// Output:
	// [<urn:Animal> <urn:Pet>]
	// [<urn:Cat>]
}

func ExampleProfile() {
	person, name, phone := graph.IRI("urn:Person"), graph.IRI("urn:name"), graph.IRI("urn:phone")
	p := graph.Profile{Sets: []graph.CharacteristicSet{
		{Subjects: 5, Classes: []graph.Term{person}, Properties: []graph.PropertyUse{{Property: name, Triples: 5}}},
		{Subjects: 2, Classes: []graph.Term{person}, Properties: []graph.PropertyUse{{Property: phone, Triples: 3}}},
	}}
	fmt.Println(p.Extents()[person], p.Properties(), p.MultiValued())
	// Output: 7 [<urn:name> <urn:phone>] [<urn:phone>]
}
