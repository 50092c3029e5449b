package placement

import (
	"errors"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/layouts"
)

// mostIndexColumns is PostgreSQL's limit.
const mostIndexColumns = 32

func columnsNamed(indexes []layouts.TableIndex) (names []string) {
	for _, index := range indexes {
		for _, key := range index.Keys {
			names = append(names, key.Column)
		}
		names = append(names, index.Include...)
	}
	return names
}

// addChosenIndexes adds the indexes that a mapping names column by column, and returns
// them whether or not they are built. The columns of a name are empty if the table has none.
func (b *builder) addChosenIndexes(t *Table, specs []layouts.TableIndex, columnsOf func(name string) (TermColumns, error)) ([]plan.Index, error) {
	var indexes []plan.Index
	for i, spec := range specs {
		for facet := value.Exact; facet < value.FacetCount; facet++ {
			index, err := chosenIndex(t, spec, facet, columnsOf)
			if err != nil {
				return nil, fmt.Errorf("index %d: %w", i+1, err)
			}
			same := func(other plan.Index) bool {
				return slices.Equal(other.Columns, index.Columns) && slices.Equal(other.Include, index.Include) && slices.Equal(other.Descending, index.Descending)
			}
			if len(index.Columns) > 0 && !slices.ContainsFunc(indexes, same) {
				if indexes = append(indexes, index); !slices.ContainsFunc(t.Indexes, same) {
					b.addIndex(t, index, anySize)
				}
			}
		}
	}
	return indexes, nil
}

// chosenIndex takes one facet for each typed value that has it, and otherwise the first.
func chosenIndex(t *Table, spec layouts.TableIndex, facet value.Facet, columnsOf func(name string) (TermColumns, error)) (plan.Index, error) {
	var index plan.Index
	if len(spec.Keys) == 0 || len(spec.Keys)+len(spec.Include) > mostIndexColumns {
		return index, fmt.Errorf("want a key, and at most %d columns", mostIndexColumns)
	}
	for _, key := range spec.Keys {
		held, err := columnsOf(key.Column)
		if err != nil {
			return index, err
		}
		if name := held.keyColumn(key, facet); name != "" && !slices.Contains(index.Columns, name) {
			index.Columns, index.Descending = append(index.Columns, name), append(index.Descending, key.Descending)
		}
	}
	for _, name := range spec.Include {
		held, err := columnsOf(name)
		if err != nil {
			return index, err
		}
		if held.ID != "" && !index.Covers([]string{held.ID}) {
			index.Include = append(index.Include, held.ID)
		}
	}
	all := slices.Concat(index.Columns, index.Include)
	index.Inverted = slices.ContainsFunc(all, func(name string) bool { return t.Column(name).Type == plan.IntegerArray })
	if index.Inverted && len(all) > 1 {
		return index, errors.New("an array is indexed only alone")
	}
	if index.Inverted || !slices.ContainsFunc(spec.Keys, func(key layouts.Key) bool { return key.Descending }) {
		index.Descending = nil
	}
	index.Partial = spec.Partial && !index.Inverted && len(index.Columns) > 0 && !t.Column(index.Columns[0]).NotNull
	return index, nil
}

func (c TermColumns) keyColumn(key layouts.Key, facet value.Facet) string {
	if !key.Value {
		return c.ID
	}
	for _, name := range append([]string{c.Facets[facet]}, c.Facets[value.Exact:]...) {
		if name != "" {
			return name
		}
	}
	return ""
}
