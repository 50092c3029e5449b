package instances

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A row has a term for each placeholder, or the empty term while it has no value.
type row []graph.Term

func (r row) missing() (count int) {
	for _, term := range r {
		if term == "" {
			count++
		}
	}
	return count
}

// A hole is a constant that is, or holds, the mark of a placeholder without a value.
var markPattern = regexp.MustCompile(regexp.QuoteMeta(sparql.StandIn) + `(\d+);`)

func isHole(t graph.Term) bool { return strings.Contains(string(t), sparql.StandIn) }

func holeIn(x algebra.Expr) (graph.Term, bool) {
	c, ok := x.(algebra.Const)
	return c.Term, ok && isHole(c.Term)
}

// bind returns the query with holes for the missing values.
func (d *drawer) bind(values row) (*algebra.Query, error) {
	marked := slices.Clone(values)
	for i, term := range marked {
		if term == "" {
			marked[i] = graph.IRI(sparql.StandIn + strconv.Itoa(i) + ";")
		}
	}
	return d.template.Bind(marked)
}

// A hole's parts are the texts around its placeholders.
type parts struct {
	texts        []string
	placeholders []int
	whole        bool // the hole is one placeholder, so a value takes its place
}

func partsOf(hole graph.Term) parts {
	p := parts{texts: markPattern.Split(hole.Value(), -1)}
	for _, mark := range markPattern.FindAllStringSubmatch(hole.Value(), -1) {
		number, _ := strconv.Atoi(mark[1])
		p.placeholders = append(p.placeholders, number)
	}
	p.whole = hole.Kind() == graph.KindIRI && slices.Equal(p.texts, []string{"", ""})
	return p
}

// like returns the term of a hole's kind, datatype and language that has a text.
func like(hole graph.Term, text string) graph.Term {
	switch {
	case hole.Kind() == graph.KindIRI:
		return graph.IRI(text)
	case hole.Language() != "":
		return graph.LangLiteral(text, hole.Language())
	}
	return graph.Literal(text, hole.Datatype())
}

// filled returns what a constant is with some values, or "" if one is missing.
func filled(constant graph.Term, values row) graph.Term {
	if !isHole(constant) {
		return constant
	}
	p := partsOf(constant)
	if len(p.placeholders) == 0 { // in a datatype
		return ""
	}
	if p.whole {
		return values[p.placeholders[0]]
	}
	text := p.texts[0]
	for i, number := range p.placeholders {
		if values[number] == "" {
			return ""
		}
		text += values[number].Value() + p.texts[i+1]
	}
	return like(constant, text)
}

// fit sets the values that make a hole into a term. If there are none it reports
// false, and may have set some.
func (d *drawer) fit(hole, term graph.Term, values row) bool {
	p := partsOf(hole)
	if p.whole {
		return d.set(p.placeholders[0], term, values)
	}
	rest, ok := strings.CutPrefix(term.Value(), p.texts[0])
	ok = ok && len(p.placeholders) > 0 && like(hole, term.Value()) == term
	for i := 0; ok && i < len(p.placeholders); i++ {
		var text string
		if i == len(p.placeholders)-1 {
			text, ok = strings.CutSuffix(rest, p.texts[i+1])
		} else {
			text, rest, ok = strings.Cut(rest, p.texts[i+1])
		}
		ok = ok && d.set(p.placeholders[i], graph.Literal(text, ""), values)
	}
	return ok
}

func (d *drawer) set(placeholder int, term graph.Term, values row) bool {
	if values[placeholder] != "" {
		return values[placeholder] == term
	}
	_, inDomain := slices.BinarySearch(d.domains[placeholder], term)
	if !inDomain && d.domains[placeholder] != nil || sparql.CheckValue(term) != nil || isHole(term) || !d.allowEqual && slices.Contains(values, term) {
		return false
	}
	values[placeholder] = term
	return true
}
