// Package layoutbench finds out which relational layout should hold some RDF
// data, for some SPARQL queries. It loads the data into PostgreSQL under each
// layout, checks every answer, and measures time and pages, all as ordinary
// tests and benchmarks.
//
// One test file gives a module of your own the same commands as this one:
//
//	package mine
//
//	import (
//		"github.com/layoutbench/layoutbench"
//		"testing"
//	)
//
//	func TestMain(m *testing.M) {
//		layoutbench.Main(m, layoutbench.Config{Data: "data.ttl", Queries: "queries"})
//	}
//	func TestAnswers(t *testing.T)    { layoutbench.TestAnswers(t) }
//	func BenchmarkLoad(b *testing.B)  { layoutbench.BenchmarkLoad(b) }
//	func BenchmarkQuery(b *testing.B) { layoutbench.BenchmarkQuery(b) }
//
// The entry points share one server and one load of each layout, so they must
// not run in parallel. docs/library.md has more, and docs/running.md lists the
// flags and the output files.
package layoutbench

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"testing"

	"github.com/knakk/rdf"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Config holds a test binary's defaults, which its flags override. The zero
// value runs LUBM with one university on the built-in layouts, and on one that is
// designed for its queries.
type Config struct {
	// Data, Ontology and Queries are as the flags -data, -ontology and -queries:
	// comma-separated, and relative to the working folder.
	Data, Ontology, Queries string
	// Flags sets any others, as in []string{"-reasoning=rdfs"}.
	Flags []string
	// Layouts are measured beside the built-in ones, and -layouts knows them by name.
	Layouts []layouts.Layout
	// Decoder gives the data where no file is named. It is called for each
	// reading, and what it returns is closed afterwards if it is an [io.Closer].
	Decoder func() (rdf.TripleDecoder, error)
}

// The exit codes, beside the 1 of a failed test.
const (
	exitUsage       = 2
	exitInterrupted = 130
)

// Main is the body of TestMain. It defines and parses the flags, runs the tests
// and benchmarks, stops the server if one was started, and exits.
//
// An interrupt ends the run and keeps the results so far. Unless GOGC is set,
// Main makes the garbage collector keep the heap close to what is in use.
func Main(m *testing.M, config Config) {
	run, err := config.newRun()
	if errors.Is(err, flag.ErrHelp) {
		flag.PrintDefaults()
		os.Exit(0)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "layoutbench:", err)
		os.Exit(exitUsage)
	}
	os.Exit(serve(m, run))
}

func (c Config) newRun() (*harness.Run, error) {
	config := harness.DefaultConfig()
	config.Own, config.Progress, config.Layouts = c.Layouts, os.Stderr, append(config.Layouts, harness.Tailored)
	if config.Source.Decoder = c.Decoder; c.Decoder != nil {
		config.Source.Data = nil
	}
	flags := config.Flags()
	var defaults []string
	for _, given := range [][2]string{{"-data", c.Data}, {"-ontology", c.Ontology}, {"-queries", c.Queries}} {
		if given[1] != "" {
			defaults = append(defaults, given[:]...)
		}
	}
	if err := parse(flags, append(defaults, c.Flags...)); err != nil {
		return nil, fmt.Errorf("Config.Flags: %w", err)
	}
	if err := define(flags); err != nil {
		return nil, err
	}
	if err := parse(flag.CommandLine, os.Args[1:]); err != nil {
		return nil, err
	}
	note := func(f *flag.Flag) { layoutsNamed = layoutsNamed || f.Name == "layouts" }
	flags.Visit(note)
	flag.Visit(note)
	return harness.New(config)
}

// define adds flags to those of the command line.
func define(flags *flag.FlagSet) (err error) {
	flags.VisitAll(func(f *flag.Flag) {
		if flag.Lookup(f.Name) != nil {
			err = fmt.Errorf("the flag -%s is defined already, and layoutbench needs the name", f.Name)
			return
		}
		flag.Var(f.Value, f.Name, f.Usage)
	})
	return err
}

// parse gives one message where package flag would list every flag.
func parse(flags *flag.FlagSet, arguments []string) error {
	flags.Init(flags.Name(), flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	defer flags.SetOutput(nil)
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	if flags.NArg() > 0 { // not shown, as it may be a URL with a password
		return fmt.Errorf("argument %d is no flag and no flag's value: separate files with commas, and quote a path that has spaces",
			len(arguments)-flags.NArg()+1)
	}
	return nil
}
