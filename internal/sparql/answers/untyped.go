package answers

import (
	"errors"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// A dialect is a format of separated cells that loses the kinds of terms.
// encoding/csv will not do for them: it drops empty lines, which are rows with
// one unbound variable, and changes the line ends inside quotes.
type dialect struct {
	separator byte
	quoted    bool // CSV; Lehigh's files have no quoting and no unbound variables
}

// read starts at an offset, so that lines are counted from the top of the file.
func (d dialect) read(name, text string, start int) (*Table, error) {
	b := untypedBuilder{dialect: d, table: Table{Untyped: true}}
	for rest := text[start:]; rest != ""; {
		cells, after, err := d.record(rest)
		if err == nil {
			err = b.add(cells)
		}
		if err != nil {
			return nil, errorAt(name, 1+textfile.CountLineEnds(text[:len(text)-len(rest)]), err)
		}
		rest = after
	}
	if b.table.Vars == nil {
		return nil, errorAt(name, 1, errors.New("no line names the variables"))
	}
	return &b.table, nil
}

type untypedBuilder struct {
	dialect
	table     Table
	tsvHeader bool // the variables have their question marks
}

var errResavedTSV = errors.New("this looks like SPARQL TSV that a spreadsheet has saved again, which changes its quotes and separators: use the original")

func (b *untypedBuilder) add(cells []string) (err error) {
	table := &b.table
	// Spreadsheets pad lines with empty cells.
	for len(cells) > max(1, len(table.Vars)) && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	blank := strings.TrimSpace(strings.Join(cells, "")) == ""
	switch {
	case blank && (!b.quoted || len(cells) != len(table.Vars)):
		return nil
	case table.Vars == nil:
		b.tsvHeader = startsWithVariable(cells[0])
		table.Vars, err = textHeader(cells)
		return err
	case len(cells) != len(table.Vars):
		return widthError(len(cells), len(table.Vars))
	case b.tsvHeader && slices.ContainsFunc(cells, isSpelledAsTerm):
		return errResavedTSV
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

func isSpelledAsTerm(cell string) bool {
	_, err := parseTerm(cell)
	return err == nil && strings.ContainsAny(cell, `<"`)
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
