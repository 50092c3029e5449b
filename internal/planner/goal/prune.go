package goal

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// mostRounds bounds how often goals narrow each other. Stopping early only
// prunes less. The rounds of nested goals multiply, so those below
// deepestRepeated get one.
const (
	mostRounds      = 4
	deepestRepeated = 3
)

// Prune returns the goals without the parts that cannot contribute to an answer,
// and narrows the domains. It reports false if there can be no answer.
func (b *Builder) Prune(goals Conjunction, domains Domains) (Conjunction, bool) {
	goals, ok := b.prune(goals, maps.Clone(domains))
	if !ok {
		return nil, false
	}
	return b.prune(b.giveUp(goals), domains)
}

// PruneForJoin is like [Builder.Prune], but where only the join of the goals is sure
// to be empty, it prunes each alone. Finding that out is the work to be measured,
// and belongs to the database.
func (b *Builder) PruneForJoin(goals Conjunction, domains Domains) (Conjunction, bool) {
	narrowed := maps.Clone(domains)
	if pruned, ok := b.Prune(goals, narrowed); ok {
		maps.Copy(domains, narrowed)
		return pruned, true
	}
	var pruned Conjunction
	for _, goal := range goals {
		alone, ok := b.Prune(Conjunction{goal}, maps.Clone(domains))
		if !ok {
			return nil, false
		}
		pruned = append(pruned, alone...)
	}
	return pruned, true
}

// giveUp notes the axioms that an answer may still need, and goes on without them.
func (b *Builder) giveUp(goals Conjunction) Conjunction {
	var kept Conjunction
	for _, goal := range goals {
		switch goal := goal.(type) {
		case unsupportedAxiom:
			if !slices.Contains(b.unsupported, goal.axiom) {
				b.unsupported = append(b.unsupported, goal.axiom)
			}
			return never()
		case *Choice:
			choice := &Choice{Out: goal.Out, Distinct: goal.Distinct}
			for _, option := range goal.Options {
				choice.Options = append(choice.Options, b.giveUp(option))
			}
			kept = append(kept, choice)
		default:
			kept = append(kept, goal)
		}
	}
	return kept
}

func (b *Builder) prune(goals Conjunction, domains Domains) (Conjunction, bool) {
	if b.ctx.Err() != nil {
		return nil, false
	}
	b.depth++
	defer func() { b.depth-- }()
	for range mostRounds {
		before := maps.Clone(domains)
		var next Conjunction
		for _, goal := range goals {
			pruned, ok := b.pruneGoal(goal, domains)
			if !ok {
				return nil, false
			}
			next = append(next, pruned...)
		}
		settled := len(goals) <= 1 || b.depth > deepestRepeated || maps.EqualFunc(before, domains, Domain.equal)
		if goals = next; settled {
			break
		}
	}
	return goals, true
}

func (b *Builder) pruneGoal(goal Goal, domains Domains) (Conjunction, bool) {
	switch goal := goal.(type) {
	case *Match:
		return b.pruneMatch(goal, domains)
	case *Choice:
		return b.pruneChoice(goal, domains)
	case *Closure:
		return b.pruneClosure(goal, domains)
	case *Table:
		return b.pruneTable(goal, domains)
	case Resource:
		// The test stays even if no literal is left: only it keeps them out.
		return Conjunction{goal}, domains.Of(goal.Var).Types&value.Resource != 0
	}
	return Conjunction{goal}, true
}

func (b *Builder) pruneChoice(c *Choice, domains Domains) (Conjunction, bool) {
	pruned := &Choice{Out: c.Out, Distinct: c.Distinct}
	given := Domains{}
	for _, option := range c.Options {
		own := maps.Clone(domains)
		option, ok := b.prune(option, own)
		if !ok {
			continue
		}
		pruned.Options = append(pruned.Options, option)
		for _, v := range c.Out {
			if earlier, ok := given[v]; ok {
				own[v] = own.Of(v).Union(earlier)
			}
			given[v] = own.Of(v)
		}
	}
	for v, domain := range given {
		domains.Narrow(v, domain)
	}
	if len(pruned.Options) == 1 && (!c.Distinct || distinctOver(c.Out, pruned.Options[0])) {
		return pruned.Options[0], true
	}
	return Conjunction{pruned}, len(pruned.Options) > 0
}

// distinctOver reports whether the goals give no duplicates over some variables.
func distinctOver(vars []algebra.Var, goals Conjunction) bool {
	return !slices.ContainsFunc(goals, func(goal Goal) bool {
		choice, isChoice := goal.(*Choice)
		return isChoice && !choice.Distinct ||
			slices.ContainsFunc(goal.Vars(), func(v algebra.Var) bool { return !slices.Contains(vars, v) })
	})
}

func isEmpty(slot Arg) bool { return slot.IDs != nil && len(slot.IDs) == 0 }

func (b *Builder) pruneTable(t *Table, domains Domains) (Conjunction, bool) {
	pruned := &Table{Columns: t.Columns, Rows: slices.Clone(t.Rows)}
	for i, v := range t.Columns {
		domain := domains.Of(v)
		pruned.Rows = slices.DeleteFunc(pruned.Rows, func(row []graph.ID) bool {
			return !domain.admits(row[i]) || domain.Types&b.Dictionary.TypeOf(row[i]) == 0
		})
	}
	for i, v := range t.Columns {
		var column []graph.ID
		for _, row := range pruned.Rows {
			column = append(column, row[i])
		}
		domains.Narrow(v, b.confined(Arg{IDs: ids(column)}, OfTypes(value.Any)))
	}
	return Conjunction{pruned}, len(pruned.Rows) > 0
}
