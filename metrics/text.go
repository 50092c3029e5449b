package metrics

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/layoutbench/layoutbench/graph"
)

// How much of a long list the text shows.
const (
	shownClasses    = 20
	shownProperties = 8
)

// A table aligns the tab-separated cells of its rows.
type table struct{ rows strings.Builder }

func (t *table) row(format string, cells ...any) { fmt.Fprintf(&t.rows, format+"\n", cells...) }

func (t *table) String() string {
	var text strings.Builder
	aligner := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(aligner, t.rows.String())
	aligner.Flush() // a Builder never fails
	return text.String()
}

// String returns the measures as tables for people. It shortens terms and long
// lists, which the fields hold whole.
func (s Structure) String() string {
	var t table
	t.row("triples\t%d\nsubjects\t%d\npredicates\t%d\nobjects\t%d", s.Triples, s.Subjects, s.Predicates, s.Objects)
	t.row("types\t%d\nNULLs\t%d\nin-degree\t%.4f\nout-degree\t%.4f", s.Types, s.Nulls, s.InDegree, s.OutDegree)
	t.row("coherence\t%.3f%%\ncharacteristic sets\t%d", 100*s.Coherence, s.CharacteristicSets)
	if len(s.Classes) > 0 {
		t.row("\nclass\tinstances\tproperties\tNULLs\tcoverage\tweight")
	}
	shown := s.Classes[:min(len(s.Classes), shownClasses)]
	for _, c := range shown {
		t.row("%s\t%d\t%d\t%d\t%.2f%%\t%.2f%%", label(c.Class, shown), c.Instances, c.Properties, c.Nulls, 100*c.Coverage, 100*c.Weight)
	}
	if hidden := len(s.Classes) - len(shown); hidden > 0 {
		t.row("and %d more", hidden)
	}
	if len(s.FrequentSets) > 0 {
		t.row("\nsubjects\tcharacteristic set")
	}
	for _, set := range s.FrequentSets {
		t.row("%d\t%s", set.Subjects, listed(set.Properties))
	}
	return t.String()
}

// label shortens a class, unless it would then look like another.
func label(class graph.Term, among []ClassCoverage) string {
	name := shortName(class)
	if slices.ContainsFunc(among, func(c ClassCoverage) bool { return c.Class != class && shortName(c.Class) == name }) {
		return string(class)
	}
	return name
}

// shortName keeps a term's escapes, so that it stays in its cell.
func shortName(t graph.Term) string {
	if t.Kind() != graph.KindIRI {
		return string(t)
	}
	inner := string(t[1 : len(t)-1])
	return cmp.Or(inner[strings.LastIndexAny(inner, "/#:")+1:], string(t))
}

func listed(properties []graph.Term) string {
	var names []string
	for _, property := range properties[:min(len(properties), shownProperties)] {
		names = append(names, shortName(property))
	}
	if hidden := len(properties) - len(names); hidden > 0 {
		names = append(names, fmt.Sprintf("and %d more", hidden))
	}
	return cmp.Or(strings.Join(names, " "), "(classes alone)")
}

// String returns the shape as tables for people.
func (o OntologyShape) String() string {
	var t table
	t.row("hierarchy\tterms\troots\tleaves\tmax depth\tmean leaf depth\tmax fan-out\tmean fan-out")
	hierarchy := func(name string, h HierarchyShape) {
		t.row("%s\t%d\t%d\t%d\t%d\t%.2f\t%d\t%.2f", name, h.Terms, h.Roots, h.Leaves, h.MaxDepth, h.MeanLeafDepth, h.MaxFanOut, h.MeanFanOut)
	}
	hierarchy("classes", o.Classes)
	hierarchy("properties", o.Properties)
	if len(o.Constructs) > 0 {
		t.row("\nconstruct\taxioms")
	}
	for _, construct := range slices.Sorted(maps.Keys(o.Constructs)) {
		t.row("%s\t%d", construct, o.Constructs[construct])
	}
	return t.String()
}

// QueryShapes describes a workload.
type QueryShapes []QueryShape

// String returns the shapes as a table for people.
func (shapes QueryShapes) String() string {
	var t table
	t.row("query\tpatterns\tvariables\tjoin variables\tjoins\ttopology")
	for _, q := range shapes {
		t.row("%s\t%d\t%d\t%d\t%d\t%s", q.Name, q.Patterns, q.Variables, q.JoinVariables, q.Joins, q.Topology)
	}
	return t.String()
}
