package template

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// readDirectives reads WatDiv's "#mapping name class uniform", and "#weight 3".
func (t *Template) readDirectives() error {
	for _, c := range t.Source.Comments {
		var err error
		switch words := strings.Fields(c.Text); {
		case len(words) == 0:
		case words[0] == "#mapping":
			err = t.readMapping(c, words[1:])
		case words[0] == "#weight":
			if t.Weight, err = strconv.ParseFloat(strings.Join(words[1:], " "), 64); err != nil || !(t.Weight >= 0) || math.IsInf(t.Weight, 1) {
				t.Weight, err = 1, &sparql.SyntaxError{At: c.At, Message: "#weight needs one number, 0 or more"}
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *Template) readMapping(c sparql.Comment, words []string) (err error) {
	if len(words) != 3 {
		return &sparql.SyntaxError{At: c.At, Message: "#mapping needs a placeholder, a class and a distribution"}
	}
	p := t.named(words[0])
	if p == nil {
		return &sparql.SyntaxError{At: c.At, Message: fmt.Sprintf("#mapping names %s, which is no placeholder of the query", words[0])}
	}
	if _, err := os.Stat(t.ValuesFile()); err == nil {
		return nil // nothing is drawn
	}
	if words[2] != "uniform" {
		return &algebra.UnsupportedError{At: c.At, Feature: fmt.Sprintf("#mapping with the distribution %s, and no %s,", words[2], t.ValuesFile())}
	}
	at := c.At
	at.Column += strings.LastIndex(c.Text, words[1])
	p.Class, err = t.Source.IRI(words[1], at)
	return err
}
