// Peers measures layoutbench beside baselines, and prints a Markdown table.
//
// In go the names of groups of rows; out comes, for each row, our figure, the
// baseline's from the same run, their ratio and whether that meets its target.
// Our figures come from the harness itself, as a user's would. `make peers` and
// `make scale` run it, and docs/performance.md has the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/layoutbench/layoutbench/internal/harness"
)

// A group is some rows that share their preparation.
type group struct {
	name    string
	measure func(*lab, context.Context) error
}

var (
	peerGroups = []group{
		{"generate", (*lab).generating}, {"read", (*lab).reading}, {"load", (*lab).loading},
		{"virtuoso-load", (*lab).loadingVirtuoso}, {"virtuoso-query", (*lab).queryingVirtuoso},
		{"orders", (*lab).joinOrders}, {"overhead", (*lab).overhead}, {"mix", (*lab).mixing},
		{"general", (*lab).generalSQL}, {"general-tailored", (*lab).generalTailoring},
		{"functions", (*lab).functions}, {"append", (*lab).appending},
		{"tailored", (*lab).tailoring}, {"half-budget", (*lab).halfBudget}, {"writes", (*lab).amongWrites},
		{"constants", (*lab).otherConstants}, {"answers", (*lab).finishedAnswers}, {"templates", (*lab).manyTemplates},
	}
	// The first reads the process's peak memory, which nothing else must have raised.
	scaleGroups = []group{
		{"size", (*lab).size}, {"counts", (*lab).publishedCounts}, {"width", (*lab).vocabulary},
		{"memory", (*lab).limited}, {"sample", (*lab).sampling}, {onRequest, (*lab).large},
	}
)

// onRequest names the rows that take so long that -rows must ask for them.
const onRequest = "large"

type options struct {
	groups                                  []group
	layouts                                 []string // empty for each row's own
	universities, width, repeats, templates int
	workloadNames                           *regexp.Regexp
}

func main() {
	harness.TuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

// run prints whatever was measured, even with an error. A missed target is none.
func run(ctx context.Context, arguments []string, out, progress io.Writer) error {
	chosen, err := parseOptions(arguments, progress)
	if err != nil {
		return err
	}
	l, err := openLab(ctx, chosen, progress)
	if err != nil {
		return err
	}
	var failures []error
	for _, g := range chosen.groups {
		if err := g.measure(l, ctx); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", g.name, err))
		}
		if ctx.Err() != nil {
			break
		}
	}
	_, err = io.WriteString(out, strings.Join(slices.Concat([]string{markdown(l.rows)}, l.details, []string{l.conditions()}), "\n")+"\n")
	return errors.Join(append(failures, err, l.close())...)
}

func parseOptions(arguments []string, usage io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("peers", flag.ContinueOnError)
	flags.SetOutput(usage)
	scale := flags.Bool("scale", false, "measure growth, not peers")
	rows := flags.String("rows", "", "`groups` of rows, comma-separated (default all)")
	layouts := flags.String("layouts", "", "`names` of layouts, comma-separated (default each row's own)")
	flags.IntVar(&o.universities, "universities", 10, "size of LUBM; -scale sets ten times as many beside it")
	flags.IntVar(&o.width, "width", 300, "predicates or classes, beside which -scale sets ten times as many")
	flags.IntVar(&o.repeats, "repeats", 3, "turns that each side takes")
	flags.IntVar(&o.templates, "templates", 200, "random templates to design for")
	workloads := flags.String("workloads", "", "a regular `expression` that picks among the workloads of tailored's and the sample's rows")
	if err := flags.Parse(arguments); err != nil {
		return o, err
	}
	if min(o.universities, o.width, o.repeats, o.templates) < 1 || flags.NArg() > 0 {
		return o, errors.New("want only flags, and -universities, -width, -repeats and -templates of at least 1")
	}
	known := peerGroups
	if *scale {
		known = scaleGroups
	}
	var err error
	if o.workloadNames, err = regexp.Compile(*workloads); err != nil {
		return o, fmt.Errorf("-workloads: %w", err)
	}
	o.layouts = splitList(*layouts)
	o.groups, err = chooseGroups(known, splitList(*rows))
	return o, err
}

func splitList(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }

func chooseGroups(known []group, wanted []string) (chosen []group, err error) {
	var names []string
	for _, g := range known {
		names = append(names, g.name)
		if len(wanted) == 0 && g.name != onRequest || slices.Contains(wanted, g.name) {
			chosen = append(chosen, g)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("unknown rows %q: want %s", name, strings.Join(names, ", "))
		}
	}
	return chosen, nil
}
