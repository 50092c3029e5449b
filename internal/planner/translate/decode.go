package translate

import (
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// value returns a variable's value. Asking that for a facet may join the
// dictionary to the relation.
func (c *compiler) value(r *relation, v algebra.Var) scalar.Value {
	b := r.vars[v]
	if b == nil {
		return scalar.Unbound()
	}
	result := b.Value
	if b.Form == scalar.FormID {
		result.Stored = func(facet value.Facet) plan.Expr { return c.facet(r, b, facet) }
	}
	return result
}

// knownFacet returns a facet that the relation already has, or nil.
func (r *relation) knownFacet(b *binding, facet value.Facet) plan.Expr {
	if b.facets[facet] != nil {
		return b.facets[facet]
	}
	if alias, ok := r.decoded[b.SQL]; ok {
		return plan.Column{Alias: alias, Name: facet.Column()}
	}
	return nil
}

func (c *compiler) facet(r *relation, b *binding, facet value.Facet) plan.Expr {
	if known := r.knownFacet(b, facet); known != nil {
		return known
	}
	if id, ok := b.SQL.(plan.TermID); ok && facet == value.Spelling {
		return &plan.Cast{Operand: plan.String(id.Term), Type: plan.Text}
	}
	alias := c.alias("d")
	column := plan.Column{Alias: alias, Name: facet.Column()}
	id := plan.Column{Alias: alias, Name: placement.IDColumn}
	same := plan.Eq(id, b.SQL)
	dictionary, rows := c.store.Dictionary.Table, r.rows()
	needed := []string{placement.IDColumn, facet.Column()}

	probe := &plan.Scan{Table: dictionary, Alias: alias, Where: []plan.Expr{same}, Loops: rows, Rows: rows}
	probe.Keys = []plan.Key{{Column: placement.IDColumn, Kind: plan.KeyOuter, Share: 1 / float64(max(1, dictionary.Rows))}}
	join, time := &plan.Join{Left: r.from, Right: probe, Method: plan.Probe}, estimate.ScanTime(probe, needed)
	if r.from == nil {
		r.time += time
		return &plan.Scalar{Query: &plan.Select{Columns: []plan.Output{{Expr: column}}, From: probe, Matched: rows, Rows: rows}}
	}
	whole := &plan.Scan{Table: dictionary, Alias: alias, Loops: r.loops, Rows: r.loops * float64(dictionary.Rows)}
	if hashTime := estimate.ScanTime(whole, needed) + estimate.HashJoinTime(rows, whole.Rows, rows); hashTime < time {
		join, time = &plan.Join{Left: r.from, Right: whole, On: []plan.Expr{same}}, hashTime
		if outweighs(whole.Rows, rows) {
			join.Streamed = []plan.Expr{id}
		}
	}
	join.Outer, join.Rows = b.Nullable, rows
	r.from, r.time = join, r.time+time
	if r.decoded == nil {
		r.decoded = map[plan.Expr]string{}
	}
	r.decoded[b.SQL] = alias
	return column
}

// spelled returns a value as the term's spelling.
func spelled(v scalar.Value) scalar.Value {
	return scalar.Value{Types: v.Types, Nullable: v.Nullable, Form: scalar.FormTerm, SQL: v.Term()}
}

// inOneForm returns values of one variable in a form that they share. Those that
// are always unbound become NULLs of that form.
func inOneForm(values []scalar.Value) []scalar.Value {
	var first *scalar.Value
	shared := true
	for i, v := range values {
		if v.Types == 0 {
			continue
		}
		if first == nil {
			first = &values[i]
		}
		anyTypes := v.Form == scalar.FormID || v.Form == scalar.FormTerm
		shared = shared && v.Form == first.Form && (anyTypes || v.Types == first.Types)
	}
	form := scalar.FormTerm
	if shared && first != nil {
		form = first.Form
	}
	unified := make([]scalar.Value, len(values))
	for i, v := range values {
		switch {
		case v.Types == 0:
			v = scalar.Value{Nullable: true, Form: form, SQL: plan.Null{Type: form.SQLType()}}
		case !shared:
			v = spelled(v)
		}
		unified[i] = v
	}
	return unified
}
