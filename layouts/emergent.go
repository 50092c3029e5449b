package layouts

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// The bounds of an emergent schema.
const (
	mostClusters       = 256 // considered
	mostSubjectTables  = 48  // made, the largest first
	mostPropertyTables = 15  // for multi-valued properties
	leastSimilarity    = 0.5 // of a set's properties to a cluster's, to join it
	sparsestColumn     = 20  // a column is filled in at least one row of so many
)

// Emergent finds tables in the data, and needs no ontology or classes. It merges
// similar characteristic sets into at most 48 tables with dense columns. The 15
// largest multi-valued properties have two-column tables, and the rest is in a
// triple table.
func Emergent() Layout {
	return Layout{Name: "emergent", Map: func(p *graph.Profile, o Options) Mapping {
		var m Mapping
		extents := p.Extents()
		for _, c := range largestClusters(p) {
			classes, properties := tally(p, c.sets)
			dense := (c.subjects + sparsestColumn - 1) / sparsestColumn
			table := SubjectTable{Sets: c.sets, Classes: classes.atLeast(dense), IndexColumns: o.Indexes == FullIndexes}
			for _, property := range properties.atLeast(dense) {
				table.Columns = append(table.Columns, Column{Property: property, Array: o.Arrays, Inline: o.InlineLiterals})
			}
			table.Name = clusterName(classes.atLeast(c.subjects/2+1), extents, properties)
			m.SubjectTables = append(m.SubjectTables, table)
		}
		if !o.Arrays {
			m.TripleTables = propertyTables(largestMultiValued(p), o)
		}
		m.TripleTables = append(m.TripleTables, TripleTable{Name: "other_triples", Indexes: tripleIndexes()})
		return m
	}}
}

// A cluster is characteristic sets that are like the first of them.
type cluster struct {
	seed            map[graph.Term]bool
	sets            []int
	subjects, cells int
}

func largestClusters(p *graph.Profile) []*cluster {
	order := make([]int, len(p.Sets))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return p.Sets[b].Subjects - p.Sets[a].Subjects })
	var clusters []*cluster
	for _, i := range order {
		set := p.Sets[i]
		home := nearest(clusters, set)
		if home == nil && len(clusters) < mostClusters && len(set.Properties) > 0 {
			home = &cluster{seed: map[graph.Term]bool{}}
			for _, use := range set.Properties {
				home.seed[use.Property] = true
			}
			clusters = append(clusters, home)
		}
		if home != nil {
			home.sets = append(home.sets, i)
			home.subjects += set.Subjects
			home.cells += set.Subjects * len(set.Properties)
		}
	}
	clusters = slices.DeleteFunc(clusters, func(c *cluster) bool { return c.subjects == 1 })
	slices.SortStableFunc(clusters, func(a, b *cluster) int { return b.cells - a.cells })
	return clusters[:min(len(clusters), mostSubjectTables)]
}

// nearest returns the cluster most like a set by Jaccard's measure, or nil.
func nearest(clusters []*cluster, set graph.CharacteristicSet) *cluster {
	var best *cluster
	highest := leastSimilarity
	for _, c := range clusters {
		shared := 0
		for _, use := range set.Properties {
			if c.seed[use.Property] {
				shared++
			}
		}
		if similarity := float64(shared) / float64(len(c.seed)+len(set.Properties)-shared); similarity > highest {
			best, highest = c, similarity
		}
	}
	return best
}

// clusterName is the narrowest class that most rows have, or else the most
// frequent property.
func clusterName(usual []graph.Term, extents, properties counts) string {
	if len(usual) == 0 {
		return "with " + LocalName(properties.byFrequency()[0])
	}
	return LocalName(slices.MinFunc(usual, func(a, b graph.Term) int { return cmp.Compare(extents[a], extents[b]) }))
}

func largestMultiValued(p *graph.Profile) []graph.Term {
	triples := counts{}
	for _, set := range p.Sets {
		for _, use := range set.Properties {
			if use.Triples > set.Subjects {
				triples[use.Property] += use.Triples
			}
		}
	}
	return triples.byFrequency()[:min(len(triples), mostPropertyTables)]
}
