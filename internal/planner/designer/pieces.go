package designer

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cover"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/layouts"
)

// A piece is some connected edges of a query, of which a join table could be made.
type piece struct {
	edges     []*cover.Edge
	optionals []*cover.Optional
}

// A cutter cuts one instance of a query into pieces.
type cutter struct {
	// isA is the id of rdf:type, and parameters those of the placeholders' terms.
	isA        graph.ID
	parameters []graph.ID
}

// shapes reports whether the list at a position of an edge may shape a table: it is of
// properties or of classes, and no placeholder stands for one.
func (c cutter) shapes(e *cover.Edge, position int) bool {
	arg := e.Args[position]
	property, _ := e.Args[1].Constant()
	class := position == 2 && property == c.isA && e.Repeat == layouts.Once && c.shapes(e, 1)
	return (position == 1 || class) && len(arg.IDs) > 0 && !slices.ContainsFunc(arg.IDs, func(id graph.ID) bool { return slices.Contains(c.parameters, id) })
}

// term names what stands at a position: a variable of the query, or a constant that becomes
// a variable of the table. It is empty for a constant that shapes the table.
func (c cutter) term(e *cover.Edge, position int) string {
	switch arg := e.Args[position]; {
	case arg.Var != "":
		return "?" + string(arg.Var)
	case c.shapes(e, position):
		return ""
	default:
		return "#" + strconv.Itoa(int(arg.IDs[0]))
	}
}

// terms returns those of some edges, each as often as it occurs.
func (c cutter) terms(edges ...*cover.Edge) (terms []string) {
	for _, e := range edges {
		for position := range e.Args {
			if term := c.term(e, position); term != "" {
				terms = append(terms, term)
			}
		}
	}
	return terms
}

func meet(a, b []string) bool {
	return slices.ContainsFunc(a, func(term string) bool { return slices.Contains(b, term) })
}

// components divides edges into those that terms connect.
func (c cutter) components(edges []*cover.Edge) (components [][]*cover.Edge) {
	for rest := slices.Clone(edges); len(rest) > 0; {
		terms := c.terms(rest[0])
		for count := 0; count < len(terms); {
			count = len(terms)
			for _, e := range rest {
				if own := c.terms(e); meet(own, terms) {
					terms = sortedSet(append(terms, own...))
				}
			}
		}
		within := func(e *cover.Edge) bool { return meet(c.terms(e), terms) }
		components = append(components, slices.DeleteFunc(slices.Clone(rest), func(e *cover.Edge) bool { return !within(e) }))
		rest = slices.DeleteFunc(rest, within)
	}
	return components
}

// stars divides edges by their subjects.
func (c cutter) stars(edges []*cover.Edge) (stars [][]*cover.Edge) {
	for _, e := range edges {
		i := slices.IndexFunc(stars, func(star []*cover.Edge) bool { return c.term(star[0], 0) == c.term(e, 0) })
		if i < 0 {
			i, stars = len(stars), append(stars, nil)
		}
		stars[i] = append(stars[i], e)
	}
	return stars
}

// snowflakes divides edges where a subject has several objects. Such an edge goes with
// those of its object, so that no part has the product of two.
func (c cutter) snowflakes(edges []*cover.Edge) [][]*cover.Edge {
	multiplies := func(e *cover.Edge) bool { return c.term(e, 2) != "" && e.MultiValued() }
	parts := c.components(slices.DeleteFunc(slices.Clone(edges), multiplies))
	single := len(parts)
	for _, e := range edges {
		if !multiplies(e) {
			continue
		}
		i := slices.IndexFunc(parts[:single], func(part []*cover.Edge) bool {
			return slices.Contains(c.terms(part...), c.term(e, 2)) && !slices.ContainsFunc(part, multiplies)
		})
		if i < 0 {
			i, parts = len(parts), append(parts, nil)
		}
		parts[i] = append(parts[i], e)
	}
	return parts
}

// fans returns the edges that multiply the rows of others without linking any.
func (c cutter) fans(edges []*cover.Edge) (fans []*cover.Edge) {
	for _, e := range edges {
		object := c.term(e, 2)
		others := slices.DeleteFunc(slices.Clone(edges), func(other *cover.Edge) bool { return other == e })
		if object != "" && e.MultiValued() && !slices.Contains(c.terms(others...), object) {
			fans = append(fans, e)
		}
	}
	return fans
}

// mostFans bounds the cuts that differ only by which fans they keep.
const mostFans = 3

// cutCount is the number of ways in which a site is cut.
const cutCount = 4 + 2*mostFans

// cuts returns ways to divide a site's edges: whole, into stars or snowflakes, and with
// none of its fans, just one or all but one. The same number means the same way at every site.
func (c cutter) cuts(edges []*cover.Edge) (cuts [][][]*cover.Edge) {
	less := func(left ...*cover.Edge) [][]*cover.Edge {
		return c.components(slices.DeleteFunc(slices.Clone(edges), func(e *cover.Edge) bool { return slices.Contains(left, e) }))
	}
	fans := c.fans(edges)
	cuts = append(cuts, less(), c.stars(edges), c.snowflakes(edges), less(fans...))
	for i := range mostFans {
		if i >= len(fans) {
			cuts = append(cuts, cuts[0], cuts[0])
			continue
		}
		cuts = append(cuts, less(fans[i]), less(slices.Delete(slices.Clone(fans), i, i+1)...))
	}
	return cuts
}

// attached returns the OPTIONALs that a table of some edges could hold.
func (c cutter) attached(edges []*cover.Edge, optionals []*cover.Optional) (attached []*cover.Optional) {
	anchors := c.terms(edges...)
	for _, o := range optionals {
		own, fits := 0, len(c.components(slices.Concat(edges, o.Edges))) == 1
		for _, e := range o.Edges {
			for position, arg := range e.Args {
				term, listed := c.term(e, position), arg.Var != "" && (arg.Except != nil || arg.IDs != nil && !c.shapes(e, position))
				if fits = fits && !listed; term != "" && !slices.Contains(anchors, term) {
					own, fits = own+1, fits && fresh(arg, o)
				}
			}
		}
		if fits && own > 0 {
			attached = append(attached, o)
		}
	}
	return attached
}

func fresh(arg goal.Arg, o *cover.Optional) bool {
	return arg.Var != "" && !slices.Contains(o.Earlier, arg.Var)
}
