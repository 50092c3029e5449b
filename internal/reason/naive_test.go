package reason_test

import (
	"flag"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

func TestMain(m *testing.M) {
	// The command line is parsed later, so it can still ask for other cases.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

type fact struct{ s, p, o graph.Term }

type facts map[fact]bool

func factsOf(g *graph.Graph) facts {
	all, terms := facts{}, g.Dictionary()
	for _, t := range g.Triples() {
		all[fact{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)}] = true
	}
	return all
}

func graphOf(list []fact) *graph.Graph {
	terms := new(graph.Dictionary)
	var triples []graph.Triple
	for _, f := range list {
		triples = append(triples, graph.Triple{S: terms.Intern(f.s), P: terms.Intern(f.p), O: terms.Intern(f.o)})
	}
	return graph.New(terms, triples)
}

// lines spells the facts that keep accepts, sorted.
func (all facts) lines(keep func(fact) bool) []string {
	lines := []string{}
	for f := range all {
		if keep(f) {
			lines = append(lines, string(f.s+" "+f.p+" "+f.o))
		}
	}
	slices.Sort(lines)
	return lines
}

func anyFact(fact) bool { return true }

// close applies every rule to every fact until nothing is new. It is the
// definition against which Saturate is held.
func (all facts) close(set rules.Set) {
	for size := -1; size < len(all); {
		size = len(all)
		list := slices.Collect(maps.Keys(all))
		for _, f := range list {
			if f.p == graph.RDFType {
				all.applyToMembership(set, f)
			} else {
				all.applyToLink(set, f, list)
			}
		}
	}
}

func (all facts) add(applies bool, s, p, o graph.Term) {
	if applies && s.Kind() != graph.KindLiteral {
		all[fact{s, p, o}] = true
	}
}

func (all facts) isA(s, class graph.Term) bool { return all[fact{s, graph.RDFType, class}] }

func (all facts) applyToMembership(set rules.Set, f fact) {
	for _, r := range set.Subclasses {
		all.add(f.o == r.Sub, f.s, graph.RDFType, r.Super)
	}
	for _, r := range set.Intersections {
		lacks := slices.ContainsFunc(r.Parts, func(part graph.Term) bool { return !all.isA(f.s, part) })
		all.add(!lacks, f.s, graph.RDFType, r.Class)
	}
	for _, r := range set.ValueFacts {
		all.add(f.o == r.Class, f.s, r.Property, r.Value)
	}
}

func (all facts) applyToLink(set rules.Set, f fact, others []fact) {
	for _, r := range set.Subproperties {
		all.add(f.p == r.Sub, f.s, r.Super, f.o)
	}
	for _, r := range set.Inverses {
		all.add(f.p == r.Sub, f.o, r.Super, f.s)
	}
	if slices.Contains(set.Transitive, f.p) {
		for _, next := range others {
			all.add(next.s == f.o && next.p == f.p, f.s, f.p, next.o)
		}
	}
	for _, r := range set.Domains {
		all.add(f.p == r.Property, f.s, graph.RDFType, r.Class)
	}
	for _, r := range set.Ranges {
		all.add(f.p == r.Property, f.o, graph.RDFType, r.Class)
	}
	for _, r := range set.Existentials {
		all.add(f.p == r.Property && all.isA(f.o, r.Filler), f.s, graph.RDFType, r.Class)
	}
	for _, r := range set.ValueTests {
		all.add(f.p == r.Property && f.o == r.Value, f.s, graph.RDFType, r.Class)
	}
}
