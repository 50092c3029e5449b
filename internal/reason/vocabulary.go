package reason

import (
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

const (
	rdfsDomain   graph.Term = "<" + vocab.RDFS + "domain>"
	rdfsRange    graph.Term = "<" + vocab.RDFS + "range>"
	rdfsResource graph.Term = "<" + vocab.RDFS + "Resource>"
	rdfsDatatype graph.Term = "<" + vocab.RDFS + "Datatype>"

	equivalentClass    graph.Term = "<" + vocab.OWL + "equivalentClass>"
	equivalentProperty graph.Term = "<" + vocab.OWL + "equivalentProperty>"
	inverseOf          graph.Term = "<" + vocab.OWL + "inverseOf>"
	intersectionOf     graph.Term = "<" + vocab.OWL + "intersectionOf>"
	unionOf            graph.Term = "<" + vocab.OWL + "unionOf>"
	disjointUnionOf    graph.Term = "<" + vocab.OWL + "disjointUnionOf>"
	onProperty         graph.Term = "<" + vocab.OWL + "onProperty>"
	someValuesFrom     graph.Term = "<" + vocab.OWL + "someValuesFrom>"
	hasValue           graph.Term = "<" + vocab.OWL + "hasValue>"
	symmetricProperty  graph.Term = "<" + vocab.OWL + "SymmetricProperty>"
	transitiveProperty graph.Term = "<" + vocab.OWL + "TransitiveProperty>"
	owlThing           graph.Term = "<" + vocab.OWL + "Thing>"
	owlNothing         graph.Term = "<" + vocab.OWL + "Nothing>"

	swrl = "http://www.w3.org/2003/11/swrl#"
)

// The constructs, as predicates and as classes, with the first level that uses
// each.
var (
	predicateLevels = withUnused(map[graph.Term]Level{
		vocab.SubClassOf: RDFS, vocab.SubPropertyOf: RDFS, rdfsDomain: RDFS, rdfsRange: RDFS,
		equivalentClass: OWL, equivalentProperty: OWL, inverseOf: OWL,
		intersectionOf: OWL, unionOf: OWL, disjointUnionOf: OWL, someValuesFrom: OWL, hasValue: OWL,
	}, `allValuesFrom hasSelf complementOf oneOf disjointWith propertyDisjointWith propertyChainAxiom
		hasKey sameAs differentFrom cardinality minCardinality maxCardinality
		qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality`)

	classLevels = withUnused(map[graph.Term]Level{
		symmetricProperty: OWL, transitiveProperty: OWL, graph.IRI(swrl + "Imp"): beyond,
	}, `FunctionalProperty InverseFunctionalProperty ReflexiveProperty IrreflexiveProperty AsymmetricProperty
		AllDifferent AllDisjointClasses AllDisjointProperties NegativePropertyAssertion`)
)

func withUnused(levels map[graph.Term]Level, owlNames string) map[graph.Term]Level {
	for _, term := range inNamespace(vocab.OWL, owlNames) {
		levels[term] = beyond
	}
	return levels
}

func inNamespace(namespace, names string) []graph.Term {
	var terms []graph.Term
	for name := range strings.FieldsSeq(names) {
		terms = append(terms, graph.IRI(namespace+name))
	}
	return terms
}

// AxiomProperties returns the predicates on which rules depend. [Extract] finds
// the same rules in a graph as in those of its triples that have one of these
// predicates or give a subject one of the [AxiomClasses].
func AxiomProperties() []graph.Term {
	return sortedWithUsed(predicateLevels, onProperty, vocab.First, vocab.Rest)
}

// AxiomClasses returns the classes on whose instances rules depend.
func AxiomClasses() []graph.Term { return sortedWithUsed(classLevels, rdfsDatatype) }

func sortedWithUsed(levels map[graph.Term]Level, terms ...graph.Term) []graph.Term {
	for term, level := range levels {
		if level < beyond {
			terms = append(terms, term)
		}
	}
	slices.Sort(terms)
	return terms
}

var (
	// plainProperties are built in, but mean nothing to a reasoner, so an
	// ontology may treat them as its own.
	plainProperties = slices.Concat(
		inNamespace(vocab.RDF, "value subject predicate object"),
		inNamespace(vocab.RDFS, "label comment seeAlso isDefinedBy member"),
		inNamespace(vocab.OWL, "versionInfo deprecated priorVersion backwardCompatibleWith incompatibleWith"))

	topProperties = inNamespace(vocab.OWL, "topObjectProperty topDataProperty")

	builtInDatatypes = slices.Concat(
		inNamespace(vocab.RDF, "langString dirLangString PlainLiteral XMLLiteral HTML JSON"),
		inNamespace(vocab.RDFS, "Literal"),
		inNamespace(vocab.OWL, "real rational"))
)

func within(namespace string, t graph.Term) bool {
	return t.Kind() == graph.KindIRI && strings.HasPrefix(string(t[1:]), namespace)
}

// IsBuiltIn reports whether a term belongs to RDF, RDFS or OWL.
func IsBuiltIn(t graph.Term) bool {
	return within(vocab.RDF, t) || within(vocab.RDFS, t) || within(vocab.OWL, t)
}

func isNamed(t graph.Term) bool { return t.Kind() == graph.KindIRI }

func isTop(class graph.Term) bool { return class == owlThing || class == rdfsResource }

// isReserved reports whether deriving an instance of a class would make a new
// axiom or a contradiction.
func isReserved(class graph.Term) bool {
	_, construct := classLevels[class]
	return construct || class == rdfsDatatype || class == owlNothing
}

// abbreviate spells a built-in term with its usual prefix.
func abbreviate(t graph.Term) string {
	for _, known := range [...]struct{ prefix, namespace string }{
		{"rdf:", vocab.RDF}, {"rdfs:", vocab.RDFS}, {"owl:", vocab.OWL}, {"xsd:", vocab.XSD}, {"swrl:", swrl},
	} {
		if within(known.namespace, t) {
			return known.prefix + strings.TrimPrefix(t.Value(), known.namespace)
		}
	}
	return string(t)
}
