package answers

import (
	"bufio"
	"io"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Writer writes SPARQL 1.1 TSV with every term in full. It is a [Receiver]:
// call Vars and then Row for each row, or else Boolean, and Flush at the end.
type Writer struct {
	out   *bufio.Writer
	width int
}

// NewWriter returns a writer to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: bufio.NewWriterSize(out, bufferSize)} }

// Vars writes the header.
func (w *Writer) Vars(vars []algebra.Var) error {
	w.width = len(vars)
	return writeLine(w.out, "?", vars)
}

// Row writes a row. A term's spelling never holds a tab or a line end.
func (w *Writer) Row(row []graph.Term) error {
	if len(row) != w.width {
		return widthError(len(row), w.width)
	}
	return writeLine(w.out, "", row)
}

// Boolean writes the answer to an ASK.
func (w *Writer) Boolean(value bool) error {
	return writeLine(w.out, "", []string{strconv.FormatBool(value)})
}

// Flush writes out what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }

// writeLine checks only its last write, since a bufio.Writer keeps its first error.
func writeLine[Cell ~string](out *bufio.Writer, prefix string, cells []Cell) error {
	for i, cell := range cells {
		if i > 0 {
			_ = out.WriteByte('\t')
		}
		_, _ = out.WriteString(prefix)
		_, _ = out.WriteString(string(cell))
	}
	return out.WriteByte('\n')
}
