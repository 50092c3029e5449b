package scalar

import (
	"math"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// A view gives SQL for one aspect of a value, which is NULL for the kinds of
// term that lack it. Each uses the value's SQL once, unless it is repeatable.

// only returns the value where it has one of the kinds, and an error elsewhere.
func (v Value) only(kinds value.Types) Value {
	switch {
	case !v.can(kinds):
		return Unbound()
	case v.Types.Within(kinds):
		return v
	}
	kinds &= v.Types
	kept := computed(kinds, FormTerm, call("rdf_only", v.Term(), &plan.Array{Elements: kindNames(kinds)}))
	switch kinds {
	case v.Types & textKinds:
		kept.asText = call("rdf_text", v.Term())
	case value.String:
		kept.asText = call("rdf_plain_text", v.Term())
	}
	return kept
}

// str views the text of an IRI or the lexical form of a literal.
func (v Value) str() plan.Expr {
	switch {
	case v.Types.Within(value.Blank):
		return plan.Null{Type: plan.Text}
	case v.constant != "":
		return textConstant(v.constant.Value())
	case v.asText != nil:
		return v.asText
	case v.Form == FormText:
		return v.SQL
	case v.Form == FormCount || v.Form == FormBoolean:
		return cast(v.SQL, plan.Text)
	case v.Types.Within(value.Literal):
		return call("rdf_lexical", v.Term())
	}
	return call("rdf_str", v.Term())
}

// text views a string, with or without a language tag.
func (v Value) text() plan.Expr { return v.only(textKinds).str() }

// plainText views an xsd:string.
func (v Value) plainText() plan.Expr { return v.only(value.String).str() }

// exact views an integer or a decimal as a numeric, with the scale of FormExact.
func (v Value) exact() plan.Expr {
	switch {
	case !v.can(exactKinds):
		return plan.Null{Type: plan.Numeric}
	case v.constant != "":
		return cast(plan.Number(canonicalExact(v.constant.Value(), v.Types)), plan.Numeric)
	}
	switch v.Form {
	case FormID:
		return v.Stored(value.Exact)
	case FormCount:
		return cast(v.SQL, plan.Numeric)
	case FormExact:
		return v.SQL
	default:
		return call("rdf_exact", v.SQL)
	}
}

// floating views those of floats and doubles that are among the kinds.
func (v Value) floating(kinds value.Types) plan.Expr {
	switch {
	case !v.can(kinds):
		return plan.Null{Type: plan.Double}
	case v.constant != "":
		return v.promoted(value.Double)
	case v.Form == FormID:
		return v.facet(value.Approx, kinds)
	case v.Form != FormTerm:
		return v.SQL
	case v.can(floatingKinds &^ kinds):
		v = v.only(kinds)
	}
	return call("rdf_floating", v.SQL)
}

// facet views a stored facet of the terms that have one of the kinds.
func (v Value) facet(f value.Facet, kinds value.Types) plan.Expr {
	if v.can(f.Types() &^ kinds) {
		return when(v.hasKind(kinds), v.Stored(f))
	}
	return v.Stored(f)
}

// promoted views any number as a float or a double. A double is not narrowed.
func (v Value) promoted(kind value.Types) plan.Expr {
	switch {
	case !v.can(value.Number):
		return plan.Null{Type: plan.Double}
	case v.constant != "":
		return doubleConstant(v.promotedConstant(kind))
	case !v.can(exactKinds) && v.asNumber == nil:
		return v.floating(floatingKinds)
	case !v.can(floatingKinds):
		return v.exactAs(kind)
	case v.Form == FormID:
		return call("coalesce", v.floating(floatingKinds), v.exactAs(kind))
	}
	return call("rdf_promote", v.number(), kindName(kind))
}

// number views any number as an rdf__number.
func (v Value) number() plan.Expr {
	switch {
	case v.asNumber != nil:
		return v.asNumber
	case v.Form == FormTerm && v.constant == "":
		return call("rdf_parse_number", v.SQL)
	}
	var kind plan.Expr = plan.Null{Type: plan.Text}
	if kinds := v.Types & floatingKinds; kinds == floatingKinds {
		kind = call("rdf_xsd_name", v.Term())
	} else if kinds != 0 {
		kind = kindName(kinds)
	}
	return cast(&plan.Row{Fields: []plan.Expr{bare(v.exact()), v.floating(floatingKinds), kind}}, "rdf__number")
}

// exactAs views an integer or a decimal as a float or a double.
func (v Value) exactAs(kind value.Types) plan.Expr {
	if v.constant != "" {
		return v.promoted(kind)
	}
	return call("rdf_exact_as", v.exact(), kindName(kind))
}

func (v Value) promotedConstant(kind value.Types) float64 {
	if v.can(floatingKinds) {
		f, _ := value.Approximate(v.constant)
		return f
	}
	size := 64
	if kind == value.Float {
		size = 32
	}
	// The one possible error is overflow, whose result is the infinity wanted.
	f, _ := strconv.ParseFloat(canonicalExact(v.constant.Value(), v.Types), size)
	return f
}

func doubleConstant(f float64) plan.Expr {
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if math.IsInf(f, 0) {
		text += "inity"
	}
	return cast(plan.String(text), plan.Double)
}

// truth views a boolean, which the value can be.
func (v Value) truth() plan.Expr {
	switch {
	case v.Form == FormBoolean:
		return v.SQL
	case v.constant != "":
		return plan.Bool(v.constant.Value() == "1" || v.constant.Value() == "true")
	}
	return call("rdf_boolean", v.Term())
}

// effective views the effective boolean value.
func (v Value) effective() plan.Expr {
	switch {
	case v.Types.Within(value.Resource | value.Moment | value.Duration):
		return plan.Null{Type: plan.Boolean}
	case v.Types == value.Boolean:
		return v.truth()
	case v.Types.Within(textKinds):
		return binary(v.str(), plan.NotEqual, plan.String(""))
	case v.Types.Within(exactKinds):
		return binary(v.exact(), plan.NotEqual, plan.Number("0"))
	case v.Types.Within(floatingKinds):
		return plan.Not(&plan.In{Operand: v.floating(floatingKinds), List: []plan.Expr{plan.Number("0"), notANumber}})
	}
	return call("rdf_effective", v.Term())
}

// hasKind tests the kind of the value, and is NULL where it is unbound.
func (v Value) hasKind(kinds value.Types) plan.Expr {
	if !v.can(kinds) || v.Types.Within(kinds) {
		return ifBound(v.can(kinds), v)
	}
	for _, mark := range []struct {
		kinds value.Types
		first plan.String
	}{{value.IRI, "<"}, {value.Blank, "_"}, {value.Literal, `"`}} {
		if kinds == mark.kinds {
			return call("starts_with", v.Term(), mark.first)
		}
	}
	return plan.OneOf(call("rdf_kind", v.Term()), kindNames(kinds&v.Types))
}

// ifBound gives a known outcome, or NULL where one of the values is unbound.
func ifBound(outcome bool, values ...Value) plan.Expr {
	var bound []plan.Expr
	for _, v := range values {
		bound = append(bound, v.bound())
	}
	return when(plan.And(bound...), plan.Bool(outcome))
}

func (v Value) bound() plan.Expr {
	if v.Types == 0 || !v.Nullable {
		return plan.Bool(v.Types != 0)
	}
	return plan.NotNull(v.SQL)
}
