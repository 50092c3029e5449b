package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// matchInRow matches triples that lie in the row of a subject table.
func (s *scanner) matchInRow(m *goal.Match, holdings []holding) {
	var objects []plan.Expr // nil for any
	if key := s.keys[m.O.Var]; key != nil {
		objects = []plan.Expr{key.SQL}
	} else if m.O.IDs != nil {
		objects = s.c.termIDs(m.O.IDs)
	}
	single := len(holdings) == 1 && holdings[0].place.Kind != placement.InArray
	switch {
	case m.P.Var == "" && m.O.Var == "":
		s.restrictScan(s.holdsAny(holdings, objects))
	case single:
		if objects == nil || holdings[0].place.Class != 0 {
			s.restrictScan(s.holdsAny(holdings, nil))
		}
		s.matchPlace(m, holdings[0])
	default:
		if objects != nil || len(holdings) == 1 {
			s.restrictScan(s.holdsAny(holdings, objects))
		}
		s.unpivot(m, holdings)
	}
}

// holdsAny returns the test that the row has, in one of some places, one of some
// objects, or any object if they are nil. It may pass any class that pruning kept.
func (s *scanner) holdsAny(holdings []holding, objects []plan.Expr) plan.Expr {
	var tests []plan.Expr
	for _, h := range holdings {
		column := s.column(h.place.Column)
		switch {
		case h.place.Kind == placement.InFlag:
			tests = append(tests, column)
		case h.place.Kind == placement.InPresent || objects == nil && s.scan.Table.Column(column.Name).NotNull:
			return plan.Bool(true)
		case objects == nil:
			tests = append(tests, plan.NotNull(column))
		case h.place.Kind == placement.InColumn:
			tests = append(tests, plan.OneOf(column, objects))
		default:
			for _, object := range objects {
				tests = append(tests, &plan.Binary{Left: column, Op: plan.Contains, Right: &plan.Array{Elements: []plan.Expr{object}}})
			}
		}
	}
	return plan.Or(tests...)
}

// unpivot gives a row for each triple in some places of the row.
func (s *scanner) unpivot(m *goal.Match, holdings []holding) {
	alias := s.c.alias("u")
	predicates, objects := s.asArrays(holdings)
	unnest := &plan.Unnest{Alias: alias, Arrays: []plan.Output{{Name: placement.ObjectColumn, Expr: objects}}}
	s.from, s.unnested = &plan.Join{Left: s.from, Right: unnest, Method: plan.Probe}, append(s.unnested, alias)
	if m.P.Var != "" {
		unnest.Arrays = append(unnest.Arrays, plan.Output{Name: placement.PredicateColumn, Expr: predicates})
		s.bind(goal.Slot{Var: m.P.Var}, idBinding(plan.Column{Alias: alias, Name: placement.PredicateColumn}, value.IRI))
	}
	object := plan.Column{Alias: alias, Name: placement.ObjectColumn}
	if m.O.IDs == nil && slices.ContainsFunc(holdings, func(h holding) bool { return h.place.Kind != placement.InArray }) {
		s.restrictScan(plan.NotNull(object))
	}
	s.bind(m.O, objectBinding(object, sharesOf(holdings)))
}

// asArrays returns the predicates and the objects in some places of the row, as
// two arrays of one length.
func (s *scanner) asArrays(holdings []holding) (predicates, objects plan.Expr) {
	singlePredicates, singleObjects := &plan.Array{}, &plan.Array{}
	var predicateLists, objectLists []plan.Expr
	for _, h := range holdings {
		predicate := s.c.termID(h.place.Property)
		if h.place.Kind == placement.InArray {
			length := plan.Func("COALESCE", plan.Func("cardinality", s.column(h.place.Column)), plan.Number("0"))
			predicateLists = append(predicateLists, plan.Func("array_fill", predicate, &plan.Array{Elements: []plan.Expr{length}}))
			objectLists = append(objectLists, s.column(h.place.Column))
			continue
		}
		singlePredicates.Elements = append(singlePredicates.Elements, predicate)
		singleObjects.Elements = append(singleObjects.Elements, s.objectIn(h.place))
	}
	if len(singleObjects.Elements) > 0 {
		predicateLists, objectLists = append(predicateLists, singlePredicates), append(objectLists, singleObjects)
	}
	return concatenated(predicateLists), concatenated(objectLists)
}

// objectIn returns the object in a place that holds one at most, or NULL.
func (s *scanner) objectIn(place *placement.Place) plan.Expr {
	switch place.Kind {
	case placement.InPresent:
		return s.c.termID(place.Class)
	case placement.InFlag:
		return when(s.column(place.Column), s.c.termID(place.Class))
	}
	return s.column(place.Column)
}

// when returns the result where the condition holds, and NULL elsewhere.
func when(condition, result plan.Expr) plan.Expr {
	if condition == plan.Bool(true) {
		return result
	}
	return &plan.Case{Whens: []plan.When{{Condition: condition, Result: result}}}
}

// concatenated joins texts or arrays, as a balanced tree so that PostgreSQL need
// not recurse deeply.
func concatenated(parts []plan.Expr) plan.Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	half := (len(parts) + 1) / 2
	return &plan.Binary{Left: concatenated(parts[:half]), Op: plan.Concat, Right: concatenated(parts[half:])}
}
