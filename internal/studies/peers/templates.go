package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// randomTemplates returns different templates of two to five patterns that match in a graph:
// stars, chains and trees, each with a placeholder for one object.
func randomTemplates(g *graph.Graph, count int) (templates []string) {
	random := rand.New(rand.NewPCG(uint64(count), 0))
	const triesEach = 100
	for try := 0; try < triesEach*count && len(templates) < count; try++ {
		if text := randomTemplate(g, random); text != "" && !slices.Contains(templates, text) {
			templates = append(templates, text)
		}
	}
	return templates
}

func randomTemplate(g *graph.Graph, random *rand.Rand) string {
	terms := g.Dictionary()
	first := g.Triples()[random.IntN(g.Len())]
	if terms.Term(first.P) == graph.RDFType || terms.Term(first.O).Kind() != graph.KindIRI {
		return ""
	}
	nodes, patterns := []graph.ID{first.S}, []string{fmt.Sprintf("?v0 %s %%value%%", terms.Term(first.P))}
	asked := map[[2]graph.ID]bool{{first.S, first.P}: true}
	for range 1 + random.IntN(4) {
		from := random.IntN(len(nodes))
		triples := g.Match(nodes[from], 0, 0)
		if len(triples) == 0 {
			continue
		}
		t := triples[random.IntN(len(triples))]
		if asked[[2]graph.ID{t.S, t.P}] || terms.Term(t.O).Kind() == graph.KindBlank {
			continue
		}
		object := string(terms.Term(t.O))
		if asked[[2]graph.ID{t.S, t.P}] = true; terms.Term(t.P) != graph.RDFType {
			object, nodes = fmt.Sprint("?v", len(nodes)), append(nodes, t.O)
		}
		patterns = append(patterns, fmt.Sprintf("?v%d %s %s", from, terms.Term(t.P), object))
	}
	if slices.Sort(patterns); len(patterns) < 2 {
		return ""
	}
	return "SELECT * { " + strings.Join(patterns, " . ") + " }\n"
}

// withPlaceholders returns a query's text with a placeholder for each IRI that stands for
// an individual.
func withPlaceholders(entry sparql.Entry) string {
	text, count := entry.Text, 0
	algebra.Walk(entry.Query.Root, func(p algebra.Pattern) {
		bgp, ok := p.(*algebra.BGP)
		for i := 0; ok && i < len(bgp.Triples); i++ {
			t := bgp.Triples[i]
			for _, node := range []algebra.Node{t.S, t.O} {
				if term, isConst := node.(algebra.Const); isConst && t.P != (algebra.Const{Term: graph.RDFType}) {
					text, count = strings.ReplaceAll(text, string(term.Term), fmt.Sprintf("%%c%d%%", count)), count+1
				}
			}
		}
	})
	return text
}
