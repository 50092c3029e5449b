package writer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/layouts"
)

// The positions of a triple, and their columns.
const subject, predicate, object = 0, 1, 2

var positionNames = [3]string{placement.SubjectColumn, placement.PredicateColumn, placement.ObjectColumn}

// matches returns the query for the s, p and o of what matches an edge, given expressions
// for some of its positions.
func (g *generator) matches(edge prejoin.Edge, given [3]string) string {
	if edge.Repeat != layouts.Once {
		return g.paths(edge, given)
	}
	var branches []string
	for _, place := range g.placesOf(edge) {
		branches = append(branches, g.matchesIn(place, edge, given))
	}
	return unionAll(branches)
}

// placesOf returns where an edge's triples may lie, now or later.
func (g *generator) placesOf(edge prejoin.Edge) (places []*placement.Place) {
	properties, classes := edge.Positions[predicate], edge.Positions[object]
	admitted := func(place *placement.Place) bool {
		return (place.Property == 0 || properties.Admits(place.Property)) && (place.Class == 0 || classes.Admits(place.Class))
	}
	for _, part := range []placement.Part{placement.DataPart, placement.OntologyPart} {
		for _, route := range g.Routes {
			if route.Part != part || !admitted(route.Table.Places[0]) {
				continue
			}
			places = append(places, route.Table.Places[0])
			takesAll := route.Class == 0 && len(properties.IDs) == 1 || len(classes.IDs) == 1
			if route.Property != 0 && route.Datatype == "" && takesAll {
				break
			}
		}
	}
	for _, t := range g.homes[len(g.Routes):] {
		places = append(places, slices.DeleteFunc(slices.Clone(t.Places), func(place *placement.Place) bool { return !admitted(place) })...)
	}
	return places
}

func (g *generator) matchesIn(place *placement.Place, edge prejoin.Edge, given [3]string) string {
	held, from := heldIn(place), "ONLY "+sqlprint.Name(place.Table.Name)+" _row"
	var conditions []string
	switch column := "_row." + sqlprint.Name(place.Column); {
	case place.Kind == placement.InArray && given[object] != "":
		held[object], conditions = given[object], []string{fmt.Sprintf("%s @> ARRAY[%s]", column, given[object])}
	case place.Kind == placement.InArray:
		held[object], from = "_value", from+", unnest("+column+") _value"
	case place.Kind == placement.InColumn, place.Kind == placement.InFlag:
		conditions = []string{column + " IS NOT NULL"}
	}
	for i, position := range edge.Positions {
		if given[i] != "" && given[i] != held[i] {
			conditions = append(conditions, held[i]+" = "+given[i])
		}
		if fixed := [3]graph.ID{predicate: place.Property, object: place.Class}; position.IDs != nil && fixed[i] == 0 {
			conditions = append(conditions, among(held[i], position.IDs))
		}
	}
	if given[subject] != "" {
		g.needIndex(place.Table, placement.SubjectColumn)
	} else if given[object] != "" && place.Class == 0 {
		g.needIndex(place.Table, place.Column)
	}
	return fmt.Sprintf("SELECT %s AS s, %s AS p, %s AS o FROM %s%s", held[subject], held[predicate], held[object], from, where(conditions))
}

// heldIn returns the subject, the predicate and the object, or objects, of a _row.
func heldIn(place *placement.Place) [3]string {
	held := [3]string{"_row.s", "_row.p", "_row." + sqlprint.Name(place.Column)}
	if place.Property != 0 {
		held[predicate] = fmt.Sprint(place.Property)
	}
	if place.Class != 0 {
		held[object] = fmt.Sprint(place.Class)
	}
	return held
}

// paths is matches for a repeated edge, of which one end at least is given.
func (g *generator) paths(edge prejoin.Edge, given [3]string) string {
	from, to := subject, object
	if given[subject] == "" {
		from, to = object, subject
	}
	var start [3]string
	start[from] = "_walk.id"
	conditions := []string{"reached"}
	if given[to] != "" {
		conditions = append(conditions, "id = "+given[to])
	}
	return fmt.Sprintf(`WITH RECURSIVE _walk (id, reached) AS (
  SELECT %s, %t
  UNION SELECT _step.%s, true FROM _walk, %s
)
SELECT %[1]s AS %[5]s, id AS %[3]s FROM _walk%[6]s`, given[from], edge.Repeat == layouts.ZeroOrMore, positionNames[to],
		strings.TrimSpace(indent(1, probe(g.matches(prejoin.Edge{Positions: edge.Positions}, start), "_step"))), positionNames[from], where(conditions))
}

// probe has a query run for each row before it.
func probe(query, alias string) string {
	return "LATERAL (\n" + indent(1, query) + " OFFSET 0\n) " + alias
}

func among(id string, ids []graph.ID) string {
	if len(ids) == 1 {
		return fmt.Sprintf("%s = %d", id, ids[0])
	}
	return id + " = ANY (" + integers(ids) + ")"
}

func where(conditions []string) string {
	if len(conditions) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(conditions, " AND ")
}

// unionAll joins queries for s, p and o. It nests a long union, on whose branches PostgreSQL recurses.
func unionAll(branches []string) string {
	const widest = 64
	switch {
	case len(branches) == 0:
		return "SELECT 0 AS s, 0 AS p, 0 AS o WHERE false"
	case len(branches) <= widest:
		return strings.Join(branches, "\nUNION ALL ")
	}
	var parts []string
	for part := range slices.Chunk(branches, widest) {
		parts = append(parts, "SELECT * FROM (\n"+indent(1, unionAll(part))+"\n) _part")
	}
	return unionAll(parts)
}
