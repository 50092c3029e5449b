package papers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/lubm"
)

// A lab is what the experiments share.
type lab struct {
	Options
	sizes
	server  *server.Server
	scratch string

	// These are of the experiment under way.
	finding *Finding
	started time.Time
	latest  *results.Results
	checked int // answers
}

// A trial is one run of the harness.
type trial struct {
	name   string
	source source.Spec
	flags  []string
	// cache, if set, is the shared_buffers of a server of the trial's own.
	cache memory.Size
	// own are layouts that the flags may name.
	own []layouts.Layout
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
	if config.Own = t.own; t.cache > 0 && l.setsCaches() {
		config.Server, config.SharedBuffers = nil, fmt.Sprint(int64(t.cache>>10), "kB")
	}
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

func (l *lab) setsCaches() bool { return !l.sharedCache && l.server.Owned() }

// cacheBeside says which cache an experiment had, and what the paper says of its own.
func (l *lab) cacheBeside(cache memory.Size, published string) string {
	if !l.setsCaches() {
		return fmt.Sprintf("The paper had %s; here the server kept its own cache.", published)
	}
	return fmt.Sprintf("The paper had %s; shared_buffers here is %s, in the same proportion to the largest data.", published, page.Bytes(float64(cache)))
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

func (l *lab) conditions() string {
	versions, postgres := l.latest.Versions, l.latest.Server
	return fmt.Sprintf("Run on %s at the %s sizes, in %s, on %d cores of %s with PostgreSQL %s. %s answers were checked. A query's time is the median of %d samples, and a load's of %d.",
		l.started.UTC().Format(time.DateOnly), l.Sizes, time.Since(l.started).Round(time.Second), versions.Cores, cmp.Or(versions.CPU, "an unknown processor"),
		strings.Fields(postgres.Version)[0], page.Count(float64(l.checked)), l.effort.Samples, l.effort.Loads)
}
