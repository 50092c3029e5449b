package catalogue

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// The shape of IEC 61360, as the paper gives it.
const (
	leafCount     = 134
	propertyCount = 1026
	familySize    = 7 // the subclasses of the class that queries span
)

// tiers gives the classes at each depth: 190 in all, with leaves at a mean depth
// of 5.
var tiers = [...]struct {
	inner, leaves int
	// common is how many of a class's properties all instances below it value
	// first. They sum to maxWidth.
	common int
}{{1, 0, 4}, {3, 0, 3}, {10, 0, 3}, {30, 24, 0}, {12, 86, 0}, {0, 24, 0}}

const (
	branchTier = 2 // the lowest that lies above every leaf
	familyTier = 3
	// paperWidth is the most properties that the paper values.
	paperWidth = 50
)

type property int

func (p property) name() string { return fmt.Sprintf("p%04d", int(p)) }

// A class is the domain of its common and its special properties.
type class struct {
	number          int
	parent          *class
	common, special []property
}

func (c *class) name() string { return fmt.Sprintf("Class%03d", c.number) }

// valued returns the properties to which a leaf's instances give values: the
// common ones from the root down, then the special ones from the leaf up.
func (c *class) valued(count int) []property {
	var common, special []property
	for ; c != nil; c = c.parent {
		common, special = slices.Concat(c.common, common), append(special, c.special...)
	}
	return append(common, special...)[:count]
}

type schema struct {
	classes, leaves []*class
	byTier          [len(tiers)][]*class // inner classes first
	properties      int
	family          *class   // has familySize leaves below it, and nothing else
	members         []*class // of the family
}

// newSchema returns the ontology in which each leaf has at least width properties.
func newSchema(width int) *schema {
	s := new(schema)
	for depth := range tiers {
		s.addTier(depth)
	}
	for depth, tier := range tiers {
		for _, c := range s.byTier[depth] {
			c.common = s.newProperties(tier.common)
		}
	}
	for _, c := range s.byTier[branchTier] {
		c.special = s.newProperties(max(width, paperWidth) - maxWidth)
	}
	lower := slices.Concat(s.byTier[branchTier+1:]...)
	for i := 0; s.properties < propertyCount; i++ {
		c := lower[i%len(lower)]
		c.special = append(c.special, s.newProperties(1)...)
	}
	return s
}

// addTier deals the classes of one depth out among the inner classes above.
func (s *schema) addTier(depth int) {
	parents := []*class{nil}
	if depth > 0 {
		parents = s.byTier[depth-1][:tiers[depth-1].inner]
	}
	if depth == familyTier+1 {
		s.family, parents = parents[0], parents[1:]
	}
	dealt := 0
	for i := range tiers[depth].inner + tiers[depth].leaves {
		c := &class{number: len(s.classes) + 1}
		leaf := i >= tiers[depth].inner
		if leaf && s.family != nil && len(s.members) < familySize {
			c.parent, s.members = s.family, append(s.members, c)
		} else {
			c.parent = parents[dealt%len(parents)]
			dealt++
		}
		s.classes, s.byTier[depth] = append(s.classes, c), append(s.byTier[depth], c)
		if leaf {
			s.leaves = append(s.leaves, c)
		}
	}
}

func (s *schema) newProperties(count int) []property {
	properties := make([]property, count)
	for i := range properties {
		s.properties++
		properties[i] = property(s.properties)
	}
	return properties
}

func (s *schema) sideOf(leaf *class) joinSide {
	switch leaf {
	case s.members[0]:
		return leftSide
	case s.members[1]:
		return rightSide
	}
	return noSide
}

// Ontology returns the classes and properties, in Turtle.
func (g Generator) Ontology() string {
	var text strings.Builder
	fmt.Fprintf(&text, "@prefix : <%s> .\n@prefix owl: <%s> .\n@prefix rdfs: <%s> .\n@prefix xsd: <%s> .\n",
		namespace, vocab.OWL, vocab.RDFS, vocab.XSD)
	for _, c := range newSchema(g.Properties).classes {
		fmt.Fprintf(&text, "\n:%s a owl:Class", c.name())
		if c.parent != nil {
			fmt.Fprintf(&text, " ; rdfs:subClassOf :%s", c.parent.name())
		}
		text.WriteString(" .\n")
		for _, p := range slices.Concat(c.common, c.special) {
			fmt.Fprintf(&text, ":%s a owl:DatatypeProperty ; rdfs:domain :%s ; rdfs:range xsd:string .\n", p.name(), c.name())
		}
	}
	return text.String()
}
