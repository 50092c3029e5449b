package operator

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// cachedPatterns bounds the cache, since patterns may come from the data.
const cachedPatterns = 1000

func (l *Library) regex(args []Value) (graph.Term, error) {
	pattern, err := l.compile(args[1], args[2:])
	if pattern == nil || !args[0].isText() {
		return "", err
	}
	return Bool(pattern.MatchString(args[0].text)), nil
}

func (l *Library) replace(args []Value) (graph.Term, error) {
	pattern, err := l.compile(args[1], args[3:])
	if pattern == nil || !args[0].isText() || args[2].Family != String || pattern.MatchString("") {
		return "", err
	}
	if len(args) == 4 && strings.Contains(args[3].text, "q") {
		return args[0].withText(pattern.ReplaceAllLiteralString(args[0].text, args[2].text)), nil
	}
	template, ok := translateReplacement(args[2].text, pattern.NumSubexp())
	if !ok {
		return "", nil
	}
	return args[0].withText(pattern.ReplaceAllString(args[0].text, template)), nil
}

// compile returns nil and no error for an invalid pattern.
func (l *Library) compile(pattern Value, flags []Value) (*regexp.Regexp, error) {
	key := [2]string{pattern.text}
	if len(flags) > 0 {
		key[1] = flags[0].text
	}
	if pattern.Family != String || len(flags) > 0 && flags[0].Family != String {
		return nil, nil
	}
	if compiled, ok := l.patterns[key]; ok {
		return compiled, nil
	}
	compiled, err := compileXPath(key[0], key[1])
	if err != nil && !errors.Is(err, errInvalidPattern) {
		return nil, err
	}
	if l.patterns == nil || len(l.patterns) >= cachedPatterns {
		l.patterns = map[[2]string]*regexp.Regexp{}
	}
	l.patterns[key] = compiled
	return compiled, nil
}

func compileXPath(pattern, flags string) (*regexp.Regexp, error) {
	translated, err := translatePattern(pattern, flags)
	if err != nil {
		return nil, err
	}
	compiled, err := regexp.Compile(translated)
	if tooMuch, ok := errors.AsType[*syntax.Error](err); ok {
		switch tooMuch.Code {
		case syntax.ErrInvalidRepeatSize, syntax.ErrLarge, syntax.ErrNestingDepth:
			return nil, &algebra.UnsupportedError{Feature: "a regular expression as large as " + pattern}
		}
		return nil, errInvalidPattern
	}
	return compiled, err
}

// translateReplacement turns XPath's $1, \$ and \\ into package regexp's forms.
func translateReplacement(text string, groups int) (template string, ok bool) {
	var out strings.Builder
	for text != "" {
		switch {
		case strings.HasPrefix(text, `\\`):
			out.WriteByte('\\')
			text = text[2:]
		case strings.HasPrefix(text, `\$`):
			out.WriteString("$$")
			text = text[2:]
		case text[0] == '$' && len(text) > 1 && isDigit(text[1]):
			group, end := int(text[1]-'0'), 2
			for ; end < len(text) && isDigit(text[end]) && 10*group+int(text[end]-'0') <= max(groups, 9); end++ {
				group = 10*group + int(text[end]-'0')
			}
			out.WriteString("${" + Integer(group).Value() + "}")
			text = text[end:]
		case text[0] == '$', text[0] == '\\':
			return "", false
		default:
			out.WriteByte(text[0])
			text = text[1:]
		}
	}
	return out.String(), true
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
