package sqlprint

import (
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// Vacuum returns the command that frees the dead rows of at least one table.
func Vacuum(tables []*plan.Table) string {
	return "VACUUM " + joined(tables, func(t *plan.Table) string { return Name(t.Name) }, ", ")
}

// Text returns a string constant.
func Text(text string) string { return quote(text) }

// Body returns a function's body between dollar quotes that it cannot end.
func Body(body string) string {
	tag := "$$"
	for strings.Contains(body+"$", tag) {
		tag = "$_" + tag[1:]
	}
	return tag + body + tag
}
