package reason_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
)

// rlRules are OWL 2 RL's rules about individuals, on the triples of the ontology
// itself, for lists of two members. The last pattern of each is its conclusion.
const rlRules = `x owl:sameAs y, y owl:sameAs x
x owl:sameAs y, x p o, y p o
x owl:sameAs y, s x o, s y o
x owl:sameAs y, s p x, s p y
p rdfs:domain c, x p y, x rdf:type c
p rdfs:range c, x p y, y rdf:type c
p rdf:type owl:FunctionalProperty, x p y, x p z, y owl:sameAs z
p rdf:type owl:InverseFunctionalProperty, y p x, z p x, y owl:sameAs z
p rdf:type owl:SymmetricProperty, x p y, y p x
p rdf:type owl:TransitiveProperty, x p y, y p z, x p z
p rdfs:subPropertyOf q, x p y, x q y
p owl:inverseOf q, x p y, y q x
p owl:inverseOf q, x q y, y p x
p owl:propertyChainAxiom l, l rdf:first q, l rdf:rest m, m rdf:first r, m rdf:rest rdf:nil, x q y, y r z, x p z
p owl:propertyChainAxiom l, l rdf:first q, l rdf:rest m, m rdf:first r, m rdf:rest n, n rdf:first s, x q y, y r z, z s w, x p w
c owl:hasKey l, l rdf:first p, l rdf:rest m, m rdf:first q, x rdf:type c, y rdf:type c, x p v, y p v, x q w, y q w, x owl:sameAs y
c rdfs:subClassOf d, x rdf:type c, x rdf:type d
c owl:intersectionOf l, l rdf:first d, l rdf:rest m, m rdf:first e, x rdf:type d, x rdf:type e, x rdf:type c
c owl:intersectionOf l, l rdf:first d, x rdf:type c, x rdf:type d
c owl:intersectionOf l, l rdf:rest m, m rdf:first d, x rdf:type c, x rdf:type d
c owl:unionOf l, l rdf:first d, x rdf:type d, x rdf:type c
c owl:unionOf l, l rdf:rest m, m rdf:first d, x rdf:type d, x rdf:type c
c owl:oneOf l, l rdf:first x, x rdf:type c
c owl:oneOf l, l rdf:rest m, m rdf:first x, x rdf:type c
c owl:someValuesFrom d, c owl:onProperty p, x p y, y rdf:type d, x rdf:type c
c owl:allValuesFrom d, c owl:onProperty p, x rdf:type c, x p y, y rdf:type d
c owl:hasValue y, c owl:onProperty p, x rdf:type c, x p y
c owl:hasValue y, c owl:onProperty p, x p y, x rdf:type c
c owl:maxCardinality n, c owl:onProperty p, x rdf:type c, x p y, x p z, y owl:sameAs z
c owl:maxQualifiedCardinality n, c owl:onProperty p, c owl:onClass d, x rdf:type c, x p y, x p z, y rdf:type d, z rdf:type d, y owl:sameAs z`

var expandPrefix = strings.NewReplacer("rdf:", vocab.RDF, "rdfs:", vocab.RDFS, "owl:", vocab.OWL)

// closeUnderRL matches each rule against all facts until nothing is new. Like the
// reasoner, it makes no literal a subject or the same as anything, and finds
// nothing the same as itself but by way of another name.
func (all facts) closeUnderRL() {
	for size := -1; size < len(all); {
		size = len(all)
		by := map[graph.Term][]fact{"": slices.Collect(maps.Keys(all))}
		for f := range all {
			by[f.p] = append(by[f.p], f)
		}
		for rule := range strings.Lines(rlRules) {
			var patterns [][3]graph.Term
			for pattern := range strings.SplitSeq(rule, ",") {
				var terms [3]graph.Term
				for i, word := range strings.Fields(pattern) {
					if terms[i] = graph.Term(word); len(word) > 1 {
						terms[i] = graph.IRI(expandPrefix.Replace(word))
					}
				}
				patterns = append(patterns, terms)
			}
			all.match(by, patterns, [128]graph.Term{}, !strings.HasPrefix(rule, "x owl:sameAs"))
		}
	}
}

func (all facts) match(by map[graph.Term][]fact, patterns [][3]graph.Term, bound [128]graph.Term, needsTwoNames bool) {
	known := patterns[0]
	for i, t := range known {
		if len(t) == 1 {
			known[i] = bound[t[0]]
		}
	}
	if len(patterns) == 1 {
		trivial := known[1] == vocab.SameAs && (known[2].Kind() == graph.KindLiteral || needsTwoNames && known[0] == known[2])
		all.add(!trivial, known[0], known[1], known[2])
		return
	}
	for _, f := range by[known[1]] {
		if known[0] != "" && known[0] != f.s || known[2] != "" && known[2] != f.o {
			continue
		}
		more := bound
		for i, value := range [3]graph.Term{f.s, f.p, f.o} {
			if known[i] == "" {
				more[patterns[0][i][0]] = value
			}
		}
		all.match(by, patterns[1:], more, needsTwoNames)
	}
}

