package writer

import (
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
// The row itself counts as a triple with the predicate 0 and the subject as its object. Its slot
// has 1 if the ontology describes the subject.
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

func (g *generator) setsTable() string {
	var rows []string
	inRows := g.rowProperties()
	for _, t := range g.homes[len(g.Routes):] {
		for _, set := range t.Sets {
			rows = append(rows, g.setRow(t, set, inRows))
		}
	}
	if len(rows) == 0 {
		return ""
	}
	return "CREATE TABLE rdf__sets (home integer, slots bigint[], features bigint[], held bigint[]);\n" +
		"INSERT INTO rdf__sets VALUES\n" + indent(1, strings.Join(rows, ",\n")) + ";\n" +
		"CREATE INDEX rdf__sets_by_slots ON rdf__sets USING hash (slots);\n"
}

func (g *generator) setRow(t *placement.Table, set *catalog.Set, inRows []graph.ID) string {
	slots := []int64{pair(0, 0)}
	if set.Schema {
		slots[0] = pair(0, 1)
	}
	features, held := kinds(0, set.Types), slices.Clone(slots)
	for _, slot := range set.Slots {
		slots = append(slots, pair(slot.Property, int(slot.Class)))
		place, types := g.PlaceOf(slot.Shares[0]), value.Any
		if place.Table == t {
			held, types = append(held, slots[len(slots)-1]), catalog.ObjectTypes(slot.Shares)
		}
		if _, asked := slices.BinarySearch(inRows, slot.Property); asked {
			features = append(features, kinds(slot.Property, types)...)
			if place.Kind != placement.InColumn {
				features = append(features, pair(slot.Property, several))
			}
		}
	}
	return fmt.Sprintf("(%d, %s, %s, %s)", g.number[t], list(slots), list(features), list(held))
}

// kinds numbers them as rdf__kind does.
func kinds(predicate graph.ID, types value.Types) (features []int64) {
	for ; types != 0; types &= types - 1 {
		features = append(features, pair(predicate, bits.TrailingZeros32(uint32(types))))
	}
	return features
}

// subjectChanges begins the loop over the changes to each table, for a store with subject tables.
// It reads all that the changed subjects have, works out where each triple must now lie, and
// compares. The home 0 is nowhere.
func (g *generator) subjectChanges() string {
	return fmt.Sprintf(`SELECT array_agg(s), array_agg(s) FILTER (WHERE s NOT IN (SELECT unnest(_fresh))) INTO _subjects, _known FROM (SELECT DISTINCT unnest(_changed_s) AS s) _subject;
IF _known IS NULL THEN
  SELECT _known AS home, _known AS s, _known AS p, _known AS o INTO _stored;
ELSE
  SELECT array_agg(home) AS home, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o INTO _stored FROM (
%[1]s
  ) _triple WHERE o IS NOT NULL;
END IF;
FOR _change IN
  WITH _marked AS (
    SELECT s, p, o, max(home) AS was, bool_or(home = 0) OR NOT bool_or(home < 0) AS stays, (p::bigint << 32) + CASE p
        WHEN 0 THEN (EXISTS (SELECT FROM rdf__described _d WHERE _d.s = _triple.s))::integer WHEN %[2]d THEN o ELSE 0 END AS slot
    FROM (
      SELECT unnest(_stored.home) AS home, unnest(_stored.s) AS s, unnest(_stored.p) AS p, unnest(_stored.o) AS o
      UNION ALL SELECT -1, unnest(_remove_s), unnest(_remove_p), unnest(_remove_o)
      UNION ALL SELECT 0, unnest(_add_s), unnest(_add_p), unnest(_add_o)
      UNION ALL SELECT 0, unnest(_subjects), 0, unnest(_subjects)
    ) _triple
    GROUP BY s, p, o
  ), _subject AS (
    SELECT s, array_agg(p) AS p, array_agg(o) AS o, array_agg(was) AS was, array_agg(stays) AS stays, array_agg(slot) AS slot,
      max(was) FILTER (WHERE p = 0) AS old_home, min(slot) = 1 AS described,
      array_agg(slot ORDER BY slot) FILTER (WHERE stays AND NOT again) AS slots,
      array_agg((p::bigint << 32) + %[3]s) FILTER (WHERE stays AND p = ANY (%[4]s))
        || array_agg(slot + %[5]d) FILTER (WHERE stays AND again AND p = ANY (%[4]s)) AS features
    FROM (SELECT *, row_number() OVER (PARTITION BY s, slot, stays) > 1 AS again FROM _marked) _triple
    GROUP BY s
  ), _placed AS MATERIALIZED (
    SELECT s, p, o, greatest(was, 0) AS was, old_home,
      CASE WHEN NOT stays THEN 0 WHEN slot = ANY (held) THEN home WHEN p = 0 THEN 0 ELSE %[6]s END AS home
    FROM (
      SELECT s, unnest(p) AS p, unnest(o) AS o, unnest(was) AS was, unnest(stays) AS stays, unnest(slot) AS slot, old_home, described, home, held
      FROM _subject LEFT JOIN LATERAL (
        SELECT home, held FROM rdf__sets _set WHERE _set.slots = _subject.slots AND _set.features @> _subject.features LIMIT 1
      ) _set ON true
    ) _triple
  )
  SELECT action, home, array_agg(s) AS s, array_agg(p) AS p, array_agg(o) AS o,
    (SELECT count(*) FROM _placed WHERE p <> 0 AND (was = 0) <> (home = 0)) AS triples
  FROM (
    SELECT 'delete' AS action, was AS home, s, p, o FROM _placed WHERE was NOT IN (0, home) AND (was <> old_home OR p = 0)
    UNION ALL
    SELECT CASE home WHEN old_home THEN 'update' ELSE 'insert' END, home, s, p, o FROM _placed WHERE home <> 0 AND (home <> was OR home = old_home)
  ) _triple
  GROUP BY 1, 2 ORDER BY 1, 2
`, indent(2, g.storedTriples()), g.Summary.Type, g.ofTerm("rdf__kind(term)", "_triple.o"),
		integers(append([]graph.ID{0}, g.rowProperties()...)), several, g.route("described"))
}
