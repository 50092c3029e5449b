// Package statistics has the figures by which plans are priced: counts for the
// parts that the catalog names, and triples to draw samples from.
//
// They may decide how fast a plan is and never what it answers, so they could as
// well be sampled, scaled or made up.
package statistics

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// Statistics describe the triples of one store. They are safe for concurrent use.
type Statistics struct {
	Sets   []SetCounts   // by index
	Shares []ShareCounts // by index
	Population
}

// SetCounts are the figures of a characteristic set.
type SetCounts struct{ Subjects int }

// ShareCounts are the figures of a share.
type ShareCounts struct {
	Triples int
	Bytes   int // of the objects' spellings
}

// A Population is the triples that samples are drawn from.
type Population interface {
	// Match returns the triples with some terms, where 0 stands for any.
	Match(s, p, o graph.ID) Run[graph.Triple]
	// Original returns the term that an id of the triples stands for: itself, unless they are extrapolated.
	Original(graph.ID) graph.ID
	// ShareOf returns the share of one of the triples.
	ShareOf(graph.Triple) *catalog.Share
}

// Rows are those of a join table, that samples are drawn from. An id of 0 is NULL.
type Rows interface {
	Len() int
	Row(i int) []graph.ID
	// Having returns the numbers of the rows that have an id in a column.
	Having(column int, id graph.ID) Run[int32]
}

// Subjects returns the number of subjects in a set.
func (s *Statistics) Subjects(set *catalog.Set) int { return s.Sets[set.Index].Subjects }

// Triples returns the number of triples in some shares.
func (s *Statistics) Triples(shares ...*catalog.Share) int {
	triples := 0
	for _, share := range shares {
		triples += s.Shares[share.Index].Triples
	}
	return triples
}
