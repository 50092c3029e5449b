package source

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// A Dataset is the triples of one reading.
type Dataset struct {
	terms          *graph.Dictionary
	data, ontology [][]graph.Triple
	graphs         *graph.Dataset // of both; nil if they are merged
}

// Given returns the graph of the data, without the ontology.
func (d *Dataset) Given() *graph.Graph {
	given := graph.New(d.terms, d.data...)
	d.data = [][]graph.Triple{given.Triples()} // lets go of one copy
	return given
}

// Graphs returns the graphs of the data and the ontology, or nil if they are merged.
func (d *Dataset) Graphs() *graph.Dataset { return d.graphs }

// Files returns the triples of the data in the order of their files, of which a large one
// comes in parts, and the graph of the ontology. It must come before [Dataset.Given].
func (d *Dataset) Files() (files [][]graph.Triple, ontology *graph.Graph) {
	return d.data, graph.New(d.terms, d.ontology...)
}

// Merged returns the graph of the data and the ontology, and that of the
// ontology alone, which may be empty.
func (d *Dataset) Merged() (all, ontology *graph.Graph) {
	return graph.New(d.terms, slices.Concat(d.data, d.ontology)...).WithDataset(d.graphs), graph.New(d.terms, d.ontology...)
}

// Digest identifies a graph's triples and any named graphs, whatever their order and ids.
func Digest(g *graph.Graph) string {
	terms := g.Dictionary()
	hashes := memory.Make[uint64](terms.Len() + 1)
	var spelling []byte
	for id := 1; id < len(hashes); id++ {
		spelling = append(spelling[:0], terms.Term(graph.ID(id))...)
		sum := sha256.Sum256(spelling)
		hashes[id] = binary.BigEndian.Uint64(sum[:])
	}
	var sum uint64
	for _, t := range g.Triples() {
		sum += mix(mix(mix(hashes[t.S])+hashes[t.P]) + hashes[t.O])
	}
	if d := g.Dataset(); d != nil {
		for _, q := range d.Quads {
			if q.Graph != 0 {
				sum += mix(mix(mix(mix(hashes[q.S])+hashes[q.P])+hashes[q.O]) + hashes[q.Graph])
			}
		}
	}
	return fmt.Sprintf("%016x", sum)
}

// mix is the finishing step of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
