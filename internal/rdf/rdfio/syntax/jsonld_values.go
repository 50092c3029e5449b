package syntax

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
)

// A jsonObject is as the JSON-LD library takes and gives it.
type jsonObject = map[string]any

// exactDigits is how many digits a float64 always keeps.
const exactDigits = 15

// decodeJSON shields the strings, and gives numbers as float64, but for whole ones that this would round.
func decodeJSON(text []byte) (value any, err error) {
	in := json.NewDecoder(bytes.NewReader(text))
	in.UseNumber()
	err = in.Decode(&value)
	value = rewriteJSON(value, shield, func(object jsonObject) { err = cmp.Or(err, refuseMisread(object)) })
	return value, err
}

// refuseMisread refuses the parts of a context that the library gets wrong without an error.
func refuseMisread(object jsonObject) error {
	if _, scoped := object["@context"]; scoped && object["@id"] == "@nest" {
		return errors.New("a context that is scoped to an alias of @nest is not supported; convert the file to N-Quads")
	}
	for term, definition := range object {
		if definition, ok := definition.(jsonObject); ok {
			markMisread(term, definition)
		}
	}
	if base, ok := object["@base"].(string); ok && iri.IsAbsolute(base) {
		object["@base"], _, _ = strings.Cut(base, "#") // which the library would keep for an empty reference
		for _, reference := range []string{"a", "#a"} {
			if ld.Resolve(base, reference) != iri.Resolve(base, reference) {
				return fmt.Errorf("the @base %.200q is not supported: it needs //, and a path without empty or dot segments or bare spaces", base)
			}
		}
	}
	return nil
}

// misreadMark begins the IRI of a term that is refused only where it is used, since
// widely used contexts define one.
const misreadMark = "urn:x-layoutbench:misread#"

// markMisread marks a term whose container or direction the library would lose. It looks
// those up after the term's own context has cleared or replaced the definition.
func markMisread(term string, definition jsonObject) {
	scoped, isScoped := definition["@context"]
	undoes := func(context any) bool {
		terms, _ := context.(jsonObject)
		_, replaces := terms[term]
		return context == nil || replaces
	}
	switch container := definition["@container"]; {
	case !isScoped || !slices.ContainsFunc(ld.Arrayify(scoped), undoes):
	case definition["@reverse"] != nil:
		definition["@reverse"] = misreadMark + term
	case container != nil && container != "@set":
		definition["@id"] = misreadMark + term
	}
}

// The library percent-encodes what is not ASCII in a relative IRI, which makes it another
// IRI. So it is shown each such run, and the mark itself, as hex digits between marks.
const shieldMark = "~_~"

var (
	needsShield = regexp.MustCompile(`[^\x00-\x7F]+|~_`)
	shielded    = regexp.MustCompile(shieldMark + `(?:[0-9a-f]{2})+` + shieldMark)
)

func shield(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= '~' }) {
		return text
	}
	return needsShield.ReplaceAllStringFunc(text, func(run string) string { return shieldMark + hex.EncodeToString([]byte(run)) + shieldMark })
}

func unshield(text string) string {
	if !strings.Contains(text, shieldMark) {
		return text
	}
	return shielded.ReplaceAllStringFunc(text, func(run string) string {
		decoded, _ := hex.DecodeString(run[len(shieldMark) : len(run)-len(shieldMark)])
		return string(decoded)
	})
}

// rewriteJSON returns a copy with each string and key changed, and with numbers as decodeJSON has them.
func rewriteJSON(value any, change func(string) string, visit func(jsonObject)) any {
	switch v := value.(type) {
	case string:
		return change(v)
	case jsonObject:
		object := make(jsonObject, len(v))
		for key, inner := range v {
			object[change(key)] = rewriteJSON(inner, change, visit)
		}
		visit(object)
		return object
	case []any:
		list := make([]any, len(v))
		for i, inner := range v {
			list[i] = rewriteJSON(inner, change, visit)
		}
		return list
	case json.Number:
		if number, err := v.Float64(); err == nil && (len(v) <= exactDigits || strings.ContainsAny(string(v), ".eE")) {
			return number
		}
	}
	return value
}

// A ContextSource returns the text of the remote context at an address.
type ContextSource func(address string) ([]byte, error)

// A contextError says why a remote context is not to be had.
type contextError struct {
	address string
	cause   error
}

func (e *contextError) Error() string {
	return fmt.Sprintf("the JSON-LD context <%s>: %v", unshield(e.address), e.cause)
}

// A contextLoader takes the place of the library's loader, which uses the network.
type contextLoader struct {
	source  ContextSource
	loaded  map[string]*ld.RemoteDocument
	loading []string
}

// LoadDocument also loads the contexts that this one names, since the library
// would follow a circle of them for ever.
func (l *contextLoader) LoadDocument(address string) (*ld.RemoteDocument, error) {
	if document, ok := l.loaded[address]; ok {
		return document, nil
	}
	if slices.Contains(l.loading, address) {
		return nil, &contextError{address, errors.New("it includes itself")}
	}
	l.loading = append(l.loading, address)
	defer func() { l.loading = l.loading[:len(l.loading)-1] }()
	text, err := l.source(unshield(address))
	if err != nil {
		return nil, &contextError{address, err}
	}
	content, err := decodeJSON(text)
	object, _ := content.(jsonObject)
	if _, found := object["@context"]; !found {
		return nil, &contextError{address, errors.Join(errors.New(`its file is not a JSON object with "@context"`), err)}
	}
	if err != nil {
		return nil, &contextError{address, err}
	}
	included := ld.Arrayify(object["@context"])
	for i, item := range included {
		if reference, ok := item.(string); ok {
			included[i] = iri.Resolve(address, reference)
			if _, err := l.LoadDocument(iri.Resolve(address, reference)); err != nil {
				return nil, err
			}
			object["@context"] = included
		}
	}
	l.loaded[address] = &ld.RemoteDocument{DocumentURL: address, Document: object}
	return l.loaded[address], nil
}
