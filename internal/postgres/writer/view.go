package writer

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
)

//go:embed sql/view.sql
var viewTriggers string

// View returns the script that makes the view statements of an open store, after [Script].
//
// If queries infer, at some level, the view has just the stored triples, and refuses a change to
// the axioms that the queries were written from. Otherwise it also has the classes that the placement
// leaves to be implied, and stores only the most specific.
func View(placed *placement.Placement, queriesInfer reason.Level) string {
	g := newGenerator(placed)
	var implied, steps string
	branches := g.viewBranches()
	if queriesInfer != reason.None {
		steps = g.refuseAxioms(queriesInfer)
	} else if len(placed.Implied) > 0 {
		implied, steps, branches = g.impliedTable(), g.keepMostSpecific(), append(branches, g.impliedBranch())
	}
	view := "CREATE VIEW statements (s, p, o) AS\n" + unionAll(branches) + ";\n\n"
	return DictionaryIndexes(placed) + implied + view + strings.NewReplacer("{settings}", g.settings(), "{terms}", g.terms(), "{steps}", indent(1, steps)).Replace(viewTriggers)
}

// viewBranches joins the dictionary to each subject table apart, so that a condition on the
// subject reaches the table's index.
func (g *generator) viewBranches() []string {
	spelled := func(from, s, p, o string) string {
		return fmt.Sprintf("SELECT _s.term AS s, _p.term AS p, _o.term AS o FROM %[1]s\n  JOIN %[2]s _s ON _s.id = %[3]s JOIN %[2]s _p ON _p.id = %[4]s JOIN %[2]s _o ON _o.id = %[5]s",
			from, g.terms(), s, p, o)
	}
	var rows []string
	for _, route := range g.Routes {
		rows = append(rows, "SELECT "+triplesOf(route.Table))
	}
	branches := []string{spelled("(\n"+indent(1, unionAll(rows))+"\n) _triple", "_triple.s", "_triple.p", "_triple.o")}
	for _, t := range g.homes[len(g.Routes):] {
		branches = append(branches, spelled(sqlprint.Name(t.Name)+" _row CROSS JOIN LATERAL (SELECT "+cells(t)+") _cell", "_row.s", "_cell.p", "_cell.o"))
	}
	return branches
}

// impliedTable pairs each class with those above it. It hides them all but a lesser equivalent,
// as in [graph.Hierarchy.MostSpecific].
func (g *generator) impliedTable() string {
	hierarchy, terms := graph.NewHierarchy(g.Implied), g.Summary.Dictionary
	script := "CREATE TABLE rdf__implied (class integer, implied integer, hides boolean, PRIMARY KEY (class, implied));\n"
	var rows []string
	for _, link := range slices.CompactFunc(hierarchy.Links(), func(a, b graph.Link) bool { return a.Sub == b.Sub }) {
		for _, above := range hierarchy.Ancestors(link.Sub) {
			if class, implied := terms.Lookup(link.Sub), terms.Lookup(above); class != 0 && implied != 0 {
				rows = append(rows, fmt.Sprintf("(%d, %d, %t)", class, implied, link.Sub < above || !hierarchy.Below(above, link.Sub)))
			}
		}
	}
	if len(rows) > 0 {
		script += "INSERT INTO rdf__implied VALUES " + strings.Join(rows, ", ") + ";\n"
	}
	return script + `
CREATE FUNCTION rdf__closure(classes integer[]) RETURNS integer[] STABLE
RETURN classes || ARRAY(SELECT implied FROM rdf__implied WHERE class = ANY (classes));

`
}

// classesOf returns the query for the stored rdf:type triples of a subject, or of all.
func (g *generator) classesOf(id string) string {
	var typed prejoin.Edge
	typed.Positions[predicate].IDs = []graph.ID{g.Summary.Type}
	return g.matches(typed, [3]string{subject: id})
}

