package translate

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A block is patterns that are joined, in any order, and then filtered.
type block struct {
	algebra.BGP
	tables  []*algebra.Values
	others  []algebra.Pattern
	filters []algebra.Expr
	// twins are variables that a filter has merged: the first stands for the second.
	twins [][2]algebra.Var
}

// block compiles a basic graph pattern, a join, a filter or inline data.
func (c *compiler) block(p algebra.Pattern, e env) *relation {
	var b block
	for filter, ok := p.(*algebra.Filter); ok; filter, ok = p.(*algebra.Filter) {
		p, b.filters = filter.Input, append(b.filters, conjuncts(filter.Condition)...)
	}
	p = optionalsLast(p)
	b.filters = slices.DeleteFunc(b.filters, func(condition algebra.Expr) bool {
		pushed, ok := pushFilter(p, condition)
		p = pushed
		return ok
	})
	c.collect(&b, p)

	r := e.start()
	goals, domains, ok := c.blockGoals(&b, r, e)
	if !ok {
		return nothing()
	}
	var operands []operand
	for _, table := range b.tables {
		operands = append(operands, c.valuesOperand(table, algebra.InScope(&algebra.BGP{Triples: b.Triples})))
	}
	for _, other := range b.others {
		operands = append(operands, c.patternOperand(other))
	}
	var early, late []algebra.Expr
	for _, condition := range b.filters {
		if scalar.Volatile(condition) || hasExists(condition) {
			late = append(late, condition)
		} else {
			early = append(early, condition)
		}
	}
	r = c.solve(r, problem{goals, domains, operands, early}, e)
	for _, twin := range slices.Backward(b.twins) {
		if !r.empty() {
			r.vars[twin[1]], r.sample = r.vars[twin[0]], r.sample.With(twin[1], twin[0])
		}
	}
	for _, condition := range late {
		r = c.filter(r, condition)
	}
	return r
}

func (c *compiler) collect(b *block, p algebra.Pattern) {
	switch p := p.(type) {
	case *algebra.BGP:
		b.Triples = append(b.Triples, p.Triples...)
		for _, path := range p.Paths {
			if table := c.pathFromUnknown(path); table != nil {
				b.tables = append(b.tables, table)
			} else {
				b.Paths = append(b.Paths, path)
			}
		}
	case *algebra.Join:
		c.collect(b, p.Left)
		c.collect(b, p.Right)
	case *algebra.Values:
		b.tables = append(b.tables, p)
	case *algebra.Filter:
		if !movable(p.Condition, p.Input) {
			b.others = append(b.others, p)
			return
		}
		b.filters = append(b.filters, conjuncts(p.Condition)...)
		c.collect(b, p.Input)
	default:
		b.others = append(b.others, p)
	}
}

// optionalsLast moves the patterns that follow an OPTIONAL before it, where they
// share nothing with it but what is already bound.
func optionalsLast(p algebra.Pattern) algebra.Pattern {
	join, ok := p.(*algebra.Join)
	if !ok {
		return p
	}
	optional, ok := optionalsLast(join.Left).(*algebra.LeftJoin)
	if !ok || volatile(optional) {
		return p
	}
	shared := common(append(algebra.InScope(optional.Right), mentioned(optional.Condition)...), algebra.InScope(join.Right))
	if !within(shared, certain(optional.Left)) {
		return p
	}
	left := optionalsLast(&algebra.Join{Left: optional.Left, Right: join.Right})
	return &algebra.LeftJoin{Left: left, Right: optional.Right, Condition: optional.Condition}
}

