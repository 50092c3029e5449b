package reason_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

const prefixes = "@prefix : <" + namespace + "> . @prefix rdf: <" + vocab.RDF + "> . @prefix rdfs: <" + vocab.RDFS +
	"> . @prefix owl: <" + vocab.OWL + "> . @prefix xsd: <" + vocab.XSD + "> .\n"

func parse(t require.TestingT, turtle string) *graph.Graph {
	terms := new(graph.Dictionary)
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(context.Background(), "case.ttl", strings.NewReader(prefixes+turtle))
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

func some(property, filler string) string {
	return "[ owl:onProperty " + property + " ; owl:someValuesFrom " + filler + " ]"
}

func value(property, v string) string {
	return "[ owl:onProperty " + property + " ; owl:hasValue " + v + " ]"
}

var entailments = map[string]struct {
	given, derived string
	level          reason.Level // OWL unless given
	unused         []string
}{
	"rdfs": {level: reason.RDFS,
		given:   `:p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :B . :A rdfs:subClassOf [ rdfs:subClassOf :C ] . :a :p :b, 1 .`,
		derived: `:a :q :b, 1 ; a :A, :C . :b a :B .`},
	"rdfs leaves owl alone": {level: reason.RDFS,
		given:  `:A owl:equivalentClass :B . :p a owl:SymmetricProperty . :a a :A ; :p :b .`,
		unused: []string{"owl:SymmetricProperty", "owl:equivalentClass"}},
	"taxonomy classifies, and gives no individual a defined class": {level: reason.Taxonomy,
		given: `:G rdfs:subClassOf :P, ` + some(":takes", ":H") + ` . :H rdfs:subClassOf :C . :S owl:intersectionOf ( :P ` + some(":takes", ":C") + ` ) .
			:g a :G . :p a :P ; :takes :c . :c a :C .`,
		derived: `:g a :P, :S .`, unused: []string{"owl:someValuesFrom on individuals", "owl:intersectionOf on individuals"}},
	"taxonomy classifies by a value": {level: reason.Taxonomy,
		given:   `:A rdfs:subClassOf ` + value(":p", ":v") + ` . ` + value(":p", ":v") + ` rdfs:subClassOf :B . :a a :A . :b :p :v .`,
		derived: `:a a :B .`, unused: []string{"owl:hasValue on individuals"}},
	"taxonomy orders properties, and no more": {level: reason.Taxonomy,
		given:   `:p owl:equivalentProperty :q . :q a owl:TransitiveProperty ; owl:inverseOf :r ; rdfs:domain :A . :a :p :b . :b :q :c .`,
		derived: `:a :q :b . :b :p :c .`,
		unused:  []string{"owl:TransitiveProperty on individuals", "owl:inverseOf on individuals", "rdfs:domain on individuals"}},
	"equivalence": {
		given:   `:A owl:equivalentClass :B . :p owl:equivalentProperty :q . :a a :B ; :q 1 . :b a :A ; :p 2 .`,
		derived: `:a a :A ; :p 1 . :b a :B ; :q 2 .`},
	"a literal is no subject": {
		given:   `:p a owl:SymmetricProperty ; rdfs:range :A . :q owl:inverseOf :r . :a :p 1 ; :q 2, :b .`,
		derived: `:b :r :a .`},
	"two inverses": {
		given:   `:p owl:inverseOf :q . :q owl:inverseOf :r . :a :p 1 .`,
		derived: `:a :r 1 .`},
	"anonymous inverse": {
		given:   `:p rdfs:subPropertyOf [ owl:inverseOf :q ] . [ owl:inverseOf :p ] rdfs:domain :A . :a :p :b .`,
		derived: `:b :q :a ; a :A .`},
	"restriction on an inverse": {
		given:   some("[ owl:inverseOf :p ]", ":A") + ` rdfs:subClassOf :B . :q owl:inverseOf :p . :a a :A ; :p :b .`,
		derived: `:b :q :a ; a :B .`},
	"restriction on an inverse without a name": {
		given:  some("[ owl:inverseOf :p ]", ":A") + ` rdfs:subClassOf :B . :a a :A ; :p :b .`,
		unused: []string{"owl:someValuesFrom on an inverse that has no name"}},
	"union": {
		given:   `:U owl:unionOf ( :A :B ) . [ owl:unionOf ( :B :C ) ] rdfs:subClassOf :D . :a a :B . :b a :U .`,
		derived: `:a a :U, :D .`, unused: []string{"owl:unionOf as a superclass"}},
	"value": {
		given:   `:A owl:equivalentClass ` + value(":p", ":v") + ` . :p rdfs:range :R . :a a :A . :b :p :v . :c :p :w .`,
		derived: `:a :p :v . :b a :A . :v a :R . :w a :R .`},
	"stated member of an anonymous class": {
		given:   `:a a ` + value(":p", "1") + `, ` + some(":q", ":A") + ` . :q rdfs:domain :B .`,
		derived: `:a :p 1 ; a :B .`},
	"top classes": {
		given: `:A rdfs:subClassOf owl:Thing, rdfs:Resource . ` + some(":p", "owl:Thing") + ` rdfs:subClassOf :B .
			:C owl:intersectionOf ( owl:Thing :A ) . :p rdfs:range owl:Thing . :a a :A ; :p :b .`,
		derived: `:a a :B, :C .`},
	"datatypes": {
		given: `:p rdfs:range xsd:string, rdfs:Literal, :km . :km a rdfs:Datatype . :a :p :b ; a :A . :q rdfs:domain :D .
			:A rdfs:subClassOf ` + some(":q", "xsd:int") + ` . ` + some(":p", "xsd:string") + ` rdfs:subClassOf :B .`,
		derived: `:a a :D .`, unused: []string{"owl:someValuesFrom of a datatype as a subclass"}},
	"witness with superproperty, range and superclass": {
		given: `:A rdfs:subClassOf ` + some(":p", ":F") + ` . :p rdfs:subPropertyOf :q ; rdfs:range :R . :F rdfs:subClassOf :G .
			` + some(":q", "[ owl:intersectionOf ( :G :R ) ]") + ` rdfs:subClassOf :B . :q owl:inverseOf :r . :r rdfs:range :C . :a a :A .`,
		derived: `:a a :B, :C .`},
	"nested witnesses in a circle": {
		given:   `:A rdfs:subClassOf ` + some(":p", ":A") + ` . ` + some(":p", some(":p", some(":p", ":A"))) + ` rdfs:subClassOf :B . :a a :A .`,
		derived: `:a a :B .`},
	"witness that looks back": {
		given: `:A rdfs:subClassOf ` + some(":p", "owl:Thing") + ` . :p owl:inverseOf :q .
			` + some(":p", some(":q", ":C")) + ` rdfs:subClassOf :B . :a a :A, :C . :b a :A .`,
		derived: `:a a :B .`},
	"transitive path that ends among witnesses": {
		given: `:p a owl:TransitiveProperty . :A rdfs:subClassOf ` + some(":p", some(":p", ":F")) + ` .
			` + some(":p", ":F") + ` rdfs:subClassOf :B . :a :p :b . :b :p :c . :c a :A .`,
		derived: `:a :p :c ; a :B . :b a :B . :c a :B .`},
	"transitive path from a witness to named individuals": {
		given: `:p a owl:TransitiveProperty ; owl:inverseOf :q . :A rdfs:subClassOf ` + some(":q", ":F") + ` .
			` + some(":q", "[ owl:intersectionOf ( :F "+some(":p", ":G")+" ) ]") + ` rdfs:subClassOf :B . :a a :A ; :p :b . :b a :G . :c a :A .`,
		derived: `:b :q :a ; a :B . :a a :B .`},
	"witness with a named value": {
		given:   `:A rdfs:subClassOf ` + some(":p", value(":q", ":v")) + ` . :q rdfs:domain :F . ` + some(":p", ":F") + ` rdfs:subClassOf :B . :a a :A .`,
		derived: `:a a :B .`, unused: []string{"owl:hasValue inside owl:someValuesFrom as a superclass"}},
	"witness that has a named value by looking back": {
		given: `:p owl:inverseOf :q . :A rdfs:subClassOf ` + some(":p", ":F") + ` .
			` + some(":q", ":A") + ` rdfs:subClassOf ` + value(":r", ":v") + ` . :r rdfs:range :R . :a a :A .`,
		unused: []string{"owl:hasValue inside owl:someValuesFrom as a superclass"}},
	"witness on an equivalence relation": {
		given:  `:p a owl:TransitiveProperty, owl:SymmetricProperty . :A rdfs:subClassOf ` + some(":p", ":F") + ` . :a a :A .`,
		unused: []string{"owl:someValuesFrom as a superclass on a symmetric, transitive property"}},
	"built-in vocabulary": {
		given: `:p rdfs:subPropertyOf rdf:type, rdfs:subClassOf, rdfs:label, owl:topObjectProperty . rdf:type rdfs:domain :A .
			owl:Thing rdfs:subClassOf :B . :C rdfs:subClassOf owl:TransitiveProperty . :a :p :b ; a :C .`,
		derived: `:a rdfs:label :b .`,
		unused: []string{"rdfs:subClassOf on the built-in vocabulary", "rdfs:subPropertyOf on the built-in vocabulary",
			"rdfs:domain on the built-in vocabulary"}},
	"malformed axioms": {
		given: `:A owl:intersectionOf _:l . _:l rdf:first :B ; rdf:rest _:l . :C owl:unionOf :nothing ; rdfs:subClassOf "D" .
			:E owl:someValuesFrom :B . :p rdfs:subPropertyOf [] . :a a :B, :C ; :p :b .`,
		unused: []string{"owl:intersectionOf that is malformed", "owl:someValuesFrom that is malformed", "owl:unionOf that is malformed",
			"rdfs:subClassOf that is malformed", "rdfs:subPropertyOf on a property that has no name"}},
}

func TestEntailments(t *testing.T) {
	for name, c := range entailments {
		t.Run(name, func(t *testing.T) {
			if c.level == reason.None {
				c.level = reason.OWL
			}
			g := parse(t, c.given)
			ontology, given := reason.Extract(g, c.level), factsOf(g)
			saturated, err := reason.Saturate(t.Context(), g, ontology.Rules)
			require.NoError(t, err)
			assert.Equal(t, factsOf(parse(t, c.derived)).lines(anyFact), factsOf(saturated).lines(func(f fact) bool { return !given[f] }))

			var unused []string
			for _, kind := range ontology.Unused {
				unused = append(unused, kind.Construct)
			}
			assert.Equal(t, c.unused, unused)
			assert.Equal(t, ontology.Rules, reason.Extract(axiomsAlone(g), c.level).Rules)
		})
	}
}

// axiomsAlone returns the triples on which rules depend, with other ids.
func axiomsAlone(g *graph.Graph) *graph.Graph {
	properties, classes, terms := reason.OWL.AxiomProperties(), reason.OWL.AxiomClasses(), g.Dictionary()
	var kept []fact
	for _, t := range slices.Backward(g.Triples()) {
		f := fact{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)}
		if slices.Contains(properties, f.p) || f.p == graph.RDFType && slices.Contains(classes, f.o) {
			kept = append(kept, f)
		}
	}
	return graphOf(kept)
}

