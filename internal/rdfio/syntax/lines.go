package syntax

import (
	"errors"
	"io"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdfio/textfile"
)

// BadLinesShown is how many skipped lines are reported one by one.
const BadLinesShown = 5

const (
	firstChunkSize = 16 << 10
	chunkSize      = 1 << 20
)

var blanks = textfile.NewByteSet(func(c byte) bool { return c == ' ' || c == '\t' })

// A Chunk is a run of whole lines of N-Triples or N-Quads, which can be parsed
// apart from the rest of its file.
type Chunk struct {
	Source    *textfile.Source
	Text      string
	FirstLine int
}

// SplitLines cuts a source into chunks, and hands them over in order.
func SplitLines(source *textfile.Source, deliver func(Chunk) error) error {
	unfinished, line := "", 1
	for size := firstChunkSize; ; size = min(8*size, chunkSize) {
		if len(unfinished) > textfile.MaxToken {
			return &textfile.SyntaxError{File: source.Name, Line: line, Cause: textfile.ErrTooLong}
		}
		text, err := source.Extend(unfinished, max(size, min(len(unfinished), textfile.MaxToken-len(unfinished))))
		if errors.Is(err, io.EOF) {
			return deliver(Chunk{source, text, line})
		}
		if err != nil {
			return &textfile.SyntaxError{File: source.Name, Line: line + textfile.CountLineEnds(text), Cause: err}
		}
		// A CR at the very end may be half of a CRLF.
		end := strings.LastIndexAny(strings.TrimSuffix(text, "\r"), "\r\n") + 1
		if err := deliver(Chunk{source, text[:end], line}); err != nil {
			return err
		}
		unfinished = text[end:]
		line += textfile.CountLineEnds(text[:end])
	}
}

// Parse returns the chunk's triples. Relative IRIs are read against base.
func (c Chunk) Parse(base string, skipBadLines bool) (*Batch, error) {
	const usualLineLength = 128
	batch := &Batch{Triples: make([]graph.Triple, 0, len(c.Text)/usualLineLength)}
	p := lineParser{lexer{builder: builder{in: textfile.NewWindow(c.Source), batch: batch}, base: base, lineBased: true}}
	rest := c.Text
	if strings.Contains(rest, "\r") {
		rest = strings.ReplaceAll(strings.ReplaceAll(rest, "\r\n", "\n"), "\r", "\n")
	}
	for number := c.FirstLine; rest != ""; number++ {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		p.in.ShowLine(line, number)
		remarks := len(batch.Remarks)
		err := p.line()
		if err == nil {
			continue
		}
		if !skipBadLines {
			return nil, err
		}
		batch.Remarks = batch.Remarks[:remarks]
		if batch.Skipped++; batch.Skipped <= BadLinesShown {
			batch.BadLines = append(batch.BadLines, err)
		}
	}
	return batch, nil
}

type lineParser struct{ lexer }

// next skips blanks and returns the byte after them.
func (p *lineParser) next() byte {
	p.in.Skip(blanks.Span(p.in.Rest()))
	return p.in.At(0)
}

func (p *lineParser) line() error {
	if p.next() != '<' {
		// Files that were joined end to end keep their marks.
		p.in.Accept(byteOrderMark)
		if p.next() == '#' || p.in.AtEnd() {
			return p.lineEnd()
		}
	}
	subject, err := p.resource("a subject")
	if err != nil {
		return err
	}
	if p.next() != '<' {
		return p.in.Expected("a predicate in angle brackets")
	}
	predicate, err := p.iriID()
	if err != nil {
		return err
	}
	object, err := p.object()
	if err != nil {
		return err
	}
	if err := p.statementEnd(); err != nil {
		return err
	}
	p.add(subject, predicate, object)
	return nil
}

func (p *lineParser) resource(role string) (graph.ID, error) {
	switch p.next() {
	case '<':
		return p.iriID()
	case '_':
		return p.blankID()
	}
	return 0, p.in.Expected(role + " as N-Triples spells it")
}

func (p *lineParser) object() (graph.ID, error) {
	if p.next() != '"' {
		return p.resource("an object")
	}
	text, err := p.quoted()
	switch {
	case err != nil:
		return 0, err
	case p.next() == '@':
		return p.tagged(text)
	case p.in.Accept("^^"):
		p.next()
		datatype, err := p.iriTerm()
		return p.typed(text, datatype), err
	}
	return p.intern(text), nil
}

func (p *lineParser) statementEnd() error {
	if c := p.next(); c == '<' || c == '_' {
		before := p.in.Rest()
		if _, err := p.resource("a graph"); err != nil {
			return err
		}
		p.remark(NamedGraph, before[:len(before)-len(p.in.Rest())])
	}
	switch p.next() {
	case '.':
		p.in.Skip(1)
		return p.lineEnd()
	case ';', ',':
		return p.in.Errorf("N-Triples has no %q; if the file is Turtle, name it .ttl", p.in.At(0))
	}
	return p.in.Expected("a full stop")
}

func (p *lineParser) lineEnd() error {
	if p.next() == '#' {
		p.in.Skip(len(p.in.Rest()))
	}
	if !p.in.AtEnd() {
		return p.in.Expected("the end of the line")
	}
	return p.in.Err()
}