// An rlGrammar draws Turtle by the profile's grammar: each capital is replaced.
var rlGrammar = map[rune][]string{
	'X': {
		"Y rdfs:subClassOf Z .", "K rdfs:subClassOf Z .", "K rdfs:subClassOf Z .", "R rdfs:domain Z .", "R rdfs:range Z .",
		"R rdfs:subPropertyOf R .", "R owl:inverseOf R .", "R a owl:TransitiveProperty .", "R a owl:SymmetricProperty .",
		"V a owl:FunctionalProperty .", "V a owl:InverseFunctionalProperty .", "Y owl:hasKey ( V V ) .",
		"R owl:propertyChainAxiom ( R R ) .", "R owl:propertyChainAxiom ( R R R ) .", "J owl:sameAs J .", "K owl:sameAs K .", "R owl:sameAs R .",
	},
	'Y': {
		"K", "K", "[ owl:oneOf ( J J ) ]", "[ owl:onProperty R ; owl:someValuesFrom Y ]", "[ owl:onProperty R ; owl:hasValue J ]",
		"[ owl:intersectionOf ( K Y ) ]", "[ owl:unionOf ( K Y ) ]",
	},
	'Z': {
		"K", "[ owl:onProperty R ; owl:allValuesFrom Z ]", "[ owl:onProperty R ; owl:hasValue J ]", "[ owl:intersectionOf ( K Z ) ]",
		"[ owl:onProperty V ; owl:maxCardinality 1 ]", "[ owl:onProperty R ; owl:maxQualifiedCardinality 1 ; owl:onClass Y ]",
	},
	'W': {"J a K .", "J R J .", "J R J .", "J :v 1 .", "J :v 2 ."},
	'K': {":A", ":B", ":C"}, 'R': {":p", ":q", ":r"}, 'V': {"R", "R", ":v"}, 'J': {":a", ":b", ":c", ":d", ":e", "_:f"},
}

func drawRL(t *rapid.T, form string) string {
	words := strings.Fields(form)
	for i, word := range words {
		if choices := rlGrammar[rune(word[0])]; len(word) == 1 && choices != nil {
			words[i] = drawRL(t, rapid.SampledFrom(choices).Draw(t, word))
		}
	}
	return strings.Join(words, " ")
}

func entailRL(t require.TestingT, g *graph.Graph) reason.Closure {
	closure, err := reason.Entail(context.Background(), g, reason.Extract(g, reason.RL).Rules, 0)
	require.NoError(t, err)
	return closure
}

func TestRLEqualsTheNaiveFixpointOfItsRuleTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		turtle := drawRL(t, strings.Repeat("X ", rapid.IntRange(1, 6).Draw(t, "axioms"))+strings.Repeat("W ", 8))
		t.Log(turtle)
		g := parse(t, turtle)
		want, size := factsOf(g), g.Dictionary().Len()
		want.closeUnderRL()
		visible := func(f fact) bool { return f.p != graph.RDFType || f.o.Kind() != graph.KindBlank }
		require.Equal(t, want.lines(visible), factsOf(entailRL(t, g).Graph).lines(visible))
		require.Equal(t, size, g.Dictionary().Len(), "the dictionary changed")
	})
}

func TestRLBeyondTheRandomOntologies(t *testing.T) {
	for given, want := range map[string]string{
		`:k1 owl:sameAs :key1 . :key1 :opens :door .`:                                                           `:k1 :opens :door .`,
		`:inCountry owl:propertyChainAxiom (:inTown :townOf) . :shop :inTown :t . :t :townOf :land .`:           `:shop :inCountry :land .`,
		`:sibling owl:propertyChainAxiom (:parent [ owl:inverseOf :parent ]) . :a :parent :m . :b :parent :m .`: `:a :sibling :b .`,
		`:match rdfs:subPropertyOf owl:sameAs . :a :match :b ; :p 1 .`:                                          `:b :p 1 .`,
		`owl:Thing owl:hasKey (:id) . :a :id 1 ; :p 2 . :b :id 1 .`:                                             `:b :p 2 .`,
		`:a a [ owl:onProperty :p ; owl:cardinality 1 ] ; :p :b, :c .`:                                          `:b owl:sameAs :c .`,
		some("[ owl:inverseOf :p ]", ":A") + ` rdfs:subClassOf :B . :a a :A ; :p :b .`:                          `:b a :B .`,
		`:a a [ owl:onProperty :p ; owl:allValuesFrom :A ] . :A rdfs:subClassOf :B . :q rdfs:subPropertyOf :p .
			:C owl:equivalentClass [ owl:onProperty :q ; owl:allValuesFrom :B ] .`: `:a a :C .`,
	} {
		g := parse(t, given)
		owl, err := reason.Saturate(t.Context(), g, reason.Extract(g, reason.OWL).Rules)
		require.NoError(t, err)
		for f := range factsOf(parse(t, want)) {
			assert.True(t, factsOf(entailRL(t, g).Graph)[f], given)
			assert.False(t, factsOf(owl)[f], given)
		}
	}
}

