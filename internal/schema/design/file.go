package design

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// Read reads and checks a file. An error gives the line, and the path to the value.
func Read(path string) (*Design, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	content, err := textfile.Decode(path, raw)
	if err != nil {
		return nil, err
	}
	return parse(path, []byte(content))
}

func parse(path string, content []byte) (*Design, error) {
	failed := func(offset int64, at jsontext.Pointer, cause string) error {
		offset += int64(len(content[offset:]) - len(bytes.TrimLeft(content[offset:], " \t\r\n,:")))
		if at != "" {
			cause = string(at) + ": " + cause
		}
		return &textfile.SyntaxError{File: path, Line: 1 + textfile.CountLineEnds(string(content[:offset])), Cause: errors.New(cause)}
	}
	// The version comes first, since a newer file may not fit our types.
	var header struct {
		Format int `json:"format"`
	}
	d := &Design{}
	err := json.Unmarshal(content, &header)
	switch {
	case err != nil:
	case header.Format < 1:
		return nil, fmt.Errorf(`%s:1: this is no design.json of layoutbench: it has no "format"`, path)
	case header.Format > Format:
		return nil, failed(offsetOf(content, "/format"), "", fmt.Sprintf("the file has format %d, and this layoutbench reads up to %d: upgrade it", header.Format, Format))
	default:
		err = json.Unmarshal(content, d, json.RejectUnknownMembers(true))
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return nil, failed(min(syntax.ByteOffset, int64(len(content))), "", "broken JSON: "+syntax.Err.Error())
	}
	if mismatch, ok := errors.AsType[*json.SemanticError](err); ok {
		return nil, failed(mismatch.ByteOffset, mismatch.JSONPointer, describeMismatch(mismatch))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if fault := d.check(); fault != nil {
		return nil, failed(offsetOf(content, fault.at), fault.at, fault.cause)
	}
	return d, nil
}

func describeMismatch(e *json.SemanticError) string {
	if errors.Is(e.Err, json.ErrUnknownName) {
		return "there is no such field"
	}
	wanted := map[string]string{"slice": "a list", "struct": "an object", "string": "a string", "bool": "true or false", "int": "a whole number"}
	return "want " + wanted[e.GoType.Kind().String()]
}

// offsetOf returns where the value at a path begins, or the nearest value that holds it.
func offsetOf(content []byte, at jsontext.Pointer) (offset int64) {
	decoder, reached := jsontext.NewDecoder(bytes.NewReader(content)), jsontext.Pointer("")
	for {
		before := decoder.InputOffset()
		if _, err := decoder.ReadToken(); err != nil {
			return offset
		}
		if here := decoder.StackPointer(); len(here) > len(reached) && here.Contains(at) {
			offset, reached = before, here
		}
	}
}

// Write writes the design, with each edge, column and index on a line of its own.
func (d *Design) Write(w io.Writer) error {
	current := *d
	current.Format = Format
	compact, err := json.Marshal(current)
	if err != nil {
		return err
	}
	var text strings.Builder
	if err := layOut(&text, compact, "", 0); err != nil {
		return err
	}
	_, err = io.WriteString(w, text.String()+"\n")
	return err
}

// layOut breaks a value over lines if it holds tables or is too long for one.
func layOut(text *strings.Builder, value jsontext.Value, indent string, depth int) error {
	const tableDepth, longestLine = 2, 200
	kind := value.Kind()
	if kind != '{' && kind != '[' || depth > tableDepth && len(value) < longestLine && !bytes.HasPrefix(value, []byte("[{")) && !bytes.HasPrefix(value, []byte("[[{")) {
		err := value.Format(jsontext.SpaceAfterColon(true), jsontext.SpaceAfterComma(true))
		text.Write(value)
		return err
	}
	decoder := jsontext.NewDecoder(bytes.NewReader(value))
	if _, err := decoder.ReadToken(); err != nil {
		return err
	}
	text.WriteByte(value[0])
	for n := 0; decoder.PeekKind() != '}' && decoder.PeekKind() != ']'; n++ {
		member, err := decoder.ReadValue()
		switch {
		case err != nil:
			return err
		case kind == '{' && n%2 == 1:
			text.WriteString(": ")
		case n > 0:
			text.WriteString(",\n  " + indent)
		default:
			text.WriteString("\n  " + indent)
		}
		if err := layOut(text, member.Clone(), indent+"  ", depth+1); err != nil {
			return err
		}
	}
	text.WriteString("\n" + indent + string(value[len(value)-1]))
	return nil
}
