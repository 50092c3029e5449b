// Package iri resolves relative IRIs. Strings go in and strings come out, with
// no change of case, percent escapes or Unicode form, because RDF compares IRIs
// character by character. It knows nothing of terms or of any file format.
package iri

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// IsAbsolute reports whether s begins with a scheme.
func IsAbsolute(s string) bool { return schemeLength(s) > 0 }

// schemeLength returns the length of the scheme with its colon, or 0.
func schemeLength(s string) int {
	for i := range len(s) {
		switch c := s[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z':
		case i == 0:
			return 0
		case c == ':':
			return i + 1
		case '0' <= c && c <= '9', c == '+', c == '-', c == '.':
		default:
			return 0
		}
	}
	return 0
}

// parts holds an IRI's components with their delimiters, so that an empty
// component differs from an absent one.
type parts struct{ scheme, authority, path, query, fragment string }

func split(s string) (p parts) {
	if i := strings.IndexByte(s, '#'); i >= 0 {
		s, p.fragment = s[:i], s[i:]
	}
	if i := strings.IndexByte(s, '?'); i >= 0 {
		s, p.query = s[:i], s[i:]
	}
	n := schemeLength(s)
	p.scheme, s = s[:n], s[n:]
	if strings.HasPrefix(s, "//") {
		n = len("//") + segmentLength(s[len("//"):])
		p.authority, s = s[:n], s[n:]
	}
	p.path = s
	return p
}

func segmentLength(s string) int {
	if i := strings.IndexByte(s, '/'); i >= 0 {
		return i
	}
	return len(s)
}

// Resolve returns ref read against base, by section 5.2 of RFC 3986. It returns
// ref as it stands when ref is absolute or base is empty.
func Resolve(base, ref string) string {
	if base == "" || IsAbsolute(ref) {
		return ref
	}
	b, r := split(base), split(ref)
	switch {
	case r.authority != "":
		b.authority, b.path, b.query = r.authority, removeDots(r.path), r.query
	case strings.HasPrefix(r.path, "/"):
		b.path, b.query = removeDots(r.path), r.query
	case r.path != "":
		b.path, b.query = removeDots(b.folder()+r.path), r.query
	case r.query != "":
		b.query = r.query
	}
	return b.scheme + b.authority + b.path + b.query + r.fragment
}

func (p parts) folder() string {
	if p.authority != "" && p.path == "" {
		return "/"
	}
	return p.path[:strings.LastIndexByte(p.path, '/')+1]
}

// removeDots follows section 5.2.4 of RFC 3986.
func removeDots(path string) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	var kept []string
	for path != "" {
		n := 1 + segmentLength(path[1:])
		segment := path[:n]
		path = path[n:]
		switch segment {
		case ".", "..":
			path = strings.TrimPrefix(path, "/")
		case "/.", "/..":
			if segment == "/.." && len(kept) > 0 {
				kept = kept[:len(kept)-1]
			}
			if path == "" {
				path = "/"
			}
		default:
			kept = append(kept, segment)
		}
	}
	return strings.Join(kept, "")
}

// FromPath returns the file: IRI of a path, which may be relative to the
// working directory.
func FromPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	path = strings.TrimPrefix(filepath.ToSlash(path), "/")
	isText := utf8.ValidString(path)
	address := []byte("file:///")
	for _, c := range []byte(path) {
		if c <= ' ' || c == 0x7F || c >= utf8.RuneSelf && !isText || strings.IndexByte("\"#%<>?[\\]^`{|}", c) >= 0 {
			address = fmt.Appendf(address, "%%%02X", c)
		} else {
			address = append(address, c)
		}
	}
	return string(address)
}
