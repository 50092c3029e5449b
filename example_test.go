package layoutbench_test

import (
	"os"
	"testing"

	"github.com/knakk/rdf"

	"github.com/layoutbench/layoutbench"
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// m stands for the parameter of TestMain, of which each example is the body.
var m *testing.M

// Your data and queries, on three layouts unless -layouts says otherwise.
func ExampleMain() {
	layoutbench.Main(m, layoutbench.Config{
		Data: "testdata/library/zoo.ttl", Ontology: "testdata/library/ontology.ttl", Queries: "testdata/library/zoo.rq",
		Flags: []string{"-layouts=vertical,binary,horizontal"},
	})
}

// A layout of your own, beside the built-in ones.
func ExampleMain_layout() {
	typesApart := layouts.Layout{Name: "types-apart", Map: func(*graph.Profile, layouts.Options) layouts.Mapping {
		indexes := []layouts.Index{{layouts.Subject, layouts.Predicate}, {layouts.Predicate, layouts.Object}}
		return layouts.Mapping{TripleTables: []layouts.TripleTable{
			{Property: graph.RDFType, Indexes: indexes},
			{Name: "rest", Indexes: indexes},
		}}
	}}
	layoutbench.Main(m, layoutbench.Config{Layouts: []layouts.Layout{typesApart}})
}

// Data from a decoder, with a workload drawn from it.
func ExampleMain_decoder() {
	type closingDecoder struct {
		rdf.TripleDecoder
		*os.File
	}
	layoutbench.Main(m, layoutbench.Config{Decoder: func() (rdf.TripleDecoder, error) {
		file, err := os.Open("testdata/library/zoo.ttl")
		return closingDecoder{rdf.NewTripleDecoder(file, rdf.Turtle), file}, err
	}})
}
