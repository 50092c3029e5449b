// Package graph holds an RDF graph in memory and describes it.
//
// A [Term] is an IRI, a blank node or a literal. A [Dictionary] numbers terms,
// a [Graph] is a set of triples of those numbers, and a [Profile] is the
// summary from which a layout draws its tables. The package knows nothing of
// files, queries or databases.
package graph
