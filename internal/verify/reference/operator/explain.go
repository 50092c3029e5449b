package operator

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Explain says why a function gave an error for arguments that are not errors.
func (l *Library) Explain(name algebra.Func, args ...graph.Term) string {
	if name == algebra.Regex || name == algebra.Replace {
		var flags []Value
		if name == algebra.Regex && len(args) == 3 || len(args) == 4 {
			flags = append(flags, Parse(args[len(args)-1]))
		}
		if pattern, _ := l.compile(Parse(args[1]), flags); pattern == nil {
			if bare, _ := l.compile(Parse(args[1]), nil); bare != nil {
				return "the flags " + Show(flags[0].Term) + " are not XPath's"
			}
			return Show(args[1]) + " is not a regular expression of XPath"
		}
	}
	shown := make([]string, len(args))
	for i, arg := range args {
		shown[i] = Show(arg)
	}
	return "it is not defined for " + strings.Join(shown, " and ")
}

// Show spells a term for a message: short, and with its datatype.
func Show(t graph.Term) string {
	const longest = 80
	if text := []rune(t.Value()); len(text) > longest && t.Kind() == graph.KindLiteral {
		t = graph.Term(fmt.Sprintf("%q%s", string(text[:longest])+"…", t[strings.LastIndexByte(string(t), '"')+1:]))
	}
	if quoted, name, ok := strings.Cut(string(t), `"^^<`+vocab.XSD); ok {
		return quoted + `"^^xsd:` + strings.TrimSuffix(name, ">")
	}
	return string(t)
}
