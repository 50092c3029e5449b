package scalar_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// lines returns a file's lines, without blank ones and comments.
func lines(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" || line[0] == '#' })
}

func TestValues(t *testing.T) {
	db := newDatabase(t, nil)
	for _, line := range lines(t, "testdata/values.txt") {
		text, result, _ := strings.Cut(line, " => ")
		var want graph.Term
		if result != "error" {
			want = expression(t, result).(algebra.Const).Term
		}
		v, err := scope{terms: db.terms}.compiler().Value(expression(t, text))
		require.NoError(t, err, text)
		got, err := db.evaluate(t.Context(), v, []solution{{}}, "")
		require.NoError(t, err, text)
		assert.Equal(t, []graph.Term{want}, got, text)
		assert.Equal(t, []graph.Term{want}, trial{}.expected(t, "SELECT ("+text+" AS ?result) { OPTIONAL { SOLUTIONS } }"), "the reference: %s", text)
	}
}

// typedCompiler has variables that are named after their kinds.
func typedCompiler() scalar.Compiler {
	s := scope{new(graph.Dictionary), map[algebra.Var]scalar.Value{"optional": storedVariable("optional", value.IRI, true)}}
	s.terms.Intern("<http://example.org/stored>")
	s.terms.Intern(`"stored"`)
	for name, types := range map[algebra.Var]value.Types{
		"iri": value.IRI, "resource": value.Resource, "string": value.String, "string2": value.String, "text": value.String | value.LangString,
		"integer": value.Integer, "decimal": value.Decimal, "double": value.Double, "number": value.Number,
		"integerOrString": value.Integer | value.String, "dateTime": value.DateTime, "any": value.Any,
	} {
		s.vars[name] = storedVariable(name, types, false)
	}
	return s.compiler()
}

func TestGoldenSQL(t *testing.T) {
	c := typedCompiler()
	var got strings.Builder
	for _, text := range lines(t, "testdata/conditions.txt") {
		condition, err := c.Condition(expression(t, text))
		require.NoError(t, err)
		fmt.Fprintf(&got, "-- FILTER (%s)\n%s\n\n", text, sqlprint.Expr(condition))
	}
	for _, text := range []string{"COUNT(?iri)", "COUNT(DISTINCT ?any)", "SUM(?decimal)", "AVG(?integer)", "MAX(?string)", "MIN(?integer)", "GROUP_CONCAT(?text)"} {
		v, err := c.Aggregate(find[*algebra.Group](parse(t, "SELECT ("+text+" AS ?result) {}")).Aggregates[0])
		require.NoError(t, err)
		fmt.Fprintf(&got, "-- %s\n%s\n\n", text, sqlprint.Expr(v.SQL))
	}
	for _, name := range []algebra.Var{"iri", "string", "integer", "dateTime", "text"} {
		fmt.Fprintf(&got, "-- ORDER BY ?%s\n", name)
		for _, key := range c.SortKeys(c.Scope.Var(name)) {
			fmt.Fprintln(&got, sqlprint.Expr(key))
		}
	}
	const golden = "testdata/golden.sql"
	if *update {
		require.NoError(t, os.WriteFile(golden, []byte(got.String()), 0o600))
	}
	want, err := os.ReadFile(golden)
	require.NoError(t, err)
	assert.Equal(t, string(want), got.String())
}

func TestVolatileOperandsStandOnce(t *testing.T) {
	for _, call := range simpleCalls() {
		for _, operand := range []string{"RAND()", "STRUUID()", "IF(RAND() < 0.5, ?any, 1)", "IF(RAND() < 0.5, ?text, ?text)", "xsd:integer(RAND())"} {
			for _, other := range []string{"?any", "?number", "?text", "1", `"a"`} {
				for _, operands := range [][2]string{{operand, other}, {other, operand}} {
					text := strings.NewReplacer("BOUND(?a)", "?a", "?a", operands[0], "?b", operands[1]).Replace(call)
					v, err := typedCompiler().Value(expression(t, text))
					require.NoError(t, err, text)
					sql := sqlprint.Expr(v.Term())
					assert.LessOrEqual(t, strings.Count(sql, "random()")+strings.Count(sql, "uuid()"), strings.Count(text, operand), "%s\n%s", text, sql)
				}
			}
		}
	}
}

