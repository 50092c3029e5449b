package reason

import (
	"maps"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
)

// A class below "p some F" promises each instance a witness: a value of p, in
// F, that the data need not name. This file works out, for each promise, what
// the witness tells about the instance, and states that as rules on the
// instance's classes alone. Those rules hold for witnesses too, so repeating
// until nothing is new covers promises nested to any depth.

// A probe is a test in class numbers: whatever has a value in filler, for the
// role under which the probe is filed, is an instance of head.
type probe struct{ filler, head class }

// A chain is a helper class for a test that a transitive role can meet: the
// things from which steps of that role lead to the test's filler.
type chain struct {
	helper class
	step   role
	test   restriction
}

// A finding is a clause that a promise entails.
type finding struct {
	clause
	// named says that the promise is of one value. The rules see that value
	// themselves, so only witnesses need the clause.
	named bool
}

type eliminator struct {
	*extractor
	logic   *classLogic
	domains map[role][]class
	probes  map[role][]probe
	heads   map[role]map[class][]class // the probes, by filler
	values  map[class]bool             // the classes that stand for one value
	valued  map[class]axiom            // the classes whose promise of a value reaches out
	chains  []chain
	derived []finding

	// splitCases lets a witness's classes depend on further classes of its owner.
	splitCases bool
	budget     int
	relevant   map[role]relevance // for this round
}

func (e *extractor) eliminateWitnesses() {
	if len(e.promises) == 0 {
		return
	}
	x := newEliminator(e)
	// What holds outright comes first: it is cheap, and makes many cases needless.
	x.keepAll()
	x.splitCases = true
	x.keepAll()
	x.addRules()
}

func (x *eliminator) keepAll() {
	for known := -1; known < len(x.derived); {
		known, x.relevant = len(x.derived), map[role]relevance{}
		for _, promise := range x.promises {
			x.keep(promise)
		}
	}
}

func newEliminator(e *extractor) *eliminator {
	x := &eliminator{
		extractor: e, logic: newClassLogic(e.set.Subclasses, e.set.Intersections),
		domains: map[role][]class{}, probes: map[role][]probe{}, heads: map[role]map[class][]class{},
		values: map[class]bool{}, valued: map[class]axiom{}, budget: caseBudget,
	}
	for _, typing := range e.set.Domains {
		r := role{typing.Property, false}
		x.domains[r] = append(x.domains[r], x.logic.number(typing.Class))
	}
	for _, typing := range e.set.Ranges {
		r := role{typing.Property, true}
		x.domains[r] = append(x.domains[r], x.logic.number(typing.Class))
	}
	for _, promise := range e.promises {
		if x.reachesOut(promise) {
			x.valued[x.logic.number(promise.class)] = promise.axiom
		}
	}
	steps := x.transitiveBelow()
	for _, test := range e.tests {
		x.addProbe(test.role, probe{x.filler(test), x.logic.number(test.class)})
		for _, step := range steps[test.role] {
			x.addChain(step, test)
		}
	}
	return x
}

// reachesOut reports whether a witness that is promised a value could, through
// it, give a triple to a named individual.
func (x *eliminator) reachesOut(promise restriction) bool {
	if promise.value.Kind() != graph.KindLiteral {
		return promise.value != ""
	}
	return slices.ContainsFunc(x.roles.above(promise.role, true), x.isTransitive)
}

func (x *eliminator) isTransitive(r role) bool { return slices.Contains(x.set.Transitive, r.property) }

// transitiveBelow returns the transitive roles that imply each role.
func (x *eliminator) transitiveBelow() map[role][]role {
	below := map[role][]role{}
	for _, property := range x.set.Transitive {
		for _, step := range []role{{property, false}, {property, true}} {
			for _, r := range x.roles.above(step, false) {
				below[r] = append(below[r], step)
			}
		}
	}
	return below
}

// helperClass starts a label with a hyphen, which no blank node of a graph can.
func (x *eliminator) helperClass(label string) class { return x.logic.number(graph.Blank("-" + label)) }

func (x *eliminator) filler(r restriction) class {
	if r.value == "" {
		return x.logic.number(r.filler)
	}
	c := x.helperClass(string(r.value))
	x.values[c] = true
	return c
}

func (x *eliminator) addProbe(r role, p probe) {
	x.probes[r] = append(x.probes[r], p)
	if x.heads[r] == nil {
		x.heads[r] = map[class][]class{}
	}
	x.heads[r][p.filler] = append(x.heads[r][p.filler], p.head)
}

func (x *eliminator) addChain(step role, test restriction) {
	helper := x.helperClass("chain" + strconv.Itoa(len(x.chains)))
	x.chains = append(x.chains, chain{helper, step, test})
	x.addProbe(step, probe{x.filler(test), helper})
	x.addProbe(step, probe{helper, helper})
	x.logic.add(clause{[]class{helper}, x.logic.number(test.class)})
}

