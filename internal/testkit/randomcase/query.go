package randomcase

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A Level is a part of SPARQL.
type Level uint8

// The levels of query.
const (
	// Basic is SELECT [DISTINCT] over a basic graph pattern, with variable
	// predicates and classes and with comparisons as filters.
	Basic Level = iota
	// Full is every form, operator, path, function and aggregate, nested. Some of
	// its queries have several right answers.
	Full
)

// Query returns the text of a valid query about a [Graph].
func Query(r *rand.Rand, level Level) string {
	w := &writer{r: r, level: level, budget: 3 + r.IntN(4)}
	if level == Basic {
		return Prologue + w.basicQuery() + "\n"
	}
	return Prologue + w.fullQuery() + "\n"
}

func (w *writer) fullQuery() string {
	const depth = 2
	return weighted(w.r,
		option{85, func() string { query, _ := w.selection(nil, depth); return query }},
		option{5, func() string { where, _ := w.group(nil, depth); return "ASK " + where }},
		option{7, func() string { return w.construct(depth) }},
		option{3, func() string { return w.describe(depth) }},
	)
}

// A writer makes one query.
type writer struct {
	r      *rand.Rand
	level  Level
	budget int   // the triple patterns left before nesting stops
	all    scope // every variable so far, in scope or not

	definite bool // no RAND, NOW, UUID, BNODE or EXISTS

	graphs         bool // it may have GRAPH
	graphVariables scope
}

type variable struct {
	name string // with the question mark
	kind kind
}

// A scope is the variables that a part of the query may have bound.
type scope []variable

func (s scope) with(others ...variable) scope {
	s = slices.Clone(s)
	for _, v := range others {
		if !slices.Contains(s, v) {
			s = append(s, v)
		}
	}
	return s
}

func (s scope) of(k kind) scope {
	return slices.DeleteFunc(slices.Clone(s), func(v variable) bool { return k != anything && v.kind != k })
}

func (s scope) names() []string {
	names := make([]string, len(s))
	for i, v := range s {
		names[i] = v.name
	}
	return names
}

func (w *writer) chance(percent int) bool { return chance(w.r, percent) }

func (w *writer) fresh(k kind) variable {
	v := variable{"?" + "vrcpntmdb"[k:k+1] + strconv.Itoa(len(w.all)), k}
	w.all = append(w.all, v)
	return v
}

// some returns from one to most of the variables, or none if there are none.
func (w *writer) some(s scope, most int) scope {
	s = slices.Clone(s)
	w.r.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
	return s[:min(len(s), 1+w.r.IntN(most))]
}

var simpleName = regexp.MustCompile(`<(` + regexp.QuoteMeta(Namespace) + `|` + regexp.QuoteMeta(vocab.XSD) + `)(\w+)>$`)

// spell writes a term as a person would.
func spell(t graph.Term) string {
	if _, err := strconv.ParseUint(t.Value(), 10, 32); err == nil && t.Datatype() == vocab.Integer {
		return t.Value()
	}
	parts := simpleName.FindStringSubmatch(string(t))
	switch {
	case parts == nil:
		return string(t)
	case parts[1] == Namespace:
		return strings.TrimSuffix(string(t), parts[0]) + ":" + parts[2]
	}
	return strings.TrimSuffix(string(t), parts[0]) + "xsd:" + parts[2]
}

func (w *writer) constantFrom(pools []pool) string {
	t := draw(w.r, pools, 20)
	if t.Kind() == graph.KindBlank {
		t = oneOf(w.r, absent, individuals[0], individuals[1])
	}
	return spell(t)
}

func (w *writer) constant(k kind) string {
	if k != anything && w.chance(3) {
		k = anything
	}
	return w.constantFrom(poolsByKind[k])
}

func (w *writer) basicQuery() string {
	var s scope
	lines := several(w.r, 1, oneOf(w.r, 3, 3, 5), func() string { return w.triple(&s, nil) })
	for w.chance(25) {
		lines = append(lines, "FILTER ("+w.comparison(s, 0)+")")
	}
	columns := "*"
	if len(s) > 0 && w.chance(70) {
		columns = strings.Join(w.some(s, 4).names(), " ")
	}
	return "SELECT " + oneOf(w.r, "", "", "DISTINCT ") + columns + " WHERE " + braces(lines)
}

func braces(lines []string) string {
	return "{\n  " + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n  ") + "\n}"
}

// selection returns a SELECT and its columns. Around lists variables that it may share.
func (w *writer) selection(around scope, depth int) (string, scope) {
	where, s := w.group(around, depth)
	head := "SELECT " + oneOf(w.r, "", "", "", "", "", "", "", "", "", "DISTINCT ", "DISTINCT ", "DISTINCT ")
	if around == nil && w.chance(3) {
		head = "SELECT REDUCED "
	}
	if w.chance(25) {
		return w.aggregation(head, where, s)
	}
	matched, columns, list := s, s, []string{"*"}
	if len(s) > 0 && w.chance(75) {
		columns = w.some(s, 4)
		if shared := slices.IndexFunc(s, func(v variable) bool { return slices.Contains(around, v) }); shared >= 0 && w.chance(85) {
			columns = columns.with(s[shared])
		}
		list = columns.names()
		for w.chance(30) {
			assignment, v := w.assignment(s)
			s, columns, list = s.with(v), columns.with(v), append(list, assignment)
		}
	}
	tail := w.modifiers(s, columns, around != nil)
	if w.chance(3) {
		values, _ := w.values(matched)
		tail += "\n" + values
	}
	return head + strings.Join(list, " ") + " WHERE " + where + tail, columns
}

