// Package rdfio reads RDF files as people keep them, and writes N-Triples.
//
// Paths go in, and triples of ids come out. On the way, each file is
//
//  1. opened, and unpacked if its first bytes show a compression or an archive;
//  2. decoded to UTF-8, and its format told from its name and first lines;
//  3. parsed into batches, many at once, each with a dictionary of its own;
//  4. merged into the caller's dictionary, batch by batch in order.
//
// The last step alone gives out ids, so they follow the order of the triples
// however many cores there are. The package never uses the network, and knows
// nothing of layouts, queries or reasoning.
package rdfio

import (
	"context"
	"io"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// A SyntaxError says where a file is wrong, and why, as "file:line: cause".
type SyntaxError = textfile.SyntaxError

// Options adjust a [Reader]. It calls the functions on the goroutine that reads.
type Options struct {
	// SkipBadLines passes over the lines of a line-based file, and the statements
	// of Turtle, that do not parse, with a notice.
	SkipBadLines bool
	// Contexts are the files that stand for remote JSON-LD contexts, by address.
	Contexts map[string]string
	// Dataset, if not nil, is told the graph of each triple. Otherwise named graphs are
	// merged, with a notice.
	Dataset *DatasetBuilder
	// Base is what relative IRIs are read against; by default, each file's address.
	Base string
	// Notice, if not nil, is told what a user should know of the files, in the
	// same order on every run.
	Notice func(string)
	// Progress, if not nil, is told now and then how many of the files' bytes
	// have been read. Compressed files count as they lie on disk.
	Progress func(bytesRead, bytesTotal int64)
}

// A Reader reads files into one dictionary. Blank nodes of different files never
// meet, even across calls. It is not safe for concurrent use.
type Reader struct {
	terms   *graph.Dictionary
	options Options
	scopes  blankScopes
	imports importLog
}

// NewReader returns a reader that numbers terms in a dictionary.
func NewReader(terms *graph.Dictionary, options Options) *Reader {
	if options.Notice == nil {
		options.Notice = func(string) {}
	}
	if options.Progress == nil {
		options.Progress = func(int64, int64) {}
	}
	return &Reader{terms: terms, options: options}
}

// Read returns the triples of files and folders, in lists that [graph.New] takes
// as they are. A folder is read with its subfolders, in the order of the names.
func (r *Reader) Read(ctx context.Context, paths ...string) ([][]graph.Triple, error) {
	inputs, err := listInputs(paths)
	if err != nil {
		return nil, err
	}
	return r.read(ctx, inputs)
}

// ReadFrom returns the triples of a stream, as if it were a file with that name.
func (r *Reader) ReadFrom(ctx context.Context, name string, in io.Reader) ([][]graph.Triple, error) {
	return r.read(ctx, []input{{name: name, open: func() (io.ReadCloser, error) { return io.NopCloser(in), nil }}})
}

// ReadGraph returns the graph of files and folders, and drops any notices.
func ReadGraph(ctx context.Context, paths ...string) (*graph.Graph, error) {
	terms := new(graph.Dictionary)
	lists, err := NewReader(terms, Options{}).Read(ctx, paths...)
	if err != nil {
		return nil, err
	}
	return graph.New(terms, lists...), nil
}
