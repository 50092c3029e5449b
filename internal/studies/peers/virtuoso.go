package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint/virtuoso"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
)

// emptyQuery asks nothing of the data, so its time is that of the protocol.
const emptyQuery = "empty"

// saturatedInput returns files of the saturated graph and of the queries.
func (l *lab) saturatedInput(ctx context.Context) (source.Spec, error) {
	run, err := l.sharedRun(ctx)
	if err := errors.Join(err, l.need(ctx, "virtuoso-t", "-?")); err != nil {
		return source.Spec{}, err
	}
	data, errData := l.file("saturated.nt", func(w io.Writer) error {
		graphs, err := run.Graphs(ctx)
		if err != nil {
			return err
		}
		saturated, err := graphs.Saturated(ctx, reason.OWL)
		if err != nil {
			return err
		}
		return rdfio.WriteNTriples(w, saturated)
	})
	queries, errQueries := l.queryFile()
	empty, errEmpty := l.file(emptyQuery+".rq", text("ASK {}"))
	return source.Spec{Data: []string{data}, Queries: []string{empty, queries}}, errors.Join(errData, errQueries, errEmpty)
}

// fillVirtuoso loads files into a new server, whose start is not timed.
func (l *lab) fillVirtuoso(files ...string) turn {
	return func(ctx context.Context) (time.Duration, error) {
		err := l.stopVirtuoso()
		if err == nil {
			l.virtuoso, err = virtuoso.Start(ctx, virtuoso.Options{})
		}
		if err != nil {
			return 0, err
		}
		return once(func(ctx context.Context) error { return l.virtuoso.BulkLoad(ctx, files...) })(ctx)
	}
}

// splitLines cuts a file, between lines, into files of about equal size.
func splitLines(path string, count int) (parts []string, err error) {
	rest, err := os.ReadFile(path)
	for ; count > 0 && err == nil; count-- {
		end := bytes.LastIndexByte(rest[:len(rest)/count], '\n') + 1
		part := fmt.Sprint(path, ".", count)
		err = os.WriteFile(part, rest[:end], 0o600)
		parts, rest = append(parts, part), rest[end:]
	}
	return parts, err
}

func (l *lab) stopVirtuoso() error {
	running := l.virtuoso
	if l.virtuoso = nil; running == nil {
		return nil
	}
	return running.Stop()
}

func (l *lab) loadingVirtuoso(ctx context.Context) error {
	input, err := l.saturatedInput(ctx)
	if err != nil {
		return err
	}
	parts, err := splitLines(input.Data[0], runtime.GOMAXPROCS(0))
	if err != nil {
		return err
	}
	return withRun(l.config(input, "vertical"), func(run *harness.Run) error {
		// Virtuoso goes on working after a load, which must not slow ours.
		ours := func(ctx context.Context) (time.Duration, error) {
			if err := l.stopVirtuoso(); err != nil {
				return 0, err
			}
			return loaded(run, run.Targets()[0])(ctx)
		}
		return l.compare(ctx, "saturated N-Triples to a `vertical` store", "Virtuoso's bulk loader", target{fasterBy, 2.5},
			ours, l.quickest(l.fillVirtuoso(input.Data[0]), l.fillVirtuoso(parts...)))
	})
}
