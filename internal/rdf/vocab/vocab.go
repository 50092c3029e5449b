// Package vocab names the terms of RDF, RDFS, OWL and XML Schema that more than
// one stage needs.
package vocab

import "github.com/layoutbench/layoutbench/graph"

// Namespaces.
const (
	RDF  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS = "http://www.w3.org/2000/01/rdf-schema#"
	OWL  = "http://www.w3.org/2002/07/owl#"
	XSD  = "http://www.w3.org/2001/XMLSchema#"
)

// Terms of RDF, RDFS and OWL.
const (
	First      graph.Term = "<" + RDF + "first>"
	Rest       graph.Term = "<" + RDF + "rest>"
	Nil        graph.Term = "<" + RDF + "nil>"
	LangString graph.Term = "<" + RDF + "langString>"

	SubClassOf    graph.Term = "<" + RDFS + "subClassOf>"
	SubPropertyOf graph.Term = "<" + RDFS + "subPropertyOf>"

	Imports            graph.Term = "<" + OWL + "imports>"
	SameAs             graph.Term = "<" + OWL + "sameAs>"
	FunctionalProperty graph.Term = "<" + OWL + "FunctionalProperty>"
)

// Datatypes.
const (
	String   graph.Term = "<" + XSD + "string>"
	Boolean  graph.Term = "<" + XSD + "boolean>"
	Integer  graph.Term = "<" + XSD + "integer>"
	Decimal  graph.Term = "<" + XSD + "decimal>"
	Float    graph.Term = "<" + XSD + "float>"
	Double   graph.Term = "<" + XSD + "double>"
	DateTime graph.Term = "<" + XSD + "dateTime>"
	Date     graph.Term = "<" + XSD + "date>"
)
