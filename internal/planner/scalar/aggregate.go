package scalar

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var (
	countRows = &plan.Call{Name: "count", Star: true}
	noRows    = plan.Eq(countRows, plan.Number("0"))
	zero      = cast(plan.Number("0"), plan.Numeric)
)

// Aggregate compiles a set function to an expression over SQL's aggregates. The
// SQL may repeat the argument, so a volatile one belongs in a variable.
// COUNT(DISTINCT *) is left to the caller, and so is Stored in a result of FormID.
func (c Compiler) Aggregate(a algebra.Aggregate) (Value, error) {
	if a.Arg == nil {
		return counted(countRows), nil
	}
	v, err := c.Value(a.Arg)
	if err != nil {
		return Value{}, err
	}
	switch a.Func {
	case algebra.Count:
		return count(v, a.Distinct), nil
	case algebra.Sum:
		return sum(v, a.Distinct), nil
	case algebra.Avg:
		return average(v, a.Distinct), nil
	case algebra.Min, algebra.Max:
		return c.extreme(v, a.Func == algebra.Max), nil
	case algebra.Sample:
		return sample(v), nil
	case algebra.GroupConcat:
		return groupConcat(v, a.Distinct, textConstant(a.Separator)), nil
	}
	return Value{}, &algebra.UnsupportedError{Feature: string(a.Func)}
}

func aggregate(name string, distinct bool, args ...plan.Expr) *plan.Call {
	return &plan.Call{Name: name, Distinct: distinct, Args: args}
}

func counted(sql plan.Expr) Value { return Value{Types: value.Integer, Form: FormCount, SQL: sql} }

func count(v Value, distinct bool) Value {
	switch {
	case distinct:
		return counted(aggregate("count", true, v.Key().SQL))
	case v.Nullable:
		return counted(aggregate("count", false, v.SQL))
	}
	return counted(countRows)
}

// ifAll makes a result an error unless v has one of the kinds throughout the
// group. The views are of those kinds, and no term has two of them.
func ifAll(result, v Value, kinds value.Types, views ...plan.Expr) Value {
	if !v.Nullable && v.Types.Within(kinds) {
		return result
	}
	var total plan.Expr = aggregate("count", false, views[0])
	for _, view := range views[1:] {
		total = binary(total, plan.Add, aggregate("count", false, view))
	}
	return computed(result.Types, result.Form, when(plan.Eq(total, countRows), result.SQL))
}

func sum(v Value, distinct bool) Value {
	kinds := v.Types&value.Number | value.Integer
	switch {
	case !v.can(value.Number):
		return computed(value.Integer, FormExact, when(noRows, zero))
	case distinct && v.Form != FormCount && (v.Form != FormExact || !v.isKey()):
		// Equal numbers may be distinct terms.
		return computed(kinds, FormTerm, call("rdf_sum_terms", distinctTerms(v)))
	}
	exact := call("coalesce", aggregate("sum", distinct, v.exact()), zero)
	if !v.can(floatingKinds) {
		return ifAll(computed(kinds, FormExact, call("rdf_fit", exact)), v, exactKinds, v.exact())
	}
	if !v.can(exactKinds) {
		exact = zero
	}
	total := call("rdf_sum", exact, collect(v, value.Float), collect(v, value.Double))
	return ifAll(computed(kinds, FormTerm, total), v, value.Number, v.exact(), v.floating(floatingKinds))
}

func distinctTerms(v Value) plan.Expr { return aggregate("array_agg", true, byCodePoint(v.Term())) }

// collect gathers floats or doubles, since SQL's sum fails where it overflows.
func collect(v Value, kind value.Types) plan.Expr {
	if !v.can(kind) {
		return plan.Null{Type: plan.Double + "[]"}
	}
	array := aggregate("array_agg", false, v.floating(kind))
	array.Filter = plan.NotNull(v.floating(kind))
	return array
}

func average(v Value, distinct bool) Value {
	mean := calculate(sum(v, distinct), plan.Divide, count(v, distinct))
	return choose(boolean(noRows).nullableIf(false), Constant(graph.Literal("0", vocab.Integer)), mean)
}

// extreme compiles MIN or MAX.
func (c Compiler) extreme(v Value, greatest bool) Value {
	name, logical := "min", "bool_and"
	if greatest {
		name, logical = "max", "bool_or"
	}
	switch key := soleSortKey(v); {
	case v.Form == FormBoolean:
		return computed(v.Types, v.Form, aggregate(logical, false, v.SQL))
	case v.Types == value.String:
		return computed(v.Types, FormText, aggregate(name, false, key))
	case v.Types == value.IRI:
		return computed(v.Types, FormTerm, call("rdf_iri_term", aggregate(name, false, key)))
	case key != nil:
		return computed(v.Types, v.Form, aggregate(name, false, key))
	case v.Form == FormID:
		return c.first(v, v.spelled(), greatest)
	}
	return c.first(v, v, greatest)
}

// first gives the result in the row where v comes first.
func (c Compiler) first(v, result Value, descending bool) Value {
	sorted := aggregate("array_agg", false, result.SQL)
	for _, key := range c.SortKeys(v) {
		sorted.OrderBy = append(sorted.OrderBy, plan.SortKey{Expr: key, Descending: descending})
	}
	if v.Nullable {
		sorted.Filter = plan.NotNull(v.SQL)
	}
	return computed(v.Types, result.Form, &plan.Element{Array: sorted, Index: 1})
}

// sample takes the least SQL value, which is the same on every run.
func sample(v Value) Value {
	switch {
	case v.Form == FormBoolean:
		return computed(v.Types, v.Form, aggregate("bool_and", false, v.SQL))
	case v.Form.SQLType() == plan.Text:
		return computed(v.Types, v.Form, aggregate("min", false, byCodePoint(v.SQL)))
	}
	return computed(v.Types, v.Form, aggregate("min", false, v.SQL))
}

func groupConcat(v Value, distinct bool, separator plan.Expr) Value {
	if distinct && v.Types != value.String && v.Types != value.IRI {
		// Distinct terms may have the same text.
		return computed(value.String, FormText, call("rdf_group_concat", distinctTerms(v), separator))
	}
	joined := call("coalesce", aggregate("string_agg", distinct, byCodePoint(v.str()), bare(separator)), plan.String(""))
	return ifAll(computed(value.String, FormText, joined).nullableIf(false), v, value.Any&^value.Blank, v.str())
}
