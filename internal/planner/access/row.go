package access

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// matchInRow matches triples that lie in the row of a subject table.
func (s scanner) matchInRow(m *goal.Match, holdings []logical.Holding) {
	objects := s.termIDs(m.O.IDs) // nil for any
	single := len(holdings) == 1 && holdings[0].Place.Kind != placement.InArray
	switch {
	case m.P.Var == "" && m.O.Var == "":
		s.restrict(s.holdsAny(holdings, objects))
	case single:
		if objects == nil || holdings[0].Place.Class != 0 {
			s.restrict(s.holdsAny(holdings, nil))
		}
		s.matchPlace(m, holdings[0])
	default:
		if objects != nil || len(holdings) == 1 {
			s.restrict(s.holdsAny(holdings, objects))
		}
		if v := m.O.Var; v != "" { // an index may find the rows before they are unpivoted
			s.Keyed[v] = append(s.Keyed[v], plan.Conjuncts(s.holdsAny(holdings, []plan.Expr{logical.KeyColumn(v)}))...)
			s.Keyed[v] = append(s.Keyed[v], plan.Conjuncts(s.keyIsClass(v, holdings))...)
		}
		s.unpivot(m, holdings)
	}
}

// holdsAny returns the test that the row has, in one of some places, one of some
// objects, or any object if they are nil. It may pass any class that pruning kept.
func (s scanner) holdsAny(holdings []logical.Holding, objects []plan.Expr) plan.Expr {
	var tests []plan.Expr
	for _, h := range holdings {
		held := column(h.Place.Column)
		switch {
		case h.Place.Kind == placement.InFlag:
			tests = append(tests, held)
		case h.Place.Kind == placement.InPresent || objects == nil && s.Table.Column(held.Name).NotNull:
			return plan.Bool(true)
		case objects == nil:
			tests = append(tests, plan.NotNull(held))
		case h.Place.Kind == placement.InColumn:
			tests = append(tests, plan.OneOf(held, objects))
		default:
			for _, object := range objects {
				tests = append(tests, &plan.Binary{Left: held, Op: plan.Contains, Right: &plan.Array{Elements: []plan.Expr{object}}})
			}
		}
	}
	return plan.Or(tests...)
}

// unpivot gives a row for each triple in some places of the row.
func (s scanner) unpivot(m *goal.Match, holdings []logical.Holding) {
	predicates, objects := s.asArrays(holdings)
	unnest := &plan.Unnest{Alias: "u" + strconv.Itoa(len(s.Unnests)), Arrays: []plan.Output{{Name: placement.ObjectColumn, Expr: objects}}}
	s.Unnests = append(s.Unnests, unnest)
	if m.P.Var != "" {
		unnest.Arrays = append(unnest.Arrays, plan.Output{Name: placement.PredicateColumn, Expr: predicates})
		s.bind(goal.Arg{Var: m.P.Var}, logical.Column{ID: plan.Column{Alias: unnest.Alias, Name: placement.PredicateColumn}, Types: value.IRI})
	}
	object := plan.Column{Alias: unnest.Alias, Name: placement.ObjectColumn}
	if m.O.IDs == nil && slices.ContainsFunc(holdings, func(h logical.Holding) bool { return h.Place.Kind != placement.InArray }) {
		s.restrict(plan.NotNull(object))
	}
	s.bind(m.O, logical.Column{ID: object, Types: catalog.ObjectTypes(sharesOf(holdings)), Node: true})
}

// asArrays returns the predicates and the objects in some places of the row, as
// two arrays of one length.
func (s scanner) asArrays(holdings []logical.Holding) (predicates, objects plan.Expr) {
	singlePredicates, singleObjects := &plan.Array{}, &plan.Array{}
	var predicateLists, objectLists []plan.Expr
	for _, h := range holdings {
		predicate := s.termID(h.Place.Property)
		if h.Place.Kind == placement.InArray {
			length := plan.Func("COALESCE", plan.Func("cardinality", column(h.Place.Column)), plan.Number("0"))
			predicateLists = append(predicateLists, plan.Func("array_fill", predicate, &plan.Array{Elements: []plan.Expr{length}}))
			objectLists = append(objectLists, column(h.Place.Column))
			continue
		}
		singlePredicates.Elements = append(singlePredicates.Elements, predicate)
		singleObjects.Elements = append(singleObjects.Elements, s.objectIn(h.Place))
	}
	if len(singleObjects.Elements) > 0 {
		predicateLists, objectLists = append(predicateLists, singlePredicates), append(objectLists, singleObjects)
	}
	return plan.Concatenated(predicateLists), plan.Concatenated(objectLists)
}

// objectIn returns the object in a place that holds one at most, or NULL.
func (s scanner) objectIn(place *placement.Place) plan.Expr {
	switch place.Kind {
	case placement.InPresent:
		return s.termID(place.Class)
	case placement.InFlag:
		return plan.If(column(place.Column), s.termID(place.Class))
	}
	return column(place.Column)
}