func TestContradictionsHaveAnExample(t *testing.T) {
	for given, want := range map[string]string{
		`:A owl:disjointWith :B . :p rdfs:range :B . :a a :A . :b :p :a .`:                                                        "disjoint classes (1), for example :a is both :",
		`:A owl:disjointWith ` + some(":p", ":B") + ` . :a a :A ; :p :b . :b a :B .`:                                              "disjoint classes (1)",
		`[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :a a :A, :C . :b a :B, :C . :c a :A .`:                            "disjoint classes (2)",
		`:A rdfs:subClassOf [ owl:complementOf :B ] . :a a :A . :b a :B ; owl:sameAs :a .`:                                        "disjoint classes (1)",
		`:A rdfs:subClassOf owl:Nothing . :a a :A .`:                                                                              "owl:Nothing (1), for example :a",
		`:p a owl:FunctionalProperty . :a :p :b, :c . :b owl:differentFrom :c .`:                                                  "the same (1), for example :b and :c",
		`[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) . :a owl:sameAs :c .`:                                             "the same (1), for example :a and :c",
		`:p a owl:FunctionalProperty . :a :p 1, 2 . :b :p 10, 010, 10.0 . :c :p "a", "b" .`:                                       "one is allowed (2), for example :a has",
		`:a a [ owl:onProperty :p ; owl:maxCardinality 0 ] ; :p :b .`:                                                             "none is allowed (1), for example :a has :b for :p",
		`:p a owl:IrreflexiveProperty . :a :p :b ; owl:sameAs :b .`:                                                               "irreflexive property (1), for example :a :p :a",
		`:p a owl:AsymmetricProperty . :a :p :b . :b :p :a .`:                                                                     "asymmetric property",
		`:p owl:propertyDisjointWith :q . :a :p :b ; :q :b, :c .`:                                                                 "disjoint properties (1)",
		`[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 1 .`: "denied (1)",
	} {
		found := entailRL(t, parse(t, given)).Contradictions
		assert.Len(t, found, 1, given)
		assert.Contains(t, strings.NewReplacer("<"+namespace, ":", ">", "").Replace(found.Notice()), want)
	}
	consistent := `:A owl:disjointWith :B . :p a owl:AsymmetricProperty, owl:FunctionalProperty . :a a :A ; :p :b ; owl:differentFrom :b . :b a :B .`
	assert.Empty(t, entailRL(t, parse(t, consistent)).Contradictions.Notice())
}

func TestTheWarningPointsToRLWhereThatHelps(t *testing.T) {
	g := parse(t, `:p a owl:FunctionalProperty, owl:ReflexiveProperty . :A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ] .`)
	assert.Regexp(t, `; -reasoning rl uses owl:FunctionalProperty$`, reason.Extract(g, reason.OWL).Warning())
	assert.Regexp(t, `^rl .* 2 axioms: owl:ReflexiveProperty \(1\), owl:maxCardinality above 1 \(1\); for example [^;]*$`, reason.Extract(g, reason.RL).Warning())
}

func TestALargeCliqueIsRefusedBeforeItIsExpanded(t *testing.T) {
	var turtle strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&turtle, ":person%d :mail \"\" .\n", i)
	}
	g := parse(t, turtle.String()+":mail a owl:InverseFunctionalProperty . :a owl:sameAs :b .")
	_, err := reason.Entail(t.Context(), g, reason.Extract(g, reason.RL).Rules, 1e8)
	assert.ErrorContains(t, err, "at least 1e+10 triples, and memory holds about 1e+08: the largest clique has 100000 names for one individual, such as [<"+namespace+"person0> ")
}

// A round of the rules for each step would take hours.
func TestRLFollowsLongCascades(t *testing.T) {
	const length = 50_000
	var turtle strings.Builder
	for i := range length {
		fmt.Fprintf(&turtle, ":a%d :next :a%d . :b%[1]d :next :b%[2]d .\n", i, i+1)
	}
	g := parse(t, turtle.String()+":next a owl:FunctionalProperty . :a0 owl:sameAs :b0 . :s :reaches :a0 . :reaches owl:propertyChainAxiom (:reaches :next) .")
	closure, last := entailRL(t, g).Graph, strconv.Itoa(length)
	id := closure.Dictionary().Lookup
	assert.Len(t, closure.Match(id(ex("a"+last)), id(vocab.SameAs), id(ex("b"+last))), 1)
	assert.Len(t, closure.Match(id(ex("s")), id(ex("reaches")), 0), 2*(length+1))
}
