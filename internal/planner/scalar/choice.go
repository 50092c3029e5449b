package scalar

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// choose compiles IF.
func choose(condition, then, otherwise Value) Value {
	test := condition.effective()
	switch test {
	case plan.Bool(true):
		return then
	case plan.Bool(false):
		return otherwise
	case plan.Null{Type: plan.Boolean}:
		return Unbound()
	}
	types, form, branches := unify([]Value{then, otherwise})
	if condition.Types == value.Boolean && !condition.Nullable {
		return computed(types, form, ifElse(test, branches[0], branches[1])).nullableIf(then.Nullable || otherwise.Nullable)
	}
	return computed(types, form, plan.Func("rdf_if", test, branches[0], branches[1]))
}

// coalesce compiles COALESCE.
func coalesce(args []Value) Value {
	args = slices.DeleteFunc(args, func(v Value) bool { return v.Types == 0 })
	if last := slices.IndexFunc(args, func(v Value) bool { return !v.Nullable }); last >= 0 {
		args = args[:last+1]
	}
	switch {
	case len(args) == 0:
		return Unbound()
	case len(args) == 1:
		return args[0]
	case !slices.ContainsFunc(args, func(v Value) bool { return v.Form != FormID }):
		return coalesceIDs(args)
	}
	types, form, branches := unify(args)
	return computed(types, form, plan.Func("coalesce", branches...)).nullableIf(args[len(args)-1].Nullable)
}

// coalesceIDs keeps the result an id, which joins need.
func coalesceIDs(args []Value) Value {
	result := Value{Form: FormID, Nullable: args[len(args)-1].Nullable}
	var ids []plan.Expr
	for _, v := range args {
		result.Types |= v.Types
		ids = append(ids, v.SQL)
	}
	result.SQL = plan.Func("coalesce", ids...)
	result.Stored = func(f value.Facet) plan.Expr {
		var whens []plan.When
		for _, v := range args {
			var facet plan.Expr = plan.Null{Type: f.SQLType()}
			if v.can(f.Types()) {
				facet = v.Stored(f)
			}
			whens = append(whens, plan.When{Condition: plan.NotNull(v.SQL), Result: facet})
		}
		return &plan.Case{Whens: whens}
	}
	return result
}

// unify puts values in one form, which is not FormID.
func unify(values []Value) (types value.Types, form Form, sql []plan.Expr) {
	form = FormTerm
	for _, v := range values {
		own := v.Form
		if own == FormCount {
			own = FormExact
		}
		switch {
		case v.Types == 0:
		case types == 0 && own != FormID:
			form = own
		case own != form:
			form = FormTerm
		}
		types |= v.Types
	}
	for _, v := range values {
		sql = append(sql, v.inForm(form))
	}
	return types, form, sql
}

func (v Value) inForm(form Form) plan.Expr {
	switch {
	case v.Types == 0:
		return plan.Null{Type: form.SQLType()}
	case form == FormTerm:
		return v.Term()
	case form == FormExact:
		return v.exact()
	}
	return v.SQL
}
