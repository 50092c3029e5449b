// Package reason reads an ontology's axioms and applies them.
//
// [Extract] reduces the axioms in a graph to rules about individuals, and says
// which axioms it could not use. [Saturate] adds to a graph what those rules
// entail. Whatever needs knowledge of OWL happens in Extract, so that anything
// else that applies the same rules finds the same triples. The package knows
// nothing of any one ontology, or of queries and databases.
package reason

import (
	"fmt"
	"slices"
)

// A Level says which axioms count.
type Level uint8

// The levels. Each includes those before it, except that RDFS does not classify.
const (
	None Level = iota
	Taxonomy
	RDFS
	OWL
	RL

	// beyond is the level of the constructs that no level uses.
	beyond
)

var levelNames = []string{None: "none", Taxonomy: "taxonomy", RDFS: "rdfs", OWL: "owl", RL: "rl"}

func (l Level) String() string {
	if l >= beyond {
		return fmt.Sprintf("Level(%d)", uint8(l))
	}
	return levelNames[l]
}

// MarshalText returns none, taxonomy, rdfs, owl or rl.
func (l Level) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads none, taxonomy, rdfs, owl or rl.
func (l *Level) UnmarshalText(text []byte) error {
	i := slices.Index(levelNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown reasoning level %q: the levels are none, taxonomy, rdfs, owl and rl", text)
	}
	*l = Level(i)
	return nil
}
