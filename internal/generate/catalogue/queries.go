package catalogue

import (
	"fmt"
	"slices"
	"strings"
)

// maxWidth is the most properties that a query names.
const maxWidth = 10

var widths = [...]int{1, 3, 5, maxWidth}

// Queries returns the paper's queries in SPARQL, each under a comment that names
// its kind and width, as "# project-leaf-5". Widths beyond the generator's
// properties are left out.
func (g Generator) Queries() string {
	if g.check() != nil {
		return ""
	}
	s := newSchema(g.Properties)
	leaf := s.members[0]
	properties := leaf.valued(min(g.Properties, maxWidth))
	selects := fmt.Sprintf("%d of the %d instances of", selected(g.Instances), g.Instances)

	var w queryWriter
	w.series("project-leaf", "Every instance of one leaf.", leaf, properties, projection)
	w.series("select-leaf", selects+" one leaf.", leaf, properties, g.selection)
	w.join(s.members[0], s.members[1], properties, g.Instances)
	w.series("project-subclasses", "Every instance of seven leaves, by their superclass: needs rdfs reasoning.", s.family, properties, projection)
	w.series("select-subclasses", selects+" each of seven leaves: needs rdfs reasoning.", s.family, properties, g.selection)
	// The rarest property comes first, so that every width has the same rows.
	slices.Reverse(properties)
	w.series("project-unknown", "Every instance that has the properties, whatever its class.", nil, properties, projection)
	return w.String()
}

// An objectFunc gives the object of a pattern, and the column for it if any.
type objectFunc func(property) (object, column string)

func projection(p property) (object, column string) { return "?" + p.name(), " ?" + p.name() }

func (g Generator) selection(p property) (object, column string) {
	return string(g.value(wantedKey(p))), ""
}

type queryWriter struct{ strings.Builder }

func (w *queryWriter) series(kind, comment string, of *class, properties []property, objectOf objectFunc) {
	for _, width := range widths {
		if width > len(properties) {
			return
		}
		columns := "?item"
		var patterns []string
		if of != nil {
			patterns = append(patterns, "?item a :"+of.name())
		}
		for _, p := range properties[:width] {
			object, column := objectOf(p)
			columns, patterns = columns+column, append(patterns, "?item :"+p.name()+" "+object)
		}
		w.query(fmt.Sprintf("%s-%d", kind, width), comment, columns, patterns)
	}
}

// join joins on the first property and returns the last.
func (w *queryWriter) join(left, right *class, properties []property, instances int) {
	key, shown := properties[0].name(), properties[len(properties)-1].name()
	comment := fmt.Sprintf("%d of the %d by %d pairs of two leaves' instances.", joinedPairs(instances), instances, instances)
	w.query("join-leaves", comment, "?leftValue ?rightValue", []string{
		fmt.Sprintf("?left a :%s ; :%s ?key ; :%s ?leftValue", left.name(), key, shown),
		fmt.Sprintf("?right a :%s ; :%s ?key ; :%s ?rightValue", right.name(), key, shown),
	})
}

func (w *queryWriter) query(name, comment, columns string, patterns []string) {
	fmt.Fprintf(w, "# %s\n# %s\nPREFIX : <%s>\nSELECT %s WHERE {\n  %s .\n}\n\n",
		name, comment, namespace, columns, strings.Join(patterns, " .\n  "))
}
