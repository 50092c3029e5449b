package answers

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// DecodeTSV is the [Decoder] of the SPARQL 1.1 TSV results format, and of a bare
// true or false. A last line without its end counts as truncated; a cut between
// two lines leaves no trace in this format.
func DecodeTSV(name string, in io.Reader, to Receiver) error {
	text, _, err := asUTF8(in)
	if err != nil {
		return errorAt(name, 1, err)
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, textfile.MaxToken)
	lines.Split(splitLines)
	d := tsvDecoder{to: to}
	number := 1
	for ; lines.Scan(); number++ {
		if err := d.line(number, lines.Text()); err != nil {
			return errorAt(name, number, err)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return errorAt(name, number, textfile.ErrTooLong)
	case err != nil:
		return errorAt(name, number, err)
	case number == 1:
		return errorAt(name, number, ErrTruncated)
	}
	return nil
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		if _, ok := parseBoolean(string(data)); ok {
			return len(data), data, nil
		}
		return 0, nil, ErrTruncated
	case end < 0, data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

type tsvDecoder struct {
	to        Receiver
	width     int
	isBoolean bool
}

func (d *tsvDecoder) line(number int, line string) error {
	blank := strings.Trim(line, " ") == ""
	var cells []string
	if !blank || d.width == 1 {
		cells = strings.Split(line, "\t")
	}
	switch {
	case !utf8.ValidString(line):
		return errors.New("the line is not valid UTF-8")
	case number == 1:
		return d.header(line, cells)
	case blank && (d.width > 1 || d.isBoolean): // with fewer columns it is a row that binds nothing
		return nil
	case len(cells) != d.width:
		return widthError(len(cells), d.width)
	}
	row := make([]graph.Term, d.width)
	for i, cell := range cells {
		var err error
		if row[i], err = parseTerm(strings.Trim(cell, " ")); err != nil {
			return fmt.Errorf("column %d: %w: %.60s", i+1, err, cell)
		}
	}
	return d.to.Row(row)
}

func widthError(cells, variables int) error {
	return fmt.Errorf("the row has %d cells, and the header %d", cells, variables)
}

func (d *tsvDecoder) header(line string, cells []string) error {
	if value, ok := parseBoolean(line); ok {
		d.isBoolean = true
		return d.to.Boolean(value)
	}
	if len(cells) > 0 && !startsWithVariable(line) {
		return fmt.Errorf("SPARQL TSV starts with variables such as ?x, not with %.60q", line)
	}
	vars, err := textHeader(cells)
	if err != nil {
		return err
	}
	d.width = len(vars)
	return d.to.Vars(vars)
}

func startsWithVariable(line string) bool {
	line = strings.TrimLeft(line, " ")
	return strings.HasPrefix(line, "?") || strings.HasPrefix(line, "$")
}

var errNotTerm = errors.New("not a term as N-Triples spells it")

// shortForms are the literals that TSV may write without quotes.
var shortForms = []struct {
	pattern  *regexp.Regexp
	datatype graph.Term
}{
	{regexp.MustCompile(`^[+-]?\d+$`), vocab.Integer},
	{regexp.MustCompile(`^[+-]?\d*\.\d+$`), vocab.Decimal},
	{regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)[eE][+-]?\d+$`), vocab.Double},
	{regexp.MustCompile(`^(true|false)$`), vocab.Boolean},
}

func parseTerm(cell string) (graph.Term, error) {
	switch {
	case cell == "":
		return "", nil
	case cell[0] == '<':
		return parseIRI(cell)
	case cell[0] == '"', cell[0] == '\'':
		return parseLiteral(cell)
	case strings.HasPrefix(cell, "_:") && len(cell) > 2 && !strings.Contains(cell, " "):
		return BlankNode(cell[2:]), nil
	}
	for _, form := range shortForms {
		if form.pattern.MatchString(cell) {
			return graph.Literal(cell, form.datatype), nil
		}
	}
	return "", errNotTerm
}

func parseIRI(cell string) (graph.Term, error) {
	if !strings.HasPrefix(cell, "<") {
		return "", errNotTerm
	}
	iri, rest, err := unescapeUntil(cell[1:], '>')
	if err == nil && rest != "" {
		err = errNotTerm
	}
	return graph.IRI(iri), err
}

func parseLiteral(cell string) (graph.Term, error) {
	text, rest, err := unescapeUntil(cell[1:], cell[0])
	switch {
	case err != nil:
		return "", err
	case rest == "":
		return graph.Literal(text, ""), nil
	case rest[0] == '@' && languagePattern.MatchString(rest[1:]):
		return graph.LangLiteral(text, rest[1:]), nil
	case strings.HasPrefix(rest, "^^"):
		datatype, err := parseIRI(rest[2:])
		return graph.Literal(text, datatype), err
	}
	return "", errNotTerm
}

// unescapeUntil returns the text before a closing delimiter, and what follows it.
func unescapeUntil(s string, closing byte) (text, rest string, err error) {
	var out []byte
	for {
		i := strings.IndexAny(s, string([]byte{closing, '\\'}))
		switch {
		case i < 0 || i+1 == len(s) && s[i] == '\\':
			return "", "", fmt.Errorf("no closing %c", closing)
		case s[i] == closing:
			return string(out) + s[:i], s[i+1:], nil
		}
		out, s = append(out, s[:i]...), s[i:]
		if short := strings.IndexByte(`tbnrf"'\`, s[1]); short >= 0 {
			out, s = append(out, "\t\b\n\r\f\"'\\"[short]), s[2:]
			continue
		}
		r, _, tail, err := strconv.UnquoteChar(s, 0)
		if err != nil || s[1] != 'u' && s[1] != 'U' {
			return "", "", errors.New("invalid escape")
		}
		out, s = utf8.AppendRune(out, r), tail
	}
}
