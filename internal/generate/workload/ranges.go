package workload

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// An ordinal is a literal's place among those with which it compares.
type ordinal struct {
	id     graph.ID
	number float64
	text   string
}

func (a ordinal) compare(b ordinal) int {
	return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.text, b.text))
}

// byRange prefers numbers, and falls back on instants and then on strings.
func (d *drawer) byRange(yield func(candidate) bool) {
	for _, types := range []value.Types{value.Number, value.DateTime, value.String} {
		weights := map[graph.ID]int{}
		for share := range d.Shares() {
			if share.Types&types != 0 && share.Slot.Property != d.Type {
				weights[share.Slot.Property] += d.Statistics.Triples(share)
			}
		}
		properties := d.byWeight(weights)
		for i := 0; i < 2*perKind && len(properties) > 0; i++ {
			if c, ok := d.drawRange(properties[i%len(properties)], types); ok && !yield(c) {
				return
			}
		}
	}
}

// drawRange covers about a tenth of a property's values, or fewer to keep within
// MaxRows. Its bounds are values, so the answer is never empty.
func (d *drawer) drawRange(property graph.ID, types value.Types) (candidate, bool) {
	const sampleSize = 1024
	values := d.ordinals(property, types)
	shuffle(d.random, values)
	sample := slices.DeleteFunc(slices.Clone(values[:min(len(values), sampleSize)]), func(v ordinal) bool { return !d.quotable(v.id) })
	if len(sample) == 0 {
		return candidate{}, false
	}
	slices.SortStableFunc(sample, ordinal.compare)
	width := min(len(sample)/10, len(sample)*MaxRows/2/len(values))
	start := d.random.IntN(len(sample) - width)
	low, high := sample[start], sample[start+width]
	if low.compare(high) == 0 {
		high = low // they may differ, either way round, beyond a float64's digits
	}
	rows := 0
	for _, v := range values {
		if low.compare(v) <= 0 && v.compare(high) <= 0 {
			rows++
		}
	}
	filter := fmt.Sprintf("FILTER (?value >= %s && ?value <= %s)", d.spell(low.id), d.spell(high.id))
	return candidate{selectText("?s ?value", "?s "+d.spell(property)+" ?value", filter), rows}, true
}

func (d *drawer) ordinals(property graph.ID, types value.Types) []ordinal {
	var values []ordinal
	for _, t := range d.Graph.Triples() {
		if t.P != property || !d.Dictionary.TypeOf(t.O).Within(types) {
			continue
		}
		if types == value.String {
			values = append(values, ordinal{id: t.O, text: d.terms.Term(t.O).Value()})
		} else if number, ok := value.Approximate(d.terms.Term(t.O)); ok && !math.IsNaN(number) {
			values = append(values, ordinal{id: t.O, number: number})
		}
	}
	return values
}
