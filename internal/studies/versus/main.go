// Versus times the same queries on a Citus cluster and on one server, and prints a
// Markdown table. It fails if the cluster exceeds the limit for any of them.
//
//	go run ./internal/studies/versus -cluster URL [-data lubm:10] [-layouts a,b]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A query may take on the cluster so many times as long, and so much more.
const (
	limitFactor = 5
	limitExtra  = 100 * time.Millisecond
)

var effort = harness.Effort{Samples: 3, SampleTime: 50 * time.Millisecond}

func main() {
	cluster := flag.String("cluster", "", "URL of the coordinator")
	single := flag.String("single", "local", "the one server: local, container or a URL")
	data := flag.String("data", "lubm:10", "as for the benchmarks")
	layouts := flag.String("layouts", "vertical,binary,horizontal,emergent", "as for the benchmarks")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, *single, *cluster, []string{"-data", *data, "-layouts", *layouts})
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compare(ctx context.Context, single, cluster string, flags []string) error {
	if cluster == "" {
		return errors.New("-cluster: want the URL of a Citus coordinator")
	}
	many, err := measure(ctx, cluster, true, flags)
	if err != nil {
		return err
	}
	one, err := measure(ctx, single, false, flags)
	if err != nil {
		return err
	}
	if over := printTimes(one, many); over > 0 {
		return fmt.Errorf("times over the limit, in bold: %d", over)
	}
	return nil
}

func measure(ctx context.Context, source string, distributed bool, flags []string) (_ *results.Results, err error) {
	config := harness.DefaultConfig()
	if err := config.Flags().Parse(flags); err != nil {
		return nil, err
	}
	if config.Server, err = server.Start(ctx, server.Options{Source: source}); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, config.Server.Close()) }()
	if _, is := config.Server.Cluster(); is != distributed {
		return nil, errors.New("-cluster must be a Citus coordinator with workers, and -single must not")
	}
	config.Progress = os.Stderr
	run, err := harness.New(config)
	if err != nil {
		return nil, err
	}
	if err := load(ctx, run); err != nil {
		return nil, err
	}
	measured, err := run.All(ctx, effort)
	return measured, cmp.Or(err, run.Close())
}

// load times the loads that the queries will use, without reading and reasoning.
func load(ctx context.Context, run *harness.Run) error {
	if err := run.Start(ctx); err != nil {
		return err
	}
	graphs, err := run.Graphs(ctx)
	if err != nil {
		return err
	}
	if _, err := graphs.Place(ctx, run.Targets()[0].Design); err != nil { // what all layouts share
		return err
	}
	for _, target := range run.Targets() {
		start := time.Now()
		if _, err := run.Database(ctx, target); err != nil {
			return err
		}
		target.Result().Loads = []time.Duration{time.Since(start)}
	}
	return nil
}

// printTimes returns how many of the times exceed the limit.
func printTimes(one, many *results.Results) (over int) {
	fmt.Printf("%s on %s, %d cores, PostgreSQL %s, %s.\nMilliseconds, the median of %d samples: cluster / one server (limit).\n\n| query |",
		strings.Join(one.Data.Sources, ","), one.Versions.CPU, one.Versions.Cores, many.Server.Version, many.Server.Cluster, effort.Samples)
	for _, layout := range one.Layouts {
		fmt.Printf(" %s |", layout.Name)
	}
	fmt.Printf("\n| --- |%s\n", strings.Repeat(" ---: |", len(one.Layouts)))
	for _, query := range one.Queries {
		fmt.Printf("| %s |", query.Name)
		for i, layout := range one.Layouts {
			alone, spread := median(layout.Query(query.Name)), median(many.Layouts[i].Query(query.Name))
			limit, emphasis := limitFactor*alone+limitExtra, ""
			if spread > limit {
				over, emphasis = over+1, "**"
			}
			fmt.Printf(" %s%.1f%[1]s / %.1[3]f (%.0f) |", emphasis, milliseconds(spread), milliseconds(alone), milliseconds(limit))
		}
		fmt.Println()
	}
	fmt.Print("| load, in seconds |")
	for i, layout := range one.Layouts {
		fmt.Printf(" %.1f / %.1f |", many.Layouts[i].Loads[0].Seconds(), layout.Loads[0].Seconds())
	}
	fmt.Println()
	return over
}

func median(m *results.Measurement) time.Duration {
	return slices.Sorted(slices.Values(m.Times))[len(m.Times)/2]
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
