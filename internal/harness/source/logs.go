package source

import (
	"context"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/accesslog"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// readFiles reads the user's query files and, after them, the access logs among them.
func (s *Source) readFiles(ctx context.Context, reader sparql.Reader, instances int) (w Workload, err error) {
	var logs []string
	reader.Claim = func(path string) bool {
		isLog := accesslog.IsLog(path)
		if isLog {
			logs = append(logs, path)
		}
		return isLog
	}
	if w.Templates, err = template.Read(reader, s.spec.Queries); err != nil || logs == nil {
		return w, err
	}
	log, err := accesslog.ReadFiles(ctx, logs, accesslog.Options{Queries: reader, Instances: instances, Seed: DrawSeed})
	if err != nil {
		return w, err
	}
	if summary := log.Junk.Summary(); summary != "" && reader.Notice != nil {
		reader.Notice(summary)
	}
	for _, shape := range log.Templates {
		for slices.ContainsFunc(w.Templates, func(t *template.Template) bool { return strings.EqualFold(t.Name, shape.Name) }) {
			shape.Name = "log-" + shape.Name
		}
		t, err := shape.Parse()
		if err != nil {
			return w, err
		}
		w.Templates, w.Shapes = append(w.Templates, t), append(w.Shapes, shape)
	}
	return w, nil
}
