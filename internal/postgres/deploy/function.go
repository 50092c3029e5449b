package deploy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A Query is what a function is made from.
type Query struct {
	Name, SPARQL string
	// Placeholders name the statement's arguments, and Columns its columns.
	Placeholders, Columns []string
	Statement             *plan.Statement
	// UnsupportedAxioms are those for which answers may be missing.
	UnsupportedAxioms []string
}

// A Function answers a query in a deployed store.
type Function struct {
	Query
	// Identifier is its name in SQL.
	Identifier         string
	arguments, results []string
}

// anyArguments are PostgreSQL's functions that one for text would take the place of.
var anyArguments = []string{"array_agg", "concat", "concat_ws", "count", "format", "num_nonnulls", "num_nulls"}

// Functions names a function for each query.
func Functions(queries []Query) []*Function {
	suggestions := make([]string, len(queries))
	for i, q := range queries {
		name := placement.Identifiers([]string{q.Name})[0]
		if strings.HasPrefix(name, "rdf_") || '0' <= name[0] && name[0] <= '9' || len(q.Placeholders) > 0 && slices.Contains(anyArguments, name) {
			name = "query_" + name
		}
		suggestions[i] = name
	}
	functions := make([]*Function, len(queries))
	for i, name := range placement.Identifiers(suggestions, "term", "overflow") {
		q := queries[i]
		names := distinct(slices.Concat(q.Columns, q.Placeholders))
		functions[i] = &Function{Query: q, Identifier: name, results: names[:len(q.Columns)], arguments: names[len(q.Columns):]}
	}
	return functions
}

// distinct numbers the names that repeat an earlier one, within PostgreSQL's 63 bytes.
func distinct(names []string) (fitted []string) {
	const longest = 63
	for _, name := range names {
		for n, suffix := 2, ""; ; n, suffix = n+1, "_"+strconv.Itoa(n) {
			for len(name)+len(suffix) > longest {
				_, width := utf8.DecodeLastRuneInString(name)
				name = name[:len(name)-width]
			}
			if !slices.Contains(fitted, name+suffix) {
				fitted = append(fitted, name+suffix)
				break
			}
		}
	}
	return fitted
}

// quoted always quotes, since PL/pgSQL reserves more words than SQL does.
func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func declared(names []string) string {
	declarations := make([]string, len(names))
	for i, name := range names {
		declarations[i] = quoted(name) + " text"
	}
	return strings.Join(declarations, ", ")
}

// Call returns the query that calls the function, with a parameter for each argument.
func (f *Function) Call() string {
	parameters, columns := make([]string, len(f.arguments)), "* "
	for i := range parameters {
		parameters[i] = fmt.Sprint("$", i+1)
	}
	if len(f.results) == 0 {
		columns = ""
	}
	return fmt.Sprintf("SELECT %sFROM %s(%s)", columns, sqlprint.Name(f.Identifier), strings.Join(parameters, ", "))
}

// create is in PL/pgSQL, which keeps a statement's plan for the session as a function in SQL does not.
func (f *Function) create() string {
	steered, results := steer.Statement(f.Statement), declared(f.results)
	statement, body := sqlprint.Statement(steered), "\n#variable_conflict use_column\nBEGIN\n"
	if results == "" { // a function must have a column
		statement, results = "SELECT NULL::text FROM (\n"+statement+"\n) _solutions", `"no variable" text`
	}
	for i := range f.arguments {
		body += fmt.Sprintf("$%d := rdf__term($%[1]d);\n", i+1)
	}
	signature := sqlprint.Name(f.Identifier) + "(" + declared(f.arguments) + ")"
	return fmt.Sprintf("CREATE FUNCTION %s RETURNS TABLE (%s) LANGUAGE plpgsql STABLE\nSET search_path FROM CURRENT%s AS %s;\nCOMMENT ON FUNCTION %[1]s IS %[5]s;\n",
		signature, results, settingsOf(steered, f.Statement.WorkMem), sqlprint.Body(body+"RETURN QUERY\n"+statement+";\nEND\n"), sqlprint.Text(plainText(f.SPARQL)))
}

// plainText returns what PostgreSQL can hold of a text.
func plainText(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

// neededSettings are those of the benchmark's sessions that bear on a query's plan or its values.
var neededSettings = []string{
	"effective_cache_size", "jit", "max_parallel_workers_per_gather", "random_page_cost", "work_mem",
	"DateStyle", "TimeZone", "bytea_output", "extra_float_digits",
}

func settingsOf(steered *plan.Statement, workMem int64) (clauses string) {
	for _, setting := range server.WorkerSettings() {
		if setting.Name == "work_mem" && workMem > 0 {
			setting.Value = fmt.Sprintf("%dkB", workMem>>10)
		}
		if slices.Contains(neededSettings, setting.Name) {
			clauses += " SET " + setting.Name + " = " + sqlprint.Text(setting.Value)
		}
	}
	clauses += "\n"
	for _, setting := range steered.Settings {
		if setting.Value != "" {
			clauses += " SET " + setting.Name + " = " + setting.Value
		}
	}
	return clauses
}
