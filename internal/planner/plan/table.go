package plan

import "slices"

// A Table is a table as PostgreSQL holds it, with the figures that estimates
// need. Its name and those of its columns and indexes are valid and distinct.
type Table struct {
	Name    string
	Comment string
	Columns []TableColumn
	Indexes []Index
	// Order names the columns by which the rows are sorted on disk.
	Order []string
	// Parents are the tables that it inherits from, and Descendants all that
	// inherit from it, directly or not.
	Parents, Descendants []*Table
	// ShardKey is the column by which a cluster spreads the rows over its workers.
	// Without one, each worker has them all.
	ShardKey string

	Rows int // its own, without those of descendants
}

// A TableColumn is a column of a [Table].
type TableColumn struct {
	Name    string
	Type    Type
	NotNull bool
	Comment string

	Filled int     // rows in which it is not NULL; for a flag, true
	Width  float64 // mean bytes of a value that is not NULL, without header
}

// An Index is a b-tree, a hash index, or an inverted index on an array column.
type Index struct {
	Name    string
	Columns []string
	// Descending is by column. Unless it is nil, the index puts NULL where ORDER BY does.
	Descending []bool
	Include    []string
	Unique     bool
	Inverted   bool
	// Hashed makes it a hash index on one column, whose values may be of any length.
	Hashed bool
	// Partial leaves out the rows whose first column is NULL.
	Partial bool
}

// Column returns the column with a name, or nil.
func (t *Table) Column(name string) *TableColumn {
	i := slices.IndexFunc(t.Columns, func(c TableColumn) bool { return c.Name == name })
	if i < 0 {
		return nil
	}
	return &t.Columns[i]
}

// Descends reports whether the i-th column is in descending order.
func (x *Index) Descends(i int) bool { return x.Descending != nil && x.Descending[i] }

// Covers reports whether the index alone can give all the columns.
func (x *Index) Covers(columns []string) bool {
	return !x.Inverted && !x.Hashed && !slices.ContainsFunc(columns, func(name string) bool {
		return !slices.Contains(x.Columns, name) && !slices.Contains(x.Include, name)
	})
}