func TestWarning(t *testing.T) {
	g := parse(t, `:a owl:sameAs :b, :c . :p a owl:FunctionalProperty ; rdfs:domain :A .`)
	ontology := reason.Extract(g, reason.OWL)
	assert.Equal(t, "owl reasoning does not use 3 axioms: owl:sameAs (2), owl:FunctionalProperty (1); "+
		"for example <http://example.org/a> owl:sameAs <http://example.org/b>"+
		"; -reasoning rl uses owl:FunctionalProperty, owl:sameAs", ontology.Warning())
	assert.Equal(t, map[string]int{"owl:sameAs": 2, "owl:FunctionalProperty": 1, "rdfs:domain": 1}, ontology.Constructs)

	none := reason.Extract(g, reason.None)
	assert.Empty(t, none.Warning())
	assert.Zero(t, none.Rules)
	assert.Equal(t, []graph.Term{ex("p")}, none.Functional)
}

func TestExponentialCasesAreCutShortAndNamed(t *testing.T) {
	// The witness needs 30 classes, and can get each from two of its owner's.
	var turtle, parts strings.Builder
	for i := range 30 {
		fmt.Fprintf(&parts, " :W%d", i)
		fmt.Fprintf(&turtle, "%s rdfs:subClassOf :W%d . %s rdfs:subClassOf :W%[2]d .\n",
			some(":q", fmt.Sprint(":X", i)), i, some(":q", fmt.Sprint(":Y", i)))
	}
	fmt.Fprintf(&turtle, ":p owl:inverseOf :q . :A rdfs:subClassOf %s . %s rdfs:subClassOf :B .",
		some(":p", ":F"), some(":p", "[ owl:intersectionOf ("+parts.String()+" ) ]"))
	assert.Contains(t, reason.Extract(parse(t, turtle.String()), reason.OWL).Warning(), "owl:someValuesFrom with too many cases")
}

