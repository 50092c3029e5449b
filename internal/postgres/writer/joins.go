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

// An upkeep keeps one join table in step, once the other tables have been written.
//
// A tree spans the table's pattern from one variable, the root. Walking it from each changed
// triple gives the root's values whose rows may differ, and those rows are worked out afresh.
// The triples as they are now suffice for the walk: in a row that has gone, the changed triple
// nearest to the root still has its way there.
type upkeep struct {
	*generator
	table *placement.Table
	root  int
	// nearest has, by variable, the edges whose end nearest to the root it is, and beyond
	// the variables that are first reached over each of those.
	nearest [][]branch
}

type branch struct {
	prejoin.Edge
	beyond []int
}

func (g *generator) joinUpkeep() (statements string) {
	for _, t := range g.JoinTables() {
		u := &upkeep{generator: g, table: t, root: rootOf(t), nearest: make([][]branch, len(t.Join.Variables))}
		reached := u.span(t.Join.Edges, []int{u.root})
		for _, group := range t.Join.Optionals {
			u.span(group, slices.Clone(reached))
		}
		g.needIndex(t, t.Join.Columns[u.root].ID)
		statements += fmt.Sprintf("IF %s THEN\n  PERFORM rdf__lock();\n  _roots := ARRAY(\n%s\n  );\n  IF cardinality(_roots) > 0 THEN\n%s\n  END IF;\nEND IF;\n",
			u.concerned(), indent(2, u.affected(u.root)), indent(2, u.renew()))
	}
	return statements
}

// rootOf returns the subject with the most distinct values, and so the fewest rows for each.
// One that the table is indexed by counts double.
func rootOf(t *placement.Table) (root int) {
	most := -1
	for _, edge := range t.Join.Edges {
		v, values := edge.Positions[subject].Variable, map[graph.ID]bool{}
		for i := range t.Rows {
			values[t.Join.Solutions.Row(i)[v]] = true
		}
		worth := len(values)
		if indexedBy(t, t.Join.Columns[v].ID) {
			worth = 2*worth + 1
		}
		if worth > most {
			root, most = v, worth
		}
	}
	return root
}

// span adds some edges to the tree, breadth first from the variables reached, and returns all that then are.
func (u *upkeep) span(edges []prejoin.Edge, reached []int) []int {
	spanned := make([]bool, len(edges))
	for i := 0; i < len(reached); i++ {
		for e, edge := range edges {
			if spanned[e] || !slices.Contains(edge.Variables(), reached[i]) {
				continue
			}
			b := branch{Edge: edge}
			for _, v := range edge.Variables() {
				if !slices.Contains(reached, v) {
					reached, b.beyond = append(reached, v), append(b.beyond, v)
				}
			}
			spanned[e], u.nearest[reached[i]] = true, append(u.nearest[reached[i]], b)
		}
	}
	return reached
}

// concerned returns a quick test that passes if a changed triple may match an edge.
func (u *upkeep) concerned() string {
	var properties, classes []graph.ID
	for _, b := range slices.Concat(u.nearest...) {
		switch {
		case b.Positions[object].IDs != nil:
			classes = append(classes, b.Positions[object].IDs...)
		case b.Positions[predicate].IDs != nil:
			properties = append(properties, b.Positions[predicate].IDs...)
		default:
			return "true"
		}
	}
	return fmt.Sprintf("_changed_p && %s OR _changed_o && %s", integers(properties), integers(classes))
}

func positionOf(edge prejoin.Edge, variable int) int {
	return slices.IndexFunc(edge.Positions[:], func(p prejoin.Position) bool { return p.Variable == variable })
}

// affected returns the query for a variable's values from which a changed triple may be reached,
// going away from the root.
func (u *upkeep) affected(variable int) string {
	var direct, parts []string
	follow := func(values string, edge prejoin.Edge, from, to int) {
		var given [3]string
		given[from] = "_from.id"
		parts = append(parts, fmt.Sprintf("SELECT _to.%s FROM (\n%s\n) _from (id), %s", positionNames[to], indent(1, values), probe(u.matches(edge, given), "_to")))
	}
	for _, b := range u.nearest[variable] {
		near := positionOf(b.Edge, variable)
		var conditions []string
		for i, position := range b.Positions {
			if position.IDs != nil {
				conditions = append(conditions, among(positionNames[i], position.IDs))
			}
		}
		changed := fmt.Sprintf("SELECT DISTINCT %s FROM (SELECT unnest(_changed_s) AS s, unnest(_changed_p) AS p, unnest(_changed_o) AS o) _triple%s",
			positionNames[near], where(conditions))
		if b.Repeat == layouts.Once {
			direct = append(direct, strings.Replace(changed, "DISTINCT ", "", 1))
		} else { // the step may lie anywhere on the path
			follow(changed, prejoin.Edge{Positions: b.Positions, Repeat: layouts.ZeroOrMore}, subject+object-near, near)
		}
		for _, far := range b.beyond {
			if len(u.nearest[far]) > 0 {
				follow(u.affected(far), b.Edge, positionOf(b.Edge, far), near)
			}
		}
	}
	return "SELECT DISTINCT id FROM (\n" + indent(1, unionAll(append(direct, parts...))) + "\n) _all (id)"
}

