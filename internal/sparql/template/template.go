// Package template reads workloads whose queries have placeholders.
//
// Query files go in, with the files that lie beside them: values, BSBM's
// descriptions and its query mix. Out comes a [Template] for each query, which
// gives an ordinary query for each row of values. The package knows nothing of
// graphs; package instances draws the values that no file gives.
package template

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Template is one query of a workload, with any number of placeholders.
type Template struct {
	// Entry is the query as the files have it. If there are placeholders it has no
	// Query, and is Refused only if no values could help it.
	sparql.Entry
	Placeholders []Placeholder
	// Values has a row for each instance, with a term for each placeholder. It is
	// nil if they are still to be drawn.
	Values [][]graph.Term
	// Weight is the query's share of the workload; 1 unless a file says otherwise.
	Weight float64
}

// A Placeholder is a name that takes a value.
type Placeholder struct {
	sparql.Placeholder
	// Class, from WatDiv's #mapping, is the class that drawn values must have.
	Class graph.Term
	// ClassName, from BSBM's description, is the local name of such a class, if
	// the data has one.
	ClassName string
}

// Read reads query files and folders, and what goes with them.
func Read(reader sparql.Reader, paths []string) ([]*Template, error) {
	reader.Ignore = isCompanion
	entries, err := reader.ReadFiles(paths)
	if err != nil {
		return nil, err
	}
	templates := make([]*Template, len(entries))
	for i, entry := range entries {
		t := Of(entry)
		if templates[i] = t; entry.Source == nil {
			continue
		}
		if err := t.readCompanions(); err != nil {
			t.Query, t.Refused = nil, err
		} else if len(t.Placeholders) > 0 {
			t.Query = nil
		}
	}
	return templates, weighByMixes(templates)
}

// Of returns a query as a template, without values and whatever else files may add.
func Of(entry sparql.Entry) *Template {
	t := &Template{Entry: entry, Weight: 1}
	if entry.Source != nil {
		t.Refused = nil // it lacks only values
		for _, p := range entry.Source.Placeholders {
			t.Placeholders = append(t.Placeholders, Placeholder{Placeholder: p})
		}
	}
	return t
}

func (t *Template) readCompanions() error {
	if err := t.readDescription(); err != nil {
		return err
	}
	if err := t.readDirectives(); err != nil {
		return err
	}
	return t.readValues()
}

// named returns the placeholder that a file names, or nil if the query has none.
// Being named is what makes one of the text in a string or an IRI.
func (t *Template) named(name string) *Placeholder {
	i := slices.IndexFunc(t.Placeholders, func(p Placeholder) bool { return p.Name == name })
	if i < 0 {
		embedded, ok := t.Source.Embedded(name)
		if !ok {
			return nil
		}
		i, t.Placeholders = len(t.Placeholders), append(t.Placeholders, Placeholder{Placeholder: embedded})
	}
	return &t.Placeholders[i]
}

// Bind returns the query for a term for each placeholder.
func (t *Template) Bind(row []graph.Term) (*algebra.Query, error) {
	if len(row) != len(t.Placeholders) {
		return nil, fmt.Errorf("%s has %d placeholders, and got %d values", t.Name, len(t.Placeholders), len(row))
	}
	values := map[string]graph.Term{}
	for i, p := range t.Placeholders {
		values[p.Name] = row[i]
	}
	query, err := t.Source.Bind(values)
	if err != nil {
		return nil, err
	}
	query.Name = t.Name
	return query, nil
}

// Instances returns a query for each row of Values, or the query itself if it has
// no placeholders. All have the template's name.
func (t *Template) Instances() ([]sparql.Entry, error) {
	switch {
	case t.Refused != nil:
		return nil, t.Refused
	case len(t.Placeholders) == 0:
		return []sparql.Entry{t.Entry}, nil
	case len(t.Values) == 0:
		return nil, t.NeedsValues(t.Placeholders[0], "has no values")
	}
	entries := make([]sparql.Entry, len(t.Values))
	for i, row := range t.Values {
		query, err := t.Bind(row)
		if err != nil {
			return nil, &ValuesError{Place: fmt.Sprintf("%s: instance %d", t.ValuesFile(), i+1), Cause: err}
		}
		entries[i] = t.Entry
		entries[i].Query, entries[i].Text = query, query.Text
	}
	return entries, nil
}

// A ValuesError refuses a template for what its values lack.
type ValuesError struct {
	Place string // a position or a file
	Cause error
}

func (e *ValuesError) Error() string { return e.Place + ": " + e.Cause.Error() }

// Unwrap returns the cause.
func (e *ValuesError) Unwrap() error { return e.Cause }

// NeedsValues returns the refusal of a placeholder, which names the file to write.
func (t *Template) NeedsValues(p Placeholder, problem string) error {
	header := ""
	for _, column := range t.Placeholders {
		header += " ?" + column.Name
	}
	return &ValuesError{Place: p.At.String(), Cause: fmt.Errorf("the placeholder %s %s: write %s, with the tab-separated header%s and a row of terms for each instance",
		p.Name, problem, t.ValuesFile(), header)}
}
