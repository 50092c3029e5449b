package workload

import "github.com/layoutbench/layoutbench/graph"

func (d *drawer) bySubject(yield func(candidate) bool) {
	for t := range d.triples(func(t graph.Triple) bool { return d.quotable(t.S) }) {
		if !yield(candidate{selectText("?p ?o", d.spell(t.S)+" ?p ?o"), len(d.Graph.Match(t.S, 0, 0))}) {
			return
		}
	}
}

func (d *drawer) byPredicate(yield func(candidate) bool) {
	rows := map[graph.ID]int{}
	for share := range d.Shares() {
		if share.Slot.Property != d.Type {
			rows[share.Slot.Property] += d.Statistics.Triples(share)
		}
	}
	for _, property := range d.byWeight(rows) {
		if !yield(candidate{selectText("?s ?o", "?s "+d.spell(property)+" ?o"), rows[property]}) {
			return
		}
	}
}

func (d *drawer) classesOf(yield func(candidate) bool) {
	for t := range d.triples(func(t graph.Triple) bool { return t.P == d.Type && d.quotable(t.S) }) {
		if !yield(candidate{selectText("?class", d.spell(t.S)+" a ?class"), len(d.Graph.Match(t.S, t.P, 0))}) {
			return
		}
	}
}

func (d *drawer) classData(yield func(candidate) bool) {
	rows := map[graph.ID]int{}
	for _, set := range d.Sets {
		triples := 0
		for _, slot := range set.Slots {
			triples += d.Statistics.Triples(slot.Shares...)
		}
		for _, slot := range set.Slots {
			if slot.Class != 0 {
				rows[slot.Class] += triples
			}
		}
	}
	for _, class := range d.byWeight(rows) {
		if !yield(candidate{selectText("?s ?p ?o", "?s a "+d.spell(class), "?s ?p ?o"), rows[class]}) {
			return
		}
	}
}
