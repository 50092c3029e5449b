package syntax

import (
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

var inIRI = textfile.NewByteSet(func(c byte) bool { return inComment[c] && c != '>' })

// skippable parses a statement of triples. If that is bad and may be skipped, it
// takes back the statement's triples, and goes on after it.
func (p *turtleParser) skippable(statement func() error) error {
	if !p.skipBad {
		return statement()
	}
	_ = p.in.Passed() // in comments between statements, invalid bytes do no harm
	triples, remarks, inGraph := len(p.batch.Triples), len(p.batch.Remarks), p.inGraph
	err := statement()
	if err != nil && !p.skipStatement() {
		return err
	}
	if invalid := p.in.Passed(); invalid != nil {
		if p.inGraph && !inGraph {
			return invalid // in the name of a graph
		}
		err = invalid
	}
	if err != nil {
		p.depth = 0
		p.batch.truncate(triples)
		p.batch.Remarks = p.batch.Remarks[:remarks]
		p.batch.skip(err)
	}
	return nil
}

// skipStatement goes past the next full stop, or up to the end of the graph. It
// reports false where what follows could be misread.
func (p *turtleParser) skipStatement() bool {
	for {
		switch c, after := p.next(), p.in.At(1); {
		case p.in.AtEnd():
			return p.in.Err() == nil && !p.inGraph
		case c == '.' && (after == 0 || whiteSpace[after] || after == '#' || after == '}'):
			p.in.Skip(1)
			return true
		case c == '\\' && after != 0, c == '<' && after == '<', c == '{' && after == '|', c == '|' && after == '}':
			p.in.Skip(2)
		case c == '{', c == '}':
			return c == '}' && p.inGraph
		case c == '<', c == '"', c == '\'':
			if p.skipQuoted(c) {
				continue
			}
			if c != '<' && after == c {
				return false // a long string that takes the rest of the file
			}
			if line := p.in.Take(p.in.Span(0, inComment)); strings.HasSuffix(strings.TrimSpace(line), ".") {
				return true
			}
		default:
			p.in.Skip(1)
		}
	}
}

// skipQuoted goes past an IRI or a string, if that has an end.
func (p *turtleParser) skipQuoted(opening byte) bool {
	if opening != '<' {
		before := p.in.Offset()
		_, _ = p.quoted() // a bad escape does not keep it from the end
		return p.in.Offset() > before
	}
	end := p.in.Span(1, inIRI)
	if p.in.At(end) != '>' {
		return false
	}
	p.in.Skip(end + 1)
	return true
}
