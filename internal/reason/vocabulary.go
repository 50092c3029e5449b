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

	allValuesFrom             graph.Term = "<" + vocab.OWL + "allValuesFrom>"
	complementOf              graph.Term = "<" + vocab.OWL + "complementOf>"
	oneOf                     graph.Term = "<" + vocab.OWL + "oneOf>"
	onClass                   graph.Term = "<" + vocab.OWL + "onClass>"
	cardinality               graph.Term = "<" + vocab.OWL + "cardinality>"
	maxCardinality            graph.Term = "<" + vocab.OWL + "maxCardinality>"
	qualifiedCardinality      graph.Term = "<" + vocab.OWL + "qualifiedCardinality>"
	maxQualifiedCardinality   graph.Term = "<" + vocab.OWL + "maxQualifiedCardinality>"
	hasKey                    graph.Term = "<" + vocab.OWL + "hasKey>"
	propertyChainAxiom        graph.Term = "<" + vocab.OWL + "propertyChainAxiom>"
	inverseFunctionalProperty graph.Term = "<" + vocab.OWL + "InverseFunctionalProperty>"
	irreflexiveProperty       graph.Term = "<" + vocab.OWL + "IrreflexiveProperty>"
	asymmetricProperty        graph.Term = "<" + vocab.OWL + "AsymmetricProperty>"
	disjointWith              graph.Term = "<" + vocab.OWL + "disjointWith>"
	propertyDisjointWith      graph.Term = "<" + vocab.OWL + "propertyDisjointWith>"
	differentFrom             graph.Term = "<" + vocab.OWL + "differentFrom>"
	allDifferent              graph.Term = "<" + vocab.OWL + "AllDifferent>"
	allDisjointClasses        graph.Term = "<" + vocab.OWL + "AllDisjointClasses>"
	allDisjointProperties     graph.Term = "<" + vocab.OWL + "AllDisjointProperties>"
	owlMembers                graph.Term = "<" + vocab.OWL + "members>"
	distinctMembers           graph.Term = "<" + vocab.OWL + "distinctMembers>"
	negativeAssertion         graph.Term = "<" + vocab.OWL + "NegativePropertyAssertion>"
	sourceIndividual          graph.Term = "<" + vocab.OWL + "sourceIndividual>"
	assertionProperty         graph.Term = "<" + vocab.OWL + "assertionProperty>"
	targetIndividual          graph.Term = "<" + vocab.OWL + "targetIndividual>"
	targetValue               graph.Term = "<" + vocab.OWL + "targetValue>"

	swrl = "http://www.w3.org/2003/11/swrl#"
)

// The constructs, as predicates and as classes, with the first level that uses
// each.
var (
	predicateLevels = withUnused(map[graph.Term]Level{
		vocab.SubClassOf: RDFS, vocab.SubPropertyOf: RDFS, rdfsDomain: RDFS, rdfsRange: RDFS,
		equivalentClass: OWL, equivalentProperty: OWL, inverseOf: OWL,
		intersectionOf: OWL, unionOf: OWL, disjointUnionOf: OWL, someValuesFrom: OWL, hasValue: OWL,
		allValuesFrom: RL, complementOf: RL, oneOf: RL, disjointWith: RL, propertyDisjointWith: RL, propertyChainAxiom: RL, hasKey: RL,
		vocab.SameAs: RL, differentFrom: RL, cardinality: RL, maxCardinality: RL, qualifiedCardinality: RL, maxQualifiedCardinality: RL,
	}, `hasSelf minCardinality minQualifiedCardinality`)

	classLevels = withUnused(map[graph.Term]Level{
		symmetricProperty: OWL, transitiveProperty: OWL, graph.IRI(swrl + "Imp"): beyond,
		vocab.FunctionalProperty: RL, inverseFunctionalProperty: RL, irreflexiveProperty: RL, asymmetricProperty: RL,
		allDifferent: RL, allDisjointClasses: RL, allDisjointProperties: RL, negativeAssertion: RL,
	}, `ReflexiveProperty`)

	cardinalities = []graph.Term{cardinality, maxCardinality, qualifiedCardinality, maxQualifiedCardinality}
)

// isAssertion tells the constructs that are data, and that saturation reads itself.
func isAssertion(construct graph.Term) bool {
	return construct == vocab.SameAs || construct == differentFrom
}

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

// AxiomProperties is that of the level OWL.
func AxiomProperties() []graph.Term { return OWL.AxiomProperties() }

// AxiomClasses is that of the level OWL.
func AxiomClasses() []graph.Term { return OWL.AxiomClasses() }

// AxiomProperties returns the predicates on which a level's rules depend, or
// OWL's for a lower one. [Extract] finds the same rules in a graph as in those of its
// triples that have one of these predicates or give a subject one of the [Level.AxiomClasses].
func (l Level) AxiomProperties() []graph.Term {
	parts := []graph.Term{onProperty, vocab.First, vocab.Rest}
	if l >= RL {
		parts = append(parts, onClass, owlMembers, distinctMembers, sourceIndividual, assertionProperty, targetIndividual, targetValue)
	}
	return sortedWithUsed(predicateLevels, l, parts...)
}

// AxiomClasses returns the classes on whose instances a level's rules depend.
func (l Level) AxiomClasses() []graph.Term { return sortedWithUsed(classLevels, l, rdfsDatatype) }

func sortedWithUsed(levels map[graph.Term]Level, at Level, terms ...graph.Term) []graph.Term {
	for term, level := range levels {
		if level <= max(at, OWL) && !isAssertion(term) {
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
