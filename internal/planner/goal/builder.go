package goal

import (
	"context"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Builder makes the goals of one query.
type Builder struct {
	*Program
	ctx         context.Context
	variables   int
	unfolded    int // rules, since the last triple pattern began
	depth       int // of the conjunction that is being pruned
	unsupported []string
	steps       map[*Closure]*steps
	selections  map[selectionKey]selection
}

// NewBuilder returns a builder for one query. Once ctx has ended, its goals are
// worthless.
func (p *Program) NewBuilder(ctx context.Context) *Builder {
	return &Builder{Program: p, ctx: ctx, steps: map[*Closure]*steps{}, selections: map[selectionKey]selection{}}
}

// UnsupportedAxioms returns the axioms that the pruned goals needed and had to do without.
func (b *Builder) UnsupportedAxioms() []string { return b.unsupported }

// Fresh returns an arg with a hidden variable that nothing else uses.
func (b *Builder) Fresh() Arg {
	b.variables++
	return Arg{Var: algebra.Var(".g" + strconv.Itoa(b.variables))}
}

// Arg returns the arg of a variable or a constant.
func (b *Builder) Arg(node algebra.Node) Arg {
	if term, ok := node.(algebra.Const); ok {
		return Arg{IDs: b.Known(term.Term)}
	}
	return Arg{Var: node.(algebra.Var)}
}

// Known returns, ascending, the ids of those terms that the store has or may gain.
func (p *Program) Known(terms ...graph.Term) []graph.ID {
	var known []graph.ID
	for _, term := range terms {
		if id := p.Dictionary.Refer(term); id != 0 {
			known = append(known, id)
		}
	}
	return ids(known)
}

// Triple returns the goals of a triple pattern over the queried graph.
func (b *Builder) Triple(s, p, o Arg) Conjunction {
	b.unfolded = 0
	property, fixed := p.Constant()
	class, fixedClass := o.Constant()
	switch {
	case isEmpty(s) || isEmpty(p) || isEmpty(o):
		return never()
	case !b.infersClasses && !b.infersProperties:
		return Conjunction{&Match{S: s, P: p, O: o}}
	case !fixed:
		return b.AnyTriple(s, p, o)
	case property != b.catalog.Type:
		return b.property(property, s, o, nil)
	case fixedClass:
		return b.class(class, s, allSets(), nil)
	}
	return b.anyClass(s, o)
}

// AnyTriple returns the goals of a pattern with a variable predicate, with classes apart.
func (b *Builder) AnyTriple(s, p, o Arg) Conjunction {
	typed := slices.Concat(b.anyClass(s, o), is(p, b.catalog.Type))
	other := p
	other.Except = append(slices.Clone(p.Except), b.catalog.Type)
	return Conjunction{&Choice{Out: varsOf(s, p, o), Options: []Conjunction{b.anyProperty(s, other, o), typed}}}
}

// Nodes returns the pruned goals that bind x to each subject and object of the
// queried graph, and false if it has none. They may miss those outside a domain.
// Inference adds none: the classes and values that rules give are named by the
// axioms, which are stored too.
func (b *Builder) Nodes(x Arg, within Domain) (Conjunction, bool) {
	if within.Enumerated() && b.IsOpen() {
		x.IDs = within.ids
	} else if within.Enumerated() {
		nodes := slices.DeleteFunc(ids(within.ids), func(id graph.ID) bool { return !b.IsNode(id) })
		return b.Prune(is(x, nodes...), Domains{})
	}
	subjects, objects := &Match{S: x, P: b.Fresh(), O: b.Fresh()}, &Match{S: b.Fresh(), P: b.Fresh(), O: x}
	return b.Prune(distinct([]Conjunction{{subjects}, {objects}}, x), Domains{})
}

// IsNode reports whether a term is sure to be a subject or an object of the graph.
func (p *Program) IsNode(id graph.ID) bool { return p.catalog.IsNode(id) }

// StatedSubclasses returns the classes from which stored rdfs:subClassOf triples lead
// to a class, and that class too if asked. It reports false if rules or changes add such triples.
func (p *Program) StatedSubclasses(class graph.ID, itself bool) ([]graph.ID, bool) {
	if p.IsOpen() || slices.Contains(p.implied, p.Dictionary.Lookup(vocab.SubClassOf)) {
		return nil, false
	}
	down := links(p.catalog.Links().Subclasses)
	if itself {
		return down.reach(class), true
	}
	return down.reach(down[class]...), true
}

// Path returns the goals of a property path.
func (b *Builder) Path(s Arg, path algebra.Path, o Arg) Conjunction {
	switch path := path.(type) {
	case *algebra.Link:
		return b.Triple(s, Arg{IDs: b.Known(path.Property)}, o)
	case *algebra.Inverse:
		return b.Path(o, path.Path, s)
	case *algebra.Sequence:
		middle := b.Fresh()
		return slices.Concat(b.Path(s, path.First, middle), b.Path(middle, path.Second, o))
	case *algebra.Alternative:
		return Conjunction{&Choice{Out: varsOf(s, o), Options: []Conjunction{b.Path(s, path.Left, o), b.Path(s, path.Right, o)}}}
	case *algebra.NegatedSet:
		property := b.Fresh()
		property.Except = b.Known(path.Properties...)
		return b.Triple(s, property, o)
	}
	repeat := flattened(*path.(*algebra.Repeat))
	step := func(from, to Arg) Conjunction { return b.Path(from, repeat.Path, to) }
	return Conjunction{&Closure{From: s, To: o, Zero: repeat.Zero, Many: repeat.Many, step: step}}
}

// flattened merges a repetition of a repetition into one: (p?)+ is p*.
func flattened(outer algebra.Repeat) algebra.Repeat {
	inner, nested := outer.Path.(*algebra.Repeat)
	if !nested {
		return outer
	}
	return flattened(algebra.Repeat{Path: inner.Path, Zero: outer.Zero || inner.Zero, Many: outer.Many || inner.Many})
}

// distinct returns the goal of the distinct solutions of some options.
func distinct(options []Conjunction, out ...Arg) Conjunction {
	return Conjunction{&Choice{Out: varsOf(out...), Options: options, Distinct: true}}
}

// is returns the goals that put one of some terms in an arg.
func is(arg Arg, terms ...graph.ID) Conjunction {
	var rows [][]graph.ID
	for _, id := range terms {
		if id != 0 && arg.Admits(id) {
			rows = append(rows, []graph.ID{id})
		}
	}
	switch {
	case len(rows) == 0:
		return never()
	case arg.Var == "":
		return nil
	}
	return Conjunction{&Table{Columns: []algebra.Var{arg.Var}, Rows: rows}}
}

// resource returns the goals that keep literals out of an arg.
func (b *Builder) resource(arg Arg) Conjunction {
	id, fixed := arg.Constant()
	switch {
	case !fixed:
		return Conjunction{Resource{arg.Var}}
	case b.Dictionary.TypeOf(id).Within(value.Resource):
		return nil
	}
	return never()
}

// mapping returns the goal that pairs a stored term in one arg with each term
// that it implies in another, and an arg that admits only those stored terms.
func (b *Builder) mapping(pairs [][]graph.ID, implied Arg) (stored Arg, table Conjunction) {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair []graph.ID) bool { return !implied.Admits(pair[1]) })
	slices.SortFunc(pairs, slices.Compare)
	pairs = slices.CompactFunc(pairs, slices.Equal)
	stored = b.Fresh()
	var firsts []graph.ID
	for _, pair := range pairs {
		firsts = append(firsts, pair[0])
	}
	stored.IDs = ids(firsts)
	return stored, Conjunction{&Table{Columns: []algebra.Var{stored.Var, implied.Var}, Rows: pairs}}
}
