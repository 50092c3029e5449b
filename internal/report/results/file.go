package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
)

// Read reads a results.json. If the file is missing, the error wraps
// fs.ErrNotExist.
func Read(path string) (*Results, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading results: %w", err)
	}
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	// The version comes first, since a newer file may not fit our types.
	var header struct{ Format int }
	if err := json.Unmarshal(content, &header); err != nil {
		return nil, broken(path, content, err)
	}
	switch {
	case header.Format < 1:
		return nil, fmt.Errorf("%s is not a results.json of layoutbench: it has no format version", path)
	case header.Format > Format:
		return nil, fmt.Errorf("%s has format %d, and this layoutbench reads up to %d: upgrade it, or record the file again", path, header.Format, Format)
	}
	var r Results
	if err := json.Unmarshal(content, &r); err != nil {
		return nil, broken(path, content, err)
	}
	if slices.ContainsFunc(r.Layouts, func(l *Layout) bool { return l == nil || slices.Contains(l.Queries, nil) }) {
		return nil, fmt.Errorf("%s: broken results: a layout or a query is null", path)
	}
	for _, l := range r.Layouts {
		for _, m := range l.Queries {
			if m.Times == nil { // earlier versions kept only the means
				m.Times = m.Means
			}
		}
	}
	return &r, nil
}

func broken(path string, content []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	} else {
		return fmt.Errorf("%s: broken results: %w", path, err)
	}
	return fmt.Errorf("%s:%d: broken results: %w", path, 1+bytes.Count(content[:offset], []byte("\n")), err)
}

// Write replaces a file, whole or not at all, with the results in today's format.
func (r *Results) Write(path string) error {
	current := *r
	current.Format = Format
	return WriteJSON(path, current)
}

// WriteJSON replaces a file with a part of the results, spelt as in results.json.
func WriteJSON[T any](path string, content T) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(content)
	})
}
