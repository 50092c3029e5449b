package scalar

import (
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// ofText calls a function of a string's text, whatever its language tag.
func ofText(gives value.Types, form Form, name string) function {
	return unary(func(v Value) Value {
		v = v.only(textKinds)
		return computed(gives, form, strictCall(name, v.str())).nullableIf(v.Nullable)
	})
}

// keepingTag applies a function from text to text. Where there may be a language
// tag to keep, it calls the function's twin for terms.
func keepingTag(name string, v Value, rest ...plan.Expr) Value {
	v = v.only(textKinds)
	text := strictCall(name, append([]plan.Expr{v.str()}, rest...)...)
	if _, null := text.(plan.Null); null || v.Types == value.String {
		return computed(value.String, FormText, text)
	}
	result := computed(v.Types, FormTerm, call(name+"_term", append([]plan.Expr{v.Term()}, rest...)...))
	result.asText = text
	return result
}

func substring(args []Value) Value {
	start := args[1].promoted(value.Double)
	if len(args) == 2 {
		return keepingTag("rdf_tail", args[0], start)
	}
	return keepingTag("rdf_substring", args[0], start, args[2].promoted(value.Double))
}

// search compiles STRSTARTS, STRENDS or CONTAINS.
func search(name string) function {
	return func(args []Value) Value {
		whole, part := args[0], args[1]
		if whole.can(value.LangString) && part.can(value.LangString) {
			return boolean(call("rdf_search", plan.String(name), whole.Term(), part.Term()))
		}
		return boolean(strictCall(name, whole.text(), part.plainText()))
	}
}

// split compiles STRBEFORE or STRAFTER, which drop the tag if nothing is found.
func split(name string) function {
	return func(args []Value) Value {
		whole, part := args[0], args[1]
		if whole.can(value.LangString) && part.can(textKinds) {
			return computed(textKinds, FormTerm, call("rdf_split", plan.String(name), whole.Term(), part.Term()))
		}
		return computed(value.String, FormText, strictCall(name, whole.plainText(), part.plainText()))
	}
}

func concat(args []Value) Value {
	if slices.ContainsFunc(args, func(v Value) bool { return !v.can(textKinds) }) {
		return Unbound()
	}
	untagged := len(args) == 0 || slices.ContainsFunc(args, func(v Value) bool { return !v.can(value.LangString) })
	if untagged && allConstant(args) {
		var joined strings.Builder
		for _, v := range args {
			joined.WriteString(v.constant.Value())
		}
		return stringConstant(joined.String())
	}
	text := args[0].text()
	for _, v := range args[1:] {
		text = binary(bare(text), plan.Concat, v.text())
	}
	if untagged {
		return computed(value.String, FormText, text)
	}
	result := computed(textKinds, FormTerm, call("rdf_concat", termArray(args)))
	result.asText = text
	return result
}

func langMatches(args []Value) Value {
	return boolean(strictCall("rdf_lang_matches", args[0].plainText(), args[1].plainText()))
}

// hash calls a function from bytes to bytes.
func hash(name string) function {
	return unary(func(v Value) Value {
		digest := strictCall(name, strictCall("rdf_bytes", v.plainText()))
		return computed(value.String, FormText, strictCall("encode", digest, plan.String("hex")))
	})
}
