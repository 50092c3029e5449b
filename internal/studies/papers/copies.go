package papers

import (
	"bufio"
	"fmt"
	"io"

	"github.com/layoutbench/layoutbench/graph"
)

// writeCopies writes a graph some times over as N-Triples. Each further copy renames the
// instances, and shares the classes, the properties, the literals and what is only mentioned.
func writeCopies(w io.Writer, g *graph.Graph, copies int) error {
	terms := g.Dictionary()
	typeID, instance := terms.Lookup(graph.RDFType), make([]bool, terms.Len()+1)
	for _, t := range g.Triples() {
		instance[t.S] = true
	}
	for _, t := range g.Triples() {
		if instance[t.P] = false; t.P == typeID {
			instance[t.O] = false
		}
	}
	buffered := bufio.NewWriterSize(w, 1<<20)
	for n := range copies {
		suffix := fmt.Sprint("-copy", n)
		for _, t := range g.Triples() {
			line := buffered.AvailableBuffer()
			for _, id := range [...]graph.ID{t.S, t.P, t.O} {
				switch term := terms.Term(id); {
				case n == 0 || !instance[id]:
					line = append(line, term...)
				case term.Kind() == graph.KindIRI:
					line = append(append(append(line, term[:len(term)-1]...), suffix...), '>')
				default:
					line = append(append(line, term...), suffix...)
				}
				line = append(line, ' ')
			}
			if _, err := buffered.Write(append(line, ".\n"...)); err != nil {
				return err
			}
		}
	}
	return buffered.Flush()
}
