package rdfio

import (
	"bufio"
	"io"

	"github.com/layoutbench/layoutbench/graph"
)

// WriteNTriples writes a graph as canonical N-Triples, in the order of its ids.
func WriteNTriples(w io.Writer, g *graph.Graph) error {
	const pieceSize = 256 << 10
	terms, triples := g.Dictionary(), g.Triples()
	var piece []byte
	for i, t := range triples {
		piece = append(append(piece, terms.Term(t.S)...), ' ')
		piece = append(append(piece, terms.Term(t.P)...), ' ')
		piece = append(append(piece, terms.Term(t.O)...), " .\n"...)
		if len(piece) >= pieceSize || i == len(triples)-1 {
			if _, err := w.Write(piece); err != nil {
				return err
			}
			piece = piece[:0]
		}
	}
	return nil
}

// WriteNQuads writes those of a dataset's quads whose triples are in a graph.
func WriteNQuads(w io.Writer, g *graph.Graph, d *graph.Dataset) error {
	buffered, terms := bufio.NewWriter(w), g.Dictionary()
	for _, q := range d.Quads {
		if len(g.Match(q.S, q.P, q.O)) == 0 {
			continue
		}
		line := buffered.AvailableBuffer()
		for _, id := range [...]graph.ID{q.S, q.P, q.O, q.Graph} {
			if id != 0 {
				line = append(append(line, terms.Term(id)...), ' ')
			}
		}
		if _, err := buffered.Write(append(line, ".\n"...)); err != nil {
			return err
		}
	}
	return buffered.Flush()
}
