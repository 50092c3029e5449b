package template

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

// readValues reads the values file, if there is one.
func (t *Template) readValues() error {
	path := t.ValuesFile()
	refuse := func(format string, args ...any) error {
		return &ValuesError{Place: path, Cause: fmt.Errorf(format, args...)}
	}
	table, err := answers.Read(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return &ValuesError{Place: "the values of " + t.Name, Cause: err}
	case table.Untyped, table.Boolean != nil:
		return refuse(`want SPARQL results TSV: a header such as ?name, and terms such as <http://example.org/a>, "text" or 7, between tabs`)
	case len(table.Rows) == 0:
		return refuse("the file has no row of values")
	}
	for _, column := range table.Vars {
		if t.named(string(column)) == nil {
			return refuse("%s has no placeholder %s", t.Name, column)
		}
	}
	values := make([][]graph.Term, len(table.Rows))
	for _, p := range t.Placeholders {
		column := slices.Index(table.Vars, algebra.Var(p.Name))
		if column < 0 {
			return refuse("no column ?%s, for the placeholder at %s", p.Name, p.At)
		}
		for i, row := range table.Rows {
			values[i] = append(values[i], row[column])
		}
	}
	// In a single column, an empty line reads as a row.
	if t.Values = slices.DeleteFunc(values, func(row []graph.Term) bool { return len(row) == 1 && row[0] == "" }); len(t.Values) == 0 {
		return refuse("the file has no row of values")
	}
	return nil
}

// WriteValues writes values in the format of a values file.
func WriteValues(out io.Writer, names []string, rows [][]graph.Term) error {
	w := answers.NewWriter(out)
	vars := make([]algebra.Var, len(names))
	for i, name := range names {
		vars[i] = algebra.Var(name)
	}
	err := w.Vars(vars)
	for i := 0; err == nil && i < len(rows); i++ {
		err = w.Row(rows[i])
	}
	return errors.Join(err, w.Flush())
}

// Names returns the names of the placeholders.
func (t *Template) Names() []string {
	names := make([]string, len(t.Placeholders))
	for i, p := range t.Placeholders {
		names[i] = p.Name
	}
	return names
}
