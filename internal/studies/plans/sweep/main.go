// Sweep prints what package plans finds as Markdown, for make plans, and fails if
// there is a cliff. It takes the flags of the benchmarks.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/studies/plans"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

func main() {
	config := harness.DefaultConfig()
	config.Source.Data = nil
	flags := config.Flags()
	countsOnly := flags.Bool("counts-only", false, "compare counts and time nothing")
	only := flags.String("datasets", "", "a regular expression for the names of the datasets to sweep")
	if err := flags.Parse(os.Args[1:]); errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		os.Exit(2)
	}
	if err := run(config, *only, !*countsOnly); err != nil {
		fmt.Fprintln(os.Stderr, "plans:", err)
		os.Exit(1)
	}
}

func run(config harness.Config, only string, timed bool) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	scratch, err := os.MkdirTemp("", "layoutbench-plans-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	sources, err := sourcesOf(config, only, scratch)
	if err != nil {
		return err
	}
	out := config.Out
	config.Out, config.Endpoints = "", nil
	if config.Server, err = server.Start(ctx, server.Options{}); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, config.Server.Close()) }()

	var sweeps []*plans.Sweep
	var failures []error
	for _, source := range sources {
		fmt.Fprintln(os.Stderr, "sweeping", source.Name)
		config.Source = source.Spec
		sweep, err := plans.Run(ctx, plans.Dataset{Name: "`" + source.Name + "`", Config: config}, timed)
		if sweep == nil {
			return err
		}
		if len(sweep.Cliffs) > 0 {
			err = errors.Join(err, fmt.Errorf("%d cliffs", len(sweep.Cliffs)))
		}
		if err = errors.Join(err, save(out, source.Name, sweep)); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", source.Name, err))
		}
		sweeps = append(sweeps, sweep)
	}
	fmt.Printf("\n%s", plans.Tables(sweeps))
	return errors.Join(failures...)
}

// sourcesOf returns the config's data or, if it names none, the usual datasets.
func sourcesOf(config harness.Config, only, scratch string) ([]plans.Source, error) {
	if len(config.Source.Data) > 0 {
		return []plans.Source{{Name: "data", Spec: config.Source}}, nil
	}
	if len(config.Source.Queries)+len(config.Source.Ontology) > 0 {
		return nil, errors.New("-queries and -ontology need -data")
	}
	wanted, err := regexp.Compile(only)
	if err != nil {
		return nil, fmt.Errorf("-datasets: %w", err)
	}
	sources, err := plans.Generated(scratch)
	if err != nil {
		return nil, err
	}
	if root := os.Getenv(suites.Variable); root != "" {
		sources = append(sources, plans.Published(root)...)
	} else {
		fmt.Fprintf(os.Stderr, "the published datasets are left out, since %s does not name their folder\n", suites.Variable)
	}
	if sources = slices.DeleteFunc(sources, func(s plans.Source) bool { return !wanted.MatchString(s.Name) }); len(sources) == 0 {
		return nil, fmt.Errorf("-datasets: no name matches %q", only)
	}
	return sources, nil
}

// save writes a sweep's results, and the plans behind its findings.
func save(out, name string, sweep *plans.Sweep) error {
	if out == "" {
		return nil
	}
	stem := filepath.Join(out, "plans", strings.NewReplacer("/", "-", ":", "-").Replace(name))
	return errors.Join(sweep.Results.Write(stem+".json"), atomicfile.WriteString(stem+".txt", sweep.Evidence()))
}