func TestNestedCallsStaySmall(t *testing.T) {
	const depth, bytesPerCall = 30, 1000
	db := newDatabase(t, awkwardTerms)
	tr := db.trialOf([]solution{{xsd("1", "integer"), xsd("0.1", "float")}, {`"a"`, `"b"@en`}})
	tr.scope.vars["b"] = storedVariable("b", value.Any, true)
	for _, call := range simpleCalls() {
		if strings.Count(call, "?a") != 1 || strings.HasPrefix(call, "BOUND") || strings.HasPrefix(call, "REPLACE") {
			continue // these cannot nest, or their text would grow exponentially
		}
		text := "?a"
		for range depth {
			text = strings.Replace(call, "?a", "COALESCE("+text+", ?b)", 1)
		}
		v, err := tr.scope.compiler().Value(expression(t, text))
		require.NoError(t, err, call)
		require.Less(t, len(sqlprint.Expr(v.SQL)), depth*bytesPerCall, call)
		tr.checkValue(t, text)
	}
}

func TestKeysAreEqualForTheSameTermOnly(t *testing.T) {
	db := newDatabase(t, []graph.Term{xsd("true", "boolean"), xsd("false", "boolean")})
	c := scope{db.terms, map[algebra.Var]scalar.Value{"a": storedVariable("a", value.Boolean, false)}}.compiler()
	for text, want := range map[string]graph.Term{
		"IF(?a, 1, 1.0)": "2", "IF(?a, 0, -1) * 0e0": "2", "IF(?a, 1, 2) * 0e0 / 0": "1", "IF(?a, 0.5 * 2, 1.0)": "1",
	} {
		v, err := c.Value(expression(t, text))
		require.NoError(t, err)
		got, err := db.query(t.Context(), "SELECT count(DISTINCT "+sqlprint.Expr(v.Key().SQL)+")::text"+from, []solution{{db.terms.Term(1)}, {db.terms.Term(2)}})
		require.NoError(t, err)
		assert.Equal(t, []graph.Term{want}, got, text)
	}
}

func TestRefusals(t *testing.T) {
	for text, feature := range map[string]string{
		`REGEX(?text, ?string)`:            "REGEX with a pattern or flags that are not constant",
		`REPLACE(?text, "a", "", ?any)`:    "REPLACE with a pattern or flags that are not constant",
		`REGEX(?text, "(a)\\1")`:           "a back-reference in a regular expression",
		`REPLACE(?text, "(a|b)+", "$1")`:   "REPLACE with a replacement that uses a repeated group",
		`!REGEX(?text, "\\p{IsGreek}{2}")`: `the Unicode block \p{IsGreek} in a regular expression`,
	} {
		_, err := typedCompiler().Condition(expression(t, text))
		var refusal *algebra.UnsupportedError
		require.ErrorAs(t, err, &refusal, text)
		assert.Equal(t, feature, refusal.Feature)
		assert.Equal(t, 2, refusal.At.Line)
	}
}

func TestPatternInVariableOfOneTerm(t *testing.T) {
	c := scope{vars: map[algebra.Var]scalar.Value{
		"text":    storedVariable("text", value.String, false),
		"pattern": {Types: value.String, Form: scalar.FormID, SQL: plan.TermID{ID: 1, Term: `"^a"`}},
		"flags":   {Types: value.String, Form: scalar.FormTerm, SQL: scalar.Constant(`"i"`).Term()},
	}}.compiler()
	condition, err := c.Condition(expression(t, "REGEX(?text, ?pattern, ?flags)"))
	require.NoError(t, err)
	assert.Equal(t, "rdf_lexical(text.term) ~ '^[Aa]'", sqlprint.Expr(condition))
}

func TestVolatile(t *testing.T) {
	for text, want := range map[string]bool{
		"?a + 1": false, "NOW()": false, "1 + RAND()": true, `BNODE("a")`: true, "EXISTS { FILTER (STRUUID()) }": true,
	} {
		assert.Equal(t, want, scalar.Volatile(expression(t, text)), text)
	}
}

func TestUsesLibrary(t *testing.T) {
	assert.True(t, scalar.UsesLibrary("SELECT rdf_sha1(x)"))
	assert.False(t, scalar.UsesLibrary("SELECT count(*) FROM rdf_type"))
}
