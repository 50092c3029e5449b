package writer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// tripleChanges opens the cursor over the changes to each table, for a store with a row for
// each triple.
func (g *generator) tripleChanges() string {
	return fmt.Sprintf(`OPEN _changes FOR
  SELECT action, %s AS home, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o, NULL::bigint AS triples
  FROM (
    SELECT 'delete' AS action, unnest(_remove_s) AS s, unnest(_remove_p) AS p, unnest(_remove_o) AS o
    UNION ALL
    SELECT CASE WHEN s IN (SELECT unnest(_fresh)) THEN 'insert' ELSE 'merge' END, *
    FROM (SELECT unnest(_add_s) AS s, unnest(_add_p), unnest(_add_o)) _added
  ) _triple
  GROUP BY 1, 2 ORDER BY 1, 2;`, g.route("EXISTS (SELECT FROM rdf__described _d WHERE _d.s = _triple.s)"))
}

// route returns the number of the triple table that takes _triple, or -1.
func (g *generator) route(described string) string {
	data, ontology := g.routeIn(placement.DataPart), g.routeIn(placement.OntologyPart)
	if !g.keepsOntologyApart() {
		return data
	}
	return fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", described, ontology, data)
}

func (g *generator) keepsOntologyApart() bool {
	return slices.ContainsFunc(g.Tables, func(t *placement.Table) bool { return t.Part == placement.OntologyPart })
}

// routeIn has one search for each run of routes that ask alike.
func (g *generator) routeIn(part placement.Part) string {
	var searches []string
	for from, to := 0, 0; from < len(g.Routes); from = to {
		for to = from + 1; to < len(g.Routes) && askAlike(g.Routes[from], g.Routes[to]); {
			to++
		}
		if g.Routes[from].Part == part {
			searches = append(searches, g.search(from, g.Routes[from:to]))
		}
	}
	return "coalesce(" + strings.Join(append(searches, "-1"), ", ") + ")"
}

func askAlike(a, b placement.Route) bool {
	alike := a.Part == b.Part && (a.Class == 0) == (b.Class == 0) && (a.Datatype == "") == (b.Datatype == "")
	if a.Class != 0 || a.Datatype != "" {
		return alike && a.Property == b.Property
	}
	return alike && (a.Property == 0) == (b.Property == 0)
}

func (g *generator) search(before int, routes []placement.Route) string {
	var properties, classes []graph.ID
	var datatypes []graph.Term
	for _, route := range routes {
		properties, classes, datatypes = append(properties, route.Property), append(classes, route.Class), append(datatypes, route.Datatype)
	}
	position := func(array, of string) string { return fmt.Sprintf("%d + array_position(%s, %s)", before, array, of) }
	found, first := fmt.Sprint(before+1), routes[0]
	switch {
	case first.Class != 0:
		found = position(integers(classes), "_triple.o")
	case first.Datatype != "":
		found = position(texts(datatypes), g.ofTerm("rdf_datatype(term)", "_triple.o"))
	case first.Property != 0:
		return position(integers(properties), "_triple.p")
	}
	if first.Property != 0 {
		return fmt.Sprintf("CASE _triple.p WHEN %d THEN %s END", first.Property, found)
	}
	return found
}
