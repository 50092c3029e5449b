package costmodel_test

import (
	"fmt"
	"log"

	"github.com/layoutbench/layoutbench/costmodel"
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/placement"
	"github.com/layoutbench/layoutbench/internal/profile"
	"github.com/layoutbench/layoutbench/internal/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/rewrite"
)

func Example() {
	terms := &graph.Dictionary{}
	id := func(name string) graph.ID { return terms.Intern(graph.IRI("urn:" + name)) }
	var triples []graph.Triple
	for i := range 10000 {
		for _, property := range []string{"width", "height", "depth"} {
			triples = append(triples, graph.Triple{S: id(fmt.Sprint("box", i)), P: id(property), O: id(fmt.Sprint("size", i%100))})
		}
	}
	input := placement.Input{Summary: profile.New(graph.New(terms, triples), nil)}
	query, err := sparql.Parse("cubes", `SELECT (COUNT(*) AS ?n) { ?box <urn:width> ?x; <urn:height> ?x; <urn:depth> ?x }`)
	if err != nil {
		log.Fatal(err)
	}

	var candidates []costmodel.Candidate
	for _, layout := range []layouts.Layout{layouts.Vertical(), layouts.Horizontal()} {
		store, err := placement.New(input, placement.Design{Layout: layout})
		if err != nil {
			log.Fatal(err)
		}
		rewriting, err := rewrite.New(store, rewrite.Options{}).Plan(query)
		if err != nil {
			log.Fatal(err)
		}
		model := costmodel.New(store, costmodel.Options{})
		prediction := model.Predict(rewriting.Statement)
		fmt.Printf("%s: %.0f pages, or %.0f by the paper\n", layout.Name, prediction.Pages, model.Paper(rewriting.Statement).Delayed)
		candidates = append(candidates, costmodel.Candidate{
			Name: layout.Name, DiskBytes: model.DiskBytes(), Queries: map[string]costmodel.Prediction{"cubes": prediction},
		})
	}
	fmt.Println("pick:", costmodel.Advise([]results.Query{{Name: "cubes", Weight: 1}}, candidates).Layout)
	// Output:
	// vertical: 123 pages, or 831 by the paper
	// horizontal: 55 pages, or 55 by the paper
	// pick: horizontal
}
