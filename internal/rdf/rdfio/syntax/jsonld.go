package syntax

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/piprate/json-gold/ld"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

const (
	// maxJSONText is the size of a file. It is held in memory, since the context
	// may come last.
	maxJSONText = 1 << 30
	// maxJSONNode is the size of an object that is expanded at once.
	maxJSONNode = 128 << 20
)

var (
	errJSONText = fmt.Errorf("JSON-LD is held in memory, and the file is over the limit of %d MiB; split it, or convert it to N-Quads", maxJSONText>>20)
	errJSONNode = fmt.Errorf("the object that begins here is expanded in memory, and is over the limit of %d MiB; split it, or convert the file to N-Quads", maxJSONNode>>20)
)

// A jsonParser expands a document's outermost node objects one at a time, which
// keeps memory low and gives each error a line.
type jsonParser struct {
	jsonConverter
	file     string
	text     []byte
	counted  int // the offset that line is of
	options  *ld.JsonLdOptions
	initial  *ld.Context
	last     *ld.Context // objects in an array mostly repeat one context
	lastText []byte
}

// A jsonPart is a value and its offset in the file.
type jsonPart struct {
	text   []byte
	offset int
}

// ParseJSONLD reads JSON-LD documents, one after another, and hands their batches
// over in order. A remote context is had from contexts, and from nowhere else.
func ParseJSONLD(source *textfile.Source, base string, contexts ContextSource, deliver func(*Batch) error) error {
	text, err := readJSON(source)
	if err != nil {
		return err
	}
	p := jsonParser{file: source.Name, text: text, options: ld.NewJsonLdOptions(shield(base))}
	p.builder, p.line = builder{batch: new(Batch), deliver: deliver}, 1
	p.options.DocumentLoader = &contextLoader{source: contexts, loaded: map[string]*ld.RemoteDocument{}}
	p.options.SafeMode = true // until the first key that it would drop
	p.initial = ld.NewContext(nil, p.options)
	for in := jsontext.NewDecoder(bytes.NewBuffer(text)); ; {
		value, err := in.ReadValue()
		if errors.Is(err, io.EOF) {
			return deliver(p.batch)
		}
		if fault, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			p.moveTo(int(fault.ByteOffset))
			return p.fail(fmt.Errorf("bad JSON: %w", fault.Err))
		}
		if err == nil {
			err = p.document(jsonPart{value, int(in.InputOffset()) - len(value)})
		}
		if err != nil {
			return err
		}
	}
}

func readJSON(source *textfile.Source) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(source.Text, maxJSONText+1))
	if len(text) > maxJSONText {
		return nil, errJSONText
	}
	valid := textfile.ValidLength(string(view(text)))
	if err == nil && valid < len(text) {
		err = source.Encoding.Invalid(text[valid])
	}
	if err != nil {
		return nil, &textfile.SyntaxError{File: source.Name, Line: 1 + textfile.CountLineEnds(string(view(text[:valid]))), Cause: err}
	}
	return text, nil
}

func (p *jsonParser) moveTo(offset int) {
	if offset = min(offset, len(p.text)); offset < p.counted {
		p.line, p.counted = 1, 0
	}
	p.line += textfile.CountLineEnds(string(view(p.text[p.counted:offset])))
	p.counted = offset
}

func (p *jsonParser) fail(cause error) error {
	if unmapped, ok := errors.AsType[*contextError](cause); ok {
		cause = unmapped
	}
	return &textfile.SyntaxError{File: p.file, Line: p.line, Cause: cause}
}

// each visits the members of an object or the items of an array, which are valid JSON.
func (part jsonPart) each(visit func(name string, inner jsonPart) error) error {
	in := jsontext.NewDecoder(bytes.NewBuffer(part.text))
	_, err := in.ReadToken()
	for err == nil && in.PeekKind() != ']' && in.PeekKind() != '}' {
		var name string
		if part.text[0] == '{' {
			token, _ := in.ReadToken() // an error comes again
			name = token.String()
		}
		var value jsontext.Value
		if value, err = in.ReadValue(); err == nil {
			err = visit(name, jsonPart{value, part.offset + int(in.InputOffset()) - len(value)})
		}
	}
	return err
}

