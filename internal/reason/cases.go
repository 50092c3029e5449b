package reason

import "slices"

// A condition is the classes, sorted, that a witness's owner must also have.
type condition []class

func (c condition) implies(weaker condition) bool {
	return !slices.ContainsFunc(weaker, func(needed class) bool { return !holds(c, needed) })
}

// maxConditions bounds the ways in which a witness may get one class, which a
// contrived ontology can make exponential.
const maxConditions = 64

// cases holds the classes of one witness, each with the weakest conditions
// under which the witness has it.
type cases struct {
	logic      *classLogic
	classes    []class
	conditions map[class][]condition
	pending    []class
	overflowed bool
}

func newCases(logic *classLogic) *cases {
	return &cases{logic: logic, conditions: map[class][]condition{}}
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
	if slices.ContainsFunc(list, when.implies) {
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
