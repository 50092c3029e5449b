package reason

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A Contradiction counts the cases of one kind in which a graph breaks its ontology.
type Contradiction struct {
	Kind    string
	Count   int
	Example string
}

// Contradictions have one entry for each kind that occurs.
type Contradictions []Contradiction

// Notice returns a text with an example of each kind, or "" if there is none.
func (list Contradictions) Notice() string {
	if len(list) == 0 {
		return ""
	}
	lines := []string{"the data contradicts the ontology; the answers are still what the rules give:"}
	for _, c := range list {
		lines = append(lines, fmt.Sprintf("%s (%d), for example %s", c.Kind, c.Count, c.Example))
	}
	return strings.Join(lines, "\n\t")
}

// An audit looks for contradictions in the last round.
type audit struct {
	*round
	found Contradictions
}

func (a *audit) report(kind, format string, terms ...graph.Term) {
	i := slices.IndexFunc(a.found, func(c Contradiction) bool { return c.Kind == kind })
	if i < 0 {
		spellings := make([]any, len(terms))
		for n, t := range terms {
			spellings[n] = abbreviate(t)
		}
		i, a.found = len(a.found), append(a.found, Contradiction{Kind: kind, Example: fmt.Sprintf(format, spellings...)})
	}
	a.found[i].Count++
}

// contradictions takes the rules as the round had them, and the given graph and
// groups of different individuals with their own names.
func (r *round) contradictions(set rules.RL, given *graph.Graph, different [][]graph.Term, same *cliques) Contradictions {
	a := &audit{round: r}
	a.checkClasses(set.DisjointClasses)
	a.checkDifferent(given, different, same)
	a.checkRoles(set)
	for _, bound := range set.Bounds {
		a.checkBound(bound)
	}
	return a.found
}

func (a *audit) checkClasses(groups [][]graph.Term) {
	groupsOf := map[class][]int{}
	for i, group := range groups {
		for _, member := range group {
			groupsOf[a.logic.numbers[member]] = append(groupsOf[a.logic.numbers[member]], i)
		}
	}
	// Individuals share a few sets of classes, so each set is looked at once.
	clashes := map[setID][]graph.Term{}
	for set, members := range a.sets.members {
		met := map[int]class{}
		for _, c := range members {
			if a.logic.terms[c] == owlNothing {
				clashes[setID(set)] = []graph.Term{owlNothing}
			}
			for _, group := range groupsOf[c] {
				if other, twice := met[group]; twice {
					clashes[setID(set)] = []graph.Term{a.logic.terms[other], a.logic.terms[c]}
				}
				met[group] = c
			}
		}
	}
	if len(clashes) == 0 {
		return
	}
	for id, n := range a.nodes {
		switch clash, individual := clashes[n.classes], a.terms.Term(graph.ID(id)); len(clash) {
		case 1:
			a.report("an instance of owl:Nothing", "%s", individual)
		case 2:
			a.report("an instance of disjoint classes", "%s is both %s and %s", individual, clash[0], clash[1])
		}
	}
}

func (a *audit) checkDifferent(given *graph.Graph, groups [][]graph.Term, same *cliques) {
	const kind, format = "different individuals that are the same", "%s and %s"
	if different := a.terms.Lookup(differentFrom); different != 0 {
		for _, t := range given.Triples() {
			if t.P == different && same.find(t.S) == same.find(t.O) {
				a.report(kind, format, a.terms.Term(t.S), a.terms.Term(t.O))
			}
		}
	}
	for _, group := range groups {
		first := map[graph.Term]graph.Term{}
		for _, member := range group {
			if other, twice := first[same.name(member)]; twice {
				a.report(kind, format, other, member)
			}
			first[same.name(member)] = member
		}
	}
}

func (a *audit) states(from graph.ID, role rules.Role, to graph.ID) bool {
	subject, object := implied{backwards: role.Backwards}.ends(from, to)
	property := a.terms.Lookup(role.Property)
	return subject != 0 && property != 0 && object != 0 && len(a.graph.Match(subject, property, object)) > 0
}

func (a *audit) checkRoles(set rules.RL) {
	term := a.terms.Term
	for _, property := range set.Irreflexive {
		for from, to := range a.pairs(rules.Role{Property: property}) {
			if from == to {
				a.report("an irreflexive property", "%s %s %[1]s", term(from), property)
			}
		}
	}
	for _, group := range set.DisjointRoles {
		for i, role := range group {
			for from, to := range a.pairs(role) {
				for _, other := range group[i+1:] {
					switch {
					case !a.states(from, other, to):
					case other.Property == role.Property && other.Backwards != role.Backwards:
						a.report("an asymmetric property", "%s holds both ways between %s and %s", role.Property, term(from), term(to))
					default:
						a.report("disjoint properties", "both %s and %s link %s and %s", role.Property, other.Property, term(from), term(to))
					}
				}
			}
		}
	}
	for _, r := range set.Denials {
		if a.states(a.terms.Lookup(r.Subject), r.Role, a.terms.Lookup(r.Value)) {
			a.report("a triple that is denied", "%s links %s and %s", r.Role.Property, r.Subject, r.Value)
		}
	}
}

func (a *audit) checkBound(bound rules.Bound) {
	first := map[graph.ID]graph.Term{}
	for owner, id := range a.bounded(bound) {
		switch value := a.terms.Term(id); {
		case bound.None:
			a.report("a value where none is allowed", "%s has %s for %s", a.terms.Term(owner), value, bound.Role.Property)
		case value.Kind() != graph.KindLiteral:
		case first[owner] == "":
			first[owner] = value
		case surelyDiffer(first[owner], value):
			a.report("two values where one is allowed", "%s has %s and %s for %s", a.terms.Term(owner), first[owner], value, bound.Role.Property)
		}
	}
}

// surelyDiffer knows strings and numbers. Other literals may spell one value in two ways.
func surelyDiffer(a, b graph.Term) bool {
	isText := func(t graph.Term) bool { return t.Datatype() == vocab.String || t.Datatype() == vocab.LangString }
	number := func(t graph.Term) *big.Rat {
		const longest = 100
		if !within(vocab.XSD, t.Datatype()) || len(t.Value()) > longest || strings.Trim(t.Value(), "+-.0123456789") != "" {
			return nil
		}
		n, _ := new(big.Rat).SetString(t.Value())
		return n
	}
	if isText(a) || isText(b) {
		return isText(a) && isText(b)
	}
	x, y := number(a), number(b)
	return x != nil && y != nil && x.Cmp(y) != 0
}
