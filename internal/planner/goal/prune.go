package goal

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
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

func (b *Builder) pruneMatch(m *Match, domains Domains) (Conjunction, bool) {
	pruned := &Match{S: listedIn(m.S, domains), P: listedIn(m.P, domains), O: listedIn(m.O, domains)}
	subject := b.confined(pruned.S, domains.Of(key(m.S)))
	predicate, object := b.confined(pruned.P, domains.Of(m.P.Var)), b.confined(pruned.O, domains.Of(m.O.Var))
	candidates := m.Shares
	if candidates == nil {
		candidates = b.sharesOf(m.P.IDs, object.ids)
	}
	for _, share := range candidates {
		slot := share.Slot
		if subject.sets.has(slot.Set.Index) && subject.Types&slot.Set.Types != 0 &&
			predicate.admits(slot.Property) && m.P.Admits(slot.Property) && predicate.Types&value.IRI != 0 &&
			(slot.Class == 0 || object.admits(slot.Class)) && object.Types&share.Types != 0 &&
			object.sets.hasAny(b.catalog.Links().ObjectSets[share.Index]) {
			pruned.Shares = append(pruned.Shares, share)
		}
	}
	b.narrowTo(pruned, domains)
	return Conjunction{pruned}, len(pruned.Shares) > 0
}

// listedIn returns the slot, admitting only what the query lists for its variable.
func listedIn(slot Arg, domains Domains) Arg {
	if domain := domains.Of(slot.Var); domain.listed {
		slot.IDs = slices.DeleteFunc(ids(domain.ids), func(id graph.ID) bool { return !slot.Admits(id) })
	}
	return slot
}

// confined returns the part of a domain that a slot admits.
func (b *Builder) confined(slot Arg, domain Domain) Domain {
	if slot.IDs == nil {
		return domain
	}
	admitted := Domain{sets: allSets(), ids: slot.IDs}
	for _, id := range slot.IDs {
		admitted.Types |= b.Dictionary.TypeOf(id)
	}
	return domain.Intersect(admitted)
}

func (b *Builder) narrowTo(m *Match, domains Domains) {
	subject, object := Domain{}, Domain{}
	properties, classes := map[graph.ID]bool{}, map[graph.ID]bool{}
	for _, share := range m.Shares {
		subject.sets.add(share.Slot.Set.Index)
		subject.Types |= share.Slot.Set.Types
		properties[share.Slot.Property], classes[share.Slot.Class] = true, true
		object.Types |= share.Types
		for _, set := range b.catalog.Links().ObjectSets[share.Index] {
			object.sets.add(int(set))
		}
	}
	if !classes[0] {
		object.ids = ids(slices.Collect(maps.Keys(classes)))
	}
	domains.Narrow(key(m.S), subject)
	domains.Narrow(m.P.Var, Domain{Types: value.IRI, sets: allSets(), ids: ids(slices.Collect(maps.Keys(properties)))})
	domains.Narrow(m.O.Var, object)
}

// sharesOf returns the shares that may have some properties and objects; nil stands for any.
func (b *Builder) sharesOf(properties, objects []graph.ID) []*catalog.Share {
	if properties == nil {
		return b.allShares
	}
	var shares []*catalog.Share
	for _, property := range properties {
		if property != b.catalog.Type || objects == nil {
			shares = append(shares, b.shares[property]...)
			continue
		}
		for _, class := range objects {
			shares = append(shares, b.classShares[class]...)
		}
	}
	return shares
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
