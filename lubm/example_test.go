package lubm_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/lubm"
)

func ExampleGenerator_Triples() {
	terms := new(graph.Dictionary)
	lists, err := lubm.Generator{Universities: 1}.Triples(context.Background(), terms)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(graph.New(terms, lists...).Len(), "triples")
	// Output: 100543 triples
}

func ExampleGenerator_WriteNTriples() {
	var text strings.Builder
	if err := (lubm.Generator{Universities: 1}).WriteNTriples(&text); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(text.String(), "\n")[1])
	// Output: <http://www.University0.edu> <http://swat.cse.lehigh.edu/onto/univ-bench.owl#name> "University0" .
}

func ExampleGenerator_WriteRDFXML() {
	dir, _ := os.MkdirTemp("", "lubm")
	defer os.RemoveAll(dir)
	if err := (lubm.Generator{Universities: 1}).WriteRDFXML(dir); err != nil {
		fmt.Println(err)
	}
	files, _ := os.ReadDir(dir)
	fmt.Println(len(files), "files, from", files[0].Name())
	// Output: 15 files, from University0_0.owl
}

func ExampleOntology() {
	fmt.Println(strings.Count(lubm.Ontology(), " a owl:Class"), "classes")
	// Output: 43 classes
}

func ExampleQueries() {
	_, last, _ := strings.Cut(lubm.Queries(), "# Q14\n")
	fmt.Print(last)
	// Output:
	// # All undergraduates: a large answer that needs no join and no reasoning.
	// PREFIX ub: <http://swat.cse.lehigh.edu/onto/univ-bench.owl#>
	// SELECT ?X WHERE {
	//   ?X a ub:UndergraduateStudent .
	// }
}
