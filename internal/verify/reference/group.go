package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// An aggregator collects one aggregate's values for every group.
type aggregator struct {
	*evaluator
	algebra.Aggregate
	value func(solution) graph.ID // nil in COUNT(*)
	named []int                   // the slots that tell solutions apart

	tally *tally

	counts []int        // by group, for COUNT
	values [][]graph.ID // by group, for the others
	seen   rowset.Set
	buffer []graph.ID
}

func (e *evaluator) group(p *algebra.Group) whole {
	input, keySlots, result := e.compile(p.Input), e.slotsOf(p.Keys), e.newSolution()
	named := e.slotsOf(slices.DeleteFunc(algebra.InScope(p.Input), algebra.Var.Hidden))
	empty := make([]aggregator, len(p.Aggregates))
	for i, a := range p.Aggregates {
		if empty[i] = (aggregator{evaluator: e, Aggregate: a, named: named, tally: e.tallyOf(site{aggregate: &p.Aggregates[i]})}); a.Arg != nil {
			empty[i].value = e.identified(a.Arg)
		}
	}
	return func(outer solution, emit sink) bool {
		groups, aggregators := e.collect(input, outer, keySlots, slices.Clone(empty))
		for group := 0; group < groups.Len() && e.alive(); group++ {
			copy(result, outer)
			for i, id := range groups.Row(group) {
				result[keySlots[i]] = id
			}
			for i := range aggregators {
				value := aggregators[i].result(group)
				aggregators[i].count(group, value)
				result[e.slots[aggregators[i].Var]] = e.terms.Intern(e.tracked(value))
			}
			if !emit(result) {
				return false
			}
		}
		return e.err == nil
	}
}

func (e *evaluator) collect(input source, outer solution, keySlots []int, aggregators []aggregator) (*rowset.Set, []aggregator) {
	var groups rowset.Set
	var key []graph.ID
	find := func() int {
		group, added := groups.Add(key)
		for i := 0; added && i < len(aggregators); i++ {
			aggregators[i].addGroup()
		}
		return group
	}
	if len(keySlots) == 0 {
		find()
	}
	input(outer, outer, func(s solution) bool {
		key = pick(key, s, keySlots)
		group := find()
		for i := range aggregators {
			aggregators[i].add(group, s)
		}
		return true
	})
	e.requireDistinct(&groups, "GROUP BY")
	return &groups, aggregators
}

func (a *aggregator) addGroup() {
	if a.Func == algebra.Count {
		a.counts = memory.Append(a.counts, 0)
	} else {
		a.values = append(a.values, nil)
	}
}

func (a *aggregator) add(group int, s solution) {
	var id graph.ID
	if a.value != nil {
		id = a.value(s)
	}
	if a.Distinct && !a.isNew(group, id, s) {
		return
	}
	switch {
	case a.Func != algebra.Count:
		a.values[group] = append(a.values[group], id)
	case IsOpen(id) && a.terms.Cell(id).MayBeUnbound():
		a.requireFirm(id, "COUNT")
	case a.value == nil || id != 0:
		a.counts[group]++
	}
}

func (a *aggregator) isNew(group int, id graph.ID, s solution) bool {
	if a.buffer = append(a.buffer[:0], id); a.value == nil {
		a.buffer = pick(a.buffer, s, a.named)
	}
	for _, id := range a.buffer {
		a.requireFirm(id, "DISTINCT in an aggregate")
	}
	a.buffer = append(a.buffer, graph.ID(group))
	_, added := a.seen.Add(a.buffer)
	return added
}

func (a *aggregator) result(group int) leeway.Cell {
	if a.Func == algebra.Count {
		return leeway.Cell{Term: operator.Integer(a.counts[group])}
	}
	var cells []leeway.Cell
	var terms []graph.Term
	var open *leeway.Leeway
	onlyRanges := true
	for _, id := range a.values[group] {
		if id == 0 && (a.Func == algebra.Min || a.Func == algebra.Max || a.Func == algebra.Sample) {
			continue
		} else if id == 0 {
			return leeway.Cell{}
		}
		c := a.terms.Cell(id)
		if cells, terms = append(cells, c), append(terms, c.Term); c.Leeway != nil {
			open, onlyRanges = c.Leeway, onlyRanges && c.Is(leeway.Range)
		}
	}
	switch {
	case open == nil:
		return a.of(terms)
	case len(cells) == 1 && (a.Func == algebra.Min || a.Func == algebra.Max || a.Func == algebra.Sample):
		return cells[0]
	case onlyRanges && a.Func != algebra.Sample && a.Func != algebra.GroupConcat:
		return leeway.Monotone(open.Cause, a.of, cells)
	}
	return leeway.Undescribed(open.Cause, "")
}

// of aggregates terms, none of which is an error.
func (a *aggregator) of(terms []graph.Term) leeway.Cell {
	switch {
	case a.Func == algebra.GroupConcat:
		for i, t := range terms {
			if terms[i] = operator.Str(t); terms[i] == "" {
				return leeway.Cell{}
			}
		}
		return leeway.Joined(terms, a.Separator)
	case a.Func == algebra.Sum, a.Func == algebra.Avg && len(terms) == 0:
		return leeway.Sum(terms)
	case a.Func == algebra.Avg:
		count := operator.Integer(len(terms))
		mean := func(sum ...graph.Term) graph.Term { return operator.Divide(sum[0], count) }
		return leeway.Apply(algebra.Multiply, mean, leeway.Sum(terms))
	case len(terms) == 0:
		return leeway.Cell{}
	case a.Func == algebra.Sample:
		return a.describable(leeway.Among(string(algebra.Sample), terms[0], terms))
	}
	sign := 1
	if a.Func == algebra.Max {
		sign = -1
	}
	extreme := leeway.Extreme("a tie in "+string(a.Func), terms, sign)
	if extreme = a.describable(extreme); a.mode != anyOrder && extreme.Is(leeway.OneOf) {
		extreme.Leeway = nil
	}
	a.usedOrder = a.usedOrder || extreme.Leeway != nil
	return extreme
}

// describable gives up on a choice among new blank nodes, whose labels mean nothing.
func (a *aggregator) describable(c leeway.Cell) leeway.Cell {
	isFresh := func(t graph.Term) bool { return t.Kind() == graph.KindBlank && a.terms.stored.Lookup(t) == 0 }
	if c.Leeway != nil && slices.ContainsFunc(c.Leeway.Terms, isFresh) {
		return leeway.Undescribed(string(a.Func)+" of new blank nodes", c.Term)
	}
	return c
}
