package profile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

func people(t *testing.T) *graph.Graph {
	t.Helper()
	terms := &graph.Dictionary{}
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "data.ttl", strings.NewReader(`@prefix : <urn:> .
		:ann a :Student, :Person ; :knows :cy, 1 .
		:bob a :Student, :Person ; :knows "x" .
		:cy a :Person ; :knows :nobody .`))
	require.NoError(t, err)
	return graph.New(terms, triples...)
}

func TestSubjectsWithTheSameClassesAndPropertiesShareASet(t *testing.T) {
	s := profile.New(people(t), nil)
	assert.Equal(t, []graph.CharacteristicSet{
		{Subjects: 2, Classes: []graph.Term{"<urn:Student>", "<urn:Person>"}, Properties: []graph.PropertyUse{
			{Property: "<urn:knows>", Triples: 3, Datatypes: []graph.Term{vocab.Integer, vocab.String}},
		}},
		{Subjects: 1, Classes: []graph.Term{"<urn:Person>"}, Properties: []graph.PropertyUse{{Property: "<urn:knows>", Triples: 1}}},
	}, s.Describe(s.Sets))
	assert.Nil(t, s.SetOf(s.Graph.Dictionary().Lookup("<urn:nobody>")))
}

func TestTheOntologysSubjectsHaveSetsOfTheirOwn(t *testing.T) {
	g := people(t)
	ann, bob := g.Dictionary().Lookup("<urn:ann>"), g.Dictionary().Lookup("<urn:bob>")
	s := profile.New(g, graph.New(g.Dictionary(), g.Match(ann, 0, 0)[:1]))
	assert.True(t, s.SetOf(ann).Schema)
	assert.False(t, s.SetOf(bob).Schema)
}

func TestEachTripleLiesInTheShareThatDescribesIt(t *testing.T) {
	s := profile.New(people(t), nil)
	counted := map[*catalog.Share]int{}
	for triple, share := range s.Triples() {
		counted[share]++
		assert.Same(t, s.SetOf(triple.S), share.Slot.Set)
		assert.Equal(t, triple.P, share.Slot.Property)
		assert.Equal(t, s.Graph.Dictionary().Term(triple.O).Datatype(), s.Dictionary.Datatypes[share.Datatype])
		assert.Same(t, share, s.Statistics.ShareOf(triple))
		objectSet := catalog.NoSet
		if set := s.SetOf(triple.O); set != nil {
			objectSet = set.Index
		}
		assert.Equal(t, []int32{int32(objectSet)}, s.Links().ObjectSets[share.Index])
	}
	require.Len(t, counted, 7)
	for share := range s.Shares() {
		assert.Equal(t, counted[share], s.Statistics.Triples(share))
	}
}

func TestObeyedDropsLinksThatTheDataBreaks(t *testing.T) {
	kept := []graph.Link{{Sub: "<urn:Student>", Super: "<urn:Person>"}, {Sub: "<urn:Unused>", Super: "<urn:Person>"}}
	claimed := graph.NewHierarchy(append([]graph.Link{{Sub: "<urn:Person>", Super: "<urn:Student>"}}, kept...))
	assert.Equal(t, kept, profile.New(people(t), nil).Obeyed(claimed).Links())
}
