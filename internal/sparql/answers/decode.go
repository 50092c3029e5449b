package answers

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// ErrTruncated is the cause of an error for results that stop before their end.
var ErrTruncated = errors.New("the results stop before their end")

// A Receiver takes results as they are decoded: either Vars once and then each
// Row, or Boolean. An error from it ends the decoding, and is returned.
type Receiver interface {
	Vars([]algebra.Var) error
	// Row has a term for each variable, in a slice that the receiver may keep.
	Row([]graph.Term) error
	Boolean(bool) error
}

// A Decoder reads one results format from a stream. The name is for messages.
type Decoder func(name string, in io.Reader, to Receiver) error

const bufferSize = 64 << 10

// asUTF8 drops a byte-order mark, and reports whether the start of the text
// settled its encoding.
func asUTF8(in io.Reader) (text *bufio.Reader, settled bool, err error) {
	text = bufio.NewReaderSize(in, bufferSize)
	head, err := text.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	encoding, markLength := textfile.Detect(head)
	if _, err := text.Discard(markLength); err != nil {
		return nil, false, err
	}
	if encoding.Name == textfile.UTF8.Name {
		return text, markLength > 0, nil
	}
	return bufio.NewReaderSize(encoding.NewReader(text), bufferSize), true, nil
}

func errorAt(name string, line int, cause error) error {
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) {
		cause = ErrTruncated
	}
	return &textfile.SyntaxError{File: name, Line: line, Cause: cause}
}

var (
	variablePattern = regexp.MustCompile(`^[\pL\pN\pM\p{So}_·‿⁀]+$`)
	languagePattern = regexp.MustCompile(`^[a-zA-Z]+(-[a-zA-Z0-9]+)*$`)
	labelPattern    = regexp.MustCompile(`^[\pL\d_]([\pL\d_.-]*[\pL\d_-])?$`)
)

// A header names the columns, and finds each by its name.
type header struct {
	vars    []algebra.Var
	columns map[string]int
}

func (h *header) add(name string) error {
	if _, twice := h.columns[name]; twice || name == "" {
		return fmt.Errorf("the header has an empty or repeated variable %q", name)
	}
	if h.columns == nil {
		h.columns = map[string]int{}
	}
	h.columns[name] = len(h.vars)
	h.vars = append(h.vars, algebra.Var(name))
	return nil
}

func (h *header) bind(row []graph.Term, name string, term graph.Term) error {
	column, ok := h.columns[name]
	switch {
	case !ok:
		return fmt.Errorf("the variable %q is not in the header", name)
	case row[column] != "":
		return fmt.Errorf("the variable %q is bound twice in one result", name)
	}
	row[column] = term
	return nil
}

// textHeader reads the first line of a format of lines.
func textHeader(cells []string) ([]algebra.Var, error) {
	var h header
	for _, cell := range cells {
		name := strings.TrimLeft(strings.TrimSpace(cell), "?$")
		if !variablePattern.MatchString(name) {
			return nil, fmt.Errorf("the first line must name the variables, and %.60q is not one", cell)
		}
		if err := h.add(name); err != nil {
			return nil, err
		}
	}
	return h.vars, nil
}

// termParts is a term as JSON and XML give it.
type termParts struct{ kind, value, language, datatype string }

func (t termParts) term() (graph.Term, error) {
	switch {
	case t.kind == "uri":
		return graph.IRI(t.value), nil
	case t.kind == "bnode":
		return BlankNode(t.value), nil
	case t.kind != "literal" && t.kind != "typed-literal": // the latter is from a draft that servers still follow
		return "", fmt.Errorf("%.60q is not a kind of RDF 1.1 term", t.kind)
	case t.language != "" && !languagePattern.MatchString(t.language):
		return "", fmt.Errorf("%.60q is not a language tag", t.language)
	case t.language != "":
		return graph.LangLiteral(t.value, t.language), nil
	case t.datatype != "":
		return graph.Literal(t.value, graph.IRI(t.datatype)), nil
	}
	return graph.Literal(t.value, ""), nil
}

// BlankNode returns the blank node for any label that a server may choose, such
// as nodeID://b1, which N-Triples could not spell.
func BlankNode(label string) graph.Term {
	if !labelPattern.MatchString(label) {
		label = "hex_" + hex.EncodeToString([]byte(label))
	}
	return graph.Blank(label)
}

// parseBoolean reads a bare ASK answer.
func parseBoolean(text string) (value, ok bool) {
	text = strings.TrimSpace(text)
	value = strings.EqualFold(text, "true")
	return value, value || strings.EqualFold(text, "false")
}
