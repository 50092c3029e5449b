package goal

import "github.com/layoutbench/layoutbench/internal/sparql/algebra"

// steps hold what has been unfolded of one closure. Steps can hold closures
// themselves, so unfolding one again each time would take exponential time.
type steps struct {
	// from and to are the ends of a step from anywhere, and ends their domains.
	from, to Arg
	goals    Conjunction
	ends     Domains
	possible bool
}

func (b *Builder) stepsOf(c *Closure) *steps {
	if b.steps[c] == nil {
		s := &steps{from: b.Fresh(), to: b.Fresh(), ends: Domains{}}
		s.goals, s.possible = b.prune(c.step(s.from, s.to), s.ends)
		b.steps[c] = s
	}
	return b.steps[c]
}

// Step returns the pruned goals of one step of a closure, between two hidden
// variables, and false if there is none.
func (b *Builder) Step(c *Closure) (previous, next algebra.Var, goals Conjunction, ok bool) {
	s := b.stepsOf(c)
	if s.possible {
		goals, ok = b.Prune(s.goals, Domains{})
	}
	return s.from.Var, s.to.Var, goals, ok
}

func (b *Builder) pruneClosure(c *Closure, domains Domains) (Conjunction, bool) {
	if isEmpty(c.From) || isEmpty(c.To) {
		return nil, false
	}
	if c.Zero {
		return Conjunction{c}, true
	}
	s := b.stepsOf(c)
	first := Domains{s.from.Var: b.confined(c.From, domains.Of(key(c.From)))}
	if _, ok := b.prune(s.goals, first); !ok || !s.possible {
		return nil, false
	}
	if first.Of(s.to.Var).Intersect(s.ends.Of(s.from.Var)).empty() {
		// No step can follow the first.
		return b.pruneChoice(&Choice{Out: c.Vars(), Options: []Conjunction{c.step(c.From, c.To)}, Distinct: true}, domains)
	}
	domains.Narrow(key(c.From), first.Of(s.from.Var))
	domains.Narrow(c.To.Var, s.ends.Of(s.to.Var))
	return Conjunction{c}, !b.confined(c.To, s.ends.Of(s.to.Var)).Intersect(domains.Of(c.To.Var)).empty()
}

func (d Domain) empty() bool { return d.Types == 0 || d.sets.empty() }
