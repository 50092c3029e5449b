package syntax

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

var (
	whiteSpace = textfile.NewByteSet(func(c byte) bool { return blanks[c] || c == '\r' || c == '\n' })
	inComment  = textfile.NewByteSet(func(c byte) bool { return c != '\r' && c != '\n' })
	fourthTerm = regexp.MustCompile(`^(?:<[^>\s]*>|_:\S+ )[ \t]*\.`)
)

type turtleParser struct {
	lexer
	prefixes map[string]string // to the namespace as a term spells it, up to the closing >
	depth    int
	inGraph  bool // between the braces of TriG
	skipBad  bool
}

// ParseTurtle reads Turtle or TriG, and hands its batches over in order.
// Relative IRIs are read against base until the text sets its own.
func ParseTurtle(source *textfile.Source, base string, skipBadStatements bool, deliver func(*Batch) error) error {
	p := turtleParser{
		lexer:    lexer{builder: builder{in: textfile.NewWindow(source), batch: new(Batch), deliver: deliver}, base: base},
		prefixes: map[string]string{},
		skipBad:  skipBadStatements,
	}
	if p.skipBad {
		p.in.Tolerate()
	}
	for p.next(); !p.in.AtEnd() || p.inGraph; p.next() {
		if err := p.statement(); err != nil {
			return err
		}
		if err := p.flushIfFull(); err != nil {
			return err
		}
	}
	if err := p.in.Err(); err != nil {
		return err
	}
	return deliver(p.batch)
}

// next skips white space and comments, and returns the byte after them.
func (p *turtleParser) next() byte {
	for {
		switch c := p.in.At(0); {
		case whiteSpace[c]:
			p.in.SkipAll(whiteSpace)
		case c == '#':
			p.in.SkipAll(inComment)
		default:
			return c
		}
	}
}

func (p *turtleParser) accept(c byte) bool {
	if p.next() != c {
		return false
	}
	p.in.Skip(1)
	return true
}

func (p *turtleParser) statement() error {
	if p.inGraph {
		if p.accept('}') {
			p.inGraph, p.graph = false, 0
			return nil
		}
		return p.skippable(p.triplesInGraph)
	}
	if p.in.Accept(byteOrderMark) { // left by joining files end to end
		return nil
	}
	if p.accept('@') {
		if err := p.directive(p.in.Take(p.in.Span(0, letters))); err != nil {
			return err
		}
		return p.fullStop()
	}
	switch word := p.keyword(); strings.ToLower(word) {
	case "prefix", "base", "version":
		return p.directive(strings.ToLower(p.in.Take(len(word))))
	case "graph":
		p.in.Skip(len(word))
		return p.namedGraph()
	}
	if p.next() == '{' {
		return p.openGraph(0)
	}
	return p.skippable(p.triplesOrGraph)
}

func (p *turtleParser) triplesOrGraph() error {
	subject, form, err := p.subject()
	if err != nil {
		return err
	}
	if form == plainSubject && p.next() == '{' {
		return p.openGraph(subject)
	}
	if err := p.predicatesOf(subject, form); err != nil {
		return err
	}
	return p.fullStop()
}

func (p *turtleParser) fullStop() error {
	if p.accept('.') {
		return nil
	}
	if fourthTerm.MatchString(p.in.Rest()) {
		return p.in.Errorf("a fourth term, at %s; if the file is N-Quads, name it .nq", textfile.Excerpt(p.in.Rest()))
	}
	return p.expected("a full stop")
}

// expected names the neighbours of Turtle whose syntax it recognises.
func (p *turtleParser) expected(wanted string) error {
	switch c := p.next(); {
	case c == '~', c == '{' && p.in.At(1) == '|':
		return p.in.Fail(errTripleTerm)
	case strings.IndexByte("{=?!^", c) >= 0:
		return p.in.Errorf("expected %s, found %s; of Notation3, only the part that is Turtle is supported", wanted, textfile.Excerpt(p.in.Rest()))
	}
	return p.in.Expected(wanted)
}

// directive is never skipped, since all that follows depends on it.
func (p *turtleParser) directive(name string) error {
	_ = p.in.Passed() // those were in comments
	err := p.declaration(name)
	return cmp.Or(p.in.Passed(), err)
}

