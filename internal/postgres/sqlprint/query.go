package sqlprint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// Statement returns the SQL of a statement, without its settings or a semicolon.
func Statement(s *plan.Statement) string {
	return stagesSQL(s.Stages) + querySQL(s.Query)
}

// Settings returns the commands that must have run on the connection before the
// statement is planned.
func Settings(s *plan.Statement) string {
	return joined(s.Settings, func(setting plan.Setting) string {
		if setting.Value == "" {
			return "RESET " + setting.Name + ";"
		}
		return "SET " + setting.Name + " = " + setting.Value + ";"
	}, " ")
}

// Script returns the settings and the statement, ready for psql.
func Script(s *plan.Statement) string {
	text := Statement(s)
	if len(s.Arguments) > 0 {
		const name = "query"
		types := strings.Join(slices.Repeat([]string{string(plan.Text)}, len(s.Arguments)), ", ")
		text = fmt.Sprintf("PREPARE %s (%s) AS\n%s;\n\n%s;\nDEALLOCATE %[1]s", name, types, text, Execute(name, s.Arguments))
	}
	return strings.ReplaceAll(Settings(s), "; ", ";\n") + "\n\n" + text + ";\n"
}

// Execute returns the command that runs a prepared statement.
func Execute(name string, arguments []graph.Term) string {
	if len(arguments) == 0 {
		return "EXECUTE " + name
	}
	return "EXECUTE " + name + " (" + joined(arguments, func(t graph.Term) string { return quote(string(t)) }, ", ") + ")"
}

func querySQL(q plan.Query) string {
	switch q := q.(type) {
	case *plan.Select:
		return selectionSQL(q)
	case *plan.Union:
		return unionSQL(q.Branches, q.Distinct)
	case *plan.Values:
		rows := joined(q.Rows, func(row []plan.Expr) string { return "(" + listSQL(row) + ")" }, ",\n")
		return clause("VALUES", rows)
	case *plan.Recursive:
		body := unionSQL([]*plan.Select{q.Seed, q.Step}, true)
		return fmt.Sprintf("WITH RECURSIVE %s AS %s\nSELECT * FROM %[1]s", Name(q.Name), parenthesised(body))
	}
	panic(fmt.Sprintf("sqlprint: unknown query %T", q))
}

// widestUnion bounds one UNION: PostgreSQL recurses on its branches, and takes
// time in the square of their number to plan them.
const widestUnion = 64

func unionSQL(branches []*plan.Select, distinct bool) string {
	word := "\nUNION ALL\n"
	if distinct {
		word = "\nUNION\n"
	}
	if len(branches) <= widestUnion {
		return joined(branches, branchSQL, word)
	}
	size := max(widestUnion, (len(branches)+widestUnion-1)/widestUnion)
	return joined(slices.Collect(slices.Chunk(branches, size)), func(part []*plan.Select) string {
		return "SELECT * FROM " + parenthesised(unionSQL(part, false)+"\nOFFSET 0") + " AS part"
	}, word)
}

func branchSQL(s *plan.Select) string {
	if s.Fenced || s.Limit != nil || s.Offset > 0 || len(s.OrderBy) > 0 {
		return parenthesised(selectionSQL(s))
	}
	return selectionSQL(s)
}

// widestLine is the length up to which a select stays on one line.
const widestLine = 110

func selectionSQL(s *plan.Select) string {
	keyword := "SELECT"
	if s.Distinct {
		keyword = "SELECT DISTINCT"
	}
	clauses := []string{strings.TrimSpace(clause(keyword, outputsSQL(s.Columns)))}
	if s.Distinct && len(s.Columns) == 0 {
		clauses[0] += " TRUE" // DISTINCT needs a column
	}
	from, where := fromClauses(s.From)
	clauses = append(clauses, from...)
	if where = append(where, s.Where...); len(where) > 0 {
		clauses = append(clauses, "WHERE "+conditionsSQL(where))
	}
	if len(s.GroupBy) > 0 {
		clauses = append(clauses, "GROUP BY "+joined(s.GroupBy, keySQL, ", "))
	} else if s.Grouped {
		clauses = append(clauses, "GROUP BY ()")
	}
	if len(s.OrderBy) > 0 {
		clauses = append(clauses, "ORDER BY "+joined(s.OrderBy, sortKeySQL, ", "))
	}
	if s.Limit != nil {
		clauses = append(clauses, fmt.Sprintf("LIMIT %d", *s.Limit))
	}
	if s.Offset > 0 || s.Fenced {
		clauses = append(clauses, fmt.Sprintf("OFFSET %d", s.Offset))
	}
	if line := strings.Join(clauses, " "); len(line) <= widestLine {
		return strings.ReplaceAll(line, "\n  AND ", " AND ")
	}
	return strings.Join(clauses, "\n")
}

