package metrics

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
)

// An OntologyShape describes an ontology as it is declared.
type OntologyShape struct {
	Classes    HierarchyShape `json:"classes"`
	Properties HierarchyShape `json:"properties"`
	// Constructs counts the axioms by names such as rdfs:domain.
	Constructs map[string]int `json:"constructs"`
}

// A HierarchyShape describes the named classes or properties, other than the
// built-in ones, with the links of rdfs:subClassOf or rdfs:subPropertyOf.
type HierarchyShape struct {
	Terms  int `json:"terms"` // declared, or in a link
	Roots  int `json:"roots"`
	Leaves int `json:"leaves"`
	// A term's depth is the number of terms on the longest way up from it, so a
	// root has depth 1. Links that close a cycle do not count.
	MaxDepth      int     `json:"max_depth"`
	MeanLeafDepth float64 `json:"mean_leaf_depth"`
	// Fan-out is the number of terms directly below a term that has any.
	MaxFanOut  int     `json:"max_fanout"`
	MeanFanOut float64 `json:"mean_fanout"`
}

// DescribeOntology describes the axioms among a graph's triples.
func DescribeOntology(g *graph.Graph) OntologyShape {
	ontology := reason.Extract(g, reason.None)
	classes := instancesOf(g, vocab.OWL+"Class", vocab.RDFS+"Class")
	properties := instancesOf(g, vocab.RDF+"Property", vocab.OWL+"ObjectProperty", vocab.OWL+"DatatypeProperty",
		vocab.OWL+"AnnotationProperty", vocab.OWL+"TransitiveProperty", vocab.OWL+"SymmetricProperty",
		vocab.OWL+"FunctionalProperty", vocab.OWL+"InverseFunctionalProperty")
	return OntologyShape{
		Classes:    describeHierarchy(ontology.Classes, classes),
		Properties: describeHierarchy(ontology.Properties, properties),
		Constructs: ontology.Constructs,
	}
}

func instancesOf(g *graph.Graph, classIRIs ...string) []graph.Term {
	terms := g.Dictionary()
	var classes []graph.ID
	for _, iri := range classIRIs {
		classes = append(classes, terms.Lookup(graph.IRI(iri)))
	}
	var instances []graph.Term
	typeID := terms.Lookup(graph.RDFType)
	for _, t := range g.Triples() {
		if t.P == typeID && slices.Contains(classes, t.O) {
			instances = append(instances, terms.Term(t.S))
		}
	}
	return instances
}

func describeHierarchy(h graph.Hierarchy, terms []graph.Term) HierarchyShape {
	for _, link := range h.Links() {
		terms = append(terms, link.Sub, link.Super)
	}
	terms = slices.DeleteFunc(terms, func(t graph.Term) bool { return t.Kind() != graph.KindIRI || reason.IsBuiltIn(t) })
	depths, children := measure(h, terms)

	shape := HierarchyShape{Terms: len(depths)}
	leafDepths, links := 0, 0
	for term, depth := range depths {
		if depth == 1 {
			shape.Roots++
		}
		if children[term] == 0 {
			shape.Leaves++
			leafDepths += depth
		}
		links += children[term]
		shape.MaxDepth, shape.MaxFanOut = max(shape.MaxDepth, depth), max(shape.MaxFanOut, children[term])
	}
	shape.MeanLeafDepth, shape.MeanFanOut = ratio(leafDepths, shape.Leaves), ratio(links, len(children))
	return shape
}

// measure returns each term's depth, and its number of children if it has any.
func measure(h graph.Hierarchy, terms []graph.Term) (depths, children map[graph.Term]int) {
	// A term has more ancestors than any term strictly above it, so in this
	// order its parents are measured before it.
	slices.SortFunc(terms, func(a, b graph.Term) int {
		return cmp.Or(cmp.Compare(len(h.Ancestors(a)), len(h.Ancestors(b))), cmp.Compare(a, b))
	})
	depths, children = map[graph.Term]int{}, map[graph.Term]int{}
	for _, term := range slices.Compact(terms) {
		depths[term] = 1
		for _, parent := range h.Parents(term) {
			if !reason.IsBuiltIn(parent) && !h.Below(parent, term) {
				depths[term] = max(depths[term], depths[parent]+1)
				children[parent]++
			}
		}
	}
	return depths, children
}
