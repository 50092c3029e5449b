package workload

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

const (
	maxArms  = 4 // of a star, besides its class
	maxSteps = 3 // of a chain
)

// A link is a triple pattern without its subject. An object of 0 is a variable.
type link struct{ property, object graph.ID }

func (d *drawer) isLink(t graph.Triple) bool { return t.P != d.Type && d.quotable(t.P) }

// links returns one triple for each property of a subject, in random order.
func (d *drawer) links(subject graph.ID) []graph.Triple {
	triples := slices.Clone(d.Graph.Match(subject, 0, 0))
	shuffle(d.random, triples)
	seen := map[graph.ID]bool{}
	return slices.DeleteFunc(triples, func(t graph.Triple) bool {
		again := seen[t.P]
		seen[t.P] = true
		return again || !d.isLink(t)
	})
}

// stars models each star on a subject. One with too many rows is offered again
// with one of that subject's values in place of a variable.
func (d *drawer) stars(yield func(candidate) bool) {
	hasSibling := func(t graph.Triple) bool {
		return d.isLink(t) && slices.ContainsFunc(d.SetOf(t.S).Slots, func(slot *catalog.Slot) bool {
			return slot.Property != t.P && slot.Property != d.Type && d.quotable(slot.Property)
		})
	}
	for model := range d.triples(hasSibling) {
		triples := d.links(model.S)
		triples = triples[:min(len(triples), 2+d.random.IntN(maxArms-1))]
		slices.SortFunc(triples, func(a, b graph.Triple) int { return cmp.Compare(a.P, b.P) })
		arms := d.classArm(model.S)
		for _, t := range triples {
			arms = append(arms, link{property: t.P})
		}
		c := d.star(arms)
		if fixed := d.random.IntN(len(triples)); c.rows > MaxRows && d.quotable(triples[fixed].O) {
			arms[len(arms)-len(triples)+fixed].object = triples[fixed].O
			c = d.star(arms)
		}
		if !yield(c) {
			return
		}
	}
}

// classArm returns a link to one of a subject's classes, if it has any.
func (d *drawer) classArm(subject graph.ID) []link {
	var arms []link
	for _, slot := range d.SetOf(subject).Slots {
		if slot.Class != 0 && d.quotable(slot.Class) {
			arms = append(arms, link{d.Type, slot.Class})
		}
	}
	shuffle(d.random, arms)
	return arms[:min(len(arms), 1)]
}

func (d *drawer) star(arms []link) candidate {
	columns := []string{"?s"}
	var patterns []string
	for _, arm := range arms {
		property, object := d.spell(arm.property), d.spell(arm.object)
		if arm.property == d.Type {
			property = "a"
		}
		if arm.object == 0 {
			object = fmt.Sprint("?v", len(columns))
			columns = append(columns, object)
		}
		patterns = append(patterns, "?s "+property+" "+object)
	}
	return candidate{selectText(strings.Join(columns, " "), patterns...), d.starRows(arms)}
}

func (d *drawer) starRows(arms []link) (rows int) {
	for triples := range d.Subjects() {
		product := 1
		for i := 0; i < len(arms) && product > 0; i++ {
			product = min(product*len(d.Graph.Match(triples[0].S, arms[i].property, arms[i].object)), MaxRows+1)
		}
		if rows += product; rows > MaxRows {
			break
		}
	}
	return rows
}

// chains models each chain on a walk. One with too many rows is offered again
// with the walk's end in place of its last variable.
func (d *drawer) chains(yield func(candidate) bool) {
	for first := range d.triples(d.leadsOn) {
		walk := d.walk(first)
		steps := make([]link, len(walk))
		for i, t := range walk {
			steps[i].property = t.P
		}
		c := d.chain(steps)
		if end := walk[len(walk)-1].O; c.rows > MaxRows && d.quotable(end) {
			steps[len(steps)-1].object = end
			c = d.chain(steps)
		}
		if !yield(c) {
			return
		}
	}
}

func (d *drawer) leadsOn(t graph.Triple) bool {
	return d.isLink(t) && slices.ContainsFunc(d.Graph.Match(t.O, 0, 0), d.isLink)
}

// walk goes on from a triple that leads on, for as long as it can up to a random
// length.
func (d *drawer) walk(first graph.Triple) []graph.Triple {
	walk := []graph.Triple{first}
	for length := 2 + d.random.IntN(maxSteps-1); len(walk) < length; {
		next := d.links(walk[len(walk)-1].O)
		if len(next) == 0 {
			break
		}
		chosen := 0
		if len(walk)+1 < length {
			chosen = max(0, slices.IndexFunc(next, d.leadsOn))
		}
		walk = append(walk, next[chosen])
	}
	return walk
}

func (d *drawer) chain(steps []link) candidate {
	columns := []string{"?v0"}
	var patterns []string
	for i, step := range steps {
		object := d.spell(step.object)
		if step.object == 0 {
			object = fmt.Sprint("?v", i+1)
			columns = append(columns, object)
		}
		patterns = append(patterns, columns[i]+" "+d.spell(step.property)+" "+object)
	}
	return candidate{selectText(strings.Join(columns, " "), patterns...), d.chainRows(steps)}
}

// chainRows counts, from the last step back, the ways on from each node.
func (d *drawer) chainRows(steps []link) (rows int) {
	var onward []int32 // by id; nil past the last step
	for _, step := range slices.Backward(steps) {
		ways := memory.Make[int32](d.Dictionary.Len() + 1)
		for _, t := range d.Graph.Triples() {
			switch {
			case t.P != step.property:
			case onward != nil:
				ways[t.S] = min(ways[t.S]+onward[t.O], MaxRows+1)
			case step.object == 0 || step.object == t.O:
				ways[t.S] = min(ways[t.S]+1, MaxRows+1)
			}
		}
		onward = ways
	}
	for _, ways := range onward {
		rows += int(ways)
	}
	return rows
}
