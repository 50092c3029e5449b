package scalar_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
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
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

var (
	cases = flag.Int("cases", 300, "random cases in each test")
	pairs = flag.Int("pairs", 40, "try about one in so many pairs of terms with each function")
	seed  = flag.Uint64("seed", 1, "seed of the first random case")
)

// A trial is some solutions, and one way of telling the compiler about them.
type trial struct {
	generator
	db        database
	solutions []solution
	scope     scope
}

func forEachTrial(t *testing.T, run func(*testing.T, trial)) {
	t.Helper()
	db := newDatabase(t, awkwardTerms)
	for i := range uint64(*cases) {
		g := generator{rand.New(rand.NewPCG(*seed+i, 0))}
		tr := trial{g, db, g.solutions(pick(g, 2, 12, 12), [2]value.Types{g.kinds(), g.kinds()}), scope{db.terms, map[algebra.Var]scalar.Value{}}}
		for column, name := range variables {
			tr.scope.vars[name] = tr.describe(column)
		}
		t.Run(fmt.Sprint("seed=", *seed+i), func(t *testing.T) { run(t, tr) })
	}
}

// describe gives a variable as an id or a term, with its own types or wider ones.
func (tr trial) describe(column int) scalar.Value {
	types, nullable := pick(tr.generator, 0, 0, 0, tr.kinds(), value.Any), tr.IntN(4) == 0
	for _, s := range tr.solutions {
		types |= value.TypeOf(s[column])
		nullable = nullable || s[column] == ""
	}
	v := storedVariable(variables[column], types, nullable)
	if tr.IntN(4) == 0 {
		return scalar.Value{Types: types, Nullable: nullable, Form: scalar.FormTerm, SQL: v.Term()}
	}
	return v
}

// expected returns the reference evaluator's one column, for a query that has
// SOLUTIONS in place of a pattern.
func (tr trial) expected(t *testing.T, query string) []graph.Term {
	t.Helper()
	q := parse(t, strings.Replace(query, "SOLUTIONS", "VALUES (?a ?b ?n) { (1 1 1) }", 1))
	values := find[*algebra.Values](q)
	values.Rows = nil
	for i, s := range tr.solutions {
		values.Rows = append(values.Rows, []graph.Term{s[0], s[1], xsd(strconv.Itoa(i), "integer")})
	}
	terms := []graph.Term{}
	require.NoError(t, reference.Evaluate(t.Context(), graph.New(new(graph.Dictionary)), q, func(row []graph.Term) error {
		terms = append(terms, row[0])
		return nil
	}), query)
	return terms
}

func (tr trial) agree(t *testing.T, want, got []graph.Term, text string, sql plan.Expr) {
	t.Helper()
	require.Len(t, got, len(want))
	for i := range want {
		if want[i] != got[i] {
			t.Fatalf("%.700s\nrow %d of %.70s\nwant %.200s\ngot  %.200s\n%.700s", text, i, tr.solutions[i], want[i], got[i], sqlprint.Expr(sql))
		}
	}
}

func TestExpressionsAgreeWithReference(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		tr.checkValue(t, tr.expression('X', 1+tr.IntN(4)))
	})
}

// Each mixture of kinds of number compiles to different SQL.
func TestNumbersOfMixedKinds(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		mixture := func() value.Types {
			return value.Integer*value.Types(1+tr.IntN(15)) | pick(tr.generator, 0, 0, value.String)
		}
		mixed := tr.db.trialOf(tr.generator.solutions(30, [2]value.Types{mixture(), mixture()}))
		operand := func() string { return tr.expression('N', pick(tr.generator, 0, 0, 1)) }
		mixed.checkValue(t, "("+operand()+") "+pick(tr.generator, "+", "*", "/", "=", "!=", "<", ">=")+" ("+operand()+")")
	})
}

// The other tests seldom pair a moment with a duration, or two of one family.
func TestEachPairOfMomentsAndDurations(t *testing.T) {
	db := newDatabase(t, awkwardTerms)
	terms := slices.DeleteFunc(slices.Clone(awkwardTerms), func(t graph.Term) bool { return !value.TypeOf(t).Within(value.Moment | value.Duration) })
	var all []solution
	for _, a := range terms {
		for _, b := range terms {
			all = append(all, solution{a, b})
		}
	}
	for _, text := range []string{"?a + ?b", "?a - ?b", "?a < ?b", "?a = ?b"} {
		db.trialOf(all).checkValue(t, text)
		for _, alike := range byKinds(all) {
			db.trialOf(alike).checkValue(t, text)
		}
	}
}

func (tr trial) checkValue(t *testing.T, text string) {
	t.Helper()
	v, err := tr.scope.compiler().Value(expression(t, text))
	require.NoError(t, err, text)
	got, err := tr.db.evaluate(t.Context(), v, tr.solutions, inOrder)
	require.NoError(t, err, text)
	tr.agree(t, tr.expected(t, "SELECT ("+text+" AS ?result) { SOLUTIONS } ORDER BY ?n"), got, text, v.SQL)
}

func TestEachFunctionOnEachTerm(t *testing.T) {
	db, g := newDatabase(t, awkwardTerms), generator{rand.New(rand.NewPCG(*seed, 0))}
	for _, text := range simpleCalls() {
		t.Run(text, func(t *testing.T) {
			var all []solution
			for _, a := range awkwardTerms {
				for i, b := range awkwardTerms {
					if binary := strings.Contains(text, "?b"); binary && g.IntN(*pairs) == 0 || !binary && i == 0 {
						all = append(all, solution{a, b})
					}
				}
			}
			db.trialOf(all).checkValue(t, text)
			for _, alike := range byKinds(all) {
				if g.IntN(*pairs) < 3 {
					db.trialOf(alike).checkValue(t, text)
				}
			}
		})
	}
}

