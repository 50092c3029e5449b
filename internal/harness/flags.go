package harness

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// The values of the flags that choose among words, which results.json repeats.
var (
	inferenceWords    = words[bool]{{"load", false}, {"query", true}}
	indexWords        = words[layouts.Indexes]{{"full", layouts.FullIndexes}, {"paper", layouts.PaperIndexes}, {"none", layouts.NoIndexes}}
	literalWords      = words[bool]{{"dictionary", false}, {"inline", true}}
	multivaluedWords  = words[bool]{{"table", false}, {"array", true}}
	timingWords       = words[results.Timing]{{string(results.Prepared), results.Prepared}, {string(results.EndToEnd), results.EndToEnd}}
	cacheWords        = words[bool]{{"warm", false}, {"cold", true}}
	sqlWords          = words[bool]{{"fitted", false}, {results.GeneralSQL, true}}
	graphWords        = words[source.Graphs]{{"auto", source.KeepIfNamed}, {"merge", source.Merge}, {"keep", source.Keep}}
	defaultGraphWords = words[bool]{{"union", false}, {"apart", true}}
	plannerWords      = words[bool]{{"model", false}, {"postgres", true}}
)

// Flags returns the flags that set the config's fields. Its values are their
// defaults.
func (c *Config) Flags() *flag.FlagSet {
	f := flag.NewFlagSet("layoutbench", flag.ContinueOnError)
	f.Var((*list)(&c.Source.Data), "data", "lubm:N, lubm:N:SEED, catalog:10P1K, or RDF `files` and folders, comma-separated")
	f.Var((*list)(&c.Source.Ontology), "ontology", "ontology `files`, comma-separated (default a generator's own)")
	f.Var((*list)(&c.Source.Queries), "queries", "SPARQL `files`, access logs and folders, comma-separated (default a generator's own, else drawn from the data)")
	f.Var((*list)(&c.Source.Prefixes), "prefixes", "`files` of prefix declarations, in SPARQL or Turtle, for queries that lack them")
	f.BoolVar(&c.Source.SkipBadLines, "skip-bad-lines", c.Source.SkipBadLines, "count and skip the lines of N-Triples or N-Quads, and the statements of Turtle or TriG, that do not parse")
	f.Func("context", "`ADDRESS=FILE`: a local copy of a remote JSON-LD context; may be repeated", c.Source.MapContext)
	graphWords.define(f, &c.Source.Graphs, "graphs", "what becomes of named graphs, which auto keeps if a query names one")
	defaultGraphWords.define(f, &c.Source.DefaultApart, "default-graph", "whether the default graph has the triples of the named graphs too")
	f.StringVar(&c.Answers, "answers", c.Answers, "`folder` of expected results, in place of the reference evaluator")
	f.IntVar(&c.Instances, "instances", c.Instances, "how many sets of values to draw for a template that has no values file, or to keep from a log")
	f.Func("weights", "the `weights` of queries, as Q1=3,Q2=0.5 (default those of files and logs, else 1)", c.setWeights)

	f.Var((*list)(&c.Layouts), "layouts", "`names` of layouts and presets, comma-separated, or all, tailored or none")
	f.Func("disk-budget", "the most that tailored may take: a `size` such as 500MB, or a multiple of vertical's such as 0.5x (default 1x)", c.setDiskBudget)
	f.StringVar(&c.Design, "design", c.Design, "a design.json `file` that tailored takes as it is, without a search")
	// Parsing waits for New, since package flag would print a bad URL, password and all.
	f.Func("endpoint", "`name=URL` of a SPARQL service to measure too; may be repeated", func(text string) error {
		c.Endpoints = append(c.Endpoints, text)
		return nil
	})
	f.Func("reasoning", "`level`: none, taxonomy, rdfs, owl or rl (default owl with an ontology, else none)", func(text string) error {
		c.Reasoning = new(reason.Level)
		return c.Reasoning.UnmarshalText([]byte(text))
	})
	inferenceWords.define(f, &c.InferAtQuery, "inference", "when to infer")
	indexWords.define(f, &c.Options.Indexes, "indexes", "which indexes to build")
	literalWords.define(f, &c.Options.InlineLiterals, "literals", "where literals lie")
	multivaluedWords.define(f, &c.Options.Arrays, "multivalued", "where multi-valued properties lie")
	f.IntVar(&c.Architecture, "architecture", c.Architecture, "1 keeps the ontology with the data, 2 apart, and 3 adds a meta-schema")
	f.StringVar(&c.OntologyLayout, "ontology-layout", c.OntologyLayout, "`layout` of an ontology that is kept apart: vertical, binary or horizontal")
	sqlWords.define(f, &c.GeneralSQL, "sql", "the graphs that statements are right for, the loaded one or any later one")

	timingWords.define(f, &c.Timing, "timing", "what a query's time covers, its execution or all from the SPARQL text on")
	cacheWords.define(f, &c.ColdCache, "cache", "the state of PostgreSQL's buffers before each execution")
	plannerWords.define(f, &c.LeavePlanning, "planner", "what orders the joins")
	f.StringVar(&c.Session.WorkMem, "work-mem", c.Session.WorkMem, "work_mem for queries, a `size` such as 64kB (default 64MB)")
	f.StringVar(&c.SharedBuffers, "shared-buffers", c.SharedBuffers, "shared_buffers of a server of ours, a `size` such as 128MB (default 1GB, or what suits the data and the machine)")
	f.Func("memory", "the most memory that the harness takes, a `size` such as 4GB; the rest goes to disk (default half of what is free)", c.Memory.Set)
	f.IntVar(&c.Scale, "scale", c.Scale, "TestAdvise and the design of tailored are for data this many `times` as large")
	f.IntVar(&c.Session.ParallelWorkers, "parallel-workers", c.Session.ParallelWorkers, "parallel workers for one query; page counts then vary")
	f.DurationVar(&c.QueryTimeout, "query-timeout", c.QueryTimeout, "limit for rewriting a query, and for one execution")

	f.Func("clients", "`numbers` of concurrent clients for BenchmarkMix, comma-separated (default 1,4)", c.setClients)
	f.Var((*share)(&c.Writes), "writes", "`share` of operations that are updates, for BenchmarkMix and for designing tailored, as 10% or 0.1")

	f.StringVar(&c.Out, "out", c.Out, "`folder` for output files (default none written)")
	f.BoolVar(&c.Saturated, "saturated", c.Saturated, "make TestExport write saturated.nt too")
	f.StringVar(&c.Baseline, "baseline", c.Baseline, "an earlier results.json `file`")
	f.StringVar(&c.Record, "record", c.Record, "`file` to which TestRegression writes a new baseline")
	f.Var((*share)(&c.Tolerance), "tolerance", "`share` by which pages, rows handled and disk size may exceed the baseline's, as 5% or 0.05")
	return f
}

