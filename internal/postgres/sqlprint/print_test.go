package sqlprint

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

func TestNamesAreQuotedWhereTheyNeedIt(t *testing.T) {
	for name, want := range map[string]string{
		"works_for": `works_for`, "_g1": `_g1`, "order": `"order"`, "user": `"user"`,
		"Name": `"Name"`, "1st": `"1st"`, "a b": `"a b"`, `a"b`: `"a""b"`, "ስም": `"ስም"`,
	} {
		assert.Equal(t, want, Name(name))
	}
}

func TestTextStaysText(t *testing.T) {
	term := func(t graph.Term) plan.Expr { return plan.TermID{ID: 7, Term: t} }
	for want, e := range map[string]plan.Expr{
		`'it''s'`:                     plan.String("it's"),
		`E'a\\''b'`:                   plan.String(`a\'b`),
		`E'a\r\nb'`:                   plan.String("a\r\nb"),
		`7 /* #name */`:               term(graph.IRI("http://example.org/terms#name")),
		`7 /* "∗/ ends, /∗ nests" */`: term(graph.Literal("*/ ends, /* nests", "")),
		`7 /* #a b */`:                term(graph.IRI("urn:x#a\nb")),
		`7 /* "` + strings.Repeat("é", 99) + `… */`: term(graph.Literal(strings.Repeat("é", 200), "")),
	} {
		assert.Equal(t, want, Expr(e))
	}
}

func TestParenthesesKeepTheTree(t *testing.T) {
	a, b, c, minus := plan.Column{Name: "a"}, plan.Column{Name: "b"}, plan.Column{Name: "c"}, plan.Number("-1")
	op := func(left plan.Expr, op plan.Operator, right plan.Expr) plan.Expr {
		return &plan.Binary{Left: left, Op: op, Right: right}
	}
	for want, e := range map[string]plan.Expr{
		"a - b - c":         op(op(a, plan.Subtract, b), plan.Subtract, c),
		"a - (b - c)":       op(a, plan.Subtract, op(b, plan.Subtract, c)),
		"(a + b) * c":       op(op(a, plan.Add, b), plan.Multiply, c),
		"a - (-1)":          op(a, plan.Subtract, minus),
		"(-1)::float8":      &plan.Cast{Operand: minus, Type: plan.Double},
		"(a = b) = c":       plan.Eq(plan.Eq(a, b), c),
		"(a = b) IS NULL":   plan.IsNull(plan.Eq(a, b)),
		"(a OR b) AND c":    plan.And(plan.Or(a, b), c),
		"NOT (a AND b)":     plan.Not(plan.And(a, b)),
		"(NOT a) IN (b, c)": plan.OneOf(plan.Not(a), []plan.Expr{b, c}),
	} {
		assert.Equal(t, want, Expr(e))
	}
}

func TestAParentIsReadAloneUnlessInherited(t *testing.T) {
	scan := &plan.Scan{Table: &plan.Table{Name: "parent", Descendants: []*plan.Table{{Name: "child"}}}}
	statement := &plan.Statement{Query: &plan.Select{From: scan}}
	assert.Equal(t, "SELECT FROM ONLY parent", Statement(statement))
	scan.Inherited = true
	assert.Equal(t, "SELECT FROM parent", Statement(statement))
}

func TestAConstantKeyIsNoColumnNumber(t *testing.T) {
	query := &plan.Select{OrderBy: []plan.SortKey{{Expr: plan.Number("2"), Descending: true}}}
	assert.Equal(t, "SELECT ORDER BY 2::numeric DESC NULLS LAST", Statement(&plan.Statement{Query: query}))
}
