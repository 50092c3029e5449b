package designer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

// mostParts is how many subject tables are tried as tables of properties. Each trial lays
// the whole graph out.
const mostParts = 3

// partsRead names the subject tables of which the queries read the most pages, each as a
// share of its own.
func (c *candidate) partsRead() []string {
	shares := map[string]float64{}
	for _, o := range c.outcomes {
		for _, choice := range o.choices {
			for _, operator := range choice.Operators {
				if slices.ContainsFunc(c.base.design.SubjectTables, func(t design.SubjectTable) bool { return t.Name == operator.Table }) {
					shares[operator.Table] += operator.Pages / max(1, choice.Pages) / float64(len(o.choices))
				}
			}
		}
	}
	names := slices.Sorted(maps.Keys(shares))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(shares[b], shares[a]) })
	return names[:min(len(names), mostParts)]
}

// dissolved returns the base's design with a subject table's triples in tables of their
// properties and classes.
func (b *base) dissolved(name string) *design.Design {
	d := &design.Design{Format: design.Format, TripleTables: slices.Clone(b.design.TripleTables)}
	add := func(t design.TripleTable, keys ...[]design.Key) {
		if !slices.ContainsFunc(d.TripleTables, func(other design.TripleTable) bool { return other.Class == t.Class && other.Property == t.Property }) {
			for _, key := range keys {
				t.Indexes = append(t.Indexes, design.Index{Keys: key})
			}
			d.TripleTables = slices.Insert(d.TripleTables, 0, t)
		}
	}
	subject, object := design.Key{Column: placement.SubjectColumn}, design.Key{Column: placement.ObjectColumn}
	for _, t := range b.design.SubjectTables {
		if t.Name != name {
			d.SubjectTables = append(d.SubjectTables, t)
			continue
		}
		for _, column := range t.Columns {
			add(design.TripleTable{Name: placement.TableName(name + " " + layouts.LocalName(column.Property)), Property: column.Property, Inline: column.Inline},
				[]design.Key{subject, object}, []design.Key{object, subject})
		}
		for _, class := range t.Classes {
			add(design.TripleTable{Name: placement.TableName(name + " is " + layouts.LocalName(class)), Class: class}, []design.Key{subject})
		}
	}
	return d
}

// propertiesNamed returns the properties and the classes that the queries name, but not
// through a placeholder.
func (s *search) propertiesNamed() map[graph.Term]bool {
	named := map[graph.Term]bool{}
	for _, q := range s.Queries {
		for _, instance := range q.Instances {
			algebra.Walk(instance.Query.Root, func(p algebra.Pattern) {
				for _, node := range algebra.OwnNodes(p) {
					if term, ok := node.(algebra.Const); ok && !slices.Contains(instance.Parameters, term.Term) {
						named[term.Term] = true
					}
				}
			})
		}
	}
	return named
}
