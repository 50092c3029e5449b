package reason

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A class is a class's number in a classLogic.
type class uint32

// A clause makes an instance of all the parts an instance of head.
type clause struct {
	parts []class
	head  class
}

// A classLogic holds the rules that lead from an individual's classes to more
// of its classes.
type classLogic struct {
	numbers map[graph.Term]class
	terms   []graph.Term
	clauses [][]clause // by each of their parts
	held    []bool     // all false between calls
}

func newClassLogic(links []graph.Link, intersections []rules.Intersection) *classLogic {
	l := &classLogic{numbers: map[graph.Term]class{}}
	for _, link := range links {
		l.add(clause{[]class{l.number(link.Sub)}, l.number(link.Super)})
	}
	for _, intersection := range intersections {
		parts := make([]class, len(intersection.Parts))
		for i, part := range intersection.Parts {
			parts[i] = l.number(part)
		}
		l.add(clause{parts, l.number(intersection.Class)})
	}
	return l
}

func (l *classLogic) number(t graph.Term) class {
	c, known := l.numbers[t]
	if !known {
		c = class(len(l.terms))
		l.numbers[t] = c
		l.terms, l.clauses, l.held = append(l.terms, t), append(l.clauses, nil), append(l.held, false)
	}
	return c
}

func (l *classLogic) add(c clause) {
	for _, part := range c.parts {
		l.clauses[part] = append(l.clauses[part], c)
	}
}

// closure returns, sorted, all that follows from some classes together with
// others that are a closure already.
func (l *classLogic) closure(closed []class, more ...class) []class {
	all := slices.Clone(closed)
	for _, c := range closed {
		l.held[c] = true
	}
	hold := func(c class) {
		if !l.held[c] {
			l.held[c] = true
			all = append(all, c)
		}
	}
	for _, c := range more {
		hold(c)
	}
	for i := len(closed); i < len(all); i++ {
		for _, rule := range l.clauses[all[i]] {
			if !slices.ContainsFunc(rule.parts, func(part class) bool { return !l.held[part] }) {
				hold(rule.head)
			}
		}
	}
	for _, c := range all {
		l.held[c] = false
	}
	slices.Sort(all)
	return all
}

// leadingTo returns the goals and the classes that can help to derive one.
func (l *classLogic) leadingTo(goals []class) map[class]bool {
	premises := map[class][]class{}
	for part, clauses := range l.clauses {
		for _, rule := range clauses {
			premises[rule.head] = append(premises[rule.head], class(part))
		}
	}
	return reachable(premises, goals)
}

func holds(sorted []class, c class) bool {
	_, found := slices.BinarySearch(sorted, c)
	return found
}
