package xmlscan

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// A Name is that of an element or attribute. It never changes.
type Name struct {
	Qualified     string // as written
	Prefix, Local string
	Space         string // empty if it has none
	Expanded      string // Space, then Local
}

// maxCachedNames keeps the cache small where names hardly repeat, as rdf:_n.
const maxCachedNames = 1 << 12

type namespaces struct {
	spaces map[string]string // by prefix
	undo   []binding         // what the open elements have overridden
	cache  map[string]cachedName
	epoch  int // counts the changes to spaces
}

type binding struct{ prefix, space string }

type cachedName struct {
	*Name
	epoch int // in which its Space was last found right
}

func newNamespaces() namespaces {
	return namespaces{spaces: map[string]string{"xml": "http://www.w3.org/XML/1998/namespace"}, cache: map[string]cachedName{}}
}

func (n *namespaces) bind(prefix, space string) {
	prefix = strings.Clone(prefix)
	n.undo = append(n.undo, binding{prefix, n.spaces[prefix]})
	n.spaces[prefix] = strings.Clone(space)
	n.epoch++
}

// restore undoes all but the first count bindings.
func (n *namespaces) restore(count int) {
	for ; len(n.undo) > count; n.epoch++ {
		last := n.undo[len(n.undo)-1]
		n.undo = n.undo[:len(n.undo)-1]
		if n.spaces[last.prefix] = last.space; last.space == "" {
			delete(n.spaces, last.prefix)
		}
	}
}

// resolve gives a name without a prefix the default namespace.
func (n *namespaces) resolve(qualified string) (*Name, error) {
	cached, found := n.cache[qualified]
	if found && cached.epoch == n.epoch {
		return cached.Name, nil
	}
	if !found || cached.Space != n.spaces[cached.Prefix] {
		var err error
		if cached.Name, err = n.newName(strings.Clone(qualified)); err != nil {
			return nil, err
		}
	}
	if len(n.cache) >= maxCachedNames {
		clear(n.cache)
	}
	n.cache[cached.Qualified] = cachedName{cached.Name, n.epoch}
	return cached.Name, nil
}

func (n *namespaces) newName(qualified string) (*Name, error) {
	prefix, local, prefixed := strings.Cut(qualified, ":")
	if !prefixed {
		prefix, local = "", qualified
	}
	space := n.spaces[prefix]
	switch {
	case !IsLocalName(local), prefixed && !IsLocalName(prefix):
		return nil, fmt.Errorf("%s is not an XML name", textfile.Excerpt(qualified))
	case prefixed && space == "":
		return nil, fmt.Errorf("the prefix of %s is not declared", textfile.Excerpt(qualified))
	}
	return &Name{qualified, prefix, local, space, space + local}, nil
}

// Declares reports whether some prefix, or the default, now stands for a namespace.
func (s *Scanner) Declares(space string) bool {
	return slices.ContainsFunc(s.names.undo, func(b binding) bool { return s.names.spaces[b.prefix] == space })
}

// Prefixes gives each prefix that the open elements declare, with its namespace.
func (s *Scanner) Prefixes() iter.Seq2[string, string] {
	return func(yield func(prefix, space string) bool) {
		for _, b := range s.names.undo {
			if b.prefix != "" && !yield(b.prefix, s.names.spaces[b.prefix]) {
				return
			}
		}
	}
}

// resolveNames comes after the whole tag, since any attribute may bind a prefix.
func (s *Scanner) resolveNames(element string) (err error) {
	if s.Name, err = s.names.resolve(element); err != nil {
		return err
	}
	s.Attributes = s.Attributes[:0]
	for _, raw := range s.raw {
		name, err := s.names.resolve(raw.name)
		if err != nil {
			return err
		}
		if name.Prefix == "" {
			name = &Name{Qualified: name.Local, Local: name.Local, Expanded: name.Local}
		}
		s.Attributes = append(s.Attributes, Attribute{name, raw.value})
	}
	if len(s.Attributes) < 2 {
		return nil
	}
	seen := map[[2]string]bool{}
	for _, a := range s.Attributes {
		if seen[[2]string{a.Space, a.Local}] {
			return fmt.Errorf("the attribute %s is given twice", textfile.Excerpt(a.Qualified))
		}
		seen[[2]string{a.Space, a.Local}] = true
	}
	return nil
}
