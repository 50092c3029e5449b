// Repeat runs the papers' experiments for make papers, and writes papers.html
// and papers.md. docs/papers.md explains them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/studies/papers"
)

func main() {
	options := papers.Options{Progress: os.Stderr}
	flag.StringVar(&options.Sizes, "sizes", "default", "tiny, default or paper")
	flag.Func("paper", "only these, comma-separated: "+strings.Join(papers.Names(), ", "), into(&options.Papers))
	flag.Func("data", "files and folders for the linked-data experiment, comma-separated", into(&options.Data))
	flag.Func("ontology", "their ontology", into(&options.Ontology))
	out := flag.String("out", "out", "folder for papers.html and papers.md")
	record := flag.String("record", "", "Markdown file in which to replace the verdicts of the experiments that succeed")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, options, *out, *record)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "papers:", err)
		os.Exit(1)
	}
}

// into sets a comma-separated list. The name of an existing file is taken whole.
func into(list *[]string) func(string) error {
	return func(text string) error {
		*list = strings.Split(text, ",")
		if _, err := os.Stat(text); err == nil {
			*list = []string{text}
		}
		return nil
	}
}

func run(ctx context.Context, options papers.Options, out, record string) (err error) {
	if err := options.Check(); err != nil {
		return err
	}
	if _, err := os.Stat(record); record != "" && err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	srv, err := server.Start(ctx, server.Options{Notice: func(text string) { fmt.Fprintln(os.Stderr, text) }})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, srv.Close()) }()
	study, failures := papers.Repeat(ctx, srv, options)
	if len(study.Findings) == 0 {
		return failures
	}
	page := filepath.Join(out, "papers.html")
	err = errors.Join(failures, atomicfile.Write(page, study.HTML), atomicfile.WriteString(filepath.Join(out, "papers.md"), study.Markdown()))
	fmt.Printf("%s\nThe findings are in %s.\n", study.Summary().Markdown(), page)
	if record == "" {
		return err
	}
	return errors.Join(err, study.Record(record))
}