func (g *generator) impliedBranch() string {
	return fmt.Sprintf(`SELECT DISTINCT _s.term, %[1]s::text COLLATE "C", _o.term FROM (
%[2]s
) _triple JOIN rdf__implied ON class = _triple.o JOIN %[3]s _s ON _s.id = _triple.s JOIN %[3]s _o ON _o.id = implied`,
		sqlprint.Text(string(graph.RDFType)), indent(1, g.classesOf("")), g.terms())
}

// keepMostSpecific replaces the classes in _given by what they change of those that are stored.
func (g *generator) keepMostSpecific() string {
	return fmt.Sprintf(`IF %[1]d = ANY (_given.p) THEN
  WITH _triple AS (
    SELECT unnest(_given.added) AS added, unnest(_given.s) AS s, unnest(_given.p) AS p, unnest(_given.o) AS o
  ), _subject AS MATERIALIZED (
    SELECT s, coalesce(array_agg(o) FILTER (WHERE added), '{}') AS added, coalesce(array_agg(o) FILTER (WHERE NOT added), '{}') AS removed, ARRAY(SELECT o FROM (
%[2]s
    ) _class) AS stored
    FROM _triple WHERE p = %[1]d GROUP BY s
  ), _closed AS MATERIALIZED (
    SELECT *, rdf__closure(added || ARRAY(SELECT unnest(rdf__closure(stored)) EXCEPT SELECT unnest(removed))) AS classes FROM _subject
  ), _reduced AS MATERIALIZED (
    SELECT s, stored, ARRAY(SELECT unnest(classes) EXCEPT SELECT implied FROM rdf__implied WHERE class = ANY (classes) AND hides) AS kept FROM _closed
  )
  SELECT array_agg(added) AS added, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o,
    (SELECT ARRAY[s, o] FROM _closed, unnest(removed) o WHERE o = ANY (classes) LIMIT 1) AS staying
  INTO _given FROM (
    SELECT * FROM _triple WHERE p <> %[1]d
    UNION ALL SELECT true, s, %[1]d, o FROM _reduced, unnest(kept) o WHERE o <> ALL (stored)
    UNION ALL SELECT false, s, %[1]d, o FROM _reduced, unnest(stored) o WHERE o <> ALL (kept)
  ) _triple;
  IF _given.staying IS NOT NULL THEN
    RAISE integrity_constraint_violation USING
      MESSAGE = format('%%s stays in the class %%s while it is in one below that', %[3]s, %[4]s),
      HINT = 'This layout stores only the most specific classes. Delete the subclasses too.';
  END IF;
END IF;`, g.Summary.Type, indent(3, g.classesOf("_triple.s")), g.ofTerm("term", "_given.staying[1]"), g.ofTerm("term", "_given.staying[2]"))
}

// refuseAxioms lets lists pass, but for the ontology's own.
func (g *generator) refuseAxioms(level reason.Level) string {
	lists := []graph.Term{vocab.First, vocab.Rest}
	return fmt.Sprintf(`SELECT concat_ws(' ', s, p, o) INTO _axiom
FROM (SELECT id, %s AS s, %s AS p, %s AS o FROM unnest(_given.s, _given.p, _given.o) _triple (id, p, o)) _spelled
WHERE p = ANY (%s) AND (p <> ALL (%s) OR EXISTS (SELECT FROM rdf__described _d WHERE _d.s = _spelled.id))
  OR p = %s AND o = ANY (%s) LIMIT 1;
IF FOUND THEN
  RAISE feature_not_supported USING MESSAGE = 'the axioms cannot be changed: ' || _axiom,
    HINT = 'The functions were written from them. Deploy again with the new ontology.';
END IF;`, g.ofTerm("term", "_triple.id"), g.ofTerm("term", "_triple.p"), g.ofTerm("term", "_triple.o"),
		texts(level.AxiomProperties()), texts(lists), sqlprint.Text(string(graph.RDFType)), texts(level.AxiomClasses()))
}
