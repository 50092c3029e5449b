// Package writer generates the PL/pgSQL through which a store is changed.
//
// A placement goes in. Out come scripts that make, in the store's schema, the function
// rdf__write, which removes and adds any number of triples given as ids, and the view
// that takes them as terms. The benchmarks and a deployed store run the same function.
// The package knows no layout and talks to no server.
//
// No name of a table or a column starts with an underscore or has two in a row. So the
// objects made here are called rdf__…, and their variables and aliases _….
package writer

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// Write is the statement that makes one change, and gives the numbers of triples removed or
// added, of statements that wrote and of rows written. Its arguments are arrays: the ids of new
// terms and their spellings; any subjects that are known to have no triple yet, which spares
// looking; then the subjects, predicates and objects to remove, and those to add.
// No triple may be listed twice. One that is removed need not be there, and one that is
// added may be.
//
// The last four are empty, or the steps and the triples of the change's [Moves]. The first
// number is then that of the rows which those wrote.
const Write = "SELECT * FROM rdf__write($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)"

//go:embed sql/terms.sql
var termFunctions string

// settings have each statement probe an index for each of its rows, by a plan that is made
// once, whatever the caller's session has set.
const settings = `SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off SET work_mem = '64MB'
SET enable_nestloop = on SET enable_mergejoin = off SET enable_sort = on SET join_collapse_limit = 8`

// A generator writes the scripts of one store.
type generator struct {
	*placement.Placement
	// homes are the tables that hold triples. A table's number is its place here, from 1,
	// and the routes' tables come first, in their order.
	homes     []*placement.Table
	number    map[*placement.Table]int
	onCluster bool
	// unindexed grows as statements are written.
	unindexed []lookup
}

func newGenerator(placed *placement.Placement) *generator {
	g := &generator{Placement: placed, number: map[*placement.Table]int{}}
	for _, route := range placed.Routes {
		g.homes = append(g.homes, route.Table)
	}
	for _, t := range placed.Tables {
		if t.Shape == placement.SubjectRows {
			g.homes = append(g.homes, t)
		}
	}
	for i, t := range g.homes {
		g.number[t] = i + 1
	}
	return g
}

// Script returns the script that makes rdf__write and what it needs. The store's tables and
// the SPARQL functions must be on the search path, which the functions keep.
func Script(placed *placement.Placement) string { return newGenerator(placed).script() }

// ClusterScript is [Script] for the coordinator of a Citus cluster, a store without join tables,
// and changes that come with their [Moves].
func ClusterScript(placed *placement.Placement) string {
	g := newGenerator(placed)
	g.onCluster = true
	return g.script()
}

func (g *generator) script() string {
	return strings.Join([]string{termFunctions, lockScript, g.describedTable(), g.setsTable(), g.writeFunction(), g.missingIndexes()}, "\n")
}

// lockScript lets one transaction write at a time. Since the lock is an update, a transaction
// whose snapshot lacks an earlier writer's changes fails to serialise.
const lockScript = `CREATE TABLE rdf__writer (transaction xid8, began timestamptz); -- a dump may meet the same number again
INSERT INTO rdf__writer VALUES (NULL, NULL);

CREATE FUNCTION rdf__lock() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  UPDATE rdf__writer SET transaction = pg_current_xact_id(), began = now() WHERE (transaction, began) IS DISTINCT FROM (pg_current_xact_id(), now());
END $$;
`

// describedTable lists the subjects of the ontology, which have sets and may have tables of their own.
func (g *generator) describedTable() string {
	var subjects []graph.ID
	for id := graph.ID(1); int(id) <= g.Summary.Dictionary.Len(); id++ {
		if set := g.Summary.SetOf(id); set != nil && set.Schema {
			subjects = append(subjects, id)
		}
	}
	return "CREATE TABLE rdf__described (s integer PRIMARY KEY);\nINSERT INTO rdf__described SELECT unnest(" + integers(subjects) + ");\n"
}

func (g *generator) settings() string {
	if g.onCluster { // Citus plans a statement only once it knows the arguments
		return "SET search_path FROM CURRENT SET plan_cache_mode = force_custom_plan SET jit = off"
	}
	if len(g.Dictionary.Indexes) == 0 {
		return settings + " SET enable_hashjoin = on"
	}
	return settings + " SET enable_hashjoin = off SET enable_seqscan = off"
}