func (w *writer) assignment(s scope) (string, variable) {
	k := oneOf(w.r, anything, resource, number, number, text, text, truth, moment, duration)
	value := w.expression(s, k, 1+w.r.IntN(2))
	v := w.fresh(k)
	return "(" + value + " AS " + v.name + ")", v
}

func (w *writer) aggregation(head, where string, s scope) (string, scope) {
	var keys scope
	var conditions []string
	if w.chance(75) {
		keys = w.some(s, 2)
		conditions = keys.names()
	}
	if w.chance(15) {
		assignment, v := w.assignment(s)
		keys, conditions = keys.with(v), append(conditions, assignment)
	} else if w.chance(5) {
		conditions = append(conditions, "("+w.expression(s, truth, 1)+")")
	}
	columns := slices.DeleteFunc(slices.Clone(keys), func(variable) bool { return w.chance(15) })
	list := columns.names()
	for range 1 + w.r.IntN(3) {
		aggregate, k := w.aggregate(s)
		if k == number && w.chance(15) {
			aggregate += oneOf(w.r, " + 1", " * 2", " / COUNT(*)", " > 1")
		}
		v := w.fresh(k)
		columns, list = columns.with(v), append(list, "("+aggregate+" AS "+v.name+")")
	}
	query := head + strings.Join(list, " ") + " WHERE " + where
	if len(conditions) > 0 {
		query += "\nGROUP BY " + strings.Join(conditions, " ")
	}
	if w.chance(20) {
		aggregate, k := w.aggregate(s)
		query += fmt.Sprintf("\nHAVING (%s %s %s)", aggregate, oneOf(w.r, "!=", "!=", ">=", "<"), w.constant(k))
	}
	return query + w.modifiers(columns.with(keys...), columns, true), columns
}

func (w *writer) aggregate(s scope) (string, kind) {
	name := oneOf(w.r, "COUNT", "COUNT", "COUNT", "SUM", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT")
	call := name + "(" + oneOf(w.r, "", "", "", "DISTINCT ")
	argument := func(k kind) string { return w.expression(s, k, oneOf(w.r, 0, 0, 0, 1)) }
	switch name {
	case "COUNT":
		return call + oneOf(w.r, "*", argument(anything)) + ")", number
	case "SUM", "AVG":
		return call + argument(number) + ")", number
	case "GROUP_CONCAT":
		separator := oneOf(w.r, "", `; SEPARATOR=", "`, `; SEPARATOR=""`, `; SEPARATOR="'\\\n"`)
		return call + argument(oneOf(w.r, text, anything)) + separator + ")", text
	}
	k := w.kindIn(s)
	return call + argument(k) + ")", k
}

// modifiers returns ORDER BY, LIMIT and OFFSET. A slice that feeds something else
// mostly has a total order, so that the answer can be checked.
func (w *writer) modifiers(s, columns scope, mostlyTotal bool) string {
	var keys []string
	if w.chance(30) {
		keys = several(w.r, 1, 2, func() string {
			return oneOf(w.r, "ASC", "DESC") + "(" + w.expression(s, w.kindIn(s), oneOf(w.r, 0, 0, 0, 1)) + ")"
		})
	}
	var slice string
	if w.chance(20) {
		slice = oneOf(w.r, "\nLIMIT 1", "\nLIMIT 3", "\nLIMIT 5", "\nLIMIT 10", "\nLIMIT 4 OFFSET 1", "\nLIMIT 2 OFFSET 2", "\nOFFSET 1")
		if w.chance(3) {
			slice = oneOf(w.r, "\nLIMIT 0", "\nOFFSET 1000")
		}
		if w.chance(40) || mostlyTotal && w.chance(90) {
			keys = append(keys, columns.names()...)
		}
	}
	if len(keys) == 0 {
		return slice
	}
	return "\nORDER BY " + strings.Join(keys, " ") + slice
}

func (w *writer) construct(depth int) string {
	if w.chance(15) {
		w.level = Basic
		var s scope
		return "CONSTRUCT WHERE " + braces(several(w.r, 1, 2, func() string { return w.triple(&s, nil) }))
	}
	where, s := w.group(nil, depth)
	node := func(k kind) string {
		if w.chance(12) {
			return oneOf(w.r, "_:n", "_:m")
		}
		return w.leaf(s, k)
	}
	template := several(w.r, 1, 3, func() string {
		verb := spell(oneOf(w.r, links...).term)
		if len(s) > 0 && w.chance(10) {
			verb = oneOf(w.r, s...).name
		}
		return node(resource) + " " + verb + " " + node(anything) + " ."
	})
	return "CONSTRUCT " + braces(template) + " WHERE " + where + w.modifiers(s, s, true)
}

func (w *writer) describe(depth int) string {
	if w.chance(20) {
		return "DESCRIBE " + w.constantFrom(poolsByKind[resource])
	}
	where, s := w.group(nil, depth)
	described := append(w.some(s.of(resource), 2).names(), several(w.r, 0, 1, func() string { return w.constantFrom(poolsByKind[resource]) })...)
	if len(described) == 0 {
		described = []string{"*"}
	}
	return "DESCRIBE " + strings.Join(described, " ") + " WHERE " + where + w.modifiers(s, s, true)
}