func (p *turtleParser) declaration(name string) error {
	switch name {
	case "base":
		p.next()
		base, err := p.iriTerm()
		p.base = strings.Clone(base.Value())
		return err
	case "prefix":
		p.next()
		end := nameEnd(p.in, 0, prefixName)
		if p.in.At(end) != ':' {
			return p.in.Expected("a prefix and its colon")
		}
		prefix := strings.Clone(p.in.Take(end + 1)[:end])
		p.next()
		namespace, err := p.iriTerm()
		// Some files repeat their prefixes all along, and finding the line is slow.
		if spelled := strings.TrimSuffix(string(namespace), ">"); err == nil && spelled != p.prefixes[prefix] {
			p.prefixes[prefix] = strings.Clone(spelled)
			p.batch.Prefixes = append(p.batch.Prefixes, Prefix{prefix, strings.Clone(namespace.Value()), p.in.Line()})
		}
		return err
	case "version":
		return p.in.Errorf("the version directive of RDF 1.2 is not supported")
	}
	return p.in.Errorf("@%.60s is not a directive of Turtle, which has @prefix and @base", name)
}

func (p *turtleParser) namedGraph() error {
	_ = p.in.Passed() // those were in comments
	name, form, err := p.subject()
	if err != nil {
		return err
	}
	if form != plainSubject || p.next() != '{' {
		return p.in.Expected("the name of a graph and {")
	}
	return cmp.Or(p.in.Passed(), p.openGraph(name))
}

// openGraph goes past a brace. The name is 0 for the default graph.
func (p *turtleParser) openGraph(name graph.ID) error {
	if p.inGraph, p.graph = true, name; name != 0 {
		p.batch.Opened = append(p.batch.Opened, name)
		p.remark(NamedGraph, p.graphName())
	}
	p.in.Skip(len("{"))
	return nil
}

func (p *turtleParser) triplesInGraph() error {
	subject, form, err := p.subject()
	if err != nil {
		return err
	}
	if err := p.predicatesOf(subject, form); err != nil {
		return err
	}
	if !p.accept('.') && p.next() != '}' {
		return p.expected("a full stop or }")
	}
	return nil
}

type subjectForm uint8

const (
	plainSubject     subjectForm = iota // may turn out to name a graph
	describedSubject                    // has predicates in its brackets, and needs no more
	listSubject
)

func (p *turtleParser) subject() (graph.ID, subjectForm, error) {
	switch p.next() {
	case '[':
		node := p.freshBlank()
		form, err := p.brackets(node)
		return node, form, err
	case '(':
		head := p.listHead()
		return head, listSubject, p.listItems(head)
	}
	node, err := p.resource("a subject")
	return node, plainSubject, err
}

func (p *turtleParser) predicatesOf(subject graph.ID, form subjectForm) error {
	if c := p.next(); form == describedSubject && (c == '.' || c == '}') {
		return nil
	}
	for {
		predicate, err := p.predicate()
		if err != nil {
			return err
		}
		for more := true; more; more = p.accept(',') {
			if err := p.object(subject, predicate); err != nil {
				return err
			}
		}
		if p.next() != ';' {
			return nil
		}
		for p.next() == ';' {
			p.in.Skip(1)
		}
		if c := p.next(); c == '.' || c == ']' || c == '}' {
			return nil
		}
	}
}

// object adds its triple before those nested in it, to keep the text's order.
func (p *turtleParser) object(subject, predicate graph.ID) error {
	switch p.next() {
	case '[':
		node := p.freshBlank()
		p.add(subject, predicate, node)
		_, err := p.brackets(node)
		return err
	case '(':
		head := p.listHead()
		p.add(subject, predicate, head)
		return p.listItems(head)
	}
	object, err := p.simpleObject()
	p.add(subject, predicate, object)
	return err
}

func (p *turtleParser) brackets(node graph.ID) (subjectForm, error) {
	p.in.Skip(len("["))
	if p.accept(']') {
		return plainSubject, nil
	}
	if p.depth++; p.depth > MaxNesting {
		return 0, p.in.Fail(errTooDeep)
	}
	if err := p.predicatesOf(node, plainSubject); err != nil {
		return 0, err
	}
	if !p.accept(']') {
		return 0, p.expected("]")
	}
	p.depth--
	return describedSubject, nil
}

func (p *turtleParser) listHead() graph.ID {
	p.in.Skip(len("("))
	return p.listCell()
}

func (p *turtleParser) listCell() graph.ID {
	if p.next() == ')' {
		return p.intern(vocab.Nil)
	}
	return p.freshBlank()
}

func (p *turtleParser) listItems(cell graph.ID) error {
	if p.depth++; p.depth > MaxNesting {
		return p.in.Fail(errTooDeep)
	}
	for !p.accept(')') {
		if err := p.object(cell, p.intern(vocab.First)); err != nil {
			return err
		}
		rest := p.listCell()
		p.add(cell, p.intern(vocab.Rest), rest)
		cell = rest
	}
	p.depth--
	return nil
}