func (g *generator) writeFunction() string {
	changes := g.tripleChanges()
	if len(g.homes) > len(g.Routes) {
		changes = g.subjectChanges()
	}
	body := fmt.Sprintf(`
DECLARE
  _changed_s CONSTANT integer[] := _remove_s || _add_s;
  _changed_p CONSTANT integer[] := _remove_p || _add_p;
  _changed_o CONSTANT integer[] := _remove_o || _add_o;
  _subjects integer[];
  _known integer[];
  _stored record;
  _roots integer[];
  _changes refcursor;
  _change record;
  _count integer;
BEGIN
  _triples := 0;
  _statements := 0;
  _rows := 0;
  IF cardinality(_ids) > 0 THEN
%s
  END IF;
  IF coalesce(cardinality(_changed_s), 0) = 0 THEN
    RETURN;
  END IF;
  IF cardinality(_moves) > 0 THEN
    OPEN _changes FOR
%s;
  ELSE
%s
  END IF;
  LOOP
    FETCH _changes INTO _change;
    EXIT WHEN NOT FOUND;
%s
%s
    _triples := coalesce(_change.triples, _triples + _count);
  END LOOP;
  CLOSE _changes;
%sEND
`, indent(2, counted(g.insertTerms())), indent(3, movedChanges), indent(2, changes), indent(2, g.dispatch(0, len(g.homes))), indent(2, tally),
		indent(1, g.describeClasses()+g.joinUpkeep()))
	return fmt.Sprintf(`CREATE FUNCTION rdf__write(_ids integer[], _terms text[], _fresh integer[],
  _remove_s integer[], _remove_p integer[], _remove_o integer[], _add_s integer[], _add_p integer[], _add_o integer[],
  _moves integer[] DEFAULT '{}', _move_s integer[] DEFAULT '{}', _move_p integer[] DEFAULT '{}', _move_o integer[] DEFAULT '{}',
  OUT _triples integer, OUT _statements integer, OUT _rows integer) LANGUAGE plpgsql
%s AS %s;
`, g.settings(), sqlprint.Body(body))
}

// tally counts the statement before it.
const (
	tally    = "GET DIAGNOSTICS _count = ROW_COUNT;\n" + addCount
	addCount = "_statements := _statements + least(_count, 1);\n_rows := _rows + _count;"
)

func counted(statement string) string { return statement + ";\n" + tally }

func (g *generator) insertTerms() string {
	return `INSERT INTO ` + g.terms() + `
SELECT id, term, CASE WHEN rdf__is_typed(term) THEN rdf__exact(term) END, CASE WHEN rdf__is_typed(term) THEN rdf_floating(term) END,
  CASE WHEN rdf__is_typed(term) THEN rdf__instant(term) END
FROM unnest(_ids, _terms) AS _new (id, term)`
}

// dispatch finds a change's table among some by bisection, and writes to it. Each statement
// is planned when it is first run.
func (g *generator) dispatch(from, to int) string {
	const fewTables = 4
	if to-from > fewTables {
		middle := (from + to) / 2
		return fmt.Sprintf("IF _change.home <= %d THEN\n%s\nELSE\n%s\nEND IF;", middle, indent(1, g.dispatch(from, middle)), indent(1, g.dispatch(middle, to)))
	}
	text := "CASE\n"
	for _, t := range g.homes[from:to] {
		for _, s := range g.statementsOf(t) {
			text += fmt.Sprintf("WHEN _change.home = %d AND _change.action = '%s' THEN\n%s;\n", g.number[t], s.action, indent(1, s.sql))
		}
	}
	return text + "ELSE\n  RAISE 'no table takes the triple (%, %, %)', _change.s[1], _change.p[1], _change.o[1];\nEND CASE;"
}

func (g *generator) terms() string { return sqlprint.Name(g.Dictionary.Name) }

// ofTerm returns an expression over the dictionary's row for an id.
func (g *generator) ofTerm(expression, id string) string {
	return fmt.Sprintf("(SELECT %s FROM %s _term WHERE _term.id = %s)", expression, g.terms(), id)
}

func indent(depth int, text string) string {
	margin := strings.Repeat("  ", depth)
	return strings.TrimSuffix(margin+strings.ReplaceAll(text, "\n", "\n"+margin), margin)
}

func list[N graph.ID | int64](numbers []N) string {
	text := []byte("'{")
	for i, n := range numbers {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(n), 10)
	}
	return string(text) + "}'"
}

func integers(ids []graph.ID) string { return list(ids) + "::integer[]" }

func texts(terms []graph.Term) string {
	quoted := make([]string, len(terms))
	for i, term := range terms {
		quoted[i] = sqlprint.Text(string(term))
	}
	return "ARRAY[" + strings.Join(quoted, ", ") + "]::text[]"
}
