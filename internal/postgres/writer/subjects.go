package writer

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A subject has a row while it fits a characteristic set of a subject table, which two lists
// of numbers decide. Each number is a pair: a predicate, and something about its objects.
//
//   - Its slots must equal the set's. A slot is a property with 0, or rdf:type with a class.
//   - Its features must be among the set's. A feature is a property that some row holds, with
//     the kind of an object or with several.
//
// The row itself counts as a triple with the predicate 0 and the subject as its object.
func pair(predicate graph.ID, about int) int64 { return int64(predicate)<<32 | int64(about) }

// several is no kind's number.
const several = 63

// rowProperties returns the properties that any subject table holds.
func (g *generator) rowProperties() []graph.ID {
	properties := map[graph.ID]bool{}
	for _, t := range g.homes[len(g.Routes):] {
		for _, place := range t.Places {
			if place.Class == 0 {
				properties[place.Property] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(properties))
}

// A rowSet is a characteristic set of a subject table.
type rowSet struct {
	home            int
	described       bool
	slots, features []int64
	// held lists what the row holds: properties, and classes as negative numbers.
	held []int64
}

func (g *generator) rowSets() (sets []rowSet) {
	inRows := g.rowProperties()
	for _, t := range g.homes[len(g.Routes):] {
		for _, set := range t.Sets {
			sets = append(sets, g.rowSetOf(t, set, inRows))
		}
	}
	return sets
}

func (g *generator) setsTable() string {
	var rows []string
	for _, set := range g.rowSets() {
		rows = append(rows, fmt.Sprintf("(%d, %t, %s, %s, %s)", set.home, set.described, list(set.slots), list(set.features), list(set.held)))
	}
	if len(rows) == 0 {
		return ""
	}
	return "CREATE TABLE rdf__sets (home integer, described boolean, slots bigint[], features bigint[], held integer[]);\n" +
		"INSERT INTO rdf__sets VALUES\n" + indent(1, strings.Join(rows, ",\n")) + ";\n" +
		"CREATE INDEX rdf__sets_by_slots ON rdf__sets USING hash (slots);\n"
}

func (g *generator) rowSetOf(t *placement.Table, set *catalog.Set, inRows []graph.ID) rowSet {
	slots, features, held := []int64{pair(0, 0)}, kinds(0, set.Types), []int64{0}
	for _, slot := range set.Slots {
		slots = append(slots, pair(slot.Property, int(slot.Class)))
		place, types := g.PlaceOf(slot.Shares[0]), value.Any
		if place.Table == t {
			held, types = append(held, cmp.Or(-int64(slot.Class), int64(slot.Property))), catalog.ObjectTypes(slot.Shares)
		}
		if _, asked := slices.BinarySearch(inRows, slot.Property); asked {
			features = append(features, kinds(slot.Property, types)...)
			if place.Kind != placement.InColumn {
				features = append(features, pair(slot.Property, several))
			}
		}
	}
	return rowSet{g.number[t], set.Schema, slots, features, held}
}

// kinds numbers them as rdf__kind does.
func kinds(predicate graph.ID, types value.Types) (features []int64) {
	for ; types != 0; types &= types - 1 {
		features = append(features, pair(predicate, bits.TrailingZeros32(uint32(types))))
	}
	return features
}

// subjectChanges opens the cursor over the changes to each table, for a store with subject tables.
// It reads all that the changed subjects have, works out where each triple must now lie, and
// compares. The home 0 is nowhere. A triple's state is twice its old home, plus 1 if it is there
// afterwards, and it is then the nth value of its property. Values of a property that no row holds
// never move, so one stands for all those that do not change.
func (g *generator) subjectChanges() string {
	return fmt.Sprintf(`SELECT array_agg(s), array_agg(s) FILTER (WHERE s NOT IN (SELECT unnest(_fresh))) INTO _subjects, _known FROM (SELECT DISTINCT unnest(_changed_s) AS s) _subject;
IF _known IS NULL THEN
  SELECT _known AS home, _known AS s, _known AS p, _known AS o INTO _stored;
ELSE
  SELECT array_agg(home) AS home, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o INTO _stored FROM (
    SELECT home, s, p, min(o) AS o FROM (
%[1]s
    ) _triple WHERE o IS NOT NULL
    GROUP BY home, s, p, CASE WHEN p = %[2]d OR p = ANY (%[4]s) OR o IN (SELECT unnest(_changed_o)) THEN o END
  ) _triple;
END IF;
OPEN _changes FOR
  WITH _subject AS (
    SELECT s, array_agg(p) AS p, array_agg(o) AS o, array_agg(state) AS state, max(state) FILTER (WHERE p = 0) / 2 AS old_home,
      EXISTS (SELECT FROM rdf__described _d WHERE _d.s = _triple.s) AS described,
      array_agg((p::bigint << 32) + CASE p WHEN %[2]d THEN o ELSE 0 END) FILTER (WHERE nth = 1 OR nth > 1 AND p = %[2]d) AS slots,
      array_agg((p::bigint << 32) + %[3]s) FILTER (WHERE nth > 0 AND p = ANY (%[4]s))
        || array_agg((p::bigint << 32) + %[5]d) FILTER (WHERE nth = 2 AND p = ANY (%[4]s)) AS features
    FROM (
      SELECT *, (state & 1) * sum(state & 1) OVER (PARTITION BY s, p ORDER BY o ROWS UNBOUNDED PRECEDING) AS nth
      FROM (
        SELECT s, p, o, 2 * greatest(max(home), 0) + (bool_or(home = 0) OR min(home) > 0)::integer AS state
        FROM (
          SELECT unnest(_stored.home) AS home, unnest(_stored.s) AS s, unnest(_stored.p) AS p, unnest(_stored.o) AS o
          UNION ALL SELECT -1, unnest(_remove_s), unnest(_remove_p), unnest(_remove_o)
          UNION ALL SELECT 0, unnest(_subjects), 0, unnest(_subjects)
          UNION ALL SELECT 0, unnest(_add_s), unnest(_add_p), unnest(_add_o)
        ) _triple
        GROUP BY s, p, o ORDER BY s, p, o
      ) _triple
    ) _triple
    GROUP BY s
  ), _placed AS MATERIALIZED (
    SELECT s, p, o, state / 2 AS was, old_home,
      CASE WHEN state & 1 = 0 THEN 0 WHEN CASE p WHEN %[2]d THEN -o ELSE p END = ANY (held) THEN home WHEN p = 0 THEN 0 ELSE %[6]s END AS home
    FROM (
      SELECT s, unnest(p) AS p, unnest(o) AS o, unnest(state) AS state, old_home, described, home, held
      FROM _subject LEFT JOIN LATERAL (
        SELECT home, held FROM rdf__sets _set
        WHERE _set.slots = _subject.slots AND _set.described = _subject.described AND _set.features @> _subject.features LIMIT 1
      ) _set ON true OFFSET 0
    ) _triple
  )
  SELECT action, home, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o,
    (SELECT count(*) FROM _placed WHERE p <> 0 AND (was = 0) <> (home = 0)) AS triples
  FROM (
    SELECT 'delete' AS action, was AS home, s, p, o FROM _placed WHERE was NOT IN (0, home) AND (was <> old_home OR p = 0)
    UNION ALL
    SELECT CASE home WHEN old_home THEN 'update' ELSE 'insert' END, home, s, p, o FROM _placed WHERE home <> 0 AND (home <> was OR home = old_home)
  ) _triple
  GROUP BY 1, 2 ORDER BY 1, 2;`, indent(3, g.storedTriples()), g.Summary.Type, g.ofTerm("rdf__kind(term)", "_triple.o"),
		integers(append([]graph.ID{0}, g.rowProperties()...)), several, g.route("described"))
}
