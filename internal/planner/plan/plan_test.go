package plan

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestConstantsAreFolded(t *testing.T) {
	a, b, yes, no := Column{Name: "a"}, Column{Name: "b"}, Bool(true), Bool(false)
	for i, c := range []struct{ got, want Expr }{
		{And(), yes},
		{Or(), no},
		{And(a, yes), a},
		{And(a, no, b), no},
		{Or(a, yes), yes},
		{And(And(a, b), Or(a, b)), &Logical{true, []Expr{a, b, &Logical{false, []Expr{a, b}}}}},
		{Not(Not(a)), a},
		{Not(Null{Boolean}), Null{Boolean}},
		{Not(IsNull(a)), NotNull(a)},
		{Not(Eq(a, b)), &Binary{a, NotEqual, b}},
		{Eq(TermID{ID: 1}, TermID{ID: 2}), no},
		{OneOf(a, nil), no},
		{OneOf(a, []Expr{b}), &Binary{a, Equal, b}},
	} {
		assert.Equal(t, c.want, c.got, "case %d", i)
	}
}

func scanOf(alias string) *Scan {
	return &Scan{Alias: alias, Table: &Table{Columns: []TableColumn{{Name: "s"}, {Name: "p"}, {Name: "o"}}}}
}

// pairs selects s and o from a scan that tests p.
func pairs(alias string) *Select {
	scan := scanOf(alias)
	scan.Where = []Expr{NotNull(Column{alias, "p"})}
	return &Select{From: scan, Columns: []Output{{"s", Column{alias, "s"}}, {"o", Column{alias, "o"}}}}
}

func TestTrimDropsUnreadColumnsUnlessTheyTellRowsApart(t *testing.T) {
	distinct := pairs("t")
	distinct.Distinct = true
	for name, c := range map[string]struct {
		inner Query
		kept  []string
	}{
		"SELECT":    {pairs("t"), []string{"s"}},
		"UNION ALL": {&Union{Branches: []*Select{pairs("t"), pairs("u")}}, []string{"s"}},
		"DISTINCT":  {distinct, []string{"s", "o"}},
		"UNION":     {&Union{Branches: []*Select{pairs("t"), pairs("u")}, Distinct: true}, []string{"s", "o"}},
		"RECURSIVE": {&Recursive{Seed: pairs("t"), Step: pairs("u")}, []string{"s", "o"}},
	} {
		Trim(&Select{From: &Derived{Query: c.inner, Alias: "q"}, Columns: []Output{{"s", Column{"q", "s"}}}})
		for _, s := range Selects(c.inner) {
			assert.Len(t, s.Columns, len(c.kept), name)
			assert.Equal(t, c.kept, s.From.(*Scan).Outputs, name)
			assert.ElementsMatch(t, append(c.kept, "p"), s.From.(*Scan).Columns, name)
		}
	}
}

func TestTrimKeepsWhatAProbeOrASubqueryReads(t *testing.T) {
	left, probed, tested := pairs("t"), scanOf("u"), scanOf("v")
	probed.Where = []Expr{Eq(Column{"u", "s"}, Column{"q", "s"})}
	tested.Where = []Expr{Eq(Column{"v", "s"}, Column{"q", "o"})}
	query := &Select{
		From:  &Join{Left: &Derived{Query: left, Alias: "q"}, Right: probed, Method: Probe},
		Where: []Expr{Not(&Exists{Query: &Select{From: tested}})},
	}
	Trim(query)
	assert.Len(t, left.Columns, 2)
	assert.Equal(t, []string{"s"}, probed.Columns)
	assert.Empty(t, probed.Outputs)

	var aliases []string
	WalkScans(query, func(scan *Scan) { aliases = append(aliases, scan.Alias) })
	assert.Equal(t, []string{"t", "u", "v"}, aliases)
}
