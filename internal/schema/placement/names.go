package placement

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
)

// longestName leaves room for a number within PostgreSQL's 63 bytes.
const longestName = 54

// A namer hands out names that are valid, readable and distinct.
type namer struct {
	uses map[string]int
}

func newNamer(reserved ...string) *namer {
	n := &namer{uses: map[string]int{}}
	for _, name := range reserved {
		n.uses[name] = 1
	}
	return n
}

var systemColumns = []string{"tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"}

func newColumnNamer() *namer { return newNamer(append(systemColumns, SubjectColumn)...) }

func (n *namer) take(suggestion string) string {
	stem := cmp.Or(snakeCase(suggestion), "unnamed")
	if strings.HasPrefix(stem, "pg_") || stem == "pg" {
		stem = "x" + stem // PostgreSQL's own catalogues would hide it
	}
	name := stem
	for n.uses[name] > 0 {
		n.uses[stem]++
		name = stem + "_" + strconv.Itoa(n.uses[stem])
	}
	n.uses[name] = 1
	return name
}

// snakeCase keeps the letters and digits of any script. The result never starts
// with an underscore, so the planner's own names can.
func snakeCase(text string) string {
	var name strings.Builder
	var previous rune
	gap := false
	for _, r := range text {
		if !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			gap = true
			continue
		}
		next := string(unicode.ToLower(r))
		if name.Len() > 0 && (gap || unicode.IsUpper(r) && unicode.IsLower(previous)) {
			next = "_" + next
		}
		if name.Len()+len(next) > longestName {
			break
		}
		name.WriteString(next)
		previous, gap = r, false
	}
	return name.String()
}

// TableName returns the name that a table gets for a suggestion, unless that is taken.
func TableName(suggestion string) string { return newNamer().take(suggestion) }
