package answers

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/layoutbench/layoutbench/graph"
)

// DecodeJSON is the [Decoder] of the SPARQL 1.1 JSON results format.
func DecodeJSON(name string, in io.Reader, to Receiver) error {
	text, _, err := asUTF8(in)
	if err != nil {
		return errorAt(name, 1, err)
	}
	lines := &lineCounter{in: text}
	d := jsonDecoder{tokens: jsontext.NewDecoder(lines), to: to}
	if err := d.document(); err != nil {
		return errorAt(name, 1+lines.count-bytes.Count(d.tokens.UnreadBuffer(), newline), err)
	}
	return nil
}

var newline = []byte("\n")

type lineCounter struct {
	in    io.Reader
	count int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.in.Read(p)
	c.count += bytes.Count(p[:n], newline)
	return n, err
}

// A jsonDecoder uses jsontext, since encoding/json would replace invalid text
// without a word.
type jsonDecoder struct {
	tokens *jsontext.Decoder
	to     Receiver
	header
	sawHead, answered bool
	early             jsontext.Value // results that came before their head
}

func (d *jsonDecoder) document() error {
	if err := d.object(d.section); err != nil {
		return err
	}
	if _, err := d.tokens.ReadToken(); !errors.Is(err, io.EOF) {
		return errors.Join(errors.New("something follows the results"), err)
	}
	if d.early != nil && d.sawHead {
		d.tokens = jsontext.NewDecoder(bytes.NewReader(d.early))
		if err := d.object(d.resultsMember); err != nil {
			return err
		}
	}
	if !d.answered {
		return errors.New(`SPARQL results need "head" and "results" with "bindings", or "boolean"`)
	}
	return nil
}

func (d *jsonDecoder) section(key string) error {
	switch {
	case key == "head" && d.tokens.PeekKind() != 'n':
		d.sawHead = true
		return d.object(d.headMember)
	case key == "results" && d.sawHead:
		return d.object(d.resultsMember)
	case key == "results":
		value, err := d.tokens.ReadValue()
		d.early = value.Clone()
		return err
	case key == "boolean":
		return d.boolean()
	}
	return d.tokens.SkipValue()
}

func (d *jsonDecoder) answer() error {
	if d.answered {
		return errors.New(`there are both "results" and "boolean"`)
	}
	d.answered = true
	return nil
}

func (d *jsonDecoder) boolean() error {
	token, err := d.tokens.ReadToken()
	if err != nil {
		return err
	}
	if token.Kind() != 't' && token.Kind() != 'f' {
		return errors.New(`"boolean" must be true or false`)
	}
	if err := d.answer(); err != nil {
		return err
	}
	return d.to.Boolean(token.Bool())
}

func (d *jsonDecoder) headMember(key string) error {
	if key != "vars" {
		return d.tokens.SkipValue()
	}
	return d.array(func() error {
		name, err := d.text()
		if err != nil {
			return err
		}
		return d.add(name)
	})
}

func (d *jsonDecoder) resultsMember(key string) error {
	if key != "bindings" {
		return d.tokens.SkipValue()
	}
	if err := d.answer(); err != nil {
		return err
	}
	if err := d.to.Vars(d.vars); err != nil {
		return err
	}
	return d.array(d.row)
}

func (d *jsonDecoder) row() error {
	row := make([]graph.Term, len(d.vars))
	err := d.object(func(name string) error {
		term, err := d.term()
		if err != nil {
			return err
		}
		return d.bind(row, name, term)
	})
	if err != nil {
		return err
	}
	return d.to.Row(row)
}

func (d *jsonDecoder) term() (graph.Term, error) {
	var parts termParts
	hasValue := false
	err := d.object(func(key string) (err error) {
		switch key {
		case "type":
			parts.kind, err = d.text()
		case "value":
			parts.value, err = d.text()
			hasValue = true
		case "xml:lang", "lang":
			parts.language, err = d.text()
		case "datatype":
			parts.datatype, err = d.text()
		default:
			err = d.tokens.SkipValue()
		}
		return err
	})
	if err != nil {
		return "", err
	}
	if !hasValue || parts.kind == "" {
		return "", errors.New(`a term needs a "type" and a "value"`)
	}
	return parts.term()
}

func (d *jsonDecoder) expect(kind jsontext.Kind) (jsontext.Token, error) {
	token, err := d.tokens.ReadToken()
	if err == nil && token.Kind() != kind {
		err = fmt.Errorf("expected %s, found %s", kind, token.Kind())
	}
	return token, err
}

func (d *jsonDecoder) text() (string, error) {
	token, err := d.expect('"')
	if err != nil {
		return "", err
	}
	return token.String(), nil
}

func (d *jsonDecoder) object(member func(key string) error) error {
	return d.enclosed('{', '}', func() error {
		key, err := d.text()
		if err != nil {
			return err
		}
		return member(key)
	})
}

func (d *jsonDecoder) array(item func() error) error { return d.enclosed('[', ']', item) }

func (d *jsonDecoder) enclosed(opening, closing jsontext.Kind, item func() error) error {
	_, err := d.expect(opening)
	for err == nil && d.tokens.PeekKind() != closing {
		err = item()
	}
	if err == nil {
		_, err = d.expect(closing)
	}
	return err
}
