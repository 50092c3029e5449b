package answers

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Read reads SPARQL results in TSV, CSV, JSON or XML, one of Lehigh's answer
// files, or a bare true or false. The content decides which.
func Read(path string) (*Table, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading answers: %w", err)
	}
	return parse(path, data)
}

func parse(name string, data []byte) (*Table, error) {
	// This much is the same in every encoding, and XML declares its own.
	switch start := bytes.TrimLeft(data, "\xEF\xBB\xBF\xFE\xFF\x00 \t\r\n"); {
	case bytes.HasPrefix(start, []byte("{")):
		return collect(DecodeJSON, name, data)
	case bytes.HasPrefix(start, []byte("<")):
		return collect(DecodeXML, name, data)
	}
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	table, err := parseLines(name, text)
	if err != nil {
		return nil, err
	}
	// Jena writes an ASK answer as a table of one cell.
	if len(table.Vars) == 1 && table.Vars[0] == "_askResult" && len(table.Rows) == 1 {
		if value, ok := parseBoolean(table.Rows[0][0].Value()); ok {
			return &Table{Boolean: &value}, nil
		}
	}
	return table, nil
}

func parseLines(name, text string) (*Table, error) {
	content := strings.TrimSpace(text)
	if value, ok := parseBoolean(content); ok {
		return &Table{Boolean: &value}, nil
	}
	first := content
	if end := strings.IndexAny(content, "\r\n"); end >= 0 {
		first = content[:end]
	}
	isCSV := strings.EqualFold(filepath.Ext(name), ".csv")
	switch {
	case text == "":
		return nil, errorAt(name, 1, errors.New("the file is empty; an answer without rows still has its header"))
	case strings.EqualFold(strings.TrimSuffix(content, "."), "NO ANSWERS"):
		return &Table{Untyped: true}, nil
	case first == "sep=," || first == "sep=;": // Excel's hint
		return dialect{first[len("sep=")], true}.read(name, text, strings.Index(text, first)+len(first))
	case strings.Contains(first, ","):
		return dialect{',', true}.read(name, text, 0)
	case strings.Contains(first, ";"):
		return dialect{';', true}.read(name, text, 0)
	case isCSV && !strings.Contains(first, "\t"):
		return dialect{',', true}.read(name, text, 0)
	case first == "" || startsWithVariable(first):
		if !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r") {
			text += "\n" // editors often leave the last line so
		}
		return collect(DecodeTSV, name, []byte(text))
	}
	return dialect{'\t', isCSV || first[0] == '"'}.read(name, text, 0)
}

func collect(decode Decoder, name string, data []byte) (*Table, error) {
	var c collector
	if err := decode(name, bytes.NewReader(data), &c); err != nil {
		return nil, err
	}
	return &c.table, nil
}

type collector struct{ table Table }

func (c *collector) Vars(vars []algebra.Var) error {
	c.table.Vars = vars
	return nil
}

func (c *collector) Row(row []graph.Term) error {
	c.table.Rows = append(c.table.Rows, row)
	return nil
}

func (c *collector) Boolean(value bool) error {
	c.table.Boolean = &value
	return nil
}
