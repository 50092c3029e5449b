package workload

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A part is what a term is to a query or an ontology.
type part string

const (
	classPart    part = "class"
	propertyPart part = "property"
)

type mention struct {
	part part
	term graph.Term
}

// UnknownTerms returns a warning for each class or property of a query that is
// in no triple of g, which should hold the ontology too. Such a query is fast
// because it finds nothing. The warning names the nearest term that g has.
func UnknownTerms(g *graph.Graph, q *algebra.Query) []string {
	var warnings []string
	var known map[part][]graph.Term
	for _, m := range mentions(q) {
		if occurs(g, m.term) {
			continue
		}
		if known == nil {
			known = vocabulary(g)
		}
		warnings = append(warnings, fmt.Sprintf("the %s %s is nowhere in the data or the ontology%s", m.part, m.term, hint(m.term, known[m.part])))
	}
	return warnings
}

// mentions returns a query's classes and properties, each once.
func mentions(q *algebra.Query) []mention {
	var all []mention
	note := func(p part, node algebra.Node) {
		if c, ok := node.(algebra.Const); ok && c.Term.Kind() == graph.KindIRI && !slices.Contains(all, mention{p, c.Term}) {
			all = append(all, mention{p, c.Term})
		}
	}
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		bgp, ok := p.(*algebra.BGP)
		if !ok {
			return
		}
		for _, t := range bgp.Triples {
			if t.P == (algebra.Const{Term: graph.RDFType}) {
				note(classPart, t.O)
			} else {
				note(propertyPart, t.P)
			}
		}
		for _, path := range bgp.Paths {
			properties := propertiesOf(path.Path)
			for _, property := range properties {
				note(propertyPart, algebra.Const{Term: property})
			}
			if slices.Equal(properties, []graph.Term{vocab.SubClassOf}) {
				note(classPart, path.O)
			}
		}
	})
	return all
}

func propertiesOf(path algebra.Path) []graph.Term {
	switch path := path.(type) {
	case *algebra.Link:
		return []graph.Term{path.Property}
	case *algebra.Inverse:
		return propertiesOf(path.Path)
	case *algebra.Repeat:
		return propertiesOf(path.Path)
	case *algebra.Sequence:
		return append(propertiesOf(path.First), propertiesOf(path.Second)...)
	case *algebra.Alternative:
		return append(propertiesOf(path.Left), propertiesOf(path.Right)...)
	}
	return nil
}

func occurs(g *graph.Graph, term graph.Term) bool {
	id := g.Dictionary().Lookup(term)
	return id != 0 && (len(g.Match(id, 0, 0)) > 0 ||
		slices.ContainsFunc(g.Triples(), func(t graph.Triple) bool { return t.P == id || t.O == id }))
}

// vocabulary returns the classes and properties that a graph uses or declares.
func vocabulary(g *graph.Graph) map[part][]graph.Term {
	terms := g.Dictionary()
	known := map[part][]graph.Term{}
	classes, properties := memory.Make[bool](terms.Len()+1), memory.Make[bool](terms.Len()+1)
	typeID, subclass, subproperty := terms.Lookup(graph.RDFType), terms.Lookup(vocab.SubClassOf), terms.Lookup(vocab.SubPropertyOf)
	for _, t := range g.Triples() {
		properties[t.P] = true
		switch t.P {
		case subclass:
			classes[t.S], classes[t.O] = true, true
		case subproperty:
			properties[t.S], properties[t.O] = true, true
		case typeID:
			classes[t.O] = true
			if class := terms.Term(t.O); reason.IsBuiltIn(class) {
				classes[t.S] = classes[t.S] || strings.HasSuffix(string(class), "Class>")
				properties[t.S] = properties[t.S] || strings.HasSuffix(string(class), "Property>")
			}
		}
	}
	for p, marked := range map[part][]bool{classPart: classes, propertyPart: properties} {
		for id, is := range marked {
			if is && terms.Term(graph.ID(id)).Kind() == graph.KindIRI {
				known[p] = append(known[p], terms.Term(graph.ID(id)))
			}
		}
	}
	return known
}

// hint names the term whose local name is nearest, and among equals the one
// whose namespace is.
func hint(unknown graph.Term, known []graph.Term) string {
	if len(known) == 0 {
		return ""
	}
	type match struct {
		term             graph.Term
		local, namespace int
	}
	namespace, local := split(unknown)
	matches := make([]match, len(known))
	namespaceDistances := map[string]int{}
	for i, term := range known {
		otherNamespace, otherLocal := split(term)
		if _, measured := namespaceDistances[otherNamespace]; !measured {
			namespaceDistances[otherNamespace] = editDistance(namespace, otherNamespace)
		}
		matches[i] = match{term, editDistance(local, otherLocal), namespaceDistances[otherNamespace]}
	}
	best := slices.MinFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.local, b.local), cmp.Compare(a.namespace, b.namespace), cmp.Compare(a.term, b.term))
	})
	if _, bestLocal := split(best.term); bestLocal == local && local != "" {
		return fmt.Sprintf("; %s is, so the namespaces differ", best.term)
	}
	return fmt.Sprintf("; the nearest is %s", best.term)
}

func split(t graph.Term) (namespace, local string) {
	iri := t.Value()
	cut := strings.LastIndexAny(iri, "/#:") + 1
	return iri[:cut], iri[cut:]
}

// editDistance is Levenshtein's, over enough of two names to tell them apart.
func editDistance(first, second string) int {
	const enough = 200
	a, b := []rune(first), []rune(second)
	a, b = a[:min(len(a), enough)], b[:min(len(b), enough)]
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0]++
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
