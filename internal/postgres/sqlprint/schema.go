package sqlprint

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// CreateTable returns the statement that creates a table, without indexes. Its
// parents must exist.
func CreateTable(t *plan.Table) string {
	text := "CREATE TABLE " + Name(t.Name) + " (" + trailingComment(t.Comment) + "\n"
	text += indent(joined(t.Columns, columnDefinition, ",\n")) + "\n)"
	if len(t.Parents) > 0 {
		text += " INHERITS (" + joined(t.Parents, func(parent *plan.Table) string { return Name(parent.Name) }, ", ") + ")"
	}
	return text
}

func columnDefinition(column plan.TableColumn) string {
	text := Name(column.Name) + " " + string(column.Type)
	if column.Type == plan.Text {
		text += ` COLLATE "C"`
	}
	if column.NotNull {
		text += " NOT NULL"
	}
	return text + trailingComment(column.Comment)
}

func trailingComment(text string) string {
	if text == "" {
		return ""
	}
	return " " + comment(text)
}

// CreateIndex returns the statement that creates an index of a table.
func CreateIndex(t *plan.Table, index plan.Index) string {
	var unique, method string
	if index.Unique {
		unique = "UNIQUE "
	}
	if index.Inverted {
		method = " USING gin"
	} else if index.Hashed {
		method = " USING hash"
	}
	keys := make([]string, len(index.Columns))
	for i, column := range index.Columns {
		if keys[i] = Name(column); index.Descending != nil {
			keys[i] = sortKeySQL(plan.SortKey{Expr: plan.Column{Name: column}, Descending: index.Descending[i]})
		}
	}
	text := fmt.Sprintf("CREATE %sINDEX %s ON %s%s (%s)", unique, Name(index.Name), Name(t.Name), method, strings.Join(keys, ", "))
	if len(index.Include) > 0 {
		text += " INCLUDE (" + names(index.Include) + ")"
	}
	if index.Partial {
		text += " WHERE " + Name(index.Columns[0]) + " IS NOT NULL"
	}
	return text
}

// Schema returns a script that creates the tables, parents first, and their
// indexes.
func Schema(tables []*plan.Table) string {
	var script strings.Builder
	for _, t := range tables {
		script.WriteString(CreateTable(t) + ";\n")
		for _, index := range t.Indexes {
			script.WriteString(CreateIndex(t, index) + ";\n")
		}
		script.WriteString("\n")
	}
	return strings.TrimSuffix(script.String(), "\n")
}