// keep derives what one promise entails with the rules known so far.
func (x *eliminator) keep(promise restriction) {
	owner := x.logic.number(promise.class)
	toLiteral := promise.value.Kind() == graph.KindLiteral || x.source.isDatatype(promise.filler)
	roles := x.roles.above(promise.role, toLiteral)
	for _, r := range roles {
		for _, domain := range x.domains[r] {
			x.derive(promise, nil, domain)
		}
	}

	w := newCases(x.logic, &x.budget)
	if !isTop(promise.filler) {
		w.add(x.filler(promise), nil)
	}
	if !toLiteral {
		x.lookBack(w, owner, roles)
	}
	w.close()
	if !toLiteral && x.splitCases {
		w.split(x.relevanceFor(roles))
	}
	for _, c := range w.classes {
		for _, r := range roles {
			for _, head := range x.heads[r][c] {
				for _, condition := range w.conditions[c] {
					x.derive(promise, condition, head)
				}
			}
		}
	}
	x.countLosses(promise, w, roles)
}

// lookBack gives a witness the classes that it has by being its owner's value.
func (x *eliminator) lookBack(w *cases, owner class, roles []role) {
	certain := x.logic.closure(nil, owner)
	for _, r := range roles {
		for _, c := range x.domains[r.inverse()] {
			w.add(c, nil)
		}
		for _, filler := range certain {
			for _, head := range x.heads[r.inverse()][filler] {
				w.add(head, nil)
			}
		}
	}
}

// relevanceFor works back from the tests that a witness of some roles can meet,
// and from the values through which it can reach out.
func (x *eliminator) relevanceFor(roles []role) relevance {
	if known, ok := x.relevant[roles[0]]; ok {
		return known
	}
	fillers := slices.Sorted(maps.Keys(x.valued))
	var lookBacks []probe
	for _, r := range roles {
		for _, p := range x.probes[r] {
			fillers = append(fillers, p.filler)
		}
		lookBacks = append(lookBacks, x.probes[r.inverse()]...)
	}
	classes := x.logic.leadingTo(fillers)
	lookBacks = slices.DeleteFunc(lookBacks, func(p probe) bool { return !classes[p.head] || x.values[p.filler] })
	x.relevant[roles[0]] = relevance{classes, lookBacks}
	return x.relevant[roles[0]]
}

func (x *eliminator) derive(promise restriction, others condition, head class) {
	parts := append([]class{x.logic.number(promise.class)}, others...)
	all := x.logic.closure(nil, parts...)
	if len(others) > 0 {
		x.budget -= len(all)
	}
	if !holds(all, head) {
		x.logic.add(clause{parts, head})
		x.derived = append(x.derived, finding{clause{parts, head}, promise.value != ""})
	}
}

// countLosses names what a witness entails and no rule can state.
func (x *eliminator) countLosses(promise restriction, w *cases, roles []role) {
	if promise.value != "" {
		return // the witness has a name, and the rules see it
	}
	if w.overflowed {
		x.unused.skip(promise.axiom, tooManyCases)
	}
	for _, c := range w.classes {
		if a, ok := x.valued[c]; ok {
			x.unused.skip(a, insideExistential)
		}
	}
	for _, r := range roles {
		// A step to the witness and one back would link the owner to itself.
		if slices.Contains(roles, r.inverse()) && x.isTransitive(r) {
			x.unused.skip(promise.axiom, onEquivalence)
		}
	}
}

func (x *eliminator) addRules() {
	inHead, inParts := map[class]bool{}, map[class]bool{}
	for _, rule := range x.derived {
		if rule.named && !x.classifying {
			continue
		}
		parts := make([]graph.Term, len(rule.parts))
		for i, part := range rule.parts {
			parts[i], inParts[part] = x.logic.terms[part], true
		}
		inHead[rule.head] = true
		x.addIntersection(parts, x.logic.terms[rule.head])
	}
	for _, c := range x.chains {
		if inHead[c.helper] || inParts[c.helper] {
			x.addChainRules(c, inParts[c.helper])
		}
	}
}

// addChainRules lets a chain start among named individuals and end among
// witnesses. The named steps are closed by their own rule, so unless other
// rules ask for the helper class itself, one step does and nothing recurs.
func (x *eliminator) addChainRules(c chain, asked bool) {
	helper := x.logic.terms[c.helper]
	x.addIntersection([]graph.Term{helper}, c.test.class)
	onward := restriction{class: c.test.class, role: c.step, filler: helper, axiom: c.test.axiom}
	if asked {
		last := c.test
		last.class, last.role, onward.class = helper, c.step, helper
		x.addTest(last)
	}
	x.addTest(onward)
}
