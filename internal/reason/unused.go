package reason

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An UnusedAxiom counts the axioms of one kind that are not used, or not in
// full. Answers that depend on them are missing.
type UnusedAxiom struct {
	Construct string
	Count     int
	Example   string // a triple
}

// Why an axiom is unused, where its construct alone does not tell.
const (
	aboutBuiltIn      = " on the built-in vocabulary"
	malformed         = " that is malformed"
	asSuperclass      = " as a superclass"
	asSubclass        = " as a subclass"
	onIndividuals     = " on individuals"
	aboveOne          = " above 1"
	asMinimum         = " as a minimum"
	withoutClass      = " without owl:onClass"
	ofDatatype        = " of a datatype as a subclass"
	onUnnamedInverse  = " on an inverse that has no name"
	onUnnamedProperty = " on a property that has no name"
	insideExistential = " inside owl:someValuesFrom as a superclass"
	onEquivalence     = " as a superclass on a symmetric, transitive property"
	tooManyCases      = " with too many cases through inverse properties"
)

// A ledger counts each unused axiom once, under the first reason given.
type ledger struct {
	seen  map[axiom]bool
	kinds []UnusedAxiom
}

func (l *ledger) skip(a axiom, why string) {
	if l.seen[a] {
		return
	}
	if l.seen == nil {
		l.seen = map[axiom]bool{}
	}
	l.seen[a] = true
	l.count(a, why, 1)
}

func (l *ledger) count(example axiom, why string, count int) {
	construct := abbreviate(example.construct()) + why
	i := slices.IndexFunc(l.kinds, func(kind UnusedAxiom) bool { return kind.Construct == construct })
	if i < 0 {
		i, l.kinds = len(l.kinds), append(l.kinds, UnusedAxiom{Construct: construct, Example: example.String()})
	}
	l.kinds[i].Count += count
}

func (l *ledger) commonestFirst() []UnusedAxiom {
	slices.SortFunc(l.kinds, func(a, b UnusedAxiom) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Construct, b.Construct))
	})
	return l.kinds
}

// Warning returns one line that counts and names the unused axioms, or "" if
// there are none.
func (o Ontology) Warning() string {
	if len(o.Unused) == 0 {
		return ""
	}
	total := 0
	kinds := make([]string, len(o.Unused))
	for i, unused := range o.Unused {
		total += unused.Count
		kinds[i] = fmt.Sprintf("%s (%d)", unused.Construct, unused.Count)
	}
	noun := "axioms"
	if total == 1 {
		noun = "axiom"
	}
	warning := fmt.Sprintf("%s reasoning does not use %d %s: %s; for example %s",
		o.Level, total, noun, strings.Join(kinds, ", "), o.Unused[0].Example)
	if len(o.helpedByRL) > 0 {
		warning += "; -reasoning rl uses " + strings.Join(o.helpedByRL, ", ")
	}
	return warning
}
