package answers

import (
	"errors"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdfio/textfile"
)

// A dialect is a format of separated cells that loses the kinds of terms.
// encoding/csv will not do for them: it drops empty lines, which are rows with
// one unbound variable, and changes the line ends inside quotes.
type dialect struct {
	separator byte
	quoted    bool // CSV; Lehigh's files have no quoting and no unbound variables
}

func (d dialect) read(name, text string) (*Table, error) {
	table := &Table{Untyped: true}
	for rest := text; rest != ""; {
		cells, after, err := d.record(rest)
		if err == nil {
			err = d.add(table, cells)
		}
		if err != nil {
			return nil, errorAt(name, 1+textfile.CountLineEnds(text[:len(text)-len(rest)]), err)
		}
		rest = after
	}
	return table, nil
}

func (d dialect) add(table *Table, cells []string) (err error) {
	blank := len(cells) == 1 && strings.TrimSpace(cells[0]) == ""
	switch {
	case blank && (!d.quoted || len(table.Vars) != 1):
		return nil
	case table.Vars == nil:
		table.Vars, err = textHeader(cells)
		return err
	case len(cells) != len(table.Vars):
		return widthError(len(cells), len(table.Vars))
	}
	row := make([]graph.Term, len(cells))
	for i, cell := range cells {
		if cell != "" {
			row[i] = graph.Literal(cell, "")
		}
	}
	table.Rows = append(table.Rows, row)
	return nil
}

func (d dialect) record(text string) (cells []string, rest string, err error) {
	for {
		var cell string
		if cell, text, err = d.cell(text); err != nil {
			return nil, "", err
		}
		cells = append(cells, cell)
		switch {
		case text == "":
			return cells, "", nil
		case text[0] == d.separator:
			text = text[1:]
		case strings.HasPrefix(text, "\r\n"):
			return cells, text[2:], nil
		case text[0] == '\r', text[0] == '\n':
			return cells, text[1:], nil
		default:
			return nil, "", errors.New(`text follows a closing quote; a quote inside a cell is written ""`)
		}
	}
}

func (d dialect) cell(text string) (cell, rest string, err error) {
	if !d.quoted || !strings.HasPrefix(text, `"`) {
		end := strings.IndexAny(text, string([]byte{d.separator, '\r', '\n'}))
		if end < 0 {
			end = len(text)
		}
		return text[:end], text[end:], nil
	}
	var pieces []string
	for strings.HasPrefix(text, `"`) {
		piece, after, closed := strings.Cut(text[1:], `"`)
		if !closed {
			return "", "", errors.New("a quoted cell is never closed")
		}
		pieces, text = append(pieces, piece), after
	}
	return strings.Join(pieces, `"`), text, nil
}
