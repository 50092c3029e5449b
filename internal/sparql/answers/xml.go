package answers

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// DecodeXML is the [Decoder] of the SPARQL XML results format.
func DecodeXML(name string, in io.Reader, to Receiver) error {
	text, settled, err := asUTF8(in)
	if err != nil {
		return errorAt(name, 1, err)
	}
	d := xmlDecoder{tokens: xml.NewDecoder(text), to: to}
	d.tokens.CharsetReader = func(label string, rest io.Reader) (io.Reader, error) {
		if settled {
			return rest, nil
		}
		encoding, err := textfile.Declared(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewReader(rest), nil
	}
	if err := d.decode(); err != nil {
		line, _ := d.tokens.InputPos()
		return errorAt(name, line, err)
	}
	return nil
}

type xmlDecoder struct {
	tokens *xml.Decoder
	to     Receiver
	header
	answered bool
}

func (d *xmlDecoder) decode() error {
	err := d.document()
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return err
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return ErrTruncated
	}
	return errors.New(syntax.Msg) // without its line, which the caller gives
}

func (d *xmlDecoder) document() error {
	started := false
	err := d.children(func(root xml.StartElement) error {
		if root.Name.Local != "sparql" || started {
			return fmt.Errorf("found <%s> where SPARQL results have one <sparql>", root.Name.Local)
		}
		started = true
		return d.children(d.section)
	})
	switch {
	case started && !d.answered && errors.Is(err, io.EOF):
		return errors.New("<sparql> has neither <results> nor <boolean>")
	case d.answered && err == io.EOF: //nolint:errorlint // only the decoder's own EOF is a clean end
		return nil
	}
	return err
}

func (d *xmlDecoder) section(e xml.StartElement) error {
	if d.answered {
		return misplaced(e)
	}
	switch e.Name.Local {
	case "head":
		return d.children(d.headMember)
	case "results":
		d.answered = true
		if err := d.to.Vars(d.vars); err != nil {
			return err
		}
		return d.children(d.row)
	case "boolean":
		d.answered = true
		text, err := d.text()
		if err != nil {
			return err
		}
		if value, ok := parseBoolean(text); ok {
			return d.to.Boolean(value)
		}
		return errors.New("<boolean> must hold true or false")
	}
	return misplaced(e)
}

func (d *xmlDecoder) headMember(e xml.StartElement) error {
	if e.Name.Local == "variable" {
		if err := d.add(attribute(e, "name")); err != nil {
			return err
		}
	}
	return d.tokens.Skip()
}

func (d *xmlDecoder) row(result xml.StartElement) error {
	if result.Name.Local != "result" {
		return misplaced(result)
	}
	row := make([]graph.Term, len(d.vars))
	err := d.children(func(binding xml.StartElement) error {
		if binding.Name.Local != "binding" {
			return misplaced(binding)
		}
		return d.children(func(e xml.StartElement) error {
			term, err := d.term(e)
			if err != nil {
				return err
			}
			return d.bind(row, attribute(binding, "name"), term)
		})
	})
	if err != nil {
		return err
	}
	return d.to.Row(row)
}

func (d *xmlDecoder) term(e xml.StartElement) (graph.Term, error) {
	text, err := d.text()
	if err != nil || e.Name.Local == "unbound" { // from a draft of the format
		return "", err
	}
	if e.Name.Local != "literal" {
		text = strings.Trim(text, " \t\r\n")
	}
	return termParts{e.Name.Local, text, attribute(e, "lang"), attribute(e, "datatype")}.term()
}

// children visits each element up to the end of the current one. The visitor
// must read its element to the end.
func (d *xmlDecoder) children(visit func(xml.StartElement) error) error {
	for {
		token, err := d.tokens.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				err = fmt.Errorf("stray text %.60q", bytes.TrimSpace(token))
			}
		}
		if err != nil {
			return err
		}
	}
}

func (d *xmlDecoder) text() (string, error) {
	var text strings.Builder
	for {
		token, err := d.tokens.Token()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			return "", misplaced(token)
		case xml.EndElement:
			return text.String(), nil
		case xml.CharData:
			text.Write(token)
		}
	}
}

func misplaced(e xml.StartElement) error { return fmt.Errorf("unexpected element <%s>", e.Name.Local) }

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
