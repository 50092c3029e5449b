package rdfio

import (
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
