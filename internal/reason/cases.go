package reason

import "slices"

// A condition is the classes, sorted, that a witness's owner must also have.
type condition []class

func (c condition) implies(weaker condition) bool {
	return !slices.ContainsFunc(weaker, func(needed class) bool { return !holds(c, needed) })
}

// The cases can be exponentially many. maxConditions bounds the ways in which a
// witness may get one class, and caseBudget the steps spent on a whole ontology.
// Both count work and not time, so the rules are the same on every machine.
const (
	maxConditions = 64
	caseBudget    = 10_000_000
)

// A relevance says what is worth splitting into cases: the classes of a witness
// that can tell something about its owner, and the probes that give it one.
type relevance struct {
	classes   map[class]bool
	lookBacks []probe
}

// cases holds the classes of one witness, each with the weakest conditions
// under which the witness has it.
type cases struct {
	logic      *classLogic
	classes    []class
	conditions map[class][]condition
	pending    []class
	only       map[class]bool // if not nil, the classes to follow
	budget     *int
	overflowed bool
}

func newCases(logic *classLogic, budget *int) *cases {
	return &cases{logic: logic, budget: budget, conditions: map[class][]condition{}}
}

// split adds the classes that depend on further classes of the owner.
func (w *cases) split(relevant relevance) {
	w.only = relevant.classes
	for _, p := range relevant.lookBacks {
		if !w.spend(1) {
			return
		}
		w.add(p.head, condition{p.filler})
	}
	w.close()
}

// spend reports whether the budget, which only cases use up, allows more work.
func (w *cases) spend(steps int) bool {
	if w.only == nil {
		return true
	}
	*w.budget -= steps
	w.overflowed = w.overflowed || *w.budget < 0
	return *w.budget >= 0
}

func (w *cases) add(c class, when condition) {
	known := w.conditions[c]
	updated, changed := w.include(known, when)
	if !changed {
		return
	}
	if known == nil {
		w.classes = append(w.classes, c)
	}
	w.conditions[c] = updated
	w.pending = append(w.pending, c)
}

// include adds a condition to a list in which none implies another.
func (w *cases) include(list []condition, when condition) (updated []condition, changed bool) {
	if !w.spend(1+len(list)) || slices.ContainsFunc(list, when.implies) {
		return list, false
	}
	updated = slices.DeleteFunc(slices.Clone(list), func(old condition) bool { return old.implies(when) })
	if len(updated) == maxConditions {
		w.overflowed = true
		return list, false
	}
	return append(updated, when), true
}

// close adds the classes that follow from those added so far.
func (w *cases) close() {
	for ; len(w.pending) > 0; w.pending = w.pending[1:] {
		for _, rule := range w.logic.clauses[w.pending[0]] {
			if w.only != nil && !w.only[rule.head] || !w.spend(1) {
				continue
			}
			for _, when := range w.together(rule.parts) {
				w.add(rule.head, when)
			}
		}
	}
}

// together returns the conditions under which the witness has all the parts.
func (w *cases) together(parts []class) []condition {
	if slices.ContainsFunc(parts, func(part class) bool { return w.conditions[part] == nil }) {
		return nil
	}
	all := w.conditions[parts[0]]
	for _, part := range parts[1:] {
		var product []condition
		for _, first := range all {
			for _, second := range w.conditions[part] {
				both := slices.Concat(first, second)
				slices.Sort(both)
				product, _ = w.include(product, slices.Compact(both))
			}
		}
		all = product
	}
	return all
}
