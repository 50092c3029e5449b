package algebra_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func pattern(t *testing.T, group string) algebra.Pattern {
	query, err := sparql.Parse("q", "PREFIX : <urn:x:> ASK "+group)
	require.NoError(t, err)
	return query.Root
}

func TestInScope(t *testing.T) {
	for group, want := range map[string]string{
		"{}":                                    "[]",
		"{ ?b ?a ?b . ?c :p* :o }":              "[b a c]",
		"{ ?a :p [] }":                          "[a .blank1]",
		"{ { ?a :p 1 } UNION { ?b :p 1 } }":     "[a b]",
		"{ ?a :p 1 OPTIONAL { ?b :p 1 } }":      "[a b]",
		"{ ?a :p 1 MINUS { ?b :p 1 } }":         "[a]",
		"{ FILTER (?a && EXISTS { ?b :p 1 }) }": "[]",
		"{ BIND (?a AS ?b) VALUES ?c {} }":      "[b c]",
		"{ SELECT DISTINCT ?b { ?a :p ?b } ORDER BY ?a LIMIT 1 }": "[b]",
		"{ ?a :p ?b } GROUP BY ?a HAVING (SUM(?b))":               "[a .aggregate1]",
	} {
		assert.Equal(t, want, fmt.Sprint(algebra.InScope(pattern(t, group))), group)
	}
}

func TestWalkEntersEveryExists(t *testing.T) {
	root := pattern(t, `{
		OPTIONAL { FILTER EXISTS { VALUES ?optional {} } }
		MINUS { VALUES ?minus {} }
		BIND (EXISTS { VALUES ?bind {} } AS ?b)
		FILTER (1 && NOT EXISTS { FILTER EXISTS { VALUES ?nested {} } })
	} HAVING (COUNT(*) + COUNT(EXISTS { VALUES ?aggregate {} })) ORDER BY EXISTS { VALUES ?order {} }`)
	var seen []string
	algebra.Walk(root, func(p algebra.Pattern) {
		if values, ok := p.(*algebra.Values); ok {
			seen = append(seen, string(values.Vars[0]))
		}
	})
	assert.Equal(t, "optional minus bind nested aggregate order", strings.Join(seen, " "))
}

func TestWalkExprStaysOutOfExists(t *testing.T) {
	var seen []algebra.Var
	for _, condition := range algebra.Exprs(pattern(t, "{ FILTER (?a + STR(?b) || EXISTS { FILTER (?c) }) }")) {
		algebra.WalkExpr(condition, func(e algebra.Expr) {
			if v, ok := e.(algebra.Var); ok {
				seen = append(seen, v)
			}
		})
	}
	assert.Equal(t, []algebra.Var{"a", "b"}, seen)
}

func TestExprsLeavesOutAMissingCondition(t *testing.T) {
	assert.Empty(t, algebra.Exprs(pattern(t, "{ OPTIONAL {} }")))
}

func TestUnsupportedError(t *testing.T) {
	assert.EqualError(t, &algebra.UnsupportedError{Feature: "GRAPH"}, "GRAPH is not supported")
	at := algebra.Position{File: "q.rq", Line: 2, Column: 3}
	assert.EqualError(t, &algebra.UnsupportedError{At: at, Feature: "GRAPH"}, "q.rq:2:3: GRAPH is not supported")
}
