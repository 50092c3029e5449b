package sparql

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// wellKnown holds prefixes that endpoints declare for their users, and that have
// one meaning in common use.
var wellKnown = map[string]string{
	"rdf": vocab.RDF, "rdfs": vocab.RDFS, "owl": vocab.OWL, "xsd": vocab.XSD,
	"dc":       "http://purl.org/dc/elements/1.1/",
	"dct":      "http://purl.org/dc/terms/",
	"dcterms":  "http://purl.org/dc/terms/",
	"dcat":     "http://www.w3.org/ns/dcat#",
	"foaf":     "http://xmlns.com/foaf/0.1/",
	"prov":     "http://www.w3.org/ns/prov#",
	"schema":   "http://schema.org/",
	"sh":       "http://www.w3.org/ns/shacl#",
	"skos":     "http://www.w3.org/2004/02/skos/core#",
	"void":     "http://rdfs.org/ns/void#",
	"dbo":      "http://dbpedia.org/ontology/",
	"dbp":      "http://dbpedia.org/property/",
	"dbr":      "http://dbpedia.org/resource/",
	"wd":       "http://www.wikidata.org/entity/",
	"wdt":      "http://www.wikidata.org/prop/direct/",
	"p":        "http://www.wikidata.org/prop/",
	"ps":       "http://www.wikidata.org/prop/statement/",
	"pq":       "http://www.wikidata.org/prop/qualifier/",
	"wikibase": "http://wikiba.se/ontology#",
}

// outsidePrefixes finds the prefixes that queries use and do not declare.
type outsidePrefixes struct {
	sources []func() ([]rdfio.Prefix, error) // best first; each is asked only if those before it fail
	err     error                            // of a source

	used     []rdfio.Prefix
	firstUse algebra.Position
}

// resolve returns a prefix's namespace, or fails the query.
func (o *outsidePrefixes) resolve(name string, at algebra.Position) string {
	if o == nil {
		fail(at, "the prefix %s: is not declared", name)
	}
	if i := slices.IndexFunc(o.used, func(p rdfio.Prefix) bool { return p.Name == name }); i >= 0 {
		return o.used[i].Namespace
	}
	found := o.find(name, at)
	if o.used = append(o.used, found); len(o.used) == 1 {
		o.firstUse = at
	}
	return found.Namespace
}

func (o *outsidePrefixes) find(name string, at algebra.Position) rdfio.Prefix {
	for _, source := range o.sources {
		prefixes, err := source()
		if err != nil {
			o.err = err
			fail(at, "%v", err)
		}
		i := slices.IndexFunc(prefixes, func(p rdfio.Prefix) bool { return p.Name == name })
		if i < 0 {
			continue
		}
		found := prefixes[i]
		for _, other := range prefixes[i:] {
			if other.Name == name && other.Namespace != found.Namespace {
				fail(at, "the prefix %s: is not declared, and means <%s> in %s but <%s> in %s: declare it in the query",
					name, found.Namespace, found.Origin, other.Namespace, other.Origin)
			}
		}
		return found
	}
	if wellKnown[name] == "" {
		fail(at, "the prefix %s: is not declared, here or in the data: declare it, or give -prefixes", name)
	}
	return rdfio.Prefix{Name: name, Namespace: wellKnown[name], Origin: "well known"}
}

// notice is empty if every query declared its own prefixes.
func (o *outsidePrefixes) notice() string {
	if len(o.used) == 0 {
		return ""
	}
	meanings := make([]string, len(o.used))
	for i, p := range o.used {
		meanings[i] = fmt.Sprintf("%s: <%s> (%s)", p.Name, p.Namespace, p.Origin)
	}
	return fmt.Sprintf("%s: prefixes that the queries do not declare are taken as %s", o.firstUse, strings.Join(meanings, ", "))
}

// ReadPrefixes returns the declarations in files of SPARQL or Turtle. It passes
// over all else that they hold.
func ReadPrefixes(paths ...string) ([]rdfio.Prefix, error) {
	var all []rdfio.Prefix
	for _, path := range paths {
		text, err := ReadFile(path)
		if err != nil {
			return nil, err
		}
		prefixes, err := ParsePrefixes(path, text)
		if err != nil {
			return nil, err
		}
		if len(prefixes) == 0 {
			return nil, fmt.Errorf("%s: the file has no PREFIX or @prefix", path)
		}
		all = append(all, prefixes...)
	}
	return all, nil
}

// ParsePrefixes is [ReadPrefixes] for the text of a file, which may declare none.
func ParsePrefixes(file, text string) (prefixes []rdfio.Prefix, err error) {
	defer catch(&err)
	p := newParser(&lexer{file: file, text: text}, iri.FromPath(file))
	p.advanceAnyway()
	for p.tok.kind != endOfText {
		keyword := p.tok
		p.advanceAnyway()
		switch {
		case keyword.kind != word && keyword.kind != languageTag:
		case strings.EqualFold(keyword.text, "BASE"):
			p.base.iri = p.bracketedIRI()
		case strings.EqualFold(keyword.text, "PREFIX"):
			name := p.prefixName()
			prefixes = append(prefixes, rdfio.Prefix{Name: name, Namespace: p.bracketedIRI(), Origin: fmt.Sprintf("%s:%d", file, keyword.at.Line)})
		}
	}
	return prefixes, nil
}
