package workload_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

func TestUnknownTerms(t *testing.T) {
	g := parse(t, `:a a :Tree ; :height 3 ; :ስም "x" . :Shrub a owl:Class . :width a owl:DatatypeProperty . :Oak rdfs:subClassOf :Tree .`)
	g.Dictionary().Intern(graph.IRI("http://example.org/Tre")) // in the dictionary, and in no triple
	const absent = " is nowhere in the data or the ontology; "
	for where, want := range map[string][]string{
		`?s a :Tree, :Shrub, ?class ; :width :anyone ; ?p ?o ; !:other ?x`: nil,
		`?s a :Tre . ?t a :Tre`:      {"the class <http://example.org/Tre>" + absent + "the nearest is <http://example.org/Tree>"},
		`?s a/rdfs:subClassOf* :oak`: {"the class <http://example.org/oak>" + absent + "the nearest is <http://example.org/Oak>"},
		`?s :ስሞ ?o`:                  {"the property <http://example.org/ስሞ>" + absent + "the nearest is <http://example.org/ስም>"},
		`FILTER EXISTS { ?s (:height|^:widht)+ ?o }`: {
			"the property <http://example.org/widht>" + absent + "the nearest is <http://example.org/width>"},
		`?s a <http://example.com/old#Shrub>`: {
			"the class <http://example.com/old#Shrub>" + absent + "<http://example.org/Shrub> is, so the namespaces differ"},
	} {
		query, err := sparql.Parse("q.rq", "PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ASK {"+where+"}")
		require.NoError(t, err)
		assert.Equal(t, want, workload.UnknownTerms(g, query), where)
	}

	query, err := sparql.Parse("q.rq", "ASK { ?s <urn:p> ?o }")
	require.NoError(t, err)
	assert.Equal(t, []string{"the property <urn:p> is nowhere in the data or the ontology"}, workload.UnknownTerms(parse(t, ""), query))
}
