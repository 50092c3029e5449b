package syntax

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
)

// A jsonObject is as the JSON-LD library takes and gives it.
type jsonObject = map[string]any

// exactDigits is how many digits a float64 always keeps.
const exactDigits = 15

// decodeJSON gives numbers as float64, but for whole ones that this would round.
func decodeJSON(text []byte) (value any, err error) {
	in := json.NewDecoder(bytes.NewReader(text))
	in.UseNumber()
	err = in.Decode(&value)
	return withFloats(value), err
}

func withFloats(value any) any {
	switch v := value.(type) {
	case jsonObject:
		for key, inner := range v {
			v[key] = withFloats(inner)
		}
	case []any:
		for i, inner := range v {
			v[i] = withFloats(inner)
		}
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
	return fmt.Sprintf("the JSON-LD context <%s>: %v", e.address, e.cause)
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
	text, err := l.source(address)
	if err != nil {
		return nil, &contextError{address, err}
	}
	content, err := decodeJSON(text)
	object, _ := content.(jsonObject)
	if _, found := object["@context"]; !found {
		return nil, &contextError{address, errors.Join(errors.New(`its file is not a JSON object with "@context"`), err)}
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
