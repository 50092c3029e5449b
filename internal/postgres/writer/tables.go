package writer

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A statement applies to one table the triples of a _change with some action.
type statement struct{ action, sql string }

const changedTriples = "(SELECT unnest(_change.s) AS s, unnest(_change.p) AS p, unnest(_change.o) AS o) _triple"

var owners = map[placement.Owner]string{placement.OfSubject: "_triple.s", placement.OfPredicate: "_triple.p", placement.OfObject: "_triple.o"}

func (g *generator) statementsOf(t *placement.Table) []statement {
	if t.Shape == placement.SubjectRows {
		return g.subjectStatements(t)
	}
	var values, same []string
	for i, field := range t.Fields {
		if name := t.Columns[i].Name; field.Kind == placement.FacetField {
			values = append(values, g.ofTerm(field.Facet.Column(), owners[field.Of]))
		} else {
			values, same = append(values, "_triple."+name), append(same, fmt.Sprintf("_row.%s = _triple.%[1]s", name))
		}
	}
	name, match := sqlprint.Name(t.Name), strings.Join(same, " AND ")
	insert := g.describeProperties(t) + fmt.Sprintf("INSERT INTO %s SELECT %s FROM %s", name, strings.Join(values, ", "), changedTriples)
	merge := fmt.Sprintf("%s\nWHERE NOT EXISTS (SELECT FROM ONLY %s _row WHERE %s)", insert, name, match)
	if len(t.Indexes) > 0 && t.Indexes[0].Unique {
		merge = insert + " ON CONFLICT DO NOTHING"
	}
	remove := fmt.Sprintf("DELETE FROM ONLY %s _row USING %s WHERE %s", name, changedTriples, match)
	return []statement{{"delete", remove}, {"insert", insert}, {"merge", merge}}
}

func (g *generator) subjectStatements(t *placement.Table) []statement {
	var values, ids, old, renewed, assignments []string
	for i, field := range t.Fields[1:] {
		column := sqlprint.Name(t.Columns[i+1].Name)
		values = append(values, g.cell(field)+" AS "+column)
		switch {
		case field.OfSubject():
		case field.Kind == placement.FacetField: // left alone, a long value is not read or stored again
			id := sqlprint.Name(field.Place.Column)
			assignments = append(assignments, fmt.Sprintf("%s = CASE WHEN _row.%s = _new.%[2]s THEN _row.%[1]s ELSE %[3]s END", column, id, g.ofTerm(field.Facet.Column(), "_new."+id)))
		default:
			ids, old, renewed = append(ids, values[i]), append(old, "_row."+column), append(renewed, "_new."+column)
			assignments = append(assignments, column+" = _new."+column)
		}
	}
	name := sqlprint.Name(t.Name)
	rows := func(cells []string) string {
		return fmt.Sprintf("SELECT %s\nFROM (SELECT s, array_agg(p) AS p, array_agg(o) AS o, array_agg(o) FILTER (WHERE p = %d) AS classes FROM %s GROUP BY s) _subject",
			strings.Join(append([]string{"s"}, cells...), ",\n  "), g.Summary.Type, changedTriples)
	}
	update := "PERFORM WHERE false" // the row has nothing but its subject
	if len(ids) > 0 {
		update = fmt.Sprintf("UPDATE %s _row SET\n%s\nFROM (\n%s OFFSET 0\n) _new\nWHERE _row.s = _new.s AND (%s) IS DISTINCT FROM (%s)",
			name, indent(1, strings.Join(assignments, ",\n")), indent(1, rows(ids)), strings.Join(old, ", "), strings.Join(renewed, ", "))
	}
	return []statement{{"delete", "DELETE FROM " + name + " WHERE s = ANY (_change.s)"}, {"insert", "INSERT INTO " + name + "\n" + rows(values)}, {"update", update}}
}

// cell returns what a column holds of a _subject.
func (g *generator) cell(field placement.Field) string {
	if field.OfSubject() {
		return g.ofTerm(field.Facet.Column(), "_subject.s")
	}
	object := fmt.Sprintf("_subject.o[array_position(_subject.p, %d)]", field.Place.Property)
	switch field.Kind {
	case placement.FlagField:
		return fmt.Sprintf("nullif(%d = ANY (classes), false)", field.Place.Class)
	case placement.ArrayField:
		return fmt.Sprintf("(SELECT array_agg(o ORDER BY o) FROM unnest(_subject.p, _subject.o) _value (p, o) WHERE p = %d)", field.Place.Property)
	case placement.FacetField:
		return g.ofTerm(field.Facet.Column(), object)
	}
	return object
}

// storedTriples returns the query for the triples of the _known subjects, with the numbers of their
// tables. The row of a subject is a triple with the predicate 0.
func (g *generator) storedTriples() string {
	branches := make([]string, len(g.homes))
	for i, t := range g.homes {
		if t.Shape == placement.TripleRows {
			branches[i] = fmt.Sprintf("SELECT %d AS home, %s WHERE s = ANY (_known)", i+1, triplesOf(t))
		} else {
			branches[i] = fmt.Sprintf("SELECT %d AS home, s, %s FROM %s _row WHERE s = ANY (_known)", i+1, cells(t), sqlprint.Name(t.Name))
		}
		g.needIndex(t, placement.SubjectColumn)
	}
	return unionAll(branches)
}

// triplesOf returns the columns s, p and o of a triple table, and the clause that reads it.
func triplesOf(t *placement.Table) string {
	held := heldIn(t.Places[0])
	return fmt.Sprintf("_row.s, %s AS p, %s AS o FROM ONLY %s _row", held[predicate], held[object], sqlprint.Name(t.Name))
}

// cells returns the columns p and o that turn a subject's _row into its triples, and others whose object is NULL.
func cells(t *placement.Table) string {
	properties, objects := []string{"0"}, []string{"_row.s"}
	var moreProperties, moreObjects string
	for _, place := range t.Places {
		object := "_row." + sqlprint.Name(place.Column)
		switch place.Kind {
		case placement.InArray:
			moreProperties += fmt.Sprintf(" || array_fill(%d, ARRAY[coalesce(cardinality(%s), 0)])", place.Property, object)
			moreObjects += " || " + object
			continue
		case placement.InFlag:
			object = fmt.Sprintf("CASE WHEN %s THEN %d END", object, place.Class)
		case placement.InPresent:
			object = fmt.Sprint(place.Class)
		}
		properties, objects = append(properties, fmt.Sprint(place.Property)), append(objects, object)
	}
	return fmt.Sprintf("unnest('{%s}'::integer[]%s) AS p, unnest(ARRAY[%s]%s) AS o",
		strings.Join(properties, ","), moreProperties, strings.Join(objects, ", "), moreObjects)
}
