package harness

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/instances"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

// drawTimeout limits the search for one instance's first row.
const drawTimeout = 2 * time.Second

// mostInstances bounds what is drawn. Each instance is a prepared statement on each layout.
const mostInstances = 10_000

// A Query is one query of the workload, which may be a template.
type Query struct {
	// Entry is the first instance.
	sparql.Entry
	// Instances has one entry for a query that is no template, or is refused.
	Instances []sparql.Entry
	// Parameterised is set if one statement stands for all instances, with these values.
	Parameterised *algebra.Query
	values        [][]graph.Term

	described results.Query
}

func (q *Query) isTemplate() bool { return q.described.Template != nil }

// instantiate gives each template its values, and makes the queries.
func (r *Run) instantiate(ctx context.Context) error {
	drawn := map[string]string{}
	for _, t := range r.inputs.workload.Templates {
		draws := t.Refused == nil && len(t.Placeholders) > 0 && t.Values == nil
		if draws {
			if err := r.drawValues(ctx, t); holds[*template.ValuesError](err) {
				t.Refused = err
			} else if err != nil {
				return fmt.Errorf("drawing values for %s: %w", t.Name, err)
			}
		}
		q := queryOf(t, draws)
		r.parameterise(q, t)
		if r.inputs.queries = append(r.inputs.queries, q); draws && q.isTemplate() {
			var text strings.Builder
			if err := template.WriteValues(&text, t.Names(), t.Values); err != nil {
				return err
			}
			name := filepath.Base(t.ValuesFile())
			if drawn[name] != "" { // by a namesake in another folder
				name = output.FileName(t.Name) + sparql.ValuesSuffix
			}
			drawn[name] = text.String()
		}
	}
	shapes := map[string]string{}
	for _, shape := range r.inputs.workload.Shapes {
		files, err := shape.Files()
		if err != nil {
			return err
		}
		maps.Copy(shapes, files)
	}
	if len(drawn)+len(shapes) > 0 {
		r.results.Options.Instances = r.config.Instances
	}
	if err := r.keep(shapes, logFolder, fmt.Sprintf("the log's templates (%d)", len(r.inputs.workload.Shapes)), "to copy and edit"); err != nil {
		return err
	}
	return r.keep(drawn, valuesFolder, "the values drawn for templates", "to copy beside the templates and edit")
}

func (r *Run) drawValues(ctx context.Context, t *template.Template) error {
	defer r.progress.Begin("drawing values for " + t.Name).End()
	g, err := r.graphs.Saturated(ctx, r.level)
	if err != nil {
		return err
	}
	drawn, err := instances.Draw(ctx, t, instances.Options{
		Graph: g, Evaluate: reference.Evaluate, Count: r.config.Instances, Seed: source.DrawSeed, Timeout: drawTimeout,
	})
	if t.Values = drawn.Values; err != nil {
		return err
	}
	if !drawn.Answered {
		r.Notice(fmt.Sprintf("no values were found for which %s has an answer: write some in %s", t.Name, t.ValuesFile()))
	}
	if drawn.TimedOut {
		r.Notice(fmt.Sprintf("%s is slow to evaluate, so another run may draw other values for it: keep them in %s", t.Name, t.ValuesFile()))
	}
	return nil
}

func queryOf(t *template.Template, drawn bool) *Query {
	q := &Query{described: results.Query{Name: t.Name, SPARQL: t.Text, Weight: t.Weight}}
	var refusal error
	if q.Instances, refusal = t.Instances(); refusal != nil {
		q.Instances = []sparql.Entry{t.Entry}
		q.Instances[0].Query, q.Instances[0].Refused = nil, refusal
	} else if len(t.Placeholders) > 0 {
		q.described.Template = &results.Template{Placeholders: t.Names(), Drawn: drawn}
		for _, row := range t.Values {
			terms := make([]string, len(row))
			for i, term := range row {
				terms[i] = string(term)
			}
			q.described.Template.Values = append(q.described.Template.Values, terms)
		}
	}
	q.Entry = q.Instances[0]
	return q
}

// keep writes the files of a workload, by name, to a folder under -out.
func (r *Run) keep(files map[string]string, folder, what, use string) error {
	path := filepath.Join(r.config.Out, folder)
	switch {
	case len(files) == 0:
		return nil
	case r.config.Out == "":
		r.Notice("give -out to keep " + what)
		return nil
	case slices.ContainsFunc(r.inputs.workload.Templates, func(t *template.Template) bool { return sameFile(filepath.Dir(t.File), path) }):
		r.Notice(fmt.Sprintf("not writing %s to %s, which holds queries of this run", what, path))
		return nil
	}
	for name, text := range files {
		if err := r.writeText(text, folder, name); err != nil {
			return err
		}
	}
	r.Notice(fmt.Sprintf("%s are in %s/ under -out, %s", what, folder, use))
	if all, err := os.ReadDir(path); err == nil && len(all) > len(files) {
		r.Notice(fmt.Sprintf("%s also holds %d files that are not from this run", path, len(all)-len(files)))
	}
	return nil
}
