package xpathregex

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/scalar/pgtext"
)

// mostCaptures is how many groups a replacement can name in PostgreSQL.
const mostCaptures = 9

// ForReplacing returns the pattern and the replacement for regexp_replace.
func (p *Pattern) ForReplacing(replacement string) (pattern, translated string, err error) {
	pieces, err := p.parseReplacement(replacement)
	if err != nil {
		return "", "", err
	}
	var captured []int
	for _, piece := range pieces {
		if piece.group > 0 {
			captured = append(captured, piece.group)
		}
	}
	slices.Sort(captured)
	captured = slices.Compact(captured)
	var text strings.Builder
	for _, piece := range pieces {
		switch piece.group {
		case noGroup:
		case 0:
			text.WriteString(`\&`)
		default:
			text.WriteString(`\` + strconv.Itoa(slices.Index(captured, piece.group)+1))
		}
		text.WriteString(strings.ReplaceAll(pgtext.Encode(piece.text), `\`, `\\`))
	}
	pattern, err = p.capturing(captured)
	return pattern, text.String(), err
}

// ForAnyReplacement returns the pattern for regexp_replace with all its groups,
// and their number.
func (p *Pattern) ForAnyReplacement() (pattern string, groups int, err error) {
	captured := make([]int, p.groups)
	for i := range captured {
		captured[i] = i + 1
	}
	pattern, err = p.capturing(captured)
	return pattern, p.groups, err
}

func (p *Pattern) capturing(captured []int) (string, error) {
	if p.root.canBeEmpty() {
		return "", ErrInvalid
	}
	if len(captured) > mostCaptures {
		return "", &UnsupportedError{"REPLACE with more than nine groups in use"}
	}
	if longestIsFirst(p.root) {
		return p.print(p.root, captured), nil
	}
	s := settler{captured: captured}
	root := s.settle(p.root, compound(sequence))
	if s.err == nil && root.weight() > largest {
		s.err = errTooLarge
	}
	if s.err != nil {
		return "", s.err
	}
	return p.print(root, captured), nil
}

const noGroup = -1

// A piece of a replacement is what a group matched, and then some text.
type piece struct {
	group int
	text  string
}

var replacementToken = regexp.MustCompile(`^(?:\$([0-9]+)|\\([\\$])|([^\\$]+))`)

func (p *Pattern) parseReplacement(rest string) (pieces []piece, err error) {
	if p.literal {
		return []piece{{noGroup, rest}}, nil
	}
	for rest != "" {
		token := replacementToken.FindStringSubmatch(rest)
		switch {
		case token == nil:
			return nil, ErrInvalid
		case token[1] != "":
			pieces = append(pieces, p.reference(token[1]))
		default:
			pieces = append(pieces, piece{noGroup, token[2] + token[3]})
		}
		rest = rest[len(token[0]):]
	}
	return pieces, nil
}

// reference reads the digits after a dollar sign. Those that would make a number
// above both 9 and the count of groups are text.
func (p *Pattern) reference(digits string) piece {
	number := 0
	for digits != "" && 10*number+int(digits[0]-'0') <= max(p.groups, 9) {
		number, digits = 10*number+int(digits[0]-'0'), digits[1:]
	}
	if number > p.groups {
		number = noGroup
	}
	return piece{number, digits}
}
