// Package papers repeats the experiments of five papers on storing RDF in
// relational databases.
//
// Sizes and a server go in. Out comes a [Study], which sets each published claim
// beside what was measured and a verdict computed from the figures, as a page or
// as Markdown. The harness does all the measuring, and checks every answer.
package papers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/page"
)

// Options say what to repeat.
type Options struct {
	// Sizes is tiny, default or paper.
	Sizes string
	// Papers are some of [Names]; none means all.
	Papers []string
	// Data and Ontology are files for the linked-data experiment, which otherwise
	// runs on generated data.
	Data, Ontology []string
	// Progress, if set, receives a line for each run.
	Progress io.Writer
}

// A Study is the findings of one run.
type Study struct {
	Findings []*Finding
}

// A Finding is one paper's experiment.
type Finding struct {
	Name, Title, Source string
	Method              string
	// Conditions say when, where and how thoroughly it ran.
	Conditions string
	Claims     []Claim
	// Notes are measurements that bear on the claims, and that the paper did not make.
	Notes  []string
	Tables []Table
	Plots  []page.Plot
	Bars   []page.Bars
	// Gaps name the queries that were refused or timed out.
	Gaps []string
}

// A Table has a label at the start of each row.
type Table struct {
	Title string
	Head  []string
	Rows  [][]string
}

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

type experiment struct {
	name, title, source string
	run                 func(*lab, context.Context, *Finding) error
}

var experiments = []experiment{
	{"ontodb", "OntoDB: a table per class against a table per property", "Dehainsala, Pierra and Bellatreche", (*lab).ontoDB},
	{"linked-data", "Linked data: typed tables with routing", "Sohrabian and Shadgar", (*lab).linkedData},
	{"ontodbench", "OntoDBench: structuredness and three layouts", "Jean, Bellatreche, Fokou, Baron and Khouri", (*lab).ontoDBench},
	{"cost-model", "The cost model, and six systems' designs", "Mbaiossoum, Bellatreche and Jean", (*lab).costModel},
	{"lubm", "LUBM: what reasoning costs and gains", "Guo, Pan and Heflin", (*lab).lubm},
}

// Names returns the names of the papers.
func Names() (names []string) {
	for _, e := range experiments {
		names = append(names, e.name)
	}
	return names
}

// Check finds the faults in some options without running anything.
func (o Options) Check() error {
	if _, ok := sizesByName[o.Sizes]; !ok {
		return fmt.Errorf("unknown sizes %q: want tiny, default or paper", o.Sizes)
	}
	for _, name := range o.Papers {
		if !slices.Contains(Names(), name) {
			return fmt.Errorf("unknown paper %q: want %s", name, strings.Join(Names(), ", "))
		}
	}
	for _, path := range slices.Concat(o.Data, o.Ontology) {
		if _, err := os.Stat(path); err != nil {
			return err
		}
	}
	return nil
}

// Repeat runs the experiments. One that fails, as on a wrong answer, is left out
// of the study and named in the error; the others go on.
func Repeat(ctx context.Context, srv *server.Server, options Options) (*Study, error) {
	study := &Study{}
	if err := options.Check(); err != nil {
		return study, err
	}
	scratch, err := os.MkdirTemp("", "layoutbench-papers-")
	if err != nil {
		return study, err
	}
	defer os.RemoveAll(scratch)
	l := &lab{Options: options, sizes: sizesByName[options.Sizes], server: srv, scratch: scratch}
	var failures []error
	for _, e := range experiments {
		if len(options.Papers) > 0 && !slices.Contains(options.Papers, e.name) {
			continue
		}
		l.finding, l.started, l.checked = &Finding{Name: e.name, Title: e.title, Source: e.source}, time.Now(), 0
		if err := e.run(l, ctx, l.finding); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", e.name, err))
			if ctx.Err() != nil || server.Fatal(err) {
				break
			}
			continue
		}
		l.finding.Conditions = l.conditions()
		study.Findings = append(study.Findings, l.finding)
	}
	return study, errors.Join(failures...)
}
