package rdfio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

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
	parts     chan chan part // in the order of the file; closed at its end
	bytesRead atomic.Int64
	// These are set before parts is closed.
	err         error
	misdeclared bool // it is UTF-8, and declares another encoding
}

// A part is the outcome of parsing some of a file.
type part struct {
	batch *syntax.Batch
	err   error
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
		j := &job{input: in, parts: make(chan chan part, batchesAhead)}
		if send(ctx, p.jobs, j) != nil {
			return
		}
		p.running.Go(func() {
			defer close(j.parts)
			j.err = p.run(ctx, j)
		})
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

func (p *pipeline) run(ctx context.Context, j *job) error {
	if j.open == nil {
		return errNotData
	}
	file, err := j.open()
	if err != nil {
		return err
	}
	defer file.Close()
	err = p.unpackAndParse(ctx, j, meter{ctx, file, &j.bytesRead})
	if _, located := errors.AsType[*SyntaxError](err); err != nil && !located {
		return fmt.Errorf("%s: %w", j.name, err)
	}
	return err
}

func (p *pipeline) unpackAndParse(ctx context.Context, j *job, file meter) error {
	content, err := unpack(file)
	if err != nil {
		return err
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
	if _, located := errors.AsType[*SyntaxError](err); located && p.options.SkipBadLines && chosen != lineFormat {
		return fmt.Errorf("%w (bad lines are skipped only in files with one triple a line)", err)
	}
	return err
}

func (p *pipeline) parse(ctx context.Context, j *job, source *textfile.Source, chosen format) error {
	base := iri.Resolve(iri.FromPath(j.name), p.options.Base)
	deliver := func(batch *syntax.Batch) error {
		ready := make(chan part, 1)
		ready <- part{batch: batch}
		return send(ctx, j.parts, ready)
	}
	switch chosen {
	case turtleFormat:
		return syntax.ParseTurtle(source, base, deliver)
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
		promised <- part{batch, err}
		<-p.cores
	})
	return send(ctx, j.parts, promised)
}
