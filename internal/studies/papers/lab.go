package papers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/lubm"
)

// A lab is what the experiments share.
type lab struct {
	Options
	sizes
	server  *server.Server
	scratch string
	started time.Time

	finding *Finding // under way
	latest  *results.Results
	checked int // answers
}

// A trial is one run of the harness.
type trial struct {
	name   string
	source source.Spec
	flags  []string
	// timeLoads also times whole loads.
	timeLoads bool
	// more, if set, measures further before the run is closed.
	more func(*harness.Run) error
}

func (l *lab) measure(ctx context.Context, t trial) (_ *results.Results, err error) {
	if l.Progress != nil {
		fmt.Fprintf(l.Progress, "%6s  %s: %s\n", time.Since(l.started).Round(time.Second), l.finding.Name, t.name)
	}
	config := harness.DefaultConfig()
	if err := config.Flags().Parse(t.flags); err != nil {
		return nil, err
	}
	config.Source, config.Server, config.QueryTimeout = t.source, l.server, l.timeout
	run, err := harness.New(config)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err = errors.Join(err, run.Close()); err != nil {
			err = fmt.Errorf("%s: %w", t.name, err)
		}
	}()
	effort := l.effort
	if !t.timeLoads {
		effort.Loads = 0
	}
	measured, failures := run.All(ctx, effort)
	if run.Stopped() != nil || !l.account(t.name, measured) {
		return nil, cmp.Or(run.Stopped(), failures, errors.New("an answer is wrong"))
	}
	if t.more != nil {
		err = t.more(run)
	}
	l.latest = new(*measured) // a copy, which does not keep the run's graphs alive
	return l.latest, err
}

// account notes the queries that gave no answer, and reports whether all else
// went well.
func (l *lab) account(trial string, measured *results.Results) bool {
	for _, layout := range measured.Layouts {
		if layout.Failure != "" {
			return false
		}
		for _, m := range layout.Queries {
			switch m.Status {
			case results.Right, results.Incomplete:
				l.checked++
			case results.Refused, results.TimedOut:
				l.finding.Gaps = append(l.finding.Gaps, fmt.Sprintf("%s, %s on %s: %s", trial, m.Query, layout.Name, m.Status))
			default:
				return false
			}
		}
	}
	return true
}

// generated returns LUBM data, straight from the generator if that can make it.
func (l *lab) generated(c campus) (source.Spec, error) {
	if c.departments > 0 {
		return l.rdfXML(c)
	}
	return source.Spec{Data: []string{fmt.Sprint("lubm:", c.universities)}}, nil
}

// rdfXML returns LUBM data as a file for each department.
func (l *lab) rdfXML(c campus) (source.Spec, error) {
	folder := filepath.Join(l.scratch, fmt.Sprint("lubm-", c.universities))
	if _, err := os.Stat(folder); err != nil {
		if err := (lubm.Generator{Universities: c.universities}).WriteRDFXML(folder); err != nil {
			return source.Spec{}, err
		}
	}
	if c.departments == 0 {
		return l.underLUBM(folder)
	}
	var files []string
	for department := range c.departments {
		files = append(files, filepath.Join(folder, fmt.Sprintf("University0_%d.owl", department)))
	}
	return l.underLUBM(files...)
}

// underLUBM gives some files LUBM's ontology and queries.
func (l *lab) underLUBM(data ...string) (source.Spec, error) {
	ontology, queries := filepath.Join(l.scratch, "ontology.ttl"), filepath.Join(l.scratch, "queries.rq")
	err := errors.Join(os.WriteFile(ontology, []byte(lubm.Ontology()), 0o600), os.WriteFile(queries, []byte(lubm.Queries()), 0o600))
	return source.Spec{Data: data, Ontology: []string{ontology}, Queries: []string{queries}}, err
}

func (l *lab) setup() []page.Fact {
	if l.latest == nil {
		return nil
	}
	versions, postgres := l.latest.Versions, l.latest.Server
	var settings []string
	for _, setting := range postgres.Settings {
		if slices.Contains([]string{"shared_buffers", "work_mem", "fsync", "synchronous_commit"}, setting.Name) {
			settings = append(settings, setting.Name+" "+setting.Value)
		}
	}
	return []page.Fact{
		{Name: "Run", Value: fmt.Sprintf("%s, %s sizes, in %s", l.started.UTC().Format(time.DateOnly), l.Sizes, time.Since(l.started).Round(time.Second))},
		{Name: "Machine", Value: fmt.Sprintf("%s, %d cores, %s", cmp.Or(versions.CPU, "unknown processor"), versions.Cores, versions.Platform)},
		{Name: "Software", Value: fmt.Sprintf("PostgreSQL %s (%s), %s", postgres.Version, postgres.Source, versions.Go)},
		{Name: "Settings", Value: strings.Join(settings, ", ")},
		{Name: "Query times", Value: fmt.Sprintf("median of %d, each repeating the query for at least %s, with a warm cache", l.effort.Samples, l.effort.SampleTime)},
		{Name: "Load times", Value: fmt.Sprintf("median of %d", l.effort.Loads)},
		{Name: "Answers", Value: page.Count(float64(l.checked)) + " checked against the reference evaluator"},
	}
}
