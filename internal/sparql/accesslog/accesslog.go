// Package accesslog turns the access log of a SPARQL endpoint into templates.
//
// Lines with a URL-encoded query= parameter go in, in any format. Queries that
// differ only in constants come out as one template, with their count and a
// sample of their values. It takes one pass, and memory that does not grow with
// the number of lines.
package accesslog

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Limits. A log with more lines is refused; the others leave lines out, as [Junk].
const (
	MaxLines      = 10_000_000
	MaxLineLength = 1 << 20
	MaxTemplates  = 10_000
)

// Options say how to read a log.
type Options struct {
	// Queries gives the prefixes that the endpoint declared for its users.
	Queries sparql.Reader
	// Instances is the most rows of values to keep for a template, at least 1.
	Instances int
	Seed      uint64
}

// A Log is the workload that a log records.
type Log struct {
	Templates []Template // the most frequent first
	Junk      Junk
}

// Read reads a log, which has a name for messages.
func Read(ctx context.Context, name string, in io.Reader, options Options) (*Log, error) {
	r := newReader(name, options)
	if err := r.read(ctx, name, in); err != nil {
		return nil, err
	}
	return r.finish()
}

func newReader(name string, options Options) *reader {
	return &reader{
		outline: options.Queries.Outliner(), shapes: map[string]*shape{}, junk: Junk{log: name},
		instances: max(options.Instances, 1), random: rand.New(rand.NewPCG(options.Seed, 0)),
	}
}

func (r *reader) read(ctx context.Context, name string, in io.Reader) error {
	r.junk.file, r.junk.line = name, 0
	for lines := linesOf(in); ; {
		line, tooLong, err := nextLine(lines)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case r.junk.lines == MaxLines:
			return fmt.Errorf("%s: a log may have at most %d lines", r.junk.log, MaxLines)
		}
		r.junk.lines++
		if r.junk.line++; tooLong {
			r.junk.add(overlong, "")
		} else if err := cmp.Or(ctx.Err(), r.add(line)); err != nil {
			return err
		}
	}
}

func linesOf(in io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(&lineEnds{in: in}, MaxLineLength)
}

// lineEnds reads CR and CR LF as LF.
type lineEnds struct {
	in      io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (kept int, err error) {
	n, err := l.in.Read(p)
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			p[kept], kept = '\n', kept+1
		case c != '\n' || !l.afterCR:
			p[kept], kept = c, kept+1
		}
		l.afterCR = c == '\r'
	}
	return kept, err
}

func nextLine(lines *bufio.Reader) (line []byte, tooLong bool, err error) {
	line, more, err := lines.ReadLine()
	for tooLong = more; more && err == nil; {
		_, more, err = lines.ReadLine()
	}
	if tooLong && errors.Is(err, io.EOF) {
		err = nil
	}
	return line, tooLong, err
}

type reader struct {
	outline   func(name, text string) (*sparql.Outline, error)
	instances int
	random    *rand.Rand

	shapes map[string]*shape
	order  []*shape // as first seen
	junk   Junk
}

// add fails only for what is not the line's own fault.
func (r *reader) add(line []byte) error {
	if len(bytes.TrimSpace(line)) == 0 {
		return nil
	}
	encoded, found := queryParameter(line)
	if !found {
		r.junk.add(noQuery, "")
		return nil
	}
	text, err := url.QueryUnescape(string(encoded))
	if err != nil {
		r.junk.add(badEncoding, err.Error())
		return nil
	}
	outline, err := r.outline("query", text)
	if syntax, ok := errors.AsType[*sparql.SyntaxError](err); ok {
		r.junk.add(badSyntax, syntax.Error())
	} else if unsupported, ok := errors.AsType[*algebra.UnsupportedError](err); ok {
		r.junk.add(notSupported, unsupported.Feature)
	} else if err != nil {
		return err
	} else {
		r.count(outline)
	}
	return nil
}

// queryParameter looks no further than the request, where a line has one, since
// the referrer may hold the query of an earlier request.
func queryParameter(line []byte) (value []byte, found bool) {
	const key = "query="
	if i := bytes.Index(line, []byte(" HTTP/")); i >= 0 {
		line = line[:i]
	}
	for start := 0; ; start += len(key) {
		i := bytes.Index(line[start:], []byte(key))
		if i < 0 {
			return nil, false
		}
		if start += i; start == 0 || strings.IndexByte("?& \t\"", line[start-1]) >= 0 {
			value = line[start+len(key):]
			if end := bytes.IndexAny(value, "& \t\""); end >= 0 {
				value = value[:end]
			}
			return value, true
		}
	}
}

func (r *reader) count(outline *sparql.Outline) {
	s := r.shapes[outline.Shape]
	if s == nil {
		if len(r.order) == MaxTemplates {
			r.junk.add(tooManyShapes, "")
			return
		}
		s = newShape(outline, r.junk.file, r.junk.line)
		r.shapes[outline.Shape], r.order = s, append(r.order, s)
	}
	s.add(outline.Constants, r.instances, r.random)
}

func (r *reader) finish() (*Log, error) {
	if len(r.order) == 0 {
		return nil, errors.New(cmp.Or(r.junk.Summary(), r.junk.log+": the log is empty") + ", so no query is left")
	}
	slices.SortStableFunc(r.order, func(a, b *shape) int { return cmp.Compare(b.count, a.count) })
	log := &Log{Junk: r.junk}
	for i, s := range r.order {
		log.Templates = append(log.Templates, s.template(fmt.Sprint("shape-", i+1)))
	}
	return log, nil
}
