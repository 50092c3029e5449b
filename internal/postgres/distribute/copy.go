package distribute

import "github.com/layoutbench/layoutbench/internal/planner/plan"

// realiased returns a copier that reads one source's columns from another.
func realiased(from, to string) *plan.Copier {
	return &plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if column, ok := e.(plan.Column); ok && column.Alias == from {
			return plan.Column{Alias: to, Name: column.Name}
		}
		return nil
	}}
}

// reading returns the select of some columns of a source that is no join.
func reading(source plan.Source, names []string) *plan.Select {
	s := &plan.Select{From: source, Rows: plan.SourceRows(source, 0)}
	for _, name := range names {
		s.Columns = append(s.Columns, plan.Output{Name: name, Expr: plan.Column{Alias: plan.AliasOf(source), Name: name}})
	}
	return s
}
