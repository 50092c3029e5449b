package harness

import (
	"context"
	"errors"
	"io"

	"github.com/layoutbench/layoutbench/internal/report"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	reportFile      = "report.html"
	spreadsheetFile = "results.xlsx"
)

// SaveWithReport is [Run.Save], and writes report.html and results.xlsx too. It
// may be called after [Run.Close].
func (r *Run) SaveWithReport(ctx context.Context) error {
	r.noteDrifts()
	if err := r.Save(ctx); err != nil || !r.hasMeasured() {
		return err
	}
	if warning := report.SuspectPlans(r.Results()); warning != "" {
		r.progress.Notice(warning)
	}
	return errors.Join(r.render(report.HTML, reportFile), r.render(report.Spreadsheet, spreadsheetFile))
}

func (r *Run) render(format func(io.Writer, *results.Results) error, name string) error {
	path, ok := r.OutPath(name)
	if !ok {
		return nil
	}
	return atomicfile.Write(path, func(w io.Writer) error { return format(w, r.Results()) })
}

func (r *Run) hasMeasured() bool {
	for _, layout := range r.Results().Layouts {
		if len(layout.Loads) > 0 || len(layout.Queries) > 0 || len(layout.Updates) > 0 || layout.Append != nil {
			return true
		}
	}
	return false
}
