// Package randomcase makes inputs for property tests: small graphs, ontologies
// and SPARQL queries over one vocabulary.
//
// A source of random numbers goes in, so that one seed reproduces a case, and
// terms or text come out. The package knows nothing of how queries are answered.
package randomcase

import (
	"math/rand/v2"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// Namespace holds the vocabulary.
const Namespace = "http://example.org/"

// Prologue declares the prefixes that queries and expressions use.
const Prologue = "PREFIX : <" + Namespace + ">\nPREFIX xsd: <" + vocab.XSD + ">\n"

// A Triple is a subject, a predicate and an object.
type Triple = [3]graph.Term

// NTriples returns triples as the text of a file.
func NTriples(lists ...[]Triple) string {
	var text strings.Builder
	for _, list := range lists {
		for _, t := range list {
			text.WriteString(string(t[0] + " " + t[1] + " " + t[2] + " .\n"))
		}
	}
	return text.String()
}

// Build returns the graph of some triples, with a dictionary of its own.
func Build(lists ...[]Triple) *graph.Graph {
	terms := &graph.Dictionary{}
	var triples []graph.Triple
	for _, list := range lists {
		for _, t := range list {
			triples = append(triples, graph.Triple{S: terms.Intern(t[0]), P: terms.Intern(t[1]), O: terms.Intern(t[2])})
		}
	}
	return graph.New(terms, triples)
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func chance(r *rand.Rand, percent int) bool { return r.IntN(100) < percent }

// An option is one way to make something, and its relative weight.
type option struct {
	weight int
	make   func() string
}

func weighted(r *rand.Rand, options ...option) string {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	n := r.IntN(total)
	for n >= options[0].weight {
		n, options = n-options[0].weight, options[1:]
	}
	return options[0].make()
}

// several returns from least to most things.
func several(r *rand.Rand, least, most int, one func() string) []string {
	things := make([]string, least+r.IntN(most-least+1))
	for i := range things {
		things[i] = one()
	}
	return things
}
