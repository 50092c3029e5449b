package goal

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// mostUnfolded bounds the rules unfolded for one triple pattern, since defined
// classes can multiply each other.
const mostUnfolded = 2000

// A frame is a rule that is being unfolded for a subject, within others.
type frame struct {
	axiom   string // empty for a rule that stays with its subject
	class   graph.ID
	subject algebra.Var
	gives   *fact // if that is the rule
	// sought is set in place of a rule: the classes of which any one ends a proof.
	sought []graph.ID
	outer  *frame
}

// proves reports whether the unfolding is to prove that a subject has a value, so
// that circular derivations can be skipped.
func (f *frame) proves(subject Arg, property, object graph.ID) bool {
	for ; f != nil; f = f.outer {
		if f.gives != nil && f.subject == key(subject) && f.gives.property == property && f.gives.value == object {
			return true
		}
	}
	return false
}

// unfold returns the goals of a rule's body. The same rule within itself adds
// nothing for the same subject. For another, any rule of the same class makes the
// definition recursive, which a finite union cannot express; to wait until one
// rule repeats would unfold them in every order.
func (b *Builder) unfold(axiom string, class graph.ID, subject Arg, within *frame, body func(*frame) Conjunction) Conjunction {
	recursive := false
	for f := within; f != nil; f = f.outer {
		switch {
		case f.class != class:
		case f.subject != key(subject):
			recursive = recursive || axiom != "" && f.axiom != ""
		case f.axiom == axiom:
			return never()
		}
	}
	if recursive {
		return Conjunction{unsupportedAxiom{axiom}}
	}
	if b.unfolded++; b.unfolded > mostUnfolded {
		return Conjunction{unsupportedAxiom{"class definitions that are too many to unfold"}}
	}
	return body(&frame{axiom: axiom, class: class, subject: key(subject), outer: within})
}

// class returns the goals of a class's instances. They may miss those outside
// the open sets.
//
// The cheapest option comes first, and each further one is kept only if it can
// add a subject of a set that the earlier ones do not cover whole.
func (b *Builder) class(class graph.ID, x Arg, open mask, within *frame) Conjunction {
	below := Arg{IDs: b.subclasses.reach(class)}
	if b.IsOpen() {
		if below.IDs, within = within.seek(x, below.IDs); !below.Admits(class) {
			return never()
		}
	}
	var options []Conjunction
	add := func(option Conjunction) {
		if option, ok := b.prune(option, openIn(x, open)); ok {
			options = append(options, option)
		}
	}
	stated := slices.DeleteFunc(ids(below.IDs), func(id graph.ID) bool { return !b.mayState(id) })
	add(Conjunction{&Match{S: x, P: constant(b.catalog.Type), O: Arg{IDs: stated}}})
	open = open.minus(unionOf(b.stating, below.IDs))
	for _, direction := range directions {
		var properties []graph.ID
		for _, t := range b.typings {
			if t.direction() == direction && below.Admits(t.class) && t.reaches(open) {
				properties = append(properties, t.property)
			}
		}
		add(b.subjectsOf(direction, x, Arg{IDs: ids(properties)}))
		if !direction.guarded {
			open = open.minus(unionOf(b.having, properties))
		}
	}
	for _, d := range b.derivations {
		if below.Admits(d.class) && !b.typingsCover(d, below) {
			add(d.body(b, x, open, within))
		}
	}
	return distinct(options, x)
}

