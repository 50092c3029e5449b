// Package syntax parses N-Triples, N-Quads, Turtle, TriG, RDF/XML and JSON-LD. Text goes
// in, and batches of triples come out, each with a dictionary of its own so that
// many can be made at once. It knows nothing of files, of compression or of the
// dictionary into which the batches are merged.
package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// MaxNesting is how deep brackets and XML elements may lie in one another.
const MaxNesting = 10_000

var errTooDeep = fmt.Errorf("the nesting is deeper than the limit of %d levels", MaxNesting)

// batchSize is the number of triples at which a parser hands a batch over, once
// its statement ends. The dictionary of such a batch stays in the cache.
const batchSize = 1 << 14

// A Batch is a run of triples from one file. Its dictionary may hold terms that
// no triple uses, and its blank nodes still need [ScopeBlank].
type Batch struct {
	Terms    graph.Dictionary
	Triples  []graph.Triple
	Graphs   []graph.ID // of the first so many triples; the rest, and those with 0, are in the default graph
	Opened   []graph.ID // the named graphs that begin here, which may be empty
	Remarks  []Remark   // the first of each kind
	Prefixes []Prefix   // Turtle's, and those on the root element of RDF/XML
	Skipped  int        // bad lines
	BadLines []error    // the first few of them
}

func (b *Batch) truncate(triples int) {
	b.Triples, b.Graphs = b.Triples[:triples], b.Graphs[:min(triples, len(b.Graphs))]
}

func (b *Batch) skip(cause error) {
	if b.Skipped++; b.Skipped <= BadLinesShown {
		b.BadLines = append(b.BadLines, cause)
	}
}

// A Prefix is the declaration of a prefix.
type Prefix struct {
	Name, Namespace string
	Line            int
}

// A Remark is something that was read, but that the user should hear of.
type Remark struct {
	Kind    RemarkKind
	Line    int
	Example string // quoted
}

// A RemarkKind is a reason for a remark.
type RemarkKind uint8

// The kinds of remark.
const (
	NamedGraph     RemarkKind = iota + 1 // its triples are read like any others
	RelativeIRI                          // in a format that has no base
	OddIRI                               // holds a character that IRIs may not
	CarriageReturn                       // as a line end in a long string
	UnderscoreTag                        // a language tag such as en_GB
	UndefinedKey                         // of a JSON object, which JSON-LD drops
	NoIRI                                // where JSON-LD needs one, so that it drops the triple
)

// ScopeBlank appends the spelling of a batch's blank node behind a prefix, such
// as _:f1, that stands for its file.
func ScopeBlank(prefix []byte, local graph.Term) []byte {
	label := local[len("_:"):]
	if label[0] != '-' {
		prefix = append(prefix, '_')
	}
	return append(prefix, label...)
}

// A builder fills batches from the text in a window.
type builder struct {
	in        *textfile.Window
	batch     *Batch
	deliver   func(*Batch) error
	graph     graph.ID // that triples go to; 0 for the default graph
	anonymous int64    // blank nodes made so far
	spelling  []byte   // scratch space for a term
}

func (b *builder) add(s, p, o graph.ID) {
	if b.graph != 0 {
		b.batch.Graphs = append(append(b.batch.Graphs, make([]graph.ID, len(b.batch.Triples)-len(b.batch.Graphs))...), b.graph)
	}
	b.batch.Triples = append(b.batch.Triples, graph.Triple{S: s, P: p, O: o})
}

func (b *builder) intern(t graph.Term) graph.ID { return b.batch.Terms.Intern(t) }

// spell joins the parts of a term without allocating. The term lasts until the
// next call.
func (b *builder) spell(first, second, third string) graph.Term {
	b.spelling = append(append(append(b.spelling[:0], first...), second...), third...)
	return view(b.spelling)
}

func view(spelling []byte) graph.Term {
	return graph.Term(unsafe.String(unsafe.SliceData(spelling), len(spelling)))
}

// freshBlank cannot meet a label of the file, since none begins with a hyphen.
func (b *builder) freshBlank() graph.ID {
	b.anonymous++
	b.spelling = strconv.AppendInt(append(b.spelling[:0], "_:-"...), b.anonymous, 10)
	return b.intern(view(b.spelling))
}

func (b *builder) remarked(kind RemarkKind) bool {
	return slices.ContainsFunc(b.batch.Remarks, func(r Remark) bool { return r.Kind == kind })
}

func (b *builder) remark(kind RemarkKind, example string) {
	if !b.remarked(kind) { // finding the line is slow
		b.remarkAt(b.in.Line(), kind, example)
	}
}

func (b *builder) remarkAt(line int, kind RemarkKind, example string) {
	if !b.remarked(kind) {
		b.batch.Remarks = append(b.batch.Remarks, Remark{kind, line, textfile.Excerpt(strings.TrimSpace(example))})
	}
}

// graphName spells the current graph for a remark.
func (b *builder) graphName() string {
	if name := string(b.batch.Terms.Term(b.graph)); !strings.HasPrefix(name, "_:-") {
		return name
	}
	return "[]"
}

// flushIfFull may only be called where the parser holds no id.
func (b *builder) flushIfFull() error {
	if len(b.batch.Triples) < batchSize {
		return nil
	}
	full := b.batch
	b.batch = &Batch{Triples: make([]graph.Triple, 0, batchSize+batchSize/8)}
	b.graph = b.intern(full.Terms.Term(b.graph))
	return b.deliver(full)
}