// renew returns the statements that bring the rows of _roots up to date.
func (u *upkeep) renew() string {
	join, name := u.table.Join, sqlprint.Name(u.table.Name)
	bound := make([]string, len(join.Variables))
	bound[u.root] = "_root"
	from := "unnest(_roots) _root" + u.extend(join.Edges, bound, "_edge")
	for i, group := range join.Optionals {
		alias, inner := fmt.Sprint("_optional", i), slices.Clone(bound)
		probes := u.extend(group, inner, alias+"_edge")
		var own []string
		for v := range bound {
			if bound[v] != inner[v] {
				own, bound[v] = append(own, fmt.Sprintf("%s AS v%d", inner[v], v)), fmt.Sprintf("coalesce(%s.v%d, 0)", alias, v)
			}
		}
		from += "\nLEFT JOIN " + probe("SELECT "+strings.Join(own, ", ")+" FROM (SELECT) _one"+probes, alias) + " ON true"
	}
	var variables, stored, values []string
	for v, columns := range join.Columns {
		variables, stored = append(variables, fmt.Sprint("v", v)), append(stored, "coalesce("+sqlprint.Name(columns.ID)+", 0)")
	}
	for _, field := range u.table.Fields {
		if id := "_added." + variables[field.Variable]; field.Kind == placement.FacetField {
			values = append(values, u.ofTerm(field.Facet.Column(), id))
		} else {
			values = append(values, "nullif("+id+", 0)")
		}
	}
	return fmt.Sprintf(`WITH _solution (%[1]s) AS MATERIALIZED (
%[2]s
), _deleted AS (
  DELETE FROM %[3]s WHERE %[4]s = ANY (_roots) AND (%[5]s) NOT IN (SELECT * FROM _solution) RETURNING 1
), _inserted AS (
  INSERT INTO %[3]s SELECT %[6]s
  FROM (SELECT * FROM _solution EXCEPT SELECT %[5]s FROM %[3]s WHERE %[4]s = ANY (_roots)) _added RETURNING 1
)
SELECT (SELECT count(*) FROM _deleted) + (SELECT count(*) FROM _inserted) INTO _count;
%[7]s`, strings.Join(variables, ", "), indent(1, "SELECT "+strings.Join(bound, ", ")+"\nFROM "+from), name,
		sqlprint.Name(join.Columns[u.root].ID), strings.Join(stored, ", "), strings.Join(values, ", "), addCount)
}

// extend returns a probe for each of some edges, and binds their variables. Tests come first,
// then steps from a subject.
func (u *upkeep) extend(edges []prejoin.Edge, bound []string, alias string) (probes string) {
	givenOf := func(edge prejoin.Edge) (given [3]string) {
		for i, position := range edge.Positions {
			if position.Variable != prejoin.NoVariable {
				given[i] = bound[position.Variable]
			}
		}
		return given
	}
	rank := func(edge prejoin.Edge) int {
		if !slices.ContainsFunc(edge.Variables(), func(v int) bool { return bound[v] == "" }) {
			return 4
		}
		given := givenOf(edge)
		return 3 - slices.IndexFunc([]string{given[subject], given[object], given[predicate], "nothing"}, func(id string) bool { return id != "" })
	}
	for left := slices.Clone(edges); len(left) > 0; {
		slices.SortStableFunc(left, func(a, b prejoin.Edge) int { return rank(b) - rank(a) })
		edge, name := left[0], fmt.Sprint(alias, len(edges)-len(left))
		given, conditions := givenOf(edge), []string{"true"}
		for i, position := range edge.Positions {
			switch column := name + "." + positionNames[i]; {
			case position.Variable == prejoin.NoVariable, given[i] != "":
			case bound[position.Variable] == "":
				bound[position.Variable] = column
			default: // the edge has the variable twice
				conditions = []string{column + " = " + bound[position.Variable]}
			}
		}
		probes, left = probes+"\nJOIN "+probe(u.matches(edge, given), name)+" ON "+conditions[0], left[1:]
	}
	return probes
}
