package reason

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// An Ontology is what the axioms in a graph come to at one level.
type Ontology struct {
	Level Level
	Rules rules.Set
	// Unused has the commonest kind first. It is empty at None, where no axiom
	// is expected to count.
	Unused []UnusedAxiom
	// Classes and Properties order named terms: by the declared links at None,
	// and otherwise by all that the rules give.
	Classes, Properties graph.Hierarchy
	// Functional holds the properties declared functional, sorted.
	Functional []graph.Term
	// Constructs counts the axioms, used or not, by names such as rdfs:domain.
	Constructs map[string]int

	helpedByRL []string // unused constructs
}

// Extract reads the axioms among a graph's triples. It scans them once and
// builds none of the graph's further indexes.
func Extract(g *graph.Graph, level Level) Ontology {
	source := newSource(g)
	ontology := Ontology{Level: level, Constructs: map[string]int{}}
	for construct, u := range source.usages {
		ontology.Constructs[abbreviate(construct)] = u.count
	}
	for _, a := range source.axioms(beyond, vocab.FunctionalProperty) {
		if isNamed(a.subject) {
			ontology.Functional = append(ontology.Functional, a.subject)
		}
	}
	if level == None {
		ontology.Classes = declaredHierarchy(source.axioms(RDFS, vocab.SubClassOf))
		ontology.Properties = declaredHierarchy(source.axioms(RDFS, vocab.SubPropertyOf))
		return ontology
	}

	e := &extractor{source: source, level: level}
	if level == Taxonomy {
		e.level, e.classifying = OWL, true
	}
	e.countUnsupported()
	e.readProperties()
	e.readRLProperties()
	e.readClasses()
	e.orderUniversals()
	e.eliminateWitnesses()
	if e.classifying {
		e.keepHierarchies()
	}
	ontology.Rules = normalize(e.set)
	ontology.Unused = e.unused.commonestFirst()
	if level == OWL {
		ontology.helpedByRL = source.helpedByRL()
	}
	ontology.Classes = entailedHierarchy(ontology.Rules.Subclasses, ontology.Rules.Intersections)
	ontology.Properties = entailedHierarchy(ontology.Rules.Subproperties, nil)
	return ontology
}

// An extractor turns axioms into rules.
type extractor struct {
	source *source
	level  Level
	set    rules.Set
	unused ledger
	// classifying says that only the links between named terms will be kept.
	classifying bool

	roles    roleOrder
	inverses map[graph.Term]role // what each anonymous property stands for
	// An instance of a promise's class has a value that the data need not name,
	// and whatever has the value of a test is an instance of the test's class.
	promises, tests []restriction
	// The restrictions by owl:allValuesFrom, and those of them that act as a subclass.
	universals, universalTests []restriction
}

func (e *extractor) axioms(constructs ...graph.Term) []axiom {
	return e.source.axioms(e.level, constructs...)
}

func (e *extractor) countUnsupported() {
	for _, u := range e.source.usages {
		if u.level > e.level {
			e.unused.count(u.axioms[0], "", u.count)
		}
	}
}
