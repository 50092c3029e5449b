package costmodel_test

import (
	"fmt"
	"log"

	"github.com/layoutbench/layoutbench/costmodel"
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// boxes returns a graph in which each box has a width, a height and a depth.
func boxes(count int) *graph.Graph {
	terms := &graph.Dictionary{}
	id := func(name string) graph.ID { return terms.Intern(graph.IRI("urn:" + name)) }
	var triples []graph.Triple
	for i := range count {
		for _, property := range []string{"width", "height", "depth"} {
			triples = append(triples, graph.Triple{S: id(fmt.Sprint("box", i)), P: id(property), O: id(fmt.Sprint("size", i%100))})
		}
	}
	return graph.New(terms, triples)
}

const cubes = `SELECT (COUNT(*) AS ?n) { ?box <urn:width> ?x; <urn:height> ?x; <urn:depth> ?x }`

func Example() {
	g := boxes(10000)
	for _, layout := range []layouts.Layout{layouts.Vertical(), layouts.Horizontal()} {
		model, err := costmodel.New(g, layout, layouts.Options{})
		if err != nil {
			log.Fatal(err)
		}
		cost, err := model.Predict(cubes)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.0f pages, or %.0f by the paper\n", layout.Name, cost.Pages, cost.PaperPages)
	}
	// Output:
	// vertical: 123 pages, or 831 by the paper
	// horizontal: 55 pages, or 55 by the paper
}
