// Study prints the accuracy of the cost models as Markdown, for make accuracy. It
// takes the flags of the benchmarks.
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

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/studies/accuracy"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

func main() {
	config := harness.DefaultConfig()
	config.Source.Data, config.Progress = nil, os.Stderr
	flags := config.Flags()
	pagesOnly := flags.Bool("pages-only", false, "count pages and time nothing")
	if err := flags.Parse(os.Args[1:]); errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		os.Exit(2)
	}
	if err := run(config, !*pagesOnly); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

func run(config harness.Config, timed bool) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	config.Out, config.Endpoints = "", nil
	datasets, err := datasetsOf(config)
	if err != nil {
		return err
	}
	shared, err := server.Start(ctx, server.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, shared.Close()) }()

	var studies []*accuracy.Study
	var failures []error
	for i := range datasets {
		datasets[i].Config.Server = shared
		fmt.Fprintln(os.Stderr, "studying", datasets[i].Name)
		study, err := accuracy.Run(ctx, datasets[i], timed)
		if study == nil {
			return err
		}
		studies, failures = append(studies, study), append(failures, err)
	}
	ownTerms, err := accuracy.OwnTerms(ctx, datasets[0])
	fmt.Printf("\n%s\n%s", accuracy.PageTable(studies), ownTerms)
	if timed {
		fmt.Printf("\n%s", accuracy.TimeTables(studies))
	}
	return errors.Join(append(failures, err)...)
}

// datasetsOf returns the config's data or, if it names none, the usual datasets.
func datasetsOf(config harness.Config) ([]accuracy.Dataset, error) {
	if len(config.Source.Data) > 0 {
		return []accuracy.Dataset{{Name: strings.Join(config.Source.Data, ","), Config: config}}, nil
	}
	if len(config.Source.Queries)+len(config.Source.Ontology)+len(config.Weights) > 0 || config.Answers != "" {
		return nil, errors.New("-queries, -ontology, -answers and -weights need -data")
	}
	var datasets []accuracy.Dataset
	add := func(name, data string, queries ...string) {
		config.Source = source.Spec{Data: []string{data}, Queries: queries}
		datasets = append(datasets, accuracy.Dataset{Name: name, Config: config})
	}
	add("`lubm:1`", "lubm:1")
	add("`lubm:10`", "lubm:10")
	if root := os.Getenv(suites.Variable); root != "" {
		add("DBpedia", filepath.Join(root, "dbpedia", "data"), filepath.Join(root, "dbpedia", "queries"))
		add("SP2Bench", filepath.Join(root, "sp2bench", "data.n3"), filepath.Join(root, "sp2bench", "queries"))
	} else {
		fmt.Fprintf(os.Stderr, "DBpedia and SP2Bench are left out, since %s does not name their folder\n", suites.Variable)
	}
	return datasets, nil
}
