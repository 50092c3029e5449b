package rdfio

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

const (
	owlOntology   graph.Term = "<" + vocab.OWL + "Ontology>"
	owlVersionIRI graph.Term = "<" + vocab.OWL + "versionIRI>"
)

// An importLog finds the owl:imports of ontologies that no file has supplied.
type importLog struct {
	settled map[string]bool // ontologies that were read or reported, by ontologyKey
	pending []importRecord
}

type importRecord struct{ file, ontology string }

func (l *importLog) record(file string, batch *syntax.Batch) {
	terms := &batch.Terms
	imports, version := terms.Lookup(vocab.Imports), terms.Lookup(owlVersionIRI)
	isA, ontology := terms.Lookup(graph.RDFType), terms.Lookup(owlOntology)
	if imports == 0 && version == 0 && ontology == 0 {
		return
	}
	for _, t := range batch.Triples {
		switch {
		case t.P == imports:
			l.pending = append(l.pending, importRecord{file, strings.Clone(terms.Term(t.O).Value())})
		case t.P == version:
			l.settle(terms.Term(t.O).Value())
		case t.P == isA && t.O == ontology:
			l.settle(terms.Term(t.S).Value())
		}
	}
}

// settle reports whether the ontology is new. People write the address of an
// ontology with or without the last character of its namespace.
func (l *importLog) settle(ontology string) bool {
	key := strings.TrimRight(ontology, "#/")
	if l.settled[key] {
		return false
	}
	if l.settled == nil {
		l.settled = map[string]bool{}
	}
	l.settled[strings.Clone(key)] = true
	return true
}

// list returns one notice for the imports that are still missing, or none.
func (l *importLog) list() []string {
	var missing []string
	for _, record := range l.pending {
		if l.settle(record.ontology) {
			missing = append(missing, fmt.Sprintf("%s (imported by %s)", graph.IRI(record.ontology), record.file))
		}
	}
	l.pending = nil
	if len(missing) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("owl:imports is never fetched; to use %s, give a local copy to -ontology", someOf(missing))}
}
