package designer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cover"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

// A sketch is a piece's pattern, with the part that each variable plays in the query.
type sketch struct {
	*pattern
	// given have a constant or a list, and linked meet the rest of the query.
	given, linked []string
	// decoded are needed as terms, filtered are tested, and ranked are first keys of a sort.
	decoded, filtered, ranked []string
}

// A sketcher makes the sketches of one instance.
type sketcher struct {
	cutter
	search *search
	base   *base
	// These are terms, as for a [sketch].
	decoded, filtered, ranked []string
	// occurrences count the places where a term meets a pattern or an operator.
	occurrences map[string]int
}

func (s *search) newSketcher(b *base, q *logical.Query, parameters []graph.Term) *sketcher {
	k := &sketcher{cutter: cutter{isA: b.placed.Summary.Type}, search: s, base: b, occurrences: map[string]int{}}
	for _, term := range parameters {
		k.parameters = append(k.parameters, b.placed.Summary.Dictionary.Lookup(term))
	}
	decoded := slices.Clone(q.Vars)
	var filtered []algebra.Var
	for _, t := range q.Template {
		decoded = slices.Concat(decoded, logical.VarsIn(t.S), logical.VarsIn(t.P), logical.VarsIn(t.O))
	}
	logical.Any(q.Root, func(n logical.Node) bool {
		for _, e := range logical.Exprs(n) {
			filtered = append(filtered, logical.VarsIn(e.Expr)...)
		}
		switch n := n.(type) {
		case *logical.OrderBy:
			k.ranked = append(k.ranked, "?"+string(n.Keys[0].Var))
			for _, key := range n.Keys {
				decoded = append(decoded, key.Var)
			}
		case *logical.Group:
			for _, aggregate := range n.Aggregates {
				decoded = append(decoded, logical.VarsIn(aggregate.Arg)...)
			}
		case *logical.Match, *logical.Closure, *logical.Values:
			for _, v := range logical.InScope(n) {
				k.occurrences["?"+string(v)]++
			}
		}
		return false
	})
	for _, v := range slices.Concat(decoded, filtered) {
		k.decoded = append(k.decoded, "?"+string(v))
	}
	k.filtered = k.decoded[len(decoded):]
	return k
}

// A table with more rows than there are triples seldom pays, unless it has just these few.
const fewRows = 10_000

func (k *sketcher) sketch(p piece) sketch {
	names, spec := map[string]string{"": ""}, design.JoinTable{}
	var given []string
	edgesOf := func(edges []*cover.Edge) (listed []design.Edge) {
		for _, e := range edges {
			for position, arg := range e.Args {
				term := k.term(e, position)
				if _, named := names[term]; !named {
					names[term] = distinctName(k.nameOf(e, position), slices.Collect(maps.Values(names)))
				}
				if term != "" && arg.IDs != nil && !k.shapes(e, position) {
					given = append(given, term)
				}
			}
			listed = append(listed, k.edge(e, names))
		}
		return listed
	}
	spec.Edges = edgesOf(p.edges)
	all := slices.Clone(p.edges)
	for _, o := range p.optionals {
		spec.Optionals, all = append(spec.Optionals, edgesOf(o.Edges)), append(all, o.Edges...)
	}
	spec.Name = tableName(spec.Edges)
	pattern, renamed := k.search.patternOf(spec, k.base, max(fewRows, k.base.triples))
	own := func(terms []string) (variables []string) {
		for _, term := range terms {
			if name := renamed[names[term]]; name != "" && !slices.Contains(variables, name) {
				variables = append(variables, name)
			}
		}
		return variables
	}
	inside := map[string]int{}
	for _, term := range k.terms(all...) {
		inside[term]++
	}
	linked := slices.DeleteFunc(k.terms(p.edges...), func(term string) bool { return inside[term] >= k.occurrences[term] })
	return sketch{pattern: pattern, given: own(given), linked: own(linked), decoded: own(k.decoded), filtered: own(k.filtered), ranked: own(k.ranked)}
}

func (k *sketcher) edge(e *cover.Edge, names map[string]string) design.Edge {
	edge := design.Edge{Subject: names[k.term(e, 0)], Predicate: names[k.term(e, 1)], Object: names[k.term(e, 2)], Repeat: design.Repeats[e.Repeat]}
	listed := func(position int) (terms []graph.Term) {
		for _, id := range e.Args[position].IDs {
			terms = append(terms, k.base.placed.Summary.Dictionary.Term(id))
		}
		slices.Sort(terms)
		return terms
	}
	if k.shapes(e, 2) {
		edge.Classes = listed(2)
	} else if k.shapes(e, 1) {
		edge.Properties = listed(1)
	}
	return edge
}

// nameOf suggests a variable's name: the query's, or else its part in the edge.
func (k *sketcher) nameOf(e *cover.Edge, position int) string {
	if v := e.Args[position].Var; v != "" && !v.Hidden() {
		return string(v)
	}
	if position == 2 && k.shapes(e, 1) {
		return layouts.LocalName(k.base.placed.Summary.Dictionary.Term(e.Args[1].IDs[0]))
	}
	return [...]string{"subject", "predicate", "object"}[position]
}

func distinctName(stem string, taken []string) string {
	name := cmp.Or(stem, "term")
	for n := 2; slices.Contains(taken, name); n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// tableName is made of the first classes and properties.
func tableName(edges []design.Edge) string {
	const mostWords = 3
	var classes, properties []string
	for _, e := range edges {
		if len(e.Classes) > 0 {
			classes = append(classes, layouts.LocalName(e.Classes[0]))
		} else if len(e.Properties) > 0 {
			properties = append(properties, layouts.LocalName(e.Properties[0]))
		}
	}
	words := slices.Concat(classes[:min(len(classes), max(1, mostWords-len(properties)))], slices.Compact(properties))
	return placement.TableName(strings.Join(slices.Concat([]string{"joined"}, words[:min(len(words), mostWords)]), " "))
}

// furnished returns all that the query might use of the table. A trial then shows what it does.
func (k sketch) furnished() furnishing {
	f := furnishing{spelled: k.decoded, valued: k.decoded}
	resolved, solutions := k.solved()
	if solutions == nil {
		return f
	}
	given := slices.Clone(k.given)
	distinct := func(name string) int { return solutions.Distinct(slices.Index(resolved.Variables, name)) }
	slices.SortStableFunc(given, func(a, b string) int { return distinct(b) - distinct(a) })
	var keys []design.Key
	for _, name := range given {
		keys = append(keys, design.Key{Column: name})
	}
	add := func(keys ...[]design.Key) {
		if index := (design.Index{Keys: slices.Concat(keys...)}); len(index.Keys) > 0 {
			f.indexes = append(f.indexes, index)
		}
	}
	for _, name := range k.ranked {
		add(keys, []design.Key{{Column: name, Value: true, Descending: true}})
	}
	add(keys)
	for _, name := range k.filtered {
		add(keys, []design.Key{{Column: name, Value: true}})
	}
	for _, name := range k.linked {
		add([]design.Key{{Column: name}}, keys)
	}
	return f
}