// anyClass returns the goals of all the classes of x.
func (b *Builder) anyClass(x, class Arg) Conjunction {
	if id, fixed := class.Constant(); fixed {
		return b.class(id, x, allSets(), nil)
	}
	options := b.statedClasses(x, class)
	unstated := map[graph.ID]mask{}
	open := func(class graph.ID) mask {
		if _, known := unstated[class]; !known {
			unstated[class] = allSets().minus(unionOf(b.stating, b.subclasses.reach(class)))
		}
		return unstated[class]
	}
	for _, direction := range directions {
		var pairs [][]graph.ID
		for _, t := range b.typings {
			if t.direction() == direction && t.reaches(open(t.class)) {
				pairs = append(pairs, pairsOf(t.property, b.namedAbove(t.class))...)
			}
		}
		property, table := b.mapping(pairs, class)
		options = append(options, slices.Concat(b.subjectsOf(direction, x, property), table))
	}
	for _, d := range b.derivations {
		if named := b.namedAbove(d.class); len(named) > 0 {
			if body, ok := b.prune(d.body(b, x, open(d.class), nil), openIn(x, open(d.class))); ok {
				options = append(options, slices.Concat(body, is(class, named...)))
			}
		}
	}
	return distinct(options, x, class)
}

// statedClasses returns options for the stored classes of x and those above them.
func (b *Builder) statedClasses(x, class Arg) []Conjunction {
	if b.IsOpen() {
		return b.anyStatedClasses(x, class)
	}
	var pairs [][]graph.ID
	for stated := range b.stating {
		pairs = append(pairs, pairsOf(stated, ids(append(b.namedAbove(stated), stated)))...)
	}
	if len(pairs) == len(b.stating) {
		return []Conjunction{{&Match{S: x, P: constant(b.catalog.Type), O: class}}}
	}
	stated, table := b.mapping(pairs, class)
	stated.IDs = nil // all are in the table
	return []Conjunction{append(Conjunction{&Match{S: x, P: constant(b.catalog.Type), O: stated}}, table...)}
}

func pairsOf(first graph.ID, seconds []graph.ID) [][]graph.ID {
	var pairs [][]graph.ID
	for _, second := range seconds {
		pairs = append(pairs, []graph.ID{first, second})
	}
	return pairs
}

func (p *Program) namedAbove(class graph.ID) []graph.ID {
	return slices.DeleteFunc(p.superclasses.reach(class), func(id graph.ID) bool {
		return int(id) > p.Dictionary.Len() || p.Dictionary.TypeOf(id) != value.IRI
	})
}

// subjectsOf returns the goals that find x at the start of some properties, read
// in a direction.
func (b *Builder) subjectsOf(direction role, x, properties Arg) Conjunction {
	if !direction.guarded {
		return b.stored(direction, x, properties, Arg{})
	}
	return b.stored(direction, x, properties, b.Fresh())
}

// reaches reports whether a typing can apply to a term of the open sets.
func (t typing) reaches(open mask) bool { return !t.sets.and(open).empty() }

// unionOf returns the sets that some terms have, by an index.
func unionOf(index map[graph.ID]mask, terms []graph.ID) (sets mask) {
	for _, id := range terms {
		if more, ok := index[id]; ok {
			sets = sets.or(more)
		}
	}
	return sets
}

func openIn(x Arg, open mask) Domains { return Domains{key(x): {Types: value.Any, sets: open}} }

func intersection(class graph.ID, parts []graph.ID) *derivation {
	return &derivation{class: class, body: func(b *Builder, x Arg, open mask, within *frame) Conjunction {
		return b.unfold("", class, x, within, func(within *frame) Conjunction {
			domains := openIn(x, open)
			var goals Conjunction
			for _, part := range parts {
				members, ok := b.prune(b.class(part, x, domains.Of(key(x)).sets, within), domains)
				if !ok {
					return never()
				}
				goals = append(goals, members...)
			}
			return goals
		})
	}}
}

func existential(class, property, filler graph.ID, axiom string) *derivation {
	return &derivation{class: class, someOf: property, body: func(b *Builder, x Arg, open mask, within *frame) Conjunction {
		domains, y := openIn(x, open), b.Fresh()
		edges, ok := b.prune(b.property(property, x, y, within), domains)
		if !ok {
			return never()
		}
		return slices.Concat(edges, b.unfold(axiom, class, x, within, func(within *frame) Conjunction {
			return b.class(filler, y, domains.Of(y.Var).sets, within)
		}))
	}}
}
