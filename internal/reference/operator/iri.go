package operator

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// referenceSyntax splits an IRI into scheme, authority, path, query and
// fragment, each with its punctuation. Package net/url would percent-encode
// what an IRI must keep.
var referenceSyntax = regexp.MustCompile(`(?s)^([a-zA-Z][a-zA-Z0-9+.-]*:)?(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$`)

func (l *Library) iri(args []Value) graph.Term {
	v := args[0]
	if v.Family == IRI {
		return v.Term
	}
	if v.Family != String {
		return ""
	}
	reference := referenceSyntax.FindStringSubmatch(v.text)
	switch {
	case reference[1] != "":
		return graph.IRI(v.text)
	case l.Base == "":
		return ""
	}
	return graph.IRI(resolve(referenceSyntax.FindStringSubmatch(l.Base), reference))
}

// resolve follows section 5.2 of RFC 3986.
func resolve(base, reference []string) string {
	authority, path, query := reference[2], reference[3], reference[4]
	switch {
	case authority != "" || strings.HasPrefix(path, "/"):
		path = withoutDots(path)
	case path == "":
		path, query = base[3], cmp.Or(query, base[4])
	case base[2] != "" && base[3] == "":
		path = withoutDots("/" + path)
	default:
		path = withoutDots(base[3][:strings.LastIndexByte(base[3], '/')+1] + path)
	}
	return base[1] + cmp.Or(authority, base[2]) + path + query + reference[5]
}

func withoutDots(path string) string {
	rest, rooted := strings.CutPrefix(path, "/")
	segments := strings.Split(rest, "/")
	var kept []string
	for i, segment := range segments {
		if segment == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
		} else if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	if rooted {
		return "/" + strings.Join(kept, "/")
	}
	return strings.Join(kept, "/")
}
