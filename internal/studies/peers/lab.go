package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint/virtuoso"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/lubm"
)

// A lab holds what the groups share, each part made on first use.
type lab struct {
	options
	progress io.Writer
	began    time.Time
	folder   string
	server   *server.Server
	rows     []row
	details  []string // tables to print below the rows
	programs []string // the baselines' versions

	shared   *harness.Run // of the N-Triples file
	virtuoso *virtuoso.Server
}

func openLab(ctx context.Context, chosen options, progress io.Writer) (*lab, error) {
	l := &lab{options: chosen, progress: progress, began: time.Now()}
	var err error
	if l.folder, err = os.MkdirTemp("", "layoutbench-peers-"); err != nil {
		return nil, err
	}
	if l.server, err = server.Start(ctx, server.Options{}); err != nil {
		return nil, errors.Join(err, os.RemoveAll(l.folder))
	}
	return l, nil
}

func (l *lab) close() error {
	return errors.Join(l.stopVirtuoso(), l.server.Close(), os.RemoveAll(l.folder))
}

func (l *lab) say(text string) {
	fmt.Fprintf(l.progress, "%4.0f s  %s\n", time.Since(l.began).Seconds(), text)
}

func (l *lab) add(r row) {
	l.rows = append(l.rows, r)
	l.say(r.String())
}

// compare adds the row of two sides that take turns.
func (l *lab) compare(ctx context.Context, work, baseline string, target target, ours, theirs turn) error {
	times, err := medians(ctx, l.repeats, ours, theirs)
	if err == nil {
		l.add(timeRow(work, baseline, times[0], times[1], target))
	}
	return err
}

func (l *lab) generator() lubm.Generator { return lubm.Generator{Universities: l.universities} }

// file returns the path of a scratch file, which it writes unless it exists.
func (l *lab) file(name string, write func(io.Writer) error) (string, error) {
	path := filepath.Join(l.folder, name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, writeFile(path, write)
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	if err := errors.Join(write(buffered), buffered.Flush(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func (l *lab) dataFile() (string, error) { return l.file("data.nt", l.generator().WriteNTriples) }

func (l *lab) queryFile() (string, error) { return l.file("lubm.rq", text(lubm.Queries())) }

// layoutsOr returns the layouts that were asked for, or else a row's own.
func (l *lab) layoutsOr(own ...string) []string {
	if len(l.layouts) > 0 {
		return l.layouts
	}
	return own
}

func (l *lab) config(spec source.Spec, layouts ...string) harness.Config {
	config := harness.DefaultConfig()
	config.Source, config.Layouts, config.Server = spec, layouts, l.server
	return config
}

// withRun calls use with a run, whose stores it then drops.
func withRun(config harness.Config, use func(*harness.Run) error) error {
	run, err := harness.New(config)
	if err != nil {
		return err
	}
	return errors.Join(use(run), run.Close())
}

// sharedRun returns the run of LUBM's files on the layouts.
func (l *lab) sharedRun(ctx context.Context) (*harness.Run, error) {
	if l.shared == nil {
		data, errData := l.dataFile()
		ontology, errOntology := l.file("ontology.ttl", text(lubm.Ontology()))
		queries, errQueries := l.queryFile()
		err := errors.Join(errData, errOntology, errQueries)
		if err != nil {
			return nil, err
		}
		spec := source.Spec{Data: []string{data}, Ontology: []string{ontology}, Queries: []string{queries}}
		if l.shared, err = harness.New(l.config(spec, l.layoutsOr("all")...)); err != nil {
			return nil, err
		}
	}
	return l.shared, l.shared.Start(ctx)
}

// provenCases returns a target's queries, or those named, each answered rightly.
func provenCases(ctx context.Context, run *harness.Run, t *harness.Target, names ...string) (proven []*harness.Case, err error) {
	all, err := run.Cases(ctx)
	if err != nil {
		return nil, err
	}
	for _, c := range all {
		if c.Target == t && (len(names) == 0 || slices.Contains(names, c.Query.Name)) {
			if err := prove(ctx, c); err != nil {
				return nil, err
			}
			proven = append(proven, c)
		}
	}
	return proven, nil
}

func prove(ctx context.Context, c *harness.Case) error {
	if c.Result() == nil {
		if err := c.Check(ctx); err != nil {
			return err
		}
	}
	if m := c.Result(); m.Status != results.Right {
		return fmt.Errorf("%s: %s: %s", c, m.Status, m.Detail)
	}
	return nil
}
