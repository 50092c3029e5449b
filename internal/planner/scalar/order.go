package scalar

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// ranks are the sets of kinds that sort together, as in rdf_rank.
var ranks = append([]value.Types{
	value.Blank, value.IRI, value.Number, value.Duration, value.Boolean, value.String, value.LangString | value.Other,
}, momentFamilies...)

// SortKeys returns the keys that put a value in the order of ORDER BY, when each
// is ascending with NULL first. No two terms tie. There are none for a constant.
// The keys may repeat the value's SQL, so a volatile value belongs in a column.
func (Compiler) SortKeys(v Value) []plan.Expr {
	if v.Types == 0 || v.constant != "" {
		return nil
	}
	if key := soleSortKey(v); key != nil {
		return []plan.Expr{key}
	}
	var keys []plan.Expr
	if !slices.ContainsFunc(ranks, v.Types.Within) {
		keys = append(keys, call("rdf_rank", v.Term()))
	}
	keys = append(keys, valueSortKeys(v)...)
	if v.can(value.IRI | textKinds | value.Other) {
		keys = append(keys, byCodePoint(v.str()))
	}
	return append(keys, byCodePoint(v.Term()))
}

// soleSortKey returns the key that is enough alone, or nil.
func soleSortKey(v Value) plan.Expr {
	switch {
	case v.Types == value.String || v.Types == value.IRI:
		return byCodePoint(v.str())
	case v.Form == FormCount || v.Form == FormBoolean || v.Form == FormExact && v.isKey():
		return v.SQL
	}
	return nil
}

// valueSortKeys orders numbers, moments, durations and booleans, each among themselves.
func valueSortKeys(v Value) (keys []plan.Expr) {
	if v.can(floatingKinds) {
		keys = append(keys, v.promoted(value.Double))
	}
	if v.can(floatingKinds) && v.can(exactKinds) {
		keys = append(keys, plan.IsNull(v.exact()))
	}
	if v.can(exactKinds) {
		keys = append(keys, v.exact())
	}
	if v.can(value.Moment &^ instantKinds) {
		keys = append(keys, v.epoch(value.Moment))
	} else if v.can(instantKinds) {
		keys = append(keys, v.instant(value.Moment))
	}
	if v.can(value.Duration) {
		keys = append(keys, call("rdf_mean_length", v.duration()))
	}
	if v.can(value.Boolean) {
		keys = append(keys, v.truth())
	}
	return keys
}
