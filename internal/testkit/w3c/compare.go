package w3c

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

type rows = [][]graph.Term

// Compare returns nil if an answer is the expected one. An ASK answer is one row
// of one xsd:boolean, and a graph has the three columns subject, property and
// object; for these, vars is ignored. Blank nodes may be renamed. Other terms
// must be the same, except that a number that the query computes may be any
// spelling of its value in its datatype.
func (c Case) Compare(vars []algebra.Var, actual [][]graph.Term) error {
	query, err := c.Query()
	if err != nil {
		return err
	}
	expected, err := c.expected(query.Form)
	if err != nil {
		return err
	}
	if query.Form != algebra.Select {
		return same("rows", expected.Rows, actual)
	}
	if !slices.Equal(slices.Sorted(slices.Values(vars)), slices.Sorted(slices.Values(query.Vars))) {
		return fmt.Errorf("the columns are %v, and the query's are %v", vars, query.Vars)
	}
	// The suites' headers now and then differ from the query's in a column that is never bound.
	columns := slices.Clone(query.Vars)
	for _, v := range expected.Vars {
		if !slices.Contains(columns, v) {
			columns = append(columns, v)
		}
	}
	for _, row := range actual {
		if len(row) != len(vars) {
			return fmt.Errorf("the row %v does not fit the columns %v", row, vars)
		}
	}
	computed := computedVars(query.Root)
	want, got := arrange(expected.Rows, expected.Vars, columns, computed), arrange(actual, vars, columns, computed)
	if err := compareSolutions(query.Root, columns, want, got); err != nil {
		return fmt.Errorf("columns %v: %w", columns, err)
	}
	return nil
}

func compareSolutions(root algebra.Pattern, columns []algebra.Var, want, got rows) error {
	var keys []algebra.OrderKey
	for p, projections := root, 0; projections < 2 && len(algebra.Inputs(p)) == 1; p = algebra.Inputs(p)[0] {
		switch p := p.(type) {
		case *algebra.Project:
			projections++ // the second is a subquery's, whose order is lost
		case *algebra.Distinct:
			if p.Reduced && projections == 0 {
				return compareReduced(want, got)
			}
		case *algebra.OrderBy:
			keys = p.Keys
		}
	}
	if err := same("rows", want, got); err != nil || keys == nil {
		return err
	}
	deciding := decidingColumns(keys, columns)
	return same("the order of rows", numbered(want, deciding), numbered(got, deciding))
}

// compareReduced allows a row from once to as often as it is expected.
func compareReduced(want, got rows) error {
	distinctWant, wantCounts := tally(want)
	distinctGot, gotCounts := tally(got)
	for _, row := range distinctGot {
		key := fmt.Sprint(row)
		if most, known := wantCounts[key]; known && gotCounts[key] > most {
			return fmt.Errorf("the row %v comes %d times, and may come %d", row, gotCounts[key], most)
		}
	}
	return same("distinct rows", distinctWant, distinctGot)
}

func tally(all rows) (distinct rows, counts map[string]int) {
	counts = map[string]int{}
	for _, row := range all {
		key := fmt.Sprint(row)
		if counts[key]++; counts[key] == 1 {
			distinct = append(distinct, row)
		}
	}
	return distinct, counts
}

// decidingColumns returns the columns that ORDER BY reads, so that rows that tie
// may swap. If it reads what the answer does not show, that is all of them.
func decidingColumns(keys []algebra.OrderKey, columns []algebra.Var) []int {
	var deciding []int
	for _, key := range keys {
		algebra.WalkExpr(key.Expr, func(e algebra.Expr) {
			switch e := e.(type) {
			case algebra.Var:
				deciding = append(deciding, slices.Index(columns, e))
			case *algebra.Exists:
				deciding = append(deciding, -1)
			}
		})
	}
	if slices.Contains(deciding, -1) {
		deciding = nil
		for i := range columns {
			deciding = append(deciding, i)
		}
	}
	return deciding
}

// numbered puts each row's place before some of its columns. Blank nodes have no
// order among themselves, so they all look alike.
func numbered(all rows, columns []int) rows {
	var result rows
	for i, row := range all {
		kept := []graph.Term{graph.Literal(strconv.Itoa(i+1), "")}
		for _, column := range columns {
			term := row[column]
			if term.Kind() == graph.KindBlank {
				term = graph.Blank("any")
			}
			kept = append(kept, term)
		}
		result = append(result, kept)
	}
	return result
}

func same(what string, want, got rows) error {
	if isomorphism.Equal(want, got) {
		return nil
	}
	return fmt.Errorf("difference in %s (%d expected, %d given)\nmissing:%s\nunexpected:%s",
		what, len(want), len(got), surplus(want, got), surplus(got, want))
}

// surplus lists the rows that a has more often than b.
func surplus(a, b rows) string {
	_, counts := tally(b)
	var text strings.Builder
	for _, row := range a {
		key := fmt.Sprint(row)
		if counts[key]--; counts[key] < 0 {
			fmt.Fprintf(&text, "\n  %s", key)
		}
	}
	return text.String()
}

// computedVars finds the variables that an operator, a function or an aggregate binds.
func computedVars(root algebra.Pattern) map[algebra.Var]bool {
	var patterns []algebra.Pattern
	algebra.Walk(root, func(p algebra.Pattern) { patterns = append(patterns, p) })
	computed := map[algebra.Var]bool{}
	for _, p := range slices.Backward(patterns) {
		switch p := p.(type) {
		case *algebra.Group:
			for _, aggregate := range p.Aggregates {
				computed[aggregate.Var] = true
			}
		case *algebra.Extend:
			_, isCall := p.Expr.(*algebra.Call)
			source, _ := p.Expr.(algebra.Var)
			computed[p.Var] = computed[p.Var] || isCall || computed[source]
		}
	}
	return computed
}

// arrange puts rows in the given columns, and computed numbers in one spelling.
func arrange(all rows, from, to []algebra.Var, computed map[algebra.Var]bool) rows {
	var result rows
	for _, row := range all {
		arranged := make([]graph.Term, len(to))
		for i, v := range from {
			term := row[i]
			if computed[v] {
				term = byValue(term)
			}
			arranged[slices.Index(to, v)] = term
		}
		result = append(result, arranged)
	}
	return result
}

func byValue(term graph.Term) graph.Term {
	text, datatype := term.Value(), term.Datatype()
	madeOf := func(characters string) bool { return strings.Trim(text, "+-0123456789"+characters) == "" }
	switch {
	case datatype == vocab.Integer && madeOf(""), datatype == vocab.Decimal && madeOf("."):
		if value, ok := new(big.Rat).SetString(text); ok {
			digits, _ := value.FloatPrec()
			return graph.Literal(value.FloatString(digits), datatype)
		}
	case (datatype == vocab.Float || datatype == vocab.Double) && madeOf(".eE"):
		bits := 64
		if datatype == vocab.Float {
			bits = 32
		}
		if value, err := strconv.ParseFloat(text, bits); err == nil {
			return graph.Literal(strconv.FormatFloat(value, 'E', -1, bits), datatype)
		}
	}
	return term
}
