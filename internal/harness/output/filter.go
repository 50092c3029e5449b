package output

import (
	"regexp"
	"slices"
	"strings"
)

// Selects reports whether go test, given -bench and -skip, runs and reports the
// benchmark of a full name. Package testing does not tell this ahead of running it.
func Selects(bench, skip, name string) bool {
	return matches(bench, name) && (skip == "" || !matches(skip, name))
}

// matches reports whether an alternative of a pattern matches the name level by level.
func matches(pattern, name string) bool {
	levels := strings.Split(name, "/")
	return slices.ContainsFunc(splitOutsideBrackets(pattern, '|'), func(alternative string) bool {
		for i, expression := range splitOutsideBrackets(alternative, '/') {
			if i >= len(levels) {
				return false
			}
			if ok, _ := regexp.MatchString(strings.ReplaceAll(expression, " ", "_"), levels[i]); !ok {
				return false
			}
		}
		return true
	})
}

// patternToken is an escape, a character class or any other character.
var patternToken = regexp.MustCompile(`(?s)\\.|\[(?:\\.|\[:\w+:\]|[^\]])*\]|.`)

func splitOutsideBrackets(pattern string, separator rune) []string {
	parts, depth := []string{""}, 0
	for _, token := range patternToken.FindAllString(pattern, -1) {
		switch {
		case token == "(":
			depth++
		case token == ")":
			depth--
		case token == string(separator) && depth == 0:
			parts = append(parts, "")
			continue
		}
		parts[len(parts)-1] += token
	}
	return parts
}