// pushFilter moves a condition below an operator whose first input decides it.
func pushFilter(p algebra.Pattern, condition algebra.Expr) (algebra.Pattern, bool) {
	inputs := algebra.Inputs(p)
	if len(inputs) == 0 || !movable(condition, inputs[0]) {
		return p, false
	}
	filtered := &algebra.Filter{Input: inputs[0], Condition: condition}
	switch p := p.(type) {
	case *algebra.LeftJoin:
		return &algebra.LeftJoin{Left: filtered, Right: p.Right, Condition: p.Condition}, true
	case *algebra.Minus:
		return &algebra.Minus{Left: filtered, Right: p.Right}, true
	case *algebra.Extend:
		return &algebra.Extend{Input: filtered, Var: p.Var, Expr: p.Expr}, true
	case *algebra.Union:
		return &algebra.Union{Left: filtered, Right: &algebra.Filter{Input: p.Right, Condition: condition}}, true
	}
	return p, false
}

// blockGoals returns the pruned goals of a block's triples and paths. Filters
// that the goals make true leave the block.
func (c *compiler) blockGoals(b *block, start *relation, e env) (goal.Conjunction, goal.Domains, bool) {
	for {
		var goals goal.Conjunction
		for _, t := range b.Triples {
			goals = append(goals, c.goals.Triple(c.goals.Slot(t.S), c.goals.Slot(t.P), c.goals.Slot(t.O))...)
		}
		for _, path := range b.Paths {
			goals = append(goals, c.goals.Path(c.goals.Slot(path.S), path.Path, c.goals.Slot(path.O))...)
		}
		domains := c.givenDomains(b, start, e)
		goals, ok := c.goals.PruneForJoin(goals, domains)
		if !ok {
			return nil, nil, false
		}
		if !b.mergeTwins(domains, e) {
			b.filters = slices.DeleteFunc(b.filters, func(condition algebra.Expr) bool {
				v, _, ok := listed(condition)
				return ok && slices.ContainsFunc(goals, func(g goal.Goal) bool {
					_, isMatch := g.(*goal.Match)
					return isMatch && slices.Contains(g.Vars(), v)
				})
			})
			return goals, domains, true
		}
	}
}

// givenDomains returns what is known of a block's variables apart from its goals.
func (c *compiler) givenDomains(b *block, start *relation, e env) goal.Domains {
	domains := goal.Domains{}
	maps.Copy(domains, e.domains)
	for v, domain := range start.vars.domains() {
		domains.Narrow(v, domain)
	}
	for _, condition := range b.filters {
		if v, terms, ok := listed(condition); ok {
			domains.Narrow(v, goal.Listed(c.goals.Known(terms...)))
		}
	}
	for _, table := range b.tables {
		for i, v := range table.Vars {
			if terms := columnOf(table.Rows, i); !slices.Contains(terms, "") {
				domains.Narrow(v, goal.Among(c.goals.Known(terms...)))
			}
		}
	}
	return domains
}

// mergeTwins turns one filter that equates two variables of the triples into a
// join, and reports whether it found one.
func (b *block) mergeTwins(domains goal.Domains, e env) bool {
	inTriples := algebra.InScope(&algebra.BGP{Triples: b.Triples})
	elsewhere := append(e.outer.names(), algebra.InScope(&algebra.BGP{Paths: b.Paths})...)
	for _, table := range b.tables {
		elsewhere = append(elsewhere, table.Vars...)
	}
	for _, other := range b.others {
		elsewhere = append(elsewhere, algebra.InScope(other)...)
	}
	for i, condition := range b.filters {
		kept, merged, ok := equated(condition, domains)
		if slices.Contains(elsewhere, merged) || e.keys[merged] != nil {
			kept, merged = merged, kept
		}
		if !ok || !within([]algebra.Var{kept, merged}, inTriples) || slices.Contains(elsewhere, merged) {
			continue
		}
		b.filters, b.twins = slices.Delete(b.filters, i, i+1), append(b.twins, [2]algebra.Var{kept, merged})
		for j := range b.filters {
			b.filters[j] = renamed(b.filters[j], merged, kept)
		}
		node := func(n algebra.Node) algebra.Node { return renamed(n, merged, kept).(algebra.Node) }
		for j, t := range b.Triples {
			b.Triples[j] = algebra.Triple{S: node(t.S), P: node(t.P), O: node(t.O)}
		}
		return true
	}
	return false
}
