package answers

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// DecodeVirtuosoXML is the [Decoder] of the XML results that Virtuoso writes. An
// XML parser would lose its carriage returns, which are not escaped, and refuse
// its references to control characters.
func DecodeVirtuosoXML(name string, in io.Reader, to Receiver) error {
	tokens := &verbatimTokens{in: bufio.NewReaderSize(in, bufferSize)}
	d := xmlDecoder{tokens: xml.NewTokenDecoder(tokens), to: to}
	if err := d.decode(); err != nil {
		return errorAt(name, tokens.lines+1, err)
	}
	return nil
}

// verbatimTokens reads the little XML that Virtuoso uses: elements, attributes
// in double quotes, and text in which every > is escaped.
type verbatimTokens struct {
	in      *bufio.Reader
	pending []xml.Token
	next    int
	lines   int
}

func (v *verbatimTokens) Token() (xml.Token, error) {
	for v.next == len(v.pending) {
		v.pending, v.next = v.pending[:0], 0
		if err := v.readThroughTag(); err != nil {
			return nil, err
		}
	}
	v.next++
	return v.pending[v.next-1], nil
}

func (v *verbatimTokens) readThroughTag() error {
	piece, err := v.in.ReadString('>')
	v.lines += strings.Count(piece, "\n")
	if errors.Is(err, io.EOF) && strings.TrimSpace(piece) != "" {
		return ErrTruncated
	}
	if err != nil {
		return err
	}
	text, tag, ok := strings.Cut(piece[:len(piece)-1], "<")
	if !ok || !utf8.ValidString(piece) {
		return fmt.Errorf("not XML in UTF-8: %.60q", piece)
	}
	if name, closes := strings.CutPrefix(tag, "/"); closes || strings.TrimSpace(text) != "" {
		if text, err = resolveReferences(text); err != nil {
			return err
		}
		v.pending = append(v.pending, xml.CharData(text))
		if closes {
			v.pending = append(v.pending, xml.EndElement{Name: xml.Name{Local: name}})
			return nil
		}
	}
	if strings.HasPrefix(tag, "?") {
		return nil
	}
	return v.startTag(tag)
}

func (v *verbatimTokens) startTag(tag string) error {
	tag, empty := strings.CutSuffix(tag, "/")
	name, attributes, _ := strings.Cut(tag, " ")
	start := xml.StartElement{Name: xml.Name{Local: name}}
	for strings.TrimSpace(attributes) != "" {
		key, rest, _ := strings.Cut(attributes, `="`)
		quoted, rest, closed := strings.Cut(rest, `"`)
		value, err := resolveReferences(quoted)
		if err != nil || !closed {
			return fmt.Errorf("malformed tag <%.60s>", tag)
		}
		key = strings.TrimPrefix(strings.TrimSpace(key), "xml:")
		start.Attr, attributes = append(start.Attr, xml.Attr{Name: xml.Name{Local: key}, Value: value}), rest
	}
	v.pending = append(v.pending, start)
	if empty {
		v.pending = append(v.pending, start.End())
	}
	return nil
}

var predefinedEntities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func resolveReferences(text string) (string, error) {
	var resolved []byte
	for {
		before, after, found := strings.Cut(text, "&")
		if !found {
			return string(resolved) + text, nil
		}
		name, rest, closed := strings.Cut(after, ";")
		r, known := predefinedEntities[name]
		if digits, numeric := strings.CutPrefix(name, "#"); numeric {
			base := 10
			if strings.HasPrefix(digits, "x") {
				digits, base = digits[1:], 16
			}
			code, err := strconv.ParseUint(digits, base, 31)
			r, known = rune(code), err == nil && utf8.ValidRune(rune(code))
		}
		if !closed || !known {
			return "", fmt.Errorf("unknown reference &%.20s;", name)
		}
		resolved, text = utf8.AppendRune(append(resolved, before...), r), rest
	}
}
