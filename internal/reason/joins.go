package reason

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// This file applies chains and universals, which join a triple with others, or
// with a class that its end may gain later.

// A relation keeps the triples of a property for such rules.
type relation struct {
	has        map[[2]graph.ID]bool
	neighbours [2]map[graph.ID][]graph.ID // of the pairs that have been joined, forwards and backwards
	chains     []chainStep
	universals []universal
}

type chainRule struct {
	steps []implied
	super implied
}

type chainStep struct {
	*chainRule
	position int
}

type universal struct {
	class, filler class
	role          implied
}

func (p *program) joined(r rules.Role) implied {
	property := p.property(r.Property)
	if property.relation == nil {
		property.relation = &relation{has: map[[2]graph.ID]bool{}, neighbours: [2]map[graph.ID][]graph.ID{{}, {}}}
	}
	return implied{property, r.Backwards}
}

func (p *program) compileJoins(set rules.RL) {
	for _, r := range set.Chains {
		rule := &chainRule{super: p.joined(r.Super)}
		for position, step := range r.Steps {
			role := p.joined(step)
			rule.steps, role.relation.chains = append(rule.steps, role), append(role.relation.chains, chainStep{rule, position})
		}
	}
	for _, r := range set.Universals {
		rule := universal{p.logic.number(r.Class), p.logic.number(r.Filler), p.joined(r.Role)}
		rule.role.relation.universals = append(rule.role.relation.universals, rule)
		file(&p.universals, rule.class, rule)
	}
}

// ends returns a triple's subject and object in the order in which a role reads them.
func (r implied) ends(subject, object graph.ID) (from, to graph.ID) {
	if r.backwards {
		return object, subject
	}
	return subject, object
}

func (r implied) from(id graph.ID) []graph.ID {
	if r.backwards {
		return r.relation.neighbours[1][id]
	}
	return r.relation.neighbours[0][id]
}

// keep queues a triple for joining, unless it is known.
func (s *saturation) keep(t graph.Triple, r *relation) {
	if pair := [2]graph.ID{t.S, t.O}; !r.has[pair] {
		r.has[pair] = true
		s.unjoined = append(s.unjoined, t)
	}
}

// join meets a triple with those that were joined before it.
func (s *saturation) join(t graph.Triple) {
	r := s.properties[t.P].relation
	r.neighbours[0][t.S], r.neighbours[1][t.O] = append(r.neighbours[0][t.S], t.O), append(r.neighbours[1][t.O], t.S)
	for _, rule := range r.universals {
		if from, to := rule.role.ends(t.S, t.O); s.isA(from, rule.class) {
			s.classify(to, rule.filler)
		}
	}
	for _, step := range r.chains {
		from, to := step.steps[step.position].ends(t.S, t.O)
		starts, ends := []graph.ID{from}, []graph.ID{to}
		for _, role := range slices.Backward(step.steps[:step.position]) {
			starts = follow(starts, implied{role.property, !role.backwards})
		}
		for _, role := range step.steps[step.position+1:] {
			ends = follow(ends, role)
		}
		for _, start := range starts {
			for _, end := range ends {
				subject, object := step.super.ends(start, end)
				if !step.super.relation.has[[2]graph.ID{subject, object}] && s.nodes[subject].classes != literalMark {
					s.link(subject, step.super.property, object, fromRule)
				}
			}
		}
	}
}

// follow returns the nodes that one step leads to, which the caller must not change.
func follow(from []graph.ID, role implied) []graph.ID {
	if len(from) == 1 {
		return role.from(from[0])
	}
	var to []graph.ID
	for _, id := range from {
		to = append(to, role.from(id)...)
	}
	slices.Sort(to)
	return slices.Compact(to)
}

func (s *saturation) isA(id graph.ID, c class) bool {
	set := s.nodes[id].classes
	return set != literalMark && holds(s.sets.members[set], c)
}
