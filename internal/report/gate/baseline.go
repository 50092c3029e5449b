package gate

import (
	"errors"
	"fmt"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Baseline returns as much of a run as [Compare] reads, so that the file is small
// and changes only where the run does. It refuses a run that no other could pass
// against, or that any could.
func Baseline(run *results.Results) (*results.Results, error) {
	b := &results.Results{Format: run.Format, Data: run.Data, Options: run.Options, Server: run.Server, Queries: run.Queries}
	b.Versions.Layoutbench = run.Versions.Layoutbench
	var faults []error
	answered := false
	for _, l := range run.Layouts {
		kept := &results.Layout{Name: l.Name, Endpoint: l.Endpoint, Design: l.Design}
		if s := l.Store; s != nil {
			kept.Store = &results.Store{Triples: s.Triples, Tables: s.Tables, Indexes: s.Indexes, DiskBytes: s.DiskBytes, SubjectTableShare: s.SubjectTableShare}
		}
		for _, m := range l.Queries {
			if broken(l, m) {
				faults = append(faults, fmt.Errorf("%s on %s: %s: %s", m.Query, l.Name, m.Status, m.Detail))
			}
			answered = answered || m.Status.Answered()
			kept.Queries = append(kept.Queries, essence(m))
		}
		b.Layouts = append(b.Layouts, kept)
	}
	if len(faults) == 0 && !answered {
		faults = append(faults, errors.New("no query was answered"))
	}
	if err := errors.Join(faults...); err != nil {
		return nil, fmt.Errorf("this run will not do as a baseline: %w", err)
	}
	return b, nil
}

func essence(m *results.Measurement) *results.Measurement {
	kept := &results.Measurement{Query: m.Query, Status: m.Status, Rows: m.Rows, Digest: m.Digest, Completeness: m.Completeness, Soundness: m.Soundness}
	if m.Execution != nil {
		kept.Execution = &results.Execution{Pages: m.Execution.Pages, HandledRows: m.Execution.HandledRows, Plan: m.Execution.Plan}
	}
	for _, i := range m.Instances {
		kept.Instances = append(kept.Instances, results.Instance{Status: i.Status, Rows: i.Rows, Pages: i.Pages, HandledRows: i.HandledRows})
	}
	return kept
}
