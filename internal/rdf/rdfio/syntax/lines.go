package syntax

import (
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// BadLinesShown is how many skipped lines are reported one by one.
const BadLinesShown = 5

const chunkSize = 1 << 20

var blanks = textfile.NewByteSet(func(c byte) bool { return c == ' ' || c == '\t' })

// A Chunk is a run of whole lines of N-Triples or N-Quads, which can be parsed
// apart from the rest of its file.
type Chunk struct {
	Source    *textfile.Source
	Text      string
	FirstLine int
	buffer    *[chunkSize]byte // to give back, if Text lies in one
}

// chunkBuffers spares the memory system: a large file passes through a few.
var chunkBuffers = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// SplitLines cuts a source into chunks, and hands them over in order.
func SplitLines(source *textfile.Source, deliver func(Chunk) error) error {
	for unfinished, line := "", 1; ; {
		chunk, err := readChunk(source, unfinished, line)
		if errors.Is(err, io.EOF) {
			return deliver(chunk)
		}
		if err != nil {
			return &textfile.SyntaxError{File: source.Name, Line: line + textfile.CountLineEnds(chunk.Text), Cause: err}
		}
		// A CR at the very end may be half of a CRLF.
		end := strings.LastIndexAny(strings.TrimSuffix(chunk.Text, "\r"), "\r\n") + 1
		chunk.Text, unfinished = chunk.Text[:end], strings.Clone(chunk.Text[end:])
		line += textfile.CountLineEnds(chunk.Text)
		if err := deliver(chunk); err != nil {
			return err
		}
	}
}

func readChunk(source *textfile.Source, unfinished string, line int) (chunk Chunk, err error) {
	chunk = Chunk{Source: source, FirstLine: line}
	switch {
	case len(unfinished) > textfile.MaxToken:
		err = textfile.ErrTooLong
	case len(unfinished) > chunkSize/2:
		chunk.Text, err = source.Fill(make([]byte, textfile.PieceSize(len(unfinished), chunkSize)), unfinished)
	default:
		chunk.buffer = chunkBuffers.Get().(*[chunkSize]byte)
		chunk.Text, err = source.Fill(chunk.buffer[:], unfinished)
	}
	return chunk, err
}

// Parse returns the chunk's triples, and uses the chunk up. Relative IRIs are
// read against base.
func (c Chunk) Parse(base string, skipBadLines bool) (*Batch, error) {
	if c.buffer != nil {
		defer chunkBuffers.Put(c.buffer)
	}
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
		batch.skip(err)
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

func (p *lineParser) statementEnd() (err error) {
	p.graph = 0
	if c := p.next(); c == '<' || c == '_' {
		before := p.in.Rest()
		if p.graph, err = p.resource("a graph"); err != nil {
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
