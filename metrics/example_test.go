package metrics_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/lubm"
	"github.com/layoutbench/layoutbench/metrics"
)

func ExampleDescribe() {
	terms := new(graph.Dictionary)
	lists, err := lubm.Generator{Universities: 1}.Triples(context.Background(), terms)
	if err != nil {
		log.Fatal(err)
	}
	s := metrics.Describe(graph.New(terms, lists...))
	fmt.Printf("%d NULLs, coherence %.3f%%\n", s.Nulls, 100*s.Coherence)
	// Output: 7244 NULLs, coherence 89.246%
}

func ExampleDescribeOntology() {
	terms := new(graph.Dictionary)
	id := func(iri string) graph.ID { return terms.Intern(graph.IRI(iri)) }
	below := id("http://www.w3.org/2000/01/rdf-schema#subClassOf")
	axioms := []graph.Triple{
		{S: id("http://example.org/Oak"), P: below, O: id("http://example.org/Tree")},
		{S: id("http://example.org/Tree"), P: below, O: id("http://example.org/Plant")},
	}
	shape := metrics.DescribeOntology(graph.New(terms, axioms))
	fmt.Println(shape.Classes.MaxDepth, shape.Constructs)
	// Output: 3 map[rdfs:subClassOf:2]
}

func ExampleDescribeQuery() {
	shape, err := metrics.DescribeQuery("friends", `PREFIX : <http://example.org/>
		SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(metrics.QueryShapes{shape})
	// Output:
	// query    patterns  variables  join variables  joins  topology
	// friends  3         3          3               2      cycle
}

func ExampleScoring_Combined() {
	outcome := metrics.Outcome{
		Completeness: metrics.Completeness(5916, 7790),
		Soundness:    metrics.Soundness(5916, 5916),
		Time:         20 * time.Millisecond,
	}
	score, err := metrics.DefaultScoring().Combined([]metrics.Outcome{outcome}, 100_543)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f%% complete, combined %.2f\n", 100*outcome.Completeness, score)
	// Output: 76% complete, combined 0.92
}
