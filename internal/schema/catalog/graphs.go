package catalog

import "github.com/layoutbench/layoutbench/graph"

// The terms with which a store records its named graphs, beside [graph.InGraph].
// They form triples like any other, which only the planner's rewriting reads.
const (
	datasetNamespace = "urn:x-layoutbench:dataset#"

	// GraphName links each named graph to itself.
	GraphName graph.Term = "<" + datasetNamespace + "graphName>"
	// DefaultGraph is the name of the default graph. It has the property
	// [DefaultGraphIs], whose value says whether it is the union.
	DefaultGraph   graph.Term = "<" + datasetNamespace + "default>"
	DefaultGraphIs graph.Term = "<" + datasetNamespace + "defaultGraphIs>"

	// A triple that is stated in only some of its subject's graphs has a node with these.
	StatedSubject   graph.Term = "<" + datasetNamespace + "statedSubject>"
	StatedPredicate graph.Term = "<" + datasetNamespace + "statedPredicate>"
	StatedObject    graph.Term = "<" + datasetNamespace + "statedObject>"
	StatedIn        graph.Term = "<" + datasetNamespace + "statedIn>"
)

// GraphProperties are those that record named graphs.
var GraphProperties = []graph.Term{graph.InGraph, GraphName, DefaultGraphIs, StatedSubject, StatedPredicate, StatedObject, StatedIn}

// Graphs describes the named graphs of a store.
type Graphs struct {
	// Names are sorted.
	Names []graph.Term
	// DefaultApart says that the default graph is one more graph, and not the union.
	DefaultApart bool
	// Partial holds the properties of the triples that are in only some of their subject's
	// graphs, and PartialClasses the classes among those. In an open store, any may come to be.
	Partial, PartialClasses map[graph.Term]bool
}
