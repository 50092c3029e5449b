package scalar_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

// patternPieces make patterns that are often invalid, or read differently outside XPath.
var patternPieces = append(strings.Fields(`a a b b c A ı İ é 1 . . ^ $ * + ? | ( ) (a) (?:b) (.) [ ] [^ - {2} {1,} { } , \ \d \D \w \W \s \S \i \c
	\n \. \- \$ \^ \b \p{Lu} \P{L} \p{C} [a-c] [^a] [a-z-[b]] [\w-] [^\s] [A-Z] [a-c-e] [+--]`), " ", "\n", "\x00")

func TestRegularExpressionsAgreeWithReference(t *testing.T) {
	forEachTrial(t, func(t *testing.T, tr trial) {
		var pattern string
		for range 1 + tr.IntN(4) {
			pattern += pick(tr.generator, patternPieces...)
		}
		flags := graph.Literal(pick(tr.generator, "", "", "", "i", "s", "m", "x", "q", "iq", "mq", "smix"), "")
		text := fmt.Sprintf("REGEX(?a, %s, %s)", graph.Literal(pattern, ""), flags)
		if tr.IntN(2) == 0 {
			replacement := graph.Literal(pick(tr.generator, "<$0>", "<$0>", "$1$2", "$10", "$01", `\$\\`, "$", ""), "")
			text = fmt.Sprintf("REPLACE(?a, %s, %s, %s)", graph.Literal(pattern, ""), replacement, flags)
		}
		tr = tr.db.trialOf(tr.generator.solutions(40, [2]value.Types{value.String | value.LangString, value.String}))
		_, err := tr.scope.compiler().Value(expression(t, text))
		sample := parse(t, `SELECT (`+text+` AS ?result) { BIND ("a" AS ?a) }`)
		err = errors.Join(err, reference.Evaluate(t.Context(), graph.New(new(graph.Dictionary)), sample, func([]graph.Term) error { return nil }))
		if refusal, ok := errors.AsType[*algebra.UnsupportedError](err); ok {
			t.Skip(refusal)
		}
		tr.checkValue(t, text)
	})
}
