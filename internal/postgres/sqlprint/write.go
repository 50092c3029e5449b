package sqlprint

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// Insert returns the statement that adds a row, with a parameter for each column.
func Insert(t *plan.Table, columns []string) string {
	parameters := make([]string, len(columns))
	for i := range columns {
		parameters[i] = fmt.Sprintf("$%d", i+1)
	}
	return fmt.Sprintf("INSERT INTO %s (%s) VALUES (%s)", Name(t.Name), names(columns), strings.Join(parameters, ", "))
}

// Update returns the statement that changes a table's own rows. Its parameters
// are the new values and then the key.
func Update(t *plan.Table, columns, key []string) string {
	return fmt.Sprintf("UPDATE ONLY %s SET %s WHERE %s", Name(t.Name), equations(columns, 0, ", "), equations(key, len(columns), " AND "))
}

// Delete returns the statement that removes a table's own rows by a key.
func Delete(t *plan.Table, key []string) string {
	return fmt.Sprintf("DELETE FROM ONLY %s WHERE %s", Name(t.Name), equations(key, 0, " AND "))
}

// Vacuum returns the command that frees the dead rows of at least one table.
func Vacuum(tables []*plan.Table) string {
	return "VACUUM " + joined(tables, func(t *plan.Table) string { return Name(t.Name) }, ", ")
}

func equations(columns []string, parametersBefore int, separator string) string {
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = fmt.Sprintf("%s = $%d", Name(column), parametersBefore+i+1)
	}
	return strings.Join(texts, separator)
}
