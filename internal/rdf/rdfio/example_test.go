package rdfio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
)

func ExampleReader() {
	const trig = `PREFIX : <http://example.org/>
		:shop { :lift :label "lift"@en-GB ; :floors 7 }`
	terms := new(graph.Dictionary)
	reader := rdfio.NewReader(terms, rdfio.Options{Notice: func(notice string) { fmt.Println(notice) }})
	lists, err := reader.ReadFrom(context.Background(), "shop.trig", strings.NewReader(trig))
	if err != nil {
		log.Fatal(err)
	}
	if err := rdfio.WriteNTriples(os.Stdout, graph.New(terms, lists...)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// shop.trig:2: named graphs, such as `<http://example.org/shop>`, are merged into one graph
	// <http://example.org/lift> <http://example.org/label> "lift"@en-gb .
	// <http://example.org/lift> <http://example.org/floors> "7"^^<http://www.w3.org/2001/XMLSchema#integer> .
}