func (c *Config) setWeights(text string) error {
	c.Weights = map[string]float64{}
	for _, pair := range splitList(text) {
		at := strings.LastIndexByte(pair, '=')
		weight, err := strconv.ParseFloat(strings.TrimSpace(pair[at+1:]), 64)
		if at < 0 || err != nil {
			return errors.New("want NAME=WEIGHT, comma-separated")
		}
		c.Weights[strings.TrimSpace(pair[:at])] = weight
	}
	return nil
}

func (c *Config) setClients(text string) error {
	c.Clients = []int{}
	for _, item := range splitList(text) {
		n, err := strconv.Atoi(item)
		if err != nil {
			return errors.New("want whole numbers, comma-separated")
		}
		if !slices.Contains(c.Clients, n) {
			c.Clients = append(c.Clients, n)
		}
	}
	return nil
}

func splitList(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// A list is a comma-separated flag. The name of an existing file is taken whole.
type list []string

func (l *list) String() string { return strings.Join(*l, ",") }

func (l *list) Set(text string) error {
	*l = splitList(text)
	if _, err := os.Stat(text); err == nil {
		*l = list{text}
	}
	return nil
}

// A share is a flag that takes 5% or 0.05.
type share float64

func (s *share) String() string { return strconv.FormatFloat(100*float64(*s), 'g', 4, 64) + "%" }

func (s *share) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(number, 64)
	if percent {
		value /= 100
	}
	// A bare 5 is more likely a slip for 5% than a wish for 500%.
	if err != nil || !isWeight(value) || !percent && value >= 1 {
		return errors.New("want a percentage such as 5%, or a share below 1 such as 0.05")
	}
	*s = share(value)
	return nil
}

func isWeight(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

type word[T comparable] struct {
	text  string
	value T
}

// words are the values of a flag.
type words[T comparable] []word[T]

func (w words[T]) spell(value T) string {
	return w[slices.IndexFunc(w, func(word word[T]) bool { return word.value == value })].text
}

func (w words[T]) define(f *flag.FlagSet, target *T, name, usage string) {
	texts := make([]string, len(w))
	for i, word := range w {
		texts[i] = word.text
	}
	f.Func(name, fmt.Sprintf("%s: `%s` (default %s)", usage, strings.Join(texts, "|"), w.spell(*target)), func(text string) error {
		i := slices.Index(texts, text)
		if i < 0 {
			return errors.New("want " + oneOf(texts))
		}
		*target = w[i].value
		return nil
	})
}

func oneOf(texts []string) string {
	last := len(texts) - 1
	return strings.Join(texts[:last], ", ") + " or " + texts[last]
}
