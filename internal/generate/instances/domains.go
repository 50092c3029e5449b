package instances

import (
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// findDomains lists the terms of each placeholder that a file gives a class.
func (d *drawer) findDomains() error {
	d.domains = make([][]graph.Term, len(d.template.Placeholders))
	for i, p := range d.template.Placeholders {
		switch {
		case p.Class != "":
			d.domains[i] = append(d.members(func(class graph.Term) bool { return class == p.Class }), d.numbered(p.Class)...)
			if d.domains[i] == nil {
				return d.template.NeedsValues(p, "is mapped to "+string(p.Class)+", of which the data has no instance")
			}
		case p.ClassName != "":
			d.domains[i] = d.members(func(class graph.Term) bool {
				name := class.Value()
				return name[strings.LastIndexAny(name, "/#:")+1:] == p.ClassName
			})
		}
		slices.Sort(d.domains[i])
		d.domains[i] = slices.Compact(d.domains[i])
	}
	return nil
}

// members returns the IRIs that have one of some classes.
func (d *drawer) members(wanted func(class graph.Term) bool) (members []graph.Term) {
	terms := d.Graph.Dictionary()
	hasType := terms.Lookup(graph.RDFType)
	if hasType == 0 {
		return nil
	}
	for _, t := range d.Graph.Match(0, hasType, 0) {
		if subject := terms.Term(t.S); subject.Kind() == graph.KindIRI && wanted(terms.Term(t.O)) {
			members = append(members, subject)
		}
	}
	return members
}

// numbered returns the IRIs that are a class's with a number after it. WatDiv
// names its instances so, and states the type of few.
func (d *drawer) numbered(class graph.Term) (members []graph.Term) {
	terms, stem := d.Graph.Dictionary(), strings.TrimSuffix(string(class), ">")
	for id := 1; id <= terms.Len(); id++ {
		term := terms.Term(graph.ID(id))
		if rest, ok := strings.CutPrefix(string(term), stem); ok && rest != ">" && strings.TrimLeft(rest, "0123456789") == ">" {
			members = append(members, term)
		}
	}
	return members
}
