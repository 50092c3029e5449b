// Package w3c supports tests that run the W3C's SPARQL query suites. Their
// manifests go in; cases come out, each able to judge an answer. It evaluates
// no query, and only tests import it.
package w3c

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

const (
	manifestNamespace = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	queryNamespace    = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
)

// A Case is one test of the suites.
type Case struct {
	ID      string // Feature/name, with "-sparql11" after it if the first edition has the same
	Feature string // the folder, such as "optional"; both editions have "cast" and "construct"

	QueryFile  string
	DataFiles  []string
	GraphFiles []string // each is a named graph, under its own address
	ResultFile string

	Invalid bool // a syntax case whose query must be rejected

	evaluation, namesGraph bool
}

// EvaluationCases returns the evaluation cases. It
// skips the test if the suites are not at hand.
func EvaluationCases(tb testing.TB) []Case {
	tb.Helper()
	return casesWhere(tb, func(c Case) bool { return c.evaluation })
}

// SyntaxCases returns the syntax cases, which have only a query.
func SyntaxCases(tb testing.TB) []Case {
	tb.Helper()
	return casesWhere(tb, func(c Case) bool { return !c.evaluation })
}

// Data is the same for two cases exactly when their [Case.Graph] is.
func (c Case) Data() string { return fmt.Sprint(c.DataFiles, c.GraphFiles, c.namesGraph) }

// Graph reads the case's data, which may be no file at all. With named graphs,
// the suites have the default graph apart.
func (c Case) Graph() (*graph.Graph, error) {
	terms := new(graph.Dictionary)
	reader := rdfio.NewReader(terms, rdfio.Options{})
	lists, err := reader.Read(context.Background(), c.DataFiles...)
	if err != nil || len(c.GraphFiles) == 0 && !c.namesGraph {
		return graph.New(terms, lists...), err
	}
	var stated rdfio.DatasetBuilder
	stated.Add(0, lists...)
	for _, path := range c.GraphFiles {
		named, err := reader.Read(context.Background(), path)
		if err != nil {
			return nil, err
		}
		stated.Add(terms.Intern(graph.IRI(iri.FromPath(path))), named...)
		lists = append(lists, named...)
	}
	return graph.New(terms, lists...).WithDataset(stated.Build(terms, true)), nil
}

// Query parses the case's query.
func (c Case) Query() (*algebra.Query, error) {
	text, err := os.ReadFile(c.QueryFile)
	if err != nil {
		return nil, err
	}
	query, err := sparql.ParseWithBase(c.QueryFile, string(text), iri.FromPath(c.QueryFile))
	if err != nil {
		return nil, err
	}
	query.Name = c.ID
	return query, nil
}

func casesWhere(tb testing.TB, wanted func(Case) bool) []Case {
	tb.Helper()
	root := suites.Path(tb, "w3c", "sparql")
	manifests, err := filepath.Glob(filepath.Join(root, "*", "*", "manifest.ttl"))
	more, _ := filepath.Glob(filepath.Join(suites.Path(tb, "w3c-graphs"), "*", "manifest.ttl"))
	if manifests = append(manifests, more...); err != nil || len(manifests) == len(more) || len(more) == 0 {
		tb.Fatalf("no manifests under %s, or none for named graphs (%v)", root, err)
	}
	var cases []Case
	taken := map[string]bool{}
	for _, path := range manifests {
		manifest, err := readDocument(path)
		if err != nil {
			tb.Fatal(err)
		}
		folder := filepath.Dir(path)
		for _, entry := range manifest.entries() {
			c := manifest.caseOf(entry, filepath.Base(folder))
			if taken[c.ID] {
				c.ID += "-" + filepath.Base(filepath.Dir(folder))
			}
			taken[c.ID] = true
			if wanted(c) {
				cases = append(cases, c)
			}
		}
	}
	return cases
}

// A document is a small RDF file: a manifest or an expected result.
type document struct{ triples [][]graph.Term }

func readDocument(path string) (document, error) {
	g, err := rdfio.ReadGraph(context.Background(), path)
	if err != nil {
		return document{}, err
	}
	var d document
	term := g.Dictionary().Term
	for _, t := range g.Triples() {
		d.triples = append(d.triples, []graph.Term{term(t.S), term(t.P), term(t.O)})
	}
	return d, nil
}

// objects takes the empty subject for any.
func (d document) objects(subject, property graph.Term) []graph.Term {
	var objects []graph.Term
	for _, t := range d.triples {
		if t[1] == property && (subject == "" || t[0] == subject) {
			objects = append(objects, t[2])
		}
	}
	return objects
}

func (d document) object(subject, property graph.Term) graph.Term {
	if objects := d.objects(subject, property); len(objects) > 0 {
		return objects[0]
	}
	return ""
}

func (d document) entries() []graph.Term {
	var entries []graph.Term
	for cell := d.object("", graph.IRI(manifestNamespace+"entries")); cell != "" && cell != vocab.Nil; cell = d.object(cell, vocab.Rest) {
		entries = append(entries, d.object(cell, vocab.First))
	}
	return entries
}

func (d document) caseOf(entry graph.Term, feature string) Case {
	name := entry.Value()[strings.LastIndexAny(entry.Value(), "#/")+1:]
	kind := strings.TrimPrefix(d.object(entry, graph.RDFType).Value(), manifestNamespace)
	action := d.object(entry, graph.IRI(manifestNamespace+"action"))
	c := Case{ID: feature + "/" + name, Feature: feature, evaluation: kind == "QueryEvaluationTest"}
	if !c.evaluation {
		c.QueryFile, c.Invalid = pathOf(action), strings.HasPrefix(kind, "Negative")
		return c
	}
	c.QueryFile = pathOf(d.object(action, graph.IRI(queryNamespace+"query")))
	c.ResultFile = pathOf(d.object(entry, graph.IRI(manifestNamespace+"result")))
	graphs := d.objects(action, graph.IRI(queryNamespace+"graphData"))
	if q, err := c.Query(); err == nil {
		graphs, c.namesGraph = slices.Concat(graphs, q.From, q.FromNamed), q.NamesGraph()
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(graphs))) {
		c.GraphFiles = append(c.GraphFiles, pathOf(name))
	}
	for _, data := range d.objects(action, graph.IRI(queryNamespace+"data")) {
		c.DataFiles = append(c.DataFiles, pathOf(data))
	}
	return c
}

// pathOf leaves what is no file: IRI as it is, to fail by name when it is opened.
func pathOf(file graph.Term) string {
	address, err := url.Parse(file.Value())
	if err != nil || address.Scheme != "file" {
		return file.Value()
	}
	return filepath.FromSlash(address.Path)
}
