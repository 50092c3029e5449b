package scalar

import (
	"errors"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar/xpathregex"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// regex compiles REGEX.
func regex(args []Value, at algebra.Position) (Value, error) {
	text, pattern, flags := args[0], args[1].folded(), flagsIn(args[2:])
	if !text.can(textKinds) {
		return Unbound(), nil
	}
	if pattern.constant == "" && isVerbatim(flags) {
		return boolean(strictCall("rdf_contains", text.text(), pattern.plainText())), nil
	}
	parsed, err := parsePattern(algebra.Regex, pattern, flags)
	if err != nil {
		return regexFailure(err, at)
	}
	return boolean(binary(text.text(), plan.Matches, plan.String(parsed.ForMatching()))), nil
}

// replace compiles REPLACE.
func replace(args []Value, at algebra.Position) (Value, error) {
	text, replacement, flags := args[0], args[2].folded(), flagsIn(args[3:])
	if !text.can(textKinds) || !replacement.can(value.String) {
		return Unbound(), nil
	}
	parsed, err := parsePattern(algebra.Replace, args[1].folded(), flags)
	if err != nil {
		return regexFailure(err, at)
	}
	pattern, translated, err := translateReplacement(parsed, replacement, flags)
	if err != nil {
		return regexFailure(err, at)
	}
	return keepingTag("rdf_replace", text, plan.String(pattern), translated), nil
}

func translateReplacement(parsed *xpathregex.Pattern, replacement, flags Value) (string, plan.Expr, error) {
	if replacement.constant != "" {
		pattern, translated, err := parsed.ForReplacing(replacement.constant.Value())
		return pattern, plan.String(translated), err
	}
	pattern, groups, err := parsed.ForAnyReplacement()
	if strings.Contains(flags.constant.Value(), "q") {
		return pattern, call("replace", replacement.plainText(), plan.String(`\`), plan.String(`\\`)), err
	}
	return pattern, call("rdf_replacement", replacement.plainText(), plan.Number(strconv.Itoa(groups))), err
}

func flagsIn(optional []Value) Value {
	if len(optional) == 0 {
		return stringConstant("")
	}
	return optional[0].folded()
}

// isVerbatim reports whether the flags make a pattern stand for its own text.
func isVerbatim(flags Value) bool {
	letters := flags.constant.Value()
	return flags.Types == value.String && strings.Contains(letters, "q") && strings.Trim(letters, "smxq") == ""
}

func parsePattern(f algebra.Func, pattern, flags Value) (*xpathregex.Pattern, error) {
	switch {
	case !pattern.can(value.String) || !flags.can(value.String):
		return nil, xpathregex.ErrInvalid
	case pattern.constant == "" || flags.constant == "":
		return nil, &xpathregex.UnsupportedError{Feature: string(f) + " with a pattern or flags that are not constant"}
	}
	return xpathregex.Parse(pattern.constant.Value(), flags.constant.Value())
}

// regexFailure refuses what cannot be translated. What is invalid is only an
// error of the expression.
func regexFailure(err error, at algebra.Position) (Value, error) {
	if unsupported, ok := errors.AsType[*xpathregex.UnsupportedError](err); ok {
		return Value{}, &algebra.UnsupportedError{At: at, Feature: unsupported.Feature}
	}
	return Unbound(), nil
}
