package rdfio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// batchesAhead bounds memory: it is how far a file may run ahead of the merging.
const batchesAhead = 32

// A job is the parsing of one input.
type job struct {
	input
	parts  chan chan part // in the order of the file; closed at its end
	volume *volume        // of the file on disk, which members share
	depth  int            // the archives around it
	// These are set before parts is closed.
	err         error
	archive     bool
	misdeclared bool // it is UTF-8, and declares another encoding
}

func newJob(in input) *job {
	return &job{input: in, parts: make(chan chan part, batchesAhead), volume: &volume{size: in.size}}
}

func (j *job) deliver(ctx context.Context, done part) error {
	ready := make(chan part, 1)
	ready <- done
	return send(ctx, j.parts, ready)
}

// A part is the outcome of parsing some of a file, or else a member of an archive.
type part struct {
	batch  *syntax.Batch
	member *job
	err    error
}

// A pipeline parses files ahead of the goroutine that merges them.
type pipeline struct {
	options      Options
	prefixesOnly bool          // skip the formats that have none
	jobs         chan *job     // in the order of the inputs
	cores        chan struct{} // one token for each chunk being parsed
	running      sync.WaitGroup
}

func (r *Reader) read(ctx context.Context, inputs []input) ([][]graph.Triple, error) {
	m := r.newMerger(inputs)
	if err := (&pipeline{options: r.options}).each(ctx, inputs, m.mergeFile); err != nil {
		return nil, err
	}
	return m.finish()
}

// each hands over the inputs' jobs in order, until take fails.
func (p *pipeline) each(ctx context.Context, inputs []input, take func(*job) error) error {
	cores := runtime.GOMAXPROCS(0)
	p.jobs, p.cores = make(chan *job, cores), make(chan struct{}, cores+1)
	defer p.running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	p.running.Go(func() { p.start(ctx, inputs) })
	for j := range p.jobs {
		if err := take(j); err != nil {
			return cmp.Or(ctx.Err(), err)
		}
	}
	return ctx.Err()
}

func (p *pipeline) start(ctx context.Context, inputs []input) {
	defer close(p.jobs)
	for _, in := range inputs {
		j := newJob(in)
		if send(ctx, p.jobs, j) != nil {
			return
		}
		p.running.Go(func() { p.run(ctx, j) })
	}
}

func send[T any](ctx context.Context, to chan<- T, value T) error {
	select {
	case to <- value:
		return ctx.Err()
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (p *pipeline) run(ctx context.Context, j *job) {
	defer close(j.parts)
	if j.open == nil {
		j.err = errNotData
		return
	}
	j.err = p.unpackAndParse(ctx, j)
	_, located := errors.AsType[*SyntaxError](j.err)
	if _, named := errors.AsType[*fs.PathError](j.err); j.err != nil && !located && !named {
		j.err = fmt.Errorf("%s: %w", j.name, j.err)
	}
}

func (p *pipeline) unpackAndParse(ctx context.Context, j *job) error {
	file, err := j.open()
	if err != nil {
		return err
	}
	defer file.Close()
	metered := meter{ctx: ctx, in: file}
	if j.depth == 0 {
		metered.volume = j.volume
	}
	content, err := unpack(metered, j.volume)
	if err != nil {
		return err
	}
	if isZip(content.head) || isTar(content.head) {
		return p.readArchive(ctx, j, file, content)
	}
	if err := refuseBinary(content.head); err != nil {
		return err
	}
	source, head, err := decode(j.name, content)
	if err != nil {
		return err
	}
	chosen, err := chooseFormat(j.name, head, p.options.SkipBadLines)
	if err != nil {
		return err
	}
	err = p.parse(ctx, j, source, chosen)
	if doubtful, ok := source.Text.(*doubtfulText); ok {
		j.misdeclared = doubtful.misdeclared
	}
	if _, located := errors.AsType[*SyntaxError](err); located && p.options.SkipBadLines && (chosen == xmlFormat || chosen == jsonFormat) {
		return fmt.Errorf("%w (nothing is skipped in RDF/XML or JSON-LD)", err)
	}
	return err
}

func (p *pipeline) parse(ctx context.Context, j *job, source *textfile.Source, chosen format) error {
	base := iri.Resolve(iri.FromPath(j.name), p.options.Base)
	deliver := func(batch *syntax.Batch) error { return j.deliver(ctx, part{batch: batch}) }
	switch chosen {
	case turtleFormat:
		return syntax.ParseTurtle(source, base, p.options.SkipBadLines, deliver)
	case jsonFormat:
		return syntax.ParseJSONLD(source, base, p.options.readContext, deliver)
	case xmlFormat:
		return syntax.ParseXML(source, base, func(root syntax.Root) error { return refuseRoot(root, formatByName(j.name)) }, deliver)
	default:
		if p.prefixesOnly {
			return nil
		}
		return syntax.SplitLines(source, func(chunk syntax.Chunk) error { return p.parseChunk(ctx, j, chunk, base) })
	}
}

// parseChunk keeps a chunk's place in the file, and leaves it to a free core.
func (p *pipeline) parseChunk(ctx context.Context, j *job, chunk syntax.Chunk, base string) error {
	if err := send(ctx, p.cores, struct{}{}); err != nil {
		return err
	}
	promised := make(chan part, 1)
	p.running.Go(func() {
		batch, err := chunk.Parse(base, p.options.SkipBadLines)
		promised <- part{batch: batch, err: err}
		<-p.cores
	})
	return send(ctx, j.parts, promised)
}
