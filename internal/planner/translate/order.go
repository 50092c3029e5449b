package translate

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A problem is pruned goals and other operands to join, with filters that may be
// applied as soon as their variables are bound.
type problem struct {
	goals    goal.Conjunction
	domains  goal.Domains
	operands []operand
	filters  []algebra.Expr
}

// solve joins a problem to a relation in the cheapest order that it finds.
func (c *compiler) solve(start *relation, p problem, e env) *relation {
	var matches []*goal.Match
	for _, g := range p.goals {
		switch g := g.(type) {
		case *goal.Match:
			matches = append(matches, g)
		case *goal.Choice:
			p.operands = append(p.operands, c.choiceOperand(g))
		case *goal.Closure:
			p.operands = append(p.operands, c.closureOperand(g, p.domains))
		case *goal.Table:
			p.operands = append(p.operands, c.tableOperand(g))
		case goal.Resource:
			p.filters = append(p.filters, call(algebra.Not, call(algebra.IsLiteral, g.Var)))
		}
	}
	var operands []operand
	for _, read := range c.reads(matches) {
		p.filters = c.takeFilters(read, p.filters)
		operands = append(operands, operand{vars: read.vars(), build: func(e env) *relation { return c.read(read, e) }})
	}
	r := c.search(start, append(operands, p.operands...), p.filters, e)
	for _, g := range p.goals {
		for v, b := range r.vars.only(g.Vars()) {
			r.vars[v] = b.with(func(b *binding) { b.domain = b.domain.Intersect(p.domains.Of(v)) })
		}
	}
	return r
}

func (c *compiler) choiceOperand(choice *goal.Choice) operand {
	seeded := false
	for _, option := range choice.Options {
		seeded = seeded || slices.ContainsFunc(option, func(g goal.Goal) bool {
			_, isMatch := g.(*goal.Match)
			return !isMatch
		})
	}
	return operand{vars: choice.Out, seeded: seeded, build: func(e env) *relation {
		e = env{keys: e.keys.only(choice.Out), sample: e.sample}
		var branches []*relation
		for _, option := range choice.Options {
			branches = append(branches, c.solve(e.keyed(), problem{goals: option}, e))
		}
		if choice.Distinct {
			return c.gatherDistinct(branches, choice.Out, e)
		}
		return c.gather(branches, choice.Out, false)
	}}
}

// beamWidth is how many partial orders of each length the search keeps. It is
// enough for every connected subset of the usual query of up to six joins.
const beamWidth = 16

// A partial is some of the operands joined.
type partial struct {
	*relation
	joined  []byte // 1 for each operand that is in
	waiting []algebra.Expr
	built   tally
}

// search builds left-deep orders one operand at a time. Of the orders that have
// joined the same operands it keeps the cheapest.
func (c *compiler) search(start *relation, operands []operand, filters []algebra.Expr, e env) *relation {
	beam := []partial{{relation: start, joined: make([]byte, len(operands)), waiting: filters, built: c.built}}
	for range operands {
		if c.cancelled() {
			return nothing()
		}
		var next []partial
		for _, p := range beam {
			for _, i := range c.candidates(p, operands) {
				if !p.beaten(i, next) {
					next = append(next, c.advance(p, i, operands[i], e))
				}
			}
		}
		slices.SortStableFunc(next, func(a, b partial) int { return cmp.Compare(a.outlook(), b.outlook()) })
		beam = nil
		for _, p := range next {
			known := slices.ContainsFunc(beam, func(kept partial) bool { return slices.Equal(kept.joined, p.joined) })
			if !known && (len(beam) == 0 || len(beam) < beamWidth && c.thorough()) {
				beam = append(beam, p)
			}
		}
	}
	r := beam[0].relation
	c.built = beam[0].built
	for _, condition := range beam[0].waiting {
		r = c.filter(r, condition)
	}
	return r
}

// beaten reports whether another order has joined the same operands, and the i-th
// too, in less time than this one has already taken.
func (p partial) beaten(i int, others []partial) bool {
	joined := slices.Clone(p.joined)
	joined[i] = 1
	return slices.ContainsFunc(others, func(other partial) bool { return other.time <= p.time && slices.Equal(other.joined, joined) })
}

// outlook is the time so far, and the least that the rows will yet cost.
func (p partial) outlook() float64 { return p.time + estimate.DistinctTime(p.rows()) }

// candidates returns the operands worth joining next: those that share a variable
// with the rows so far, or any if none does or there is just one row.
func (c *compiler) candidates(p partial, operands []operand) []int {
	var connected, all []int
	for i, o := range operands {
		if p.joined[i] == 0 {
			all = append(all, i)
			if len(p.vars.only(o.vars)) > 0 {
				connected = append(connected, i)
			}
		}
	}
	if len(connected) == 0 || p.rows() <= p.loops && c.thorough() {
		connected = all
	}
	if !c.searching() {
		return connected[:1]
	}
	return connected
}

func (c *compiler) advance(p partial, i int, next operand, e env) partial {
	c.built = p.built
	var how joining
	for _, condition := range p.waiting {
		if within(mentioned(condition), append(p.vars.names(), next.vars...)) {
			how.filters = append(how.filters, condition)
		}
	}
	advanced := partial{relation: c.join(p.relation, next, how, e), joined: slices.Clone(p.joined)}
	advanced.joined[i] = 1
	for _, condition := range p.waiting {
		ready := !slices.ContainsFunc(mentioned(condition), func(v algebra.Var) bool {
			return advanced.vars[v] == nil || advanced.vars[v].Nullable
		})
		if ready {
			advanced.relation = c.filter(advanced.relation, condition)
		} else {
			advanced.waiting = append(advanced.waiting, condition)
		}
	}
	advanced.built = c.built
	return advanced
}
