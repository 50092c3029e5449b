package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
)

func serdi(ctx context.Context, path string, out io.Writer) error {
	cmd := exec.CommandContext(ctx, "serdi", "-b", "-i", "ntriples", "-o", "ntriples", path)
	cmd.Stdout = out
	return execute(cmd)
}

func (l *lab) generating(ctx context.Context) error {
	data, err := l.dataFile()
	if err := errors.Join(err, l.need(ctx, "serdi", "-v")); err != nil {
		return err
	}
	toNewFile := func(write func(context.Context, io.Writer) error) turn {
		return func(ctx context.Context) (time.Duration, error) {
			file, err := os.CreateTemp(l.folder, "")
			if err != nil {
				return 0, err
			}
			elapsed, err := once(func(ctx context.Context) error { return write(ctx, file) })(ctx)
			return elapsed, errors.Join(err, file.Close(), os.Remove(file.Name()))
		}
	}
	return l.compare(ctx, "generate an N-Triples file", "`serdi` copying it", target{atMost, 0.5},
		toNewFile(func(_ context.Context, w io.Writer) error { return l.generator().WriteNTriples(w) }),
		toNewFile(func(ctx context.Context, w io.Writer) error { return serdi(ctx, data, w) }))
}

func (l *lab) reading(ctx context.Context) error {
	data, err := l.dataFile()
	folder := filepath.Join(l.folder, "rdfxml")
	if err := errors.Join(err, l.need(ctx, "serdi", "-v"), l.need(ctx, "rapper", "-v"), l.generator().WriteRDFXML(folder)); err != nil {
		return err
	}
	err = l.compare(ctx, "read N-Triples into a graph", "`serdi` copying it to nowhere", target{atMost, 1},
		readGraph(data), once(func(ctx context.Context) error { return serdi(ctx, data, nil) }))
	if err != nil {
		return err
	}
	return l.compare(ctx, "read RDF/XML into a graph", "`rapper -c` on each file", target{atMost, 1.5},
		readGraph(folder), once(func(ctx context.Context) error { return rapper(ctx, folder) }))
}

func readGraph(path string) turn {
	return once(func(ctx context.Context) error {
		_, err := rdfio.ReadGraph(ctx, path)
		return err
	})
}

func rapper(ctx context.Context, folder string) error {
	files, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := execute(exec.CommandContext(ctx, "rapper", "-q", "-c", "-i", "rdfxml", filepath.Join(folder, file.Name()))); err != nil {
			return err
		}
	}
	return nil
}