func TestHierarchies(t *testing.T) {
	g := parse(t, `:A rdfs:subClassOf :B, :C, `+some(":p", ":F")+` . :B rdfs:subClassOf :C . :C owl:equivalentClass :D .
		:E owl:intersectionOf ( :B `+some(":q", ":F")+` ) . :p rdfs:subPropertyOf :q . :q owl:equivalentProperty :r .`)
	for level, want := range map[reason.Level]struct{ parents, ancestors, properties []graph.Term }{
		reason.None: {[]graph.Term{ex("B"), ex("C")}, []graph.Term{ex("B"), ex("C")}, []graph.Term{ex("q")}},
		reason.RDFS: {[]graph.Term{ex("B")}, []graph.Term{ex("B"), ex("C")}, []graph.Term{ex("q")}},
		reason.OWL:  {[]graph.Term{ex("E")}, []graph.Term{ex("B"), ex("C"), ex("D"), ex("E")}, []graph.Term{ex("q"), ex("r")}},
	} {
		ontology := reason.Extract(g, level)
		assert.Equal(t, want.parents, ontology.Classes.Parents(ex("A")), level)
		assert.Equal(t, want.ancestors, ontology.Classes.Ancestors(ex("A")), level)
		assert.Equal(t, want.properties, ontology.Properties.Ancestors(ex("p")), level)
	}
}

