package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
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

func (l *lab) queryingVirtuoso(ctx context.Context) error {
	input, err := l.saturatedInput(ctx)
	if err == nil && l.virtuoso == nil {
		_, err = l.fillVirtuoso(input.Data[0])(ctx)
	}
	if err != nil {
		return err
	}
	ours, err := l.fastestLayout(ctx)
	if err != nil {
		return err
	}
	config := l.config(input, "none")
	config.Endpoints = []string{"virtuoso=" + l.virtuoso.URL()}
	err = withRun(config, func(run *harness.Run) error {
		// Checking also runs each query once, after which answers come in XML, Virtuoso's quickest.
		theirs, err := provenCases(ctx, run, run.Targets()[0])
		if err != nil {
			return err
		}
		return l.compareQueries(ctx, ours, theirs)
	})
	return errors.Join(err, l.stopVirtuoso())
}

// fastestLayout chooses on samples of its own, so that luck in choosing does not
// flatter the comparison.
func (l *lab) fastestLayout(ctx context.Context) (fastest []*harness.Case, err error) {
	var least time.Duration
	for _, t := range l.shared.Targets() {
		cases, err := provenCases(ctx, l.shared, t)
		if err != nil {
			return nil, err
		}
		times := make([]time.Duration, len(cases))
		for i, c := range cases {
			if times[i], err = l.roughTime(ctx, c); err != nil {
				return nil, err
			}
		}
		mean := geometricMean(times)
		l.say(fmt.Sprintf("%s: geometric mean %s", t, formatSeconds(mean.Seconds())))
		if fastest == nil || mean < least {
			fastest, least = cases, mean
		}
	}
	return fastest, nil
}

// roughTime takes one sample of a slow query, and the median of some of a quick one.
func (l *lab) roughTime(ctx context.Context, c *harness.Case) (time.Duration, error) {
	first, err := sampled(c)(ctx)
	if err != nil || first > sampleTime {
		return first, err
	}
	times, err := medians(ctx, l.repeats, sampled(c))
	if err != nil {
		return 0, err
	}
	return times[0], nil
}

func (l *lab) compareQueries(ctx context.Context, ours, theirs []*harness.Case) error {
	named := func(name string) turn {
		return sampled(theirs[slices.IndexFunc(theirs, func(c *harness.Case) bool { return c.Query.Name == name })])
	}
	var ourTimes, theirTimes []time.Duration
	for _, c := range ours {
		times, err := medians(ctx, l.queryRepeats(c.Result().Times[0]), sampled(c), named(c.Query.Name), named(emptyQuery))
		if err != nil {
			return err
		}
		l.say(fmt.Sprintf("%s: %s; on Virtuoso %s, less %s", c, times[0], times[1], times[2]))
		ourTimes, theirTimes = append(ourTimes, times[0]), append(theirTimes, max(times[1]-times[2], time.Microsecond))
	}
	l.add(timeRow(fmt.Sprintf("the %d queries on `%s`, geometric mean", len(ours), ours[0].Target), "Virtuoso, less an empty query",
		geometricMean(ourTimes), geometricMean(theirTimes), target{fasterBy, 2}))
	return nil
}
