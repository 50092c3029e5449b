package harness

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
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
	quadsFile     = "data.nq"
	saturatedFile = "saturated.nt"
	drawnFile     = "drawn-queries.rq"
	valuesFolder  = "drawn-values"
	logFolder     = "log-queries"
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
	for _, inputs := range [][]string{{r.config.Baseline, r.config.Design}, r.config.Source.Data, r.config.Source.Ontology, r.config.Source.Queries} {
		for _, input := range inputs {
			if sameFile(input, path) {
				r.Notice("not writing " + path + ", which is an input of this run")
				return "", false
			}
		}
	}
	if elements[0] == answersFolder && sameFile(r.config.Answers, filepath.Join(r.config.Out, answersFolder, elements[1])) {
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

// CheckAndWrite is [Case.Check], and writes the answers, the SQL and the layout's
// schema under -out.
func (c *Case) CheckAndWrite(ctx context.Context) error {
	return c.checkEach(ctx, func(i *instance) (outcome error) {
		var err error
		if path, ok := c.run.OutPath(answersFolder, c.Target.Name, i.fileName()+".tsv"); ok && i.entry.Query != nil {
			outcome, err = i.checkInto(ctx, path)
		} else {
			outcome = i.check(ctx, nil)
		}
		if err == nil && !c.run.stopIfFatal(ctx, outcome) && i.rewriting != nil {
			err = i.writeSQL()
		}
		if err != nil {
			return c.run.stop(ctx, err)
		}
		return outcome
	})
}

// fileName lacks an extension. A template has a folder.
func (i *instance) fileName() string {
	if !i.Query.isTemplate() {
		return output.FileName(i.Query.Name)
	}
	return filepath.Join(output.FolderName(i.Query.Name), strconv.Itoa(i.number))
}

func (i *instance) writeSQL() error {
	name := i.fileName() + ".sql"
	if strings.EqualFold(name, schemaFile) {
		name = fmt.Sprintf("%%%02X%s", name[0], name[1:])
	}
	err := i.run.writeText(i.outcome.SQL, sqlFolder, i.Target.Name, name)
	if err == nil {
		err = i.run.writeSchema(i.Target)
	}
	if err == nil && scalar.UsesLibrary(i.outcome.SQL) {
		err = i.run.writeText(scalar.Library(), sqlFolder, functionsFile)
	}
	return err
}

// checkInto streams the answer into a file, which it leaves alone unless the
// whole answer came.
func (i *instance) checkInto(ctx context.Context, path string) (outcome, err error) {
	err = atomicfile.Write(path, func(w io.Writer) error {
		// The writer is buffered, and keeps its first error for Flush.
		out, query := answers.NewWriter(w), i.entry.Query
		see := func(row []graph.Term) { _ = out.Row(row) }
		switch query.Form {
		case algebra.Ask:
			see = func(row []graph.Term) { _ = out.Boolean(row[0].Value() == "true") }
		case algebra.Select:
			_ = out.Vars(query.Vars)
		default:
			_ = out.Vars([]algebra.Var{"s", "p", "o"})
		}
		if outcome = i.check(ctx, see); outcome != nil {
			return outcome
		}
		return out.Flush()
	})
	if outcome != nil {
		return outcome, nil
	}
	return nil, err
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
	if err == nil && dataset.Graphs() != nil {
		if path, ok := r.OutPath(quadsFile); ok {
			err = atomicfile.Write(path, func(w io.Writer) error { return rdfio.WriteNQuads(w, dataset.Given(), dataset.Graphs()) })
		}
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
