package lubm

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// WriteNTriples writes the dataset's distinct triples as N-Triples. It writes
// a department at a time, so w needs no buffer.
func (g Generator) WriteNTriples(w io.Writer) error {
	var terms []graph.Term
	var text []byte
	return g.generate(func(d *department) error {
		terms, text = d.terms(terms), text[:0]
		for _, s := range d.statements {
			text = append(append(text, terms[s.subject]...), ' ')
			text = append(append(text, terms[s.predicate]...), ' ')
			text = append(append(text, terms[s.object]...), " .\n"...)
		}
		if _, err := w.Write(text); err != nil {
			return fmt.Errorf("lubm: %w", err)
		}
		return nil
	})
}

// WriteRDFXML writes the dataset into a folder, which it makes if need be, as
// one RDF/XML file for each department: University0_0.owl, University0_1.owl
// and so on. Files of those names are replaced. As in Lehigh's files, each
// states the class of the universities that award its degrees.
func (g Generator) WriteRDFXML(dir string) error {
	var terms []graph.Term
	var text []byte
	return g.generate(func(d *department) error {
		terms = d.terms(terms)
		text = appendRDFXML(text[:0], d.statements, terms)
		clear(d.typed[:])
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return fmt.Errorf("lubm: %w", err)
		}
		file := filepath.Join(dir, fmt.Sprintf("University%d_%d.owl", d.university, d.number))
		if err := os.WriteFile(file, text, 0o666); err != nil {
			return fmt.Errorf("lubm: %w", err)
		}
		return nil
	})
}

const rdfXMLHeader = `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="` + vocab.RDF + `" xmlns:ub="` + namespace + "\">\n"

// appendRDFXML gives each subject one element. It reorders the statements.
func appendRDFXML(text []byte, statements []statement, terms []graph.Term) []byte {
	slices.SortStableFunc(statements, func(a, b statement) int { return cmp.Compare(a.subject, b.subject) })
	text = append(text, rdfXMLHeader...)
	for len(statements) > 0 {
		first, element := statements[0], "rdf:Description"
		if first.predicate == rdfType {
			statements, element = statements[1:], "ub:"+localNames[first.object]
		}
		text = appendAll(text, "<", element, ` rdf:about="`, terms[first.subject].Value(), "\">\n")
		for ; len(statements) > 0 && statements[0].subject == first.subject; statements = statements[1:] {
			text = appendProperty(text, statements[0].predicate, terms[statements[0].object])
		}
		text = appendAll(text, "</", element, ">\n")
	}
	return append(text, "</rdf:RDF>\n"...)
}

func appendProperty(text []byte, predicate node, object graph.Term) []byte {
	prefix, local := "ub:", localNames[predicate]
	if predicate == rdfType {
		prefix, local = "rdf:", "type"
	}
	if object.Kind() == graph.KindLiteral {
		return appendAll(text, "  <", prefix, local, ">", object.Value(), "</", prefix, local, ">\n")
	}
	return appendAll(text, "  <", prefix, local, ` rdf:resource="`, object.Value(), "\"/>\n")
}

func appendAll(text []byte, pieces ...string) []byte {
	for _, piece := range pieces {
		text = append(text, piece...)
	}
	return text
}
