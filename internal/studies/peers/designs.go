package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func (l *lab) lubm() workload { return l.allWorkloads()[0] }

// queryFolder writes a file for each query, and returns their folder.
func (l *lab) queryFolder(name string, queries map[string]string) (string, error) {
	folder := filepath.Join(l.folder, name)
	err := os.Mkdir(folder, 0o777)
	for name, query := range queries {
		if err == nil {
			err = writeFile(filepath.Join(folder, name+".rq"), text(query))
		}
	}
	return folder, err
}

// otherConstants designs for LUBM's queries, and measures them with drawn constants.
func (l *lab) otherConstants(ctx context.Context) error {
	w, templates := l.lubm(), map[string]string{}
	designing := l.config(w.Spec, harness.Tailored)
	designing.Out = filepath.Join(l.folder, "design")
	err := withRun(designing, func(run *harness.Run) error {
		cases, err := run.Cases(ctx)
		for _, c := range cases {
			templates[c.Query.Name] = withPlaceholders(c.Query.Entry)
		}
		if err == nil {
			l.addSearchTime("designing for "+w.name, run.Results(), 10*time.Second)
		}
		return err
	})
	if err != nil {
		return err
	}
	folder, err := l.queryFolder("other-constants", templates)
	if err != nil {
		return err
	}
	w.Queries = []string{folder}
	config := l.contestConfig(w)
	config.Design, config.Instances = filepath.Join(designing.Out, "design.json"), 4
	return withRun(config, func(run *harness.Run) error {
		r, err := l.timed(ctx, run)
		if err == nil {
			s := standingIn(r, anySize)
			l.addStanding("that design on the same queries with other constants", s, w.gain)
			l.details = append(l.details, byQuery("other constants", r, s.rival))
		}
		return err
	})
}

func (l *lab) addSearchTime(work string, r *results.Results, limit time.Duration) {
	l.add(timeRow(work, "the limit", r.Tailoring.SearchTime, limit, target{atMost, 1}))
}

// manyTemplates times the design for a large workload.
func (l *lab) manyTemplates(ctx context.Context) error {
	w, templates := l.lubm(), map[string]string{}
	err := withRun(l.config(w.Spec, "vertical"), func(run *harness.Run) error {
		graphs, err := run.Graphs(ctx)
		if err != nil {
			return err
		}
		g, err := graphs.Saturated(ctx, reason.OWL)
		if err != nil {
			return err
		}
		for i, template := range randomTemplates(g, l.templates) {
			templates[fmt.Sprint("T", i+1)] = template
		}
		return nil
	})
	if err != nil {
		return err
	}
	folder, err := l.queryFolder("templates", templates)
	if err != nil {
		return err
	}
	config := l.config(source.Spec{Data: w.Data, Queries: []string{folder}}, append(slices.Clone(l.layoutsOr("emergent")), harness.Tailored)...)
	config.Instances = 2
	return withRun(config, func(run *harness.Run) error {
		r, err := run.All(ctx, harness.Effort{Samples: 1, SampleTime: sampleTime})
		if err == nil {
			l.addSearchTime(fmt.Sprintf("designing for %d random templates on %s", len(templates), w.name), r, 2*time.Minute)
			l.addStanding("that design on other instances", standingIn(r, anySize), 1)
			l.addSize("its size", r)
		}
		return err
	})
}

// finishedAnswers sets the designed layout beside the least that any could take.
func (l *lab) finishedAnswers(ctx context.Context) error {
	w := l.lubm()
	return withRun(l.config(w.Spec, harness.Tailored), func(run *harness.Run) error {
		t := run.Targets()[0]
		cases, err := provenCases(ctx, run, t)
		if err != nil {
			return err
		}
		database, conn, err := l.connect(ctx, run, t)
		if err != nil {
			return err
		}
		defer conn.Close(ctx)
		contests := make([]contest, len(cases))
		for i, c := range cases {
			floor, err := finishedAnswer(ctx, database, conn, c, fmt.Sprint("answer_", i))
			if err != nil {
				return err
			}
			contests[i] = contest{[]turn{sampled(c, results.Prepared), floor}, 1}
		}
		times, err := inRounds(ctx, l.queryRounds(), contests...)
		if err != nil {
			return err
		}
		ours, theirs := sidesOf(times)
		l.add(timeRow("`tailored` on "+w.name, "reading each finished answer from a table", geometricMean(ours), geometricMean(theirs), target{relation: noTarget}))
		return nil
	})
}

// finishedAnswer puts a case's answer in a table of the store's schema, and returns the reading of that.
func finishedAnswer(ctx context.Context, database *harness.Database, conn *pgx.Conn, c *harness.Case, table string) (turn, error) {
	rewriting, err := database.Rewriter.Plan(ctx, c.Query.Query)
	if err != nil {
		return nil, err
	}
	statement := steer.Statement(rewriting.Statement)
	create := "CREATE TABLE " + table + " AS " + strings.TrimSuffix(sqlprint.Statement(statement), ";")
	for _, command := range []string{sqlprint.Settings(statement), create, "VACUUM (FREEZE, ANALYZE) " + table} {
		if _, err := conn.Exec(ctx, command); err != nil {
			return nil, err
		}
	}
	loop := bareLoop(conn, "SELECT * FROM "+table)
	_, err = loop(ctx)
	return loop, err
}
