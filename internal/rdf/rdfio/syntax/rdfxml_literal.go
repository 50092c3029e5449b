package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/xmlscan"
)

var (
	textEscaper  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	valueEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;")
)

// A canonicalWriter writes Exclusive XML Canonicalization, with comments.
type canonicalWriter struct {
	strings.Builder
	declared map[string]string // namespaces in force in the output, by prefix
}

// canonicalContent reads to the end of the element, and returns what it holds as
// the lexical form of an rdf:XMLLiteral.
func (p *xmlParser) canonicalContent() (string, error) {
	w := canonicalWriter{declared: map[string]string{}}
	err := p.copyContent(&w)
	return w.String(), err
}

func (p *xmlParser) copyContent(w *canonicalWriter) error {
	if p.scanner.Depth() > MaxNesting {
		return p.in.Fail(errTooDeep)
	}
	for w.Len() <= textfile.MaxToken {
		switch kind, err := p.scanner.Next(); {
		case err != nil, kind == xmlscan.End:
			return err
		case kind == xmlscan.Text:
			w.WriteString(textEscaper.Replace(p.scanner.Text))
		case kind == xmlscan.Comment:
			w.WriteString("<!--" + p.scanner.Text + "-->")
		case kind == xmlscan.Instruction:
			w.instruction(p.scanner.Text)
		default:
			name := p.scanner.Name
			overridden := w.startTag(name, p.scanner.Attributes)
			if err := p.copyContent(w); err != nil {
				return err
			}
			w.WriteString("</" + name.Qualified + ">")
			maps.Copy(w.declared, overridden)
		}
	}
	return p.in.Fail(textfile.ErrTooLong)
}

// startTag declares the namespaces that the tag uses and that are not yet in
// force. It returns what their prefixes stood for before.
func (w *canonicalWriter) startTag(name *xmlscan.Name, attributes []xmlscan.Attribute) map[string]string {
	overridden := map[string]string{}
	use := func(n *xmlscan.Name) {
		if n.Prefix != "xml" && w.declared[n.Prefix] != n.Space {
			overridden[n.Prefix], w.declared[n.Prefix] = w.declared[n.Prefix], n.Space
		}
	}
	use(name)
	for _, a := range attributes {
		if a.Prefix != "" {
			use(a.Name)
		}
	}
	w.WriteString("<" + name.Qualified)
	for _, prefix := range slices.Sorted(maps.Keys(overridden)) {
		w.attribute(strings.TrimSuffix("xmlns:"+prefix, ":"), w.declared[prefix])
	}
	slices.SortFunc(attributes, func(a, b xmlscan.Attribute) int {
		return cmp.Or(cmp.Compare(a.Space, b.Space), cmp.Compare(a.Local, b.Local))
	})
	for _, a := range attributes {
		w.attribute(a.Qualified, a.Value)
	}
	w.WriteString(">")
	return overridden
}

func (w *canonicalWriter) attribute(name, value string) {
	w.WriteString(" " + name + `="` + valueEscaper.Replace(value) + `"`)
}

// instruction puts one space between the target and its data, if it has any.
func (w *canonicalWriter) instruction(text string) {
	const spaces = " \t\n"
	if end := strings.IndexAny(text, spaces); end >= 0 {
		data := strings.TrimLeft(text[end:], spaces)
		if text = text[:end]; data != "" {
			text += " " + data
		}
	}
	w.WriteString("<?" + text + "?>")
}