func clause(keyword, body string) string {
	if strings.Contains(body, "\n") {
		return keyword + "\n" + indent(body)
	}
	return keyword + " " + body
}

func outputsSQL(columns []plan.Output) string {
	output := func(column plan.Output) string {
		if source, ok := column.Expr.(plan.Column); column.Name == "" || ok && source.Name == column.Name {
			return Expr(column.Expr)
		}
		return Expr(column.Expr) + " AS " + Name(column.Name)
	}
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = output(column)
	}
	if line := strings.Join(texts, ", "); len(line) <= widestLine && !strings.Contains(line, "\n") {
		return line
	}
	return strings.Join(texts, ",\n")
}

func conditionsSQL(conditions []plan.Expr) string {
	if len(conditions) == 1 {
		return Expr(conditions[0])
	}
	return joined(conditions, func(e plan.Expr) string { return operandSQL(e, bindsAnd) }, "\n  AND ")
}

// fromClauses returns the FROM and JOIN clauses, and the conditions left for WHERE.
func fromClauses(source plan.Source) (clauses []string, where []plan.Expr) {
	for i, step := range plan.Steps(source) {
		text, conditions := sourceSQL(step)
		if step.Method == plan.Hash { // the join's own condition comes first
			conditions = slices.Concat(step.On, conditions)
		} else {
			conditions = slices.Concat(conditions, step.On)
		}
		switch {
		case i == 0:
			clauses, where = append(clauses, "FROM "+text), conditions
		case step.Outer && len(conditions) == 0:
			clauses = append(clauses, "LEFT JOIN "+text+" ON TRUE")
		case step.Outer:
			clauses = append(clauses, "LEFT JOIN "+text+" ON "+conditionsSQL(conditions))
		case len(conditions) == 0:
			clauses = append(clauses, "CROSS JOIN "+text)
		default:
			clauses = append(clauses, "JOIN "+text+" ON "+conditionsSQL(conditions))
		}
	}
	return clauses, where
}

// sourceSQL returns the right side of a join, and the conditions that it leaves to
// the join.
func sourceSQL(step *plan.Join) (string, []plan.Expr) {
	switch source := step.Right.(type) {
	case *plan.Scan:
		return scanned(source), source.Where
	case *plan.Derived:
		if step.Method != plan.Hash {
			return "LATERAL " + derivedSQL(source), nil
		}
		return derivedSQL(source), nil
	case *plan.Unnest:
		return unnestSQL(source), nil
	case *plan.Work:
		return Name(source.Name) + " AS " + Name(source.Alias), nil
	}
	panic(fmt.Sprintf("sqlprint: unknown source %T", step.Right))
}

func scanned(scan *plan.Scan) string {
	text := Name(scan.Table.Name)
	if scan.Alias != "" {
		text += " AS " + Name(scan.Alias)
	}
	if len(scan.Table.Descendants) > 0 && !scan.Inherited {
		return "ONLY " + text
	}
	return text
}

func derivedSQL(derived *plan.Derived) string {
	alias, query, fence := Name(derived.Alias), derived.Query, ""
	fenced := derived.Fenced && !derived.Materialized
	switch q := query.(type) {
	case *plan.Values:
		alias += " (" + names(q.Columns) + ")"
	case *plan.Select:
		copied := *q
		copied.Fenced = q.Fenced || fenced && q.Limit == nil
		query = &copied
	case *plan.Union:
		if fenced {
			fence = "\nOFFSET 0"
		}
	}
	body := parenthesised(querySQL(query) + fence)
	if derived.Materialized {
		body = parenthesised("WITH kept AS MATERIALIZED " + body + "\nSELECT * FROM kept")
	}
	return body + " AS " + alias
}

func unnestSQL(unnest *plan.Unnest) string {
	var columns []string
	var arrays []plan.Expr
	for _, array := range unnest.Arrays {
		columns, arrays = append(columns, array.Name), append(arrays, array.Expr)
	}
	return fmt.Sprintf("unnest(%s) AS %s (%s)", listSQL(arrays), Name(unnest.Alias), names(columns))
}