func TestLevelText(t *testing.T) {
	for _, name := range []string{"none", "rdfs", "owl"} {
		var level reason.Level
		require.NoError(t, level.UnmarshalText([]byte(name)))
		text, err := level.MarshalText()
		require.NoError(t, err)
		assert.Equal(t, name, string(text))
	}
	assert.ErrorContains(t, new(reason.Level).UnmarshalText([]byte("full")), `"full": the levels are none, taxonomy, rdfs, owl and rl`)
}

func TestPublicOntologies(t *testing.T) {
	const obo, dbo = "http://purl.obolibrary.org/obo/", "http://dbpedia.org/ontology/"
	for _, c := range []struct {
		file, unused   string
		given, derived fact
	}{
		{"dbpedia/ontology.owl.gz", "owl:disjointWith (27)",
			fact{ex("a"), graph.IRI(dbo + "birthPlace"), ex("b")}, fact{ex("b"), graph.RDFType, graph.IRI("http://schema.org/Place")}},
		{"wild/obo-ro.owl", "owl:propertyChainAxiom (160)", // part of, has part
			fact{ex("a"), graph.IRI(obo + "BFO_0000050"), ex("b")}, fact{ex("b"), graph.IRI(obo + "BFO_0000051"), ex("a")}},
	} {
		t.Run(c.file, func(t *testing.T) {
			axioms, err := rdfio.ReadGraph(t.Context(), suites.Path(t, c.file))
			require.NoError(t, err)
			terms := axioms.Dictionary()
			given := graph.Triple{S: terms.Intern(c.given.s), P: terms.Intern(c.given.p), O: terms.Intern(c.given.o)}
			g := graph.New(terms, axioms.Triples(), []graph.Triple{given})

			ontology := reason.Extract(g, reason.OWL)
			t.Log(ontology.Warning())
			assert.Contains(t, ontology.Warning(), c.unused)
			assert.Equal(t, ontology.Rules, reason.Extract(axiomsAlone(g), reason.OWL).Rules)
			saturated, err := reason.Saturate(t.Context(), g, ontology.Rules)
			require.NoError(t, err)
			assert.True(t, factsOf(saturated)[c.derived])
		})
	}
}
