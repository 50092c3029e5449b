package randomcase

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// Graph returns about 200 distinct triples, dense enough that most queries have
// answers. Subjects have no class, one or several. A property may be missing,
// rare or on every subject; it may have one value or many, of one type or mixed.
func Graph(r *rand.Rand) []Triple {
	subjects := slices.DeleteFunc(slices.Concat(individuals, blanks), func(graph.Term) bool { return chance(r, 8) })
	var triples []Triple
	add := func(t Triple) {
		if !slices.Contains(triples, t) {
			triples = append(triples, t)
		}
	}
	for _, s := range subjects {
		for range oneOf(r, 0, 1, 1, 2, 2, 3) {
			add(Triple{s, graph.RDFType, oneOf(r, classes...)})
		}
	}
	for _, p := range slices.Concat(links, attributes) {
		density, oddness := oneOf(r, 40, 70, 80, 90, 90, 100), oneOf(r, 0, 20, 20, 50)
		if chance(r, 2) {
			density = 0
		}
		// Now and then a property breaks its habit, as in real data.
		most, strays := p.most+oneOf(r, 0, 0, 0, 0, 0, 1), oneOf(r, 0, 0, 0, 0, 15)
		for _, s := range subjects {
			for n := 1 + r.IntN(most); n > 0 && chance(r, density); n-- {
				o := draw(r, p.pools, oddness)
				if chance(r, strays) {
					o = Term(r)
				}
				add(Triple{s, p.term, o})
			}
		}
	}
	r.Shuffle(len(triples), func(i, j int) { triples[i], triples[j] = triples[j], triples[i] })
	return triples
}

// Ontology returns a few axioms about the classes and properties of [Graph]:
// hierarchies, cycles included; domains and ranges; equivalent, inverse, symmetric
// and transitive properties; and intersections, unions and restrictions, nested.
// Its blank nodes are not those of any graph.
func Ontology(r *rand.Rand) []Triple {
	o := &ontology{r: r}
	for range 1 + r.IntN(10) {
		o.axiom()
	}
	return o.triples
}

type ontology struct {
	r       *rand.Rand
	triples []Triple
	blanks  int
}

func owl(name string) graph.Term  { return graph.IRI(vocab.OWL + name) }
func rdfs(name string) graph.Term { return graph.IRI(vocab.RDFS + name) }

func (o *ontology) add(s, p, object graph.Term) { o.triples = append(o.triples, Triple{s, p, object}) }

func (o *ontology) class() graph.Term { return oneOf(o.r, classes...) }
func (o *ontology) link() graph.Term  { return oneOf(o.r, links...).term }

func (o *ontology) property() property {
	if chance(o.r, 25) {
		return oneOf(o.r, attributes...)
	}
	return oneOf(o.r, links...)
}

func (o *ontology) blank() graph.Term {
	o.blanks++
	return graph.Blank("axiom" + strconv.Itoa(o.blanks))
}

func (o *ontology) axiom() {
	subclass := func() { o.add(o.class(), vocab.SubClassOf, o.class()) }
	oneOf(o.r,
		subclass, subclass, subclass,
		func() { o.add(o.class(), owl("equivalentClass"), o.class()) },
		func() { o.add(o.property().term, vocab.SubPropertyOf, o.property().term) },
		func() { o.add(o.link(), vocab.SubPropertyOf, o.link()) },
		func() { o.add(o.link(), owl("equivalentProperty"), o.link()) },
		func() { o.add(o.property().term, rdfs("domain"), o.class()) },
		func() { o.add(o.property().term, rdfs("range"), o.class()) },
		func() { o.add(o.property().term, owl("inverseOf"), o.link()) },
		func() { o.add(o.link(), graph.RDFType, owl("SymmetricProperty")) },
		func() { o.add(o.link(), graph.RDFType, owl("TransitiveProperty")) },
		func() { o.add(o.class(), owl("equivalentClass"), o.expression(1, false)) },
		func() { o.add(o.class(), vocab.SubClassOf, o.expression(1, false)) },
		func() { o.add(o.expression(1, true), vocab.SubClassOf, o.class()) },
		func() { o.add(o.class(), owl("intersectionOf"), o.list(1, false)) },
	)()
}

// expression returns an anonymous class. A union is made only for a subclass.
func (o *ontology) expression(depth int, unions bool) graph.Term {
	node := o.blank()
	switch n := o.r.IntN(4); {
	case n == 0 && unions:
		o.add(node, owl("unionOf"), o.list(depth, unions))
	case n == 1:
		o.add(node, owl("intersectionOf"), o.list(depth, unions))
	case n == 2:
		p := o.property()
		o.add(node, graph.RDFType, owl("Restriction"))
		o.add(node, owl("onProperty"), p.term)
		o.add(node, owl("hasValue"), draw(o.r, p.pools, 0))
	default:
		o.add(node, graph.RDFType, owl("Restriction"))
		o.add(node, owl("onProperty"), o.link())
		o.add(node, owl("someValuesFrom"), oneOf(o.r, o.member(depth, unions), o.class(), o.class(), owl("Thing")))
	}
	return node
}

func (o *ontology) member(depth int, unions bool) graph.Term {
	if depth > 0 && chance(o.r, 40) {
		return o.expression(depth-1, unions)
	}
	return o.class()
}

func (o *ontology) list(depth int, unions bool) graph.Term {
	rest := vocab.Nil
	for range oneOf(o.r, 2, 2, 2, 3) {
		cell := o.blank()
		o.add(cell, vocab.First, o.member(depth, unions))
		o.add(cell, vocab.Rest, rest)
		rest = cell
	}
	return rest
}
