package harness

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

// The files and folders under -out.
const (
	resultsFile   = "results.json"
	modelFile     = "model.txt"
	metricsFile   = "metrics.json"
	dataFile      = "data.nt"
	saturatedFile = "saturated.nt"
	drawnFile     = "drawn-queries.rq"
	answersFolder = "answers"
	sqlFolder     = "sql"
	schemaFile    = "schema.sql"
	functionsFile = "functions.sql"
)

// prepareOut makes the output folder now, so that a run does not find out at its
// end that it cannot.
func (r *Run) prepareOut() error {
	if r.config.Out == "" {
		return nil
	}
	if err := os.MkdirAll(r.config.Out, 0o777); err != nil {
		return fmt.Errorf("-out: %w", err)
	}
	atomicfile.Sweep(r.config.Out)
	for _, t := range r.targets {
		atomicfile.Sweep(filepath.Join(r.config.Out, answersFolder, t.Name))
		atomicfile.Sweep(filepath.Join(r.config.Out, sqlFolder, t.Name))
	}
	return nil
}

// OutPath returns the path of an output file, and whether to write it: not
// without -out, and never over one of the run's inputs.
func (r *Run) OutPath(elements ...string) (string, bool) {
	if r.config.Out == "" {
		return "", false
	}
	path := filepath.Join(r.config.Out, filepath.Join(elements...))
	for _, inputs := range [][]string{{r.config.Baseline}, r.config.Source.Data, r.config.Source.Ontology, r.config.Source.Queries} {
		for _, input := range inputs {
			if sameFile(input, path) {
				r.Notice("not writing " + path + ", which is an input of this run")
				return "", false
			}
		}
	}
	if sameFile(r.config.Answers, filepath.Dir(path)) && filepath.Ext(path) == ".tsv" {
		r.Notice("not writing answers into " + r.config.Answers + ", which holds the expected ones")
		return "", false
	}
	return path, true
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

func (r *Run) writeText(text string, elements ...string) error {
	if path, ok := r.OutPath(elements...); ok {
		return atomicfile.WriteString(path, text)
	}
	return nil
}

func (r *Run) writeGraph(g *graph.Graph, name string) error {
	path, ok := r.OutPath(name)
	if !ok {
		return nil
	}
	defer r.progress.Begin("writing " + name).End()
	return atomicfile.Write(path, func(w io.Writer) error { return rdfio.WriteNTriples(w, g) })
}

// Save writes results.json and model.txt. A run that has measured nothing writes
// neither, and so leaves an earlier run's files alone.
func (r *Run) Save(context.Context) error {
	if !r.hasMeasured() {
		return nil
	}
	current := r.Results()
	if path, ok := r.OutPath(resultsFile); ok {
		if err := current.Write(path); err != nil {
			return err
		}
	}
	return r.writeText(output.Model(current), modelFile)
}

// CheckAndWrite is [Case.Check], and writes the answer, the SQL and the layout's
// schema under -out.
func (c *Case) CheckAndWrite(ctx context.Context) error {
	name := output.FileName(c.Query.Name)
	path, ok := c.run.OutPath(answersFolder, c.Target.Name, name+".tsv")
	var outcome, err error
	if ok && c.Query.Query != nil {
		outcome, err = c.checkInto(ctx, path)
	} else {
		outcome = c.Check(ctx)
	}
	if err == nil && c.run.stopped == nil && c.rewriting != nil {
		if strings.EqualFold(name+".sql", schemaFile) {
			name = fmt.Sprintf("%%%02X%s", name[0], name[1:])
		}
		if err = c.run.writeText(c.result.SQL, sqlFolder, c.Target.Name, name+".sql"); err == nil {
			err = c.run.writeSchema(c.Target)
		}
		if err == nil && scalar.UsesLibrary(c.result.SQL) {
			err = c.run.writeText(scalar.Library(), sqlFolder, functionsFile)
		}
	}
	if err != nil {
		return c.run.stop(ctx, err)
	}
	return outcome
}

// checkInto streams the answer into a file, which it leaves alone unless the
// whole answer came.
func (c *Case) checkInto(ctx context.Context, path string) (outcome, err error) {
	answered := true
	err = atomicfile.Write(path, func(w io.Writer) error {
		// The writer is buffered, and keeps its first error for Flush.
		out, query := answers.NewWriter(w), c.Query.Query
		see := func(row []graph.Term) { _ = out.Row(row) }
		switch query.Form {
		case algebra.Ask:
			see = func(row []graph.Term) { _ = out.Boolean(row[0].Value() == "true") }
		case algebra.Select:
			_ = out.Vars(query.Vars)
		default:
			_ = out.Vars([]algebra.Var{"s", "p", "o"})
		}
		outcome = c.check(ctx, see)
		if answered = c.run.stopped == nil && c.result.Status.Answered(); !answered {
			return outcome
		}
		return out.Flush()
	})
	if !answered {
		return outcome, nil
	}
	return outcome, err
}

// Export writes the data as given and, if the config asks for it, the saturated
// graph. It needs no server.
func (r *Run) Export(ctx context.Context) error {
	if err := r.Read(ctx); err != nil || r.config.Out == "" {
		return err
	}
	r.releaseGraphs()
	dataset, err := r.readDataset(ctx)
	if err == nil {
		err = r.writeGraph(dataset.Given(), dataFile)
	}
	if err == nil && r.config.Saturated {
		err = r.exportSaturated(ctx)
	}
	return r.stop(ctx, err)
}

func (r *Run) exportSaturated(ctx context.Context) error {
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return err
	}
	saturated, err := graphs.Saturated(ctx, r.level)
	if err != nil {
		return err
	}
	return r.writeGraph(saturated, saturatedFile)
}

func writeJSON[T any](r *Run, content T, name string) error {
	if path, ok := r.OutPath(name); ok {
		return results.WriteJSON(path, content)
	}
	return nil
}
