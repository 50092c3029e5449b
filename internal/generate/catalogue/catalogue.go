// Package catalogue generates the benchmark of the OntoDB paper (Dehainsala,
// Pierra and Bellatreche, 2007): a catalogue of components under an ontology
// with the shape of IEC 61360, and its queries.
//
// A size such as 10P1K goes in; triples, Turtle and SPARQL come out. The package
// knows nothing of layouts or databases.
package catalogue

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

const namespace = "http://example.org/catalog/"

// A Generator makes one catalogue.
type Generator struct {
	Properties int // that have a value, on each instance
	Instances  int // of each leaf class
	Seed       int64
}

var sizePattern = regexp.MustCompile(`^(?i)(\d+)P(\d+)(K?)(?::(-?\d+))?$`)

// Parse reads a size: 10P1K is 10 properties and 1,000 instances, and 10P100 has
// 100 instances. A seed may follow after a colon.
func Parse(size string) (Generator, error) {
	fields := sizePattern.FindStringSubmatch(size)
	if fields == nil {
		return Generator{}, fmt.Errorf("catalog size %q: want properties, P, and instances, with an optional seed, as in 10P1K, 10P100 or 10P1K:7", size)
	}
	// A count that is out of range comes back as the largest, which check refuses.
	properties, _ := strconv.ParseInt(fields[1], 10, 32)
	instances, _ := strconv.ParseInt(fields[2], 10, 32)
	if fields[3] != "" {
		instances = min(1000*instances, math.MaxInt32)
	}
	g := Generator{Properties: int(properties), Instances: int(instances)}
	if fields[4] != "" {
		var err error
		if g.Seed, err = strconv.ParseInt(fields[4], 10, 64); err != nil {
			return Generator{}, fmt.Errorf("catalog size %q: the seed does not fit in 64 bits", size)
		}
	}
	if err := g.check(); err != nil {
		return Generator{}, fmt.Errorf("catalog size %q: %w", size, err)
	}
	return g, nil
}

func (g Generator) check() error {
	if g.Properties < 1 || g.Properties > propertyCount {
		return fmt.Errorf("the number of properties must be from 1 to %d", propertyCount)
	}
	// Nearly every triple brings a term, and ids have 32 bits.
	if most := math.MaxInt32 / leafCount / (g.Properties + 1); g.Instances < 1 || g.Instances > most {
		return fmt.Errorf("with %d properties, the number of instances must be from 1 to %d", g.Properties, most)
	}
	return nil
}

// Triples returns the instances' triples, in lists for [graph.New]. It adds
// their terms to the dictionary, in the same order on every run.
func (g Generator) Triples(ctx context.Context, terms *graph.Dictionary) ([][]graph.Triple, error) {
	if err := g.check(); err != nil {
		return nil, fmt.Errorf("catalog: %w", err)
	}
	schema := newSchema(g.Properties)
	lists := make([][]graph.Triple, len(schema.leaves))
	for i, leaf := range schema.leaves {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lists[i] = g.populate(terms, leaf, schema.sideOf(leaf))
	}
	return lists, nil
}

func (g Generator) populate(terms *graph.Dictionary, leaf *class, side joinSide) []graph.Triple {
	typeID, classID := terms.Intern(graph.RDFType), terms.Intern(graph.IRI(namespace+leaf.name()))
	properties := leaf.valued(g.Properties)
	predicates := make([]graph.ID, len(properties))
	for i, p := range properties {
		predicates[i] = terms.Intern(graph.IRI(namespace + p.name()))
	}
	random := rand.New(rand.NewPCG(uint64(g.Seed), uint64(leaf.number)))
	join := newJoinPlan(g.Instances)
	triples := memory.Make[graph.Triple](g.Instances * (len(properties) + 1))[:0]
	// Ranks scatter the instances that queries find among the others.
	for i, rank := range random.Perm(g.Instances) {
		subject := terms.Intern(graph.IRI(namespace + leaf.name() + "-" + strconv.Itoa(i)))
		triples = append(triples, graph.Triple{S: subject, P: typeID, O: classID})
		for j, p := range properties {
			key := uniqueKey(leaf, i*len(properties)+j)
			if rank < selected(g.Instances) && j < maxWidth {
				key = wantedKey(p)
			} else if group, joins := join.group(side, rank); joins && j == 0 {
				key = groupKey(group)
			}
			triples = append(triples, graph.Triple{S: subject, P: predicates[j], O: terms.Intern(g.value(key))})
		}
	}
	return triples
}
