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

func (f *Function) create(dictionary *plan.Table) string {
	signature, definition := sqlprint.Name(f.Identifier)+"("+declared(f.arguments)+")", ""
	if len(f.results) > 0 && streams(f.Statement, dictionary) {
		// Such a body is bound to its tables when it is made, and needs no search path.
		definition = fmt.Sprintf("(%s) LANGUAGE sql STABLE\nBEGIN ATOMIC\n%s;\nEND", declared(f.results), sqlprint.Statement(f.Statement))
	} else {
		definition = f.steered()
	}
	return fmt.Sprintf("CREATE FUNCTION %s RETURNS TABLE %s;\nCOMMENT ON FUNCTION %[1]s IS %[3]s;\n", signature, definition, sqlprint.Text(plainText(f.SPARQL)))
}

// steered is in PL/pgSQL, which keeps a statement's plan for the session as a function in SQL does not.
func (f *Function) steered() string {
	steered, results := steer.Statement(f.Statement), declared(f.results)
	statement, body := sqlprint.Statement(steered), "\n#variable_conflict use_column\nBEGIN\n"
	if results == "" { // a function must have a column
		statement, results = "SELECT NULL::text FROM (\n"+statement+"\n) _solutions", `"no variable" text`
	}
	for i := range f.arguments {
		body += fmt.Sprintf("$%d := rdf__term($%[1]d);\n", i+1)
	}
	return fmt.Sprintf("(%s) LANGUAGE plpgsql STABLE\nSET search_path FROM CURRENT%s AS %s",
		results, settingsOf(f.Statement, steered), sqlprint.Body(body+"RETURN QUERY\n"+statement+";\nEND\n"))
}

// plainText returns what PostgreSQL can hold of a text.
func plainText(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

// Of the benchmark's sessions, these bear on a query's plan, and these on its values.
var (
	planSettings  = []string{"effective_cache_size", "jit", "max_parallel_workers_per_gather", "random_page_cost", "work_mem"}
	valueSettings = []string{"DateStyle", "TimeZone", "bytea_output", "extra_float_digits"}
)

// computesValues reports whether a query may call a function or convert a value.
func computesValues(q plan.Query) (computes bool) {
	(&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		switch e := e.(type) {
		case *plan.Cast:
			if _, constant := e.Operand.(plan.String); constant && e.Type == plan.Text {
				return e
			}
			computes = true
		case *plan.Call:
			computes = computes || e.Name != "coalesce"
		case plan.String:
			computes = true
		}
		return nil
	}}).Query(q)
	return computes
}

// settingsOf leaves out what the statement cannot need, since each setting lengthens every call.
func settingsOf(s, steered *plan.Statement) (clauses string) {
	needed := planSettings
	if computesValues(s.Query) {
		needed = slices.Concat(planSettings, valueSettings)
	}
	for _, setting := range server.WorkerSettings() {
		if setting.Name == "work_mem" && s.WorkMem > 0 {
			setting.Value = fmt.Sprintf("%dkB", s.WorkMem>>10)
		}
		if slices.Contains(needed, setting.Name) {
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
