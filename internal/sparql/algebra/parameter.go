package algebra

import (
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// A parameter is a term of a template's query that is known only when its statement runs.
// It stands in a [Const] or a row of [Values], and is spelled as no real term is: a dollar
// sign, and then a spelling with holes. A hole is an argument's number between two NULs.
const (
	parameterSign = "$"
	holeMark      = "\x00"
)

// Hole returns what stands for an argument, counted from 1, in a spelling for [Parameter].
func Hole(number int) string { return holeMark + strconv.Itoa(number) + holeMark }

// Parameter returns the term that is an argument, if the spelling is just a [Hole]. Otherwise
// it is an IRI or a literal, with the text of an argument in each hole.
func Parameter(spelling string) graph.Term { return graph.Term(parameterSign + spelling) }

// IsParameter reports whether [Parameter] made a term.
func IsParameter(t graph.Term) bool { return strings.HasPrefix(string(t), parameterSign) }

// Holes returns the numbers in a parameter's holes, and the texts around them: one more.
func Holes(parameter graph.Term) (texts []string, numbers []int) {
	for i, piece := range strings.Split(string(parameter[len(parameterSign):]), holeMark) {
		if number, _ := strconv.Atoi(piece); i%2 == 1 {
			numbers = append(numbers, number)
		} else {
			texts = append(texts, piece)
		}
	}
	return texts, numbers
}

// Example returns the term that a parameter is likely to be with some arguments, for
// estimates. Any other term stays as it is.
func Example(t graph.Term, arguments []graph.Term) graph.Term {
	if !IsParameter(t) {
		return t
	}
	texts, numbers := Holes(t)
	if texts[0] == "" {
		return arguments[numbers[0]-1]
	}
	spelling := texts[0]
	for i, number := range numbers {
		quoted := graph.Literal(arguments[number-1].Value(), "")
		spelling += string(quoted[1:len(quoted)-1]) + texts[i+1]
	}
	return graph.Term(spelling)
}
