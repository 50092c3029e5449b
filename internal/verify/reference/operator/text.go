package operator

import (
	"encoding/hex"
	"hash"
	"math"
	"net/url"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

func plain(text string) graph.Term { return graph.Literal(text, "") }

// withText returns a string with v's language tag, if it has one.
func (v Value) withText(text string) graph.Term {
	if tag := v.Term.Language(); tag != "" {
		return graph.LangLiteral(text, tag)
	}
	return plain(text)
}

// Str is the function STR.
func Str(t graph.Term) graph.Term {
	if t.Kind() != graph.KindIRI && t.Kind() != graph.KindLiteral {
		return ""
	}
	return plain(t.Value())
}

func lang(args []Value) graph.Term {
	if args[0].Family <= IRI {
		return ""
	}
	return plain(args[0].Term.Language())
}

func strDT(args []Value) graph.Term {
	if args[0].Family != String || args[1].Family != IRI || args[1].Term == vocab.LangString {
		return ""
	}
	return graph.Literal(args[0].text, args[1].Term)
}

func (l *Library) iri(args []Value) graph.Term {
	switch v := args[0]; {
	case v.Family == IRI:
		return v.Term
	case v.Family == String && (l.Base != "" || iri.IsAbsolute(v.text)):
		return graph.IRI(iri.Resolve(l.Base, v.text))
	}
	return ""
}

var tagSyntax = regexp.MustCompile(`^[a-zA-Z]+(-[a-zA-Z0-9]+)*$`)

func strLang(args []Value) graph.Term {
	if args[0].Family != String || args[1].Family != String || !tagSyntax.MatchString(args[1].text) {
		return ""
	}
	return graph.LangLiteral(args[0].text, args[1].text)
}

func langMatches(args []Value) graph.Term {
	if args[0].Family != String || args[1].Family != String {
		return ""
	}
	tag, wanted := strings.ToLower(args[0].text), strings.ToLower(args[1].text)
	if wanted == "*" {
		return Bool(tag != "")
	}
	return Bool(tag == wanted || strings.HasPrefix(tag, wanted+"-"))
}

// ofText makes a function of one string, tagged or not.
func ofText(apply func(Value) graph.Term) function {
	return func(args []Value) graph.Term {
		if !args[0].isText() {
			return ""
		}
		return apply(args[0])
	}
}

// ofTexts makes a function of two strings, of which the second has the first's
// language tag or none.
func ofTexts(apply func(whole Value, part string) graph.Term) function {
	return func(args []Value) graph.Term {
		a, b := args[0], args[1]
		if !a.isText() || !b.isText() || b.Family != String && a.Term.Language() != b.Term.Language() {
			return ""
		}
		return apply(a, b.text)
	}
}

func textTest(holds func(whole, part string) bool) function {
	return ofTexts(func(whole Value, part string) graph.Term { return Bool(holds(whole.text, part)) })
}

func strBefore(whole Value, part string) graph.Term {
	if before, _, found := strings.Cut(whole.text, part); found {
		return whole.withText(before)
	}
	return plain("")
}

func strAfter(whole Value, part string) graph.Term {
	if _, after, found := strings.Cut(whole.text, part); found {
		return whole.withText(after)
	}
	return plain("")
}

func subStr(args []Value) graph.Term {
	if !args[0].isText() || args[1].Family != Number || args[len(args)-1].Family != Number {
		return ""
	}
	start, end := roundFloat(args[1].float), math.Inf(1)
	if len(args) == 3 {
		end = start + roundFloat(args[2].float)
	}
	var kept strings.Builder
	position := 0.0
	for _, c := range args[0].text {
		if position++; position >= start && position < end {
			kept.WriteRune(c)
		}
	}
	return args[0].withText(kept.String())
}

func concat(args []Value) graph.Term {
	var joined strings.Builder
	var model Value
	for i, v := range args {
		switch {
		case !v.isText():
			return ""
		case i == 0:
			model = v
		case v.Term.Language() != model.Term.Language():
			model = Value{}
		}
		joined.WriteString(v.text)
	}
	return model.withText(joined.String())
}

func encodeForURI(v Value) graph.Term {
	return plain(strings.ReplaceAll(url.QueryEscape(v.text), "+", "%20"))
}

func digest(newHash func() hash.Hash) function {
	return func(args []Value) graph.Term {
		if args[0].Family != String {
			return ""
		}
		h := newHash()
		h.Write([]byte(args[0].text))
		return plain(hex.EncodeToString(h.Sum(nil)))
	}
}
