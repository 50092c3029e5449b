package xpathregex

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// deepest bounds the nesting of groups and classes.
const deepest = 100

// A parser keeps its first error, and then finds itself at the end of the text.
type parser struct {
	rest                   string
	err                    error
	groups, depth, inClass int
	dotAll, anyCase, loose bool
	closed                 map[int]bool // the groups that have ended
}

// Parse reads a pattern under its flags. The error is [ErrInvalid] or an
// [*UnsupportedError].
func Parse(pattern, flags string) (*Pattern, error) {
	if strings.Trim(flags, "smixq") != "" {
		return nil, ErrInvalid
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	p := &parser{rest: pattern, dotAll: has("s"), anyCase: has("i"), loose: has("x"), closed: map[int]bool{}}
	root := compound(sequence)
	if has("q") {
		for _, r := range pattern {
			root.parts = append(root.parts, &node{kind: character, set: p.characters(r, r)})
		}
	} else if root = p.branches(); p.more() {
		p.fail(ErrInvalid)
	}
	if p.err == nil && (root.weight() > largest || root.anchors() > mostAnchors) {
		p.err = errTooLarge
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Pattern{root: root, groups: p.groups, multiline: has("m"), literal: has("q")}, nil
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

// more skips the white space that the x flag removes, and reports whether
// anything is left.
func (p *parser) more() bool {
	if p.loose && p.inClass == 0 {
		p.rest = strings.TrimLeft(p.rest, whiteSpace)
	}
	return p.rest != ""
}

func (p *parser) sees(oneOf string) bool { return p.more() && strings.IndexByte(oneOf, p.rest[0]) >= 0 }

func (p *parser) take(oneOf string) bool {
	seen := p.sees(oneOf)
	if seen {
		p.rest = p.rest[1:]
	}
	return seen
}

func (p *parser) expect(oneOf string) {
	if !p.take(oneOf) {
		p.fail(ErrInvalid)
	}
}

func (p *parser) next() rune {
	if !p.more() {
		p.fail(ErrInvalid)
	}
	r, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return r
}

func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > deepest {
		p.fail(errTooLarge)
	}
	return func() { p.depth-- }
}

func (p *parser) branches() *node {
	defer p.descend()()
	all := compound(choice, p.branch())
	for p.take("|") {
		all.parts = append(all.parts, p.branch())
	}
	if len(all.parts) == 1 {
		return all.parts[0]
	}
	return all
}

func (p *parser) branch() *node {
	pieces := compound(sequence)
	for p.more() && !p.sees("|)") {
		pieces.parts = append(pieces.parts, p.quantified(p.atom()))
	}
	return pieces
}

func (p *parser) quantified(atom *node) *node {
	n := &node{kind: repeat, parts: []*node{atom}, max: unbounded}
	switch {
	case p.take("?"):
		n.max = 1
	case p.take("+"):
		n.min = 1
	case p.take("{"):
		n.min, n.max = p.bounds()
	case !p.take("*"):
		return atom
	}
	n.lazy = p.take("?") && n.min != n.max
	return n
}

func (p *parser) bounds() (least, most int) {
	least = p.number()
	switch {
	case !p.take(","):
		most = least
	case p.sees("}"):
		most = unbounded
	default:
		if most = p.number(); most < least {
			p.fail(ErrInvalid)
		}
	}
	p.expect("}")
	return least, most
}

func (p *parser) number() int {
	var digits []rune
	for p.sees("0123456789") {
		digits = append(digits, p.next())
	}
	if digits == nil {
		p.fail(ErrInvalid)
	}
	n, _ := strconv.Atoi(string(digits)) // the greatest int if it overflows
	return n
}

func (p *parser) atom() *node {
	var set runeSet
	switch r := p.next(); r {
	case '(':
		return p.group()
	case '^':
		return &node{kind: start}
	case '$':
		return &node{kind: end}
	case '?', '*', '+', '{', '}', ']':
		p.fail(ErrInvalid)
	case '.':
		if !p.dotAll {
			set = setOf("\n\r")
		}
		set = set.complement()
	case '[':
		set = p.class()
	case '\\':
		set = p.escape()
	default:
		set = p.characters(r, r)
	}
	return &node{kind: character, set: set}
}

func (p *parser) group() *node {
	if p.take("?") {
		p.expect(":")
		inner := p.branches()
		p.expect(")")
		return inner
	}
	p.groups++
	n := &node{kind: group, number: p.groups}
	n.parts = []*node{p.branches()}
	p.expect(")")
	p.closed[n.number] = true
	return n
}

func (p *parser) characters(lo, hi rune) runeSet {
	if p.anyCase {
		return runeSet{{lo, hi}}.anyCase()
	}
	return runeSet{{lo, hi}}
}

// escapedCharacter reads what follows a backslash, if it stands for one character.
func (p *parser) escapedCharacter() (r rune, ok bool) {
	switch {
	case p.take("n"):
		return '\n', true
	case p.take("r"):
		return '\r', true
	case p.take("t"):
		return '\t', true
	case p.sees(`\|.?*+(){}$-[]^`):
		return p.next(), true
	}
	return 0, false
}

// escape reads what follows a backslash.
func (p *parser) escape() runeSet {
	if r, ok := p.escapedCharacter(); ok {
		return runeSet{{r, r}}
	}
	letter := p.next()
	set, ok := shorthand(letter)
	switch {
	case letter == 'p':
		return p.property()
	case letter == 'P':
		return p.property().complement()
	case '1' <= letter && letter <= '9' && p.inClass == 0 && p.closed[int(letter-'0')]:
		p.fail(&UnsupportedError{"a back-reference in a regular expression"})
	case !ok:
		p.fail(ErrInvalid)
	}
	return set
}

var blockName = regexp.MustCompile(`^Is[a-zA-Z0-9-]+$`)

func (p *parser) property() runeSet {
	p.expect("{")
	var name []rune
	for p.more() && !p.sees("}") {
		name = append(name, p.next())
	}
	p.expect("}")
	set, ok := category(string(name))
	if blockName.MatchString(string(name)) {
		p.fail(&UnsupportedError{`the Unicode block \p{` + string(name) + "} in a regular expression"})
	} else if !ok {
		p.fail(ErrInvalid)
	}
	return set
}

// class reads what follows an opening bracket.
func (p *parser) class() runeSet {
	defer p.descend()()
	p.inClass++
	defer func() { p.inClass-- }()
	negated := p.take("^")
	set := p.classMember()
	for p.more() && !p.sees("]") && !strings.HasPrefix(p.rest, "-[") {
		set = set.union(p.classMember())
	}
	if negated {
		set = set.complement()
	}
	if p.take("-") && p.take("[") {
		set = set.minus(p.class())
	}
	p.expect("]")
	return set
}

func (p *parser) classMember() runeSet {
	lo, ok := p.classCharacter()
	if !ok {
		return p.escape()
	}
	if strings.HasPrefix(p.rest, "-]") || strings.HasPrefix(p.rest, "-[") || strings.HasPrefix(p.rest, "--[") || !p.take("-") {
		return p.characters(lo, lo)
	}
	hi, ok := p.classCharacter()
	if !ok || hi < lo {
		p.fail(ErrInvalid)
		return nil
	}
	return p.characters(lo, hi)
}

// classCharacter reads one character, or else only the backslash of a set.
func (p *parser) classCharacter() (r rune, ok bool) {
	if p.take(`\`) {
		return p.escapedCharacter()
	}
	if p.sees("[]") {
		p.fail(ErrInvalid)
	}
	return p.next(), true
}