func (p *jsonParser) document(part jsonPart) error {
	switch part.text[0] {
	case '[':
		return part.each(func(_ string, item jsonPart) error { return p.object(item, false) })
	case '{':
		return p.object(part, true)
	}
	p.moveTo(part.offset)
	return p.fail(fmt.Errorf("expected a JSON object or array, found %s", textfile.Excerpt(string(part.text))))
}

// object reads an outermost value. One that is the whole document may be a mere
// wrapping of the default graph.
func (p *jsonParser) object(part jsonPart, whole bool) error {
	if part.text[0] != '{' {
		return p.expand(part, p.initial, false, false)
	}
	members := map[string]jsonPart{}
	if err := part.each(func(name string, value jsonPart) error { members[name] = value; return nil }); err != nil {
		return err
	}
	active := p.initial
	if local, ok := members["@context"]; ok {
		p.moveTo(part.offset)
		if err := p.useContext(local.text); err != nil {
			return p.fail(err)
		}
		active = p.last
		delete(members, "@context")
	}
	if nodes, ok := members["@graph"]; ok && whole && len(members) == 1 && nodes.text[0] == '[' {
		return nodes.each(func(_ string, node jsonPart) error { return p.expand(node, active, false, false) })
	}
	if active.RevertToPreviousContext() != active { // it holds for this object alone
		return p.expand(part, p.initial, false, whole)
	}
	return p.expand(part, active, true, whole)
}

func (p *jsonParser) useContext(text []byte) (err error) {
	if bytes.Equal(text, p.lastText) {
		return nil
	}
	defer recoverAsError(&err)
	local, err := decodeJSON(text)
	if err != nil {
		return err
	}
	if p.last, err = p.initial.Parse(local); err != nil {
		return err
	}
	p.lastText = text
	prefixes := p.last.GetPrefixes(true)
	for _, name := range slices.Sorted(maps.Keys(prefixes)) {
		p.batch.Prefixes = append(p.batch.Prefixes, Prefix{unshield(name), unshield(prefixes[name]), p.line})
	}
	return nil
}

// expand adds the triples of a value. If applied, its own context is in the active one already.
func (p *jsonParser) expand(part jsonPart, active *ld.Context, applied, whole bool) error {
	p.moveTo(part.offset)
	if len(part.text) > maxJSONNode {
		return p.fail(errJSONNode)
	}
	element, err := decodeJSON(part.text)
	if object, ok := element.(jsonObject); ok && applied {
		delete(object, "@context")
	}
	if err == nil {
		err = p.convert(element, active, whole)
	}
	if fault, ok := errors.AsType[*ld.JsonLdError](err); ok && fault.Code == ld.InvalidProperty && p.options.SafeMode {
		p.options.SafeMode = false
		p.remarkAt(p.line, UndefinedKey, strings.Join(strings.Fields(string(part.text[:min(len(part.text), 200)])), " "))
		return p.expand(part, active, applied, whole)
	}
	if err != nil {
		return p.fail(err)
	}
	return p.flushIfFull()
}

func (p *jsonParser) convert(element any, active *ld.Context, whole bool) (err error) {
	defer recoverAsError(&err)
	expanded, err := ld.NewJsonLdApi().Expand(active, "", element, p.options, false, nil)
	if err != nil {
		return err
	}
	if object, ok := expanded.(jsonObject); ok && whole && len(object) == 1 && object["@graph"] != nil {
		expanded = object["@graph"]
	}
	expanded = rewriteJSON(expanded, func(text string) string {
		if term, marked := strings.CutPrefix(text, misreadMark); marked {
			err = fmt.Errorf("the term %q is not supported: it has a container or is reversed, and its own context clears or replaces it; convert the file to N-Quads", unshield(term))
		}
		return unshield(text)
	}, func(jsonObject) {})
	if err != nil {
		return err
	}
	return p.nodes(expanded)
}

// recoverAsError is for the library, which takes the types of some values on trust.
func recoverAsError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("not valid JSON-LD: %v", cause)
	}
}
