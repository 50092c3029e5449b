package lower

import (
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// value returns a variable's value. Asking that for a facet may join the
// dictionary to the relation.
func (l *lowerer) value(r *relation, v algebra.Var) scalar.Value {
	b := r.vars[v]
	if b == nil {
		return scalar.Unbound()
	}
	result := b.Value
	if b.Form == scalar.FormID {
		result.Stored = func(facet value.Facet) plan.Expr { return l.facet(r, b, facet) }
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

func (l *lowerer) facet(r *relation, b *binding, facet value.Facet) plan.Expr {
	if known := r.knownFacet(b, facet); known != nil {
		return known
	}
	if id, ok := b.SQL.(plan.TermID); ok && facet == value.Spelling {
		return &plan.Cast{Operand: plan.String(id.Term), Type: plan.Text}
	}
	decoding := cost.Decoding{ID: b.SQL, Facet: facet, Alias: l.alias("d"), From: r.from, Rows: r.rows, Loops: r.loops, Unread: r.unread}
	column := plan.Column{Alias: decoding.Alias, Name: facet.Column()}
	if r.from == nil {
		return &plan.Scalar{Query: &plan.Select{Columns: []plan.Output{{Expr: column}}, From: l.model.LookUp(decoding), Matched: r.rows, Rows: r.rows}}
	}
	join, _ := l.model.Decode(decoding)
	join.Left, join.Outer, r.from = r.from, b.Nullable, join
	if r.decoded == nil {
		r.decoded = map[plan.Expr]string{}
	}
	r.decoded[b.SQL] = decoding.Alias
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