// trialOf describes the solutions as narrowly as can be.
func (db database) trialOf(solutions []solution) trial {
	tr := trial{db: db, solutions: solutions, scope: scope{db.terms, map[algebra.Var]scalar.Value{}}}
	for column, name := range variables {
		var types value.Types
		for _, s := range solutions {
			types |= value.TypeOf(s[column])
		}
		tr.scope.vars[name] = storedVariable(name, types, slices.ContainsFunc(solutions, func(s solution) bool { return s[column] == "" }))
	}
	return tr
}

func byKinds(solutions []solution) (groups [][]solution) {
	places := map[[2]value.Types]int{}
	for _, s := range solutions {
		kinds := [2]value.Types{value.TypeOf(s[0]), value.TypeOf(s[1])}
		if _, seen := places[kinds]; !seen {
			places[kinds], groups = len(groups), append(groups, nil)
		}
		groups[places[kinds]] = append(groups[places[kinds]], s)
	}
	return groups
}

func TestConditionsAgreeWithReference(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		text := tr.expression('B', pick(tr.generator, 1, 1, 2, 3))
		condition, err := tr.scope.compiler().Condition(expression(t, text))
		require.NoError(t, err, text)
		sql := sqlprint.Expr(condition)
		got, err := tr.db.query(t.Context(), `SELECT CASE WHEN `+sql+` THEN '"y"' ELSE '"n"' END`+from+inOrder, tr.solutions)
		require.NoError(t, err, "%s\n%s", text, sql)
		tr.agree(t, tr.expected(t, `SELECT (COALESCE(IF(`+text+`, "y", "n"), "n") AS ?result) { SOLUTIONS } ORDER BY ?n`), got, text, condition)
	})
}

// PostgreSQL may test rows of the dictionary that no join will keep.
func TestNothingAbortsOnTermsOfOtherKinds(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		text := tr.expression('X', 1+tr.IntN(3))
		v, err := tr.scope.compiler().Value(expression(t, text))
		require.NoError(t, err, text)
		strangers := tr.generator.solutions(20, [2]value.Types{value.Any, value.Any})
		_, err = tr.db.query(t.Context(), "SELECT "+sqlprint.Expr(v.Term())+from, strangers)
		require.NoError(t, err, text)
	})
}

// operand returns an expression that is often only a variable.
func (tr trial) operand() string {
	return tr.expression(pick[byte](tr.generator, 'V', 'V', 'X', 'N'), 1)
}

func TestOrderAgreesWithReference(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		text := tr.operand()
		v, err := tr.scope.compiler().Value(expression(t, text))
		require.NoError(t, err, text)
		order := "ORDER BY "
		for _, key := range tr.scope.compiler().SortKeys(v) {
			order += sqlprint.Expr(plan.Func("coalesce", key)) + " NULLS FIRST, "
		}
		got, err := tr.db.evaluate(t.Context(), v, tr.solutions, order+"r.n")
		require.NoError(t, err, text)
		tr.agree(t, tr.expected(t, "SELECT ("+text+" AS ?result) { SOLUTIONS } ORDER BY ?result"), got, text+" "+order, v.SQL)
	})
}

func isLong(t graph.Term) bool { return len(t) > value.LongestNumber/2 }

func TestAggregatesAgreeWithReference(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		name, operand := pick(tr.generator, "COUNT", "SUM", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"), tr.operand()
		text := name + "(" + pick(tr.generator, "", "DISTINCT ") + operand + ")"
		tr.solutions = tr.solutions[:tr.IntN(len(tr.solutions)+1)]
		members := tr.expected(t, "SELECT ("+operand+" AS ?result) { SOLUTIONS }")
		query := "SELECT (" + text + " AS ?result) { SOLUTIONS }"
		v, err := tr.scope.compiler().Aggregate(algebra.Aggregate{
			Func: algebra.AggregateFunc(name), Arg: expression(t, operand), Distinct: strings.Contains(text, "DISTINCT"), Separator: " ",
		})
		require.NoError(t, err, text)
		got, err := tr.db.evaluate(t.Context(), v, tr.solutions, "GROUP BY ()")
		require.NoError(t, err, text)
		want, about := tr.expected(t, query)[0], fmt.Sprintf("%.300s of %.70s\n%.700s", text, members, sqlprint.Expr(v.SQL))
		switch kind := value.TypeOf(want); {
		case want != "" && name == "SAMPLE":
			assert.Contains(t, slices.DeleteFunc(members, func(t graph.Term) bool { return t == "" }), got[0], about)
		case want != "" && name == "GROUP_CONCAT":
			assert.ElementsMatch(t, strings.Split(want.Value(), " "), strings.Split(got[0].Value(), " "), about)
		case (name == "SUM" || name == "AVG") && len(members) > 2 && slices.ContainsFunc(members, isLong):
			t.Skip("whether a partial sum is too long depends on the order of the additions")
		case (name == "SUM" || name == "AVG") && len(members) > 2 && kind&(value.Float|value.Double) != 0:
			assert.Equal(t, kind, value.TypeOf(got[0]), about) // rounding depends on that order too
		default:
			assert.Equal(t, want, got[0], about)
		}
	})
}
