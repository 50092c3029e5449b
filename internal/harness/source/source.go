// Package source turns what a user names into triples and queries.
//
// In go generators' names and paths; out come a [Dataset] and a workload. The
// package knows nothing of reasoning, layouts or databases.
package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/knakk/rdf"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/catalogue"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/lubm"
)

// A Spec names the inputs of a run.
type Spec struct {
	// Data is one generator (lubm:N, lubm:N:SEED, catalog:10P1K), or files and folders.
	Data []string
	// Decoder gives the data where Data is empty. It is called for each reading,
	// and what it returns is closed afterwards if it is an io.Closer.
	Decoder func() (rdf.TripleDecoder, error)
	// Ontology and Queries are files and folders, in place of a generator's own.
	Ontology, Queries []string
	// Prefixes are files of declarations, for queries that lack them.
	Prefixes     []string
	SkipBadLines bool
	// Contexts are the files that stand for remote JSON-LD contexts, by address.
	Contexts map[string]string
	Graphs   Graphs
	// DefaultApart keeps the named graphs out of the default graph.
	DefaultApart bool
}

// MapContext takes ADDRESS=FILE. An address may hold = itself.
func (s *Spec) MapContext(text string) error {
	at := strings.LastIndexByte(text, '=')
	if at <= 0 || at == len(text)-1 {
		return errors.New("want ADDRESS=FILE")
	}
	if s.Contexts == nil {
		s.Contexts = map[string]string{}
	}
	s.Contexts[text[:at]] = text[at+1:]
	return nil
}

// A Source is a Spec that has been found usable.
type Source struct {
	spec       Spec
	generator  *generator // nil for files
	namesGraph bool       // some query does
}

type generator struct {
	name              string
	triples           func(context.Context, *graph.Dictionary) ([][]graph.Triple, error)
	ontology, queries func() string
	size              float64 // about how many triples it makes
	bytesPerTriple    float64 // that a run needs of memory, terms and reasoning included
}

// Open checks a spec, without reading anything yet.
func Open(spec Spec) (*Source, error) {
	s := &Source{spec: spec}
	if len(spec.Data) == 0 && spec.Decoder == nil {
		return nil, errors.New("-data names no generator, file or folder")
	}
	if spec.Graphs == Merge && spec.DefaultApart {
		return nil, errors.New("-default-graph apart needs the named graphs, which -graphs merge gives up")
	}
	for _, name := range spec.Data {
		var err error
		if s.generator, err = parseGenerator(name); err != nil {
			return nil, fmt.Errorf("-data: %w", err)
		}
		if s.generator != nil && len(spec.Data) > 1 {
			return nil, fmt.Errorf("-data: the generator %s must stand alone", name)
		}
	}
	if s.generator == nil {
		if err := exist("-data", spec.Data); err != nil {
			return nil, err
		}
	}
	if err := exist("-ontology", spec.Ontology); err != nil {
		return nil, err
	}
	if err := exist("-context", slices.Sorted(maps.Values(spec.Contexts))); err != nil {
		return nil, err
	}
	return s, exist("-queries", spec.Queries)
}

func exist(flag string, paths []string) error {
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("%s: %s: %w", flag, path, errors.Unwrap(err))
		}
	}
	return nil
}

// parseGenerator returns nil for a name that is no generator's.
func parseGenerator(name string) (*generator, error) {
	switch kind, size, sized := strings.Cut(name, ":"); {
	case sized && kind == "lubm":
		const triplesPerUniversity, bytesPerTriple = 130_000, 100
		count, seed, seeded := strings.Cut(size, ":")
		var g lubm.Generator
		var err error
		if g.Universities, err = strconv.Atoi(count); err == nil && seeded {
			g.Seed, err = strconv.ParseInt(seed, 10, 64)
		}
		if err != nil || g.Universities < 1 {
			return nil, fmt.Errorf("%s: want lubm:N or lubm:N:SEED, with at least 1 university", name)
		}
		return &generator{name, g.Triples, lubm.Ontology, lubm.Queries, triplesPerUniversity * float64(g.Universities), bytesPerTriple}, nil
	case sized && kind == "catalog":
		const leafClasses, bytesPerTriple = 134, 300
		g, err := catalogue.Parse(size)
		if err != nil {
			return nil, err
		}
		return &generator{name, g.Triples, g.Ontology, g.Queries, leafClasses * float64(g.Instances) * float64(g.Properties+1), bytesPerTriple}, nil
	}
	return nil, nil
}

// HasOntology reports whether an ontology comes with the data.
func (s *Source) HasOntology() bool { return s.generator != nil || len(s.spec.Ontology) > 0 }

func (s *Source) options() rdfio.Options {
	return rdfio.Options{SkipBadLines: s.spec.SkipBadLines, Contexts: s.spec.Contexts}
}

// An Observer follows a reading. Its functions may be nil.
type Observer struct {
	Notice   func(string)
	Progress func(bytesRead, bytesTotal int64)
}

// Read reads the data and the ontology afresh. Every reading gives the same ids.
// It fails early, with a [*RoomError], if the graph can fit neither in memory nor on disk.
func (s *Source) Read(ctx context.Context, observer Observer) (*Dataset, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	forecast := newForecast()
	d := &Dataset{terms: &graph.Dictionary{}}
	options := s.options()
	options.Notice = observer.Notice
	if s.KeepsGraphs() {
		options.Dataset = new(rdfio.DatasetBuilder)
	}
	options.Progress = func(read, total int64) {
		if observer.Progress != nil {
			observer.Progress(read, total)
		}
		if err := forecast.fromFiles(read, total); err != nil {
			cancel(err)
		}
	}
	reader := rdfio.NewReader(d.terms, options)
	var err error
	if d.data, err = s.readData(ctx, reader, d.terms, forecast); err == nil {
		d.ontology, err = s.readOntology(ctx, reader)
	}
	if err == nil {
		err = forecast.fromTriples(d.data)
	}
	if err == nil && s.KeepsGraphs() {
		err = s.divide(d, options.Dataset)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

func (s *Source) readData(ctx context.Context, reader *rdfio.Reader, terms *graph.Dictionary, forecast *forecast) ([][]graph.Triple, error) {
	switch {
	case s.generator != nil:
		if err := forecast.check(s.generator.size * s.generator.bytesPerTriple); err != nil {
			return nil, err
		}
		return s.generator.triples(ctx, terms)
	case len(s.spec.Data) > 0:
		return reader.Read(ctx, s.spec.Data...)
	}
	decoder, err := s.spec.Decoder()
	if err != nil {
		return nil, fmt.Errorf("opening the decoder: %w", err)
	}
	if closer, ok := decoder.(io.Closer); ok {
		defer closer.Close()
	}
	return reader.ReadDecoder(ctx, decoder)
}

func (s *Source) readOntology(ctx context.Context, reader *rdfio.Reader) ([][]graph.Triple, error) {
	switch {
	case len(s.spec.Ontology) > 0:
		return reader.Read(ctx, s.spec.Ontology...)
	case s.generator != nil:
		return reader.ReadFrom(ctx, "ontology.ttl", strings.NewReader(s.generator.ontology()))
	}
	return nil, nil
}
