package harness

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/deploy"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

const storeFolder = "store"

// Deploy writes a folder that psql restores, for each layout or for the advised one, and returns
// their paths. It has a run of its own, with general SQL, and writes a layout's folder only once
// each of its functions has given the right answers.
func (r *Run) Deploy(ctx context.Context, advised bool) (folders []string, err error) {
	config := r.config
	config.GeneralSQL, config.Endpoints = true, nil
	if r.server != nil {
		config.Server = r.server
	}
	if config.Out == "" {
		return nil, errors.New("give -out, under which the stores are written")
	}
	own, err := New(config)
	if err != nil {
		return nil, err
	}
	own.progress = r.progress
	defer func() { err = errors.Join(err, own.Close()) }()
	if err := own.Start(ctx); err != nil {
		return nil, err
	}
	pick := ""
	if advised {
		advice, err := own.Advise(ctx)
		if err != nil {
			return nil, err
		}
		pick = advice.Layout
		r.progress.Notice("no -layouts, so the advised one is deployed: " + pick)
	}
	var failures []error
	for _, t := range own.targets {
		if advised && t.Name != pick {
			continue
		}
		folder := filepath.Join(config.Out, storeFolder, t.Name)
		if err := own.deploy(ctx, t, folder); own.stopIfFatal(ctx, err) {
			return folders, own.stopped
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s is not deployed: %w", t.Name, err))
		} else {
			folders = append(folders, folder)
		}
	}
	return folders, errors.Join(failures...)
}

func (r *Run) deploy(ctx context.Context, t *Target, folder string) error {
	if err := deploy.CheckFolder(folder); err != nil {
		return err
	}
	deployment, _, err := r.InstallFunctions(ctx, t)
	if err == nil {
		defer r.progress.Begin("writing " + folder).End()
		err = deployment.Write(ctx, t.database.Store, folder)
	}
	if t.database != nil && r.stopped == nil {
		err = errors.Join(err, t.database.Store.Drop(ctx))
	}
	return err
}

// InstallFunctions gives a layout's store all that a deployed one has, under general SQL. For each
// function it returns a checked case that calls it.
func (r *Run) InstallFunctions(ctx context.Context, t *Target) (*deploy.Deployment, []*Case, error) {
	database, err := r.Database(ctx, t)
	if err != nil {
		return nil, nil, err
	}
	task := r.progress.Begin("checking the functions of " + t.Name)
	defer task.End()
	d := &deploy.Deployment{
		Placement: database.Placement, Layout: t.Name, Version: r.results.Versions.Layoutbench, Reasoning: t.Design.Reasoning, AtQuery: t.Design.AtQuery,
	}
	var cases []*Case
	var queries []deploy.Query
	for _, q := range r.inputs.queries {
		task.Step("planning "+q.Name, 0, int64(len(r.inputs.queries)))
		c := r.newCase(q, t)
		switch query, err := c.asFunction(ctx); {
		case err == nil:
			cases, queries = append(cases, c), append(queries, query)
		case statusOf(err) == results.Refused:
			d.Omitted = append(d.Omitted, q.Name+": "+err.Error())
			r.Notice(q.Name + " has no function: " + err.Error())
		default:
			return nil, nil, fmt.Errorf("%s: %w", q.Name, err)
		}
	}
	d.Functions = deploy.Functions(queries)
	if err := database.Store.Extend(ctx, d.Objects()); err != nil {
		return nil, nil, fmt.Errorf("creating the functions: %w", err)
	}
	for n, c := range cases {
		task.Step(c.Query.Name, int64(n), int64(len(cases)))
		if err := c.checkCalls(ctx, d.Functions[n]); err != nil {
			return nil, nil, err
		}
	}
	return d, cases, nil
}

// asFunction plans the one statement of all the case's instances.
func (c *Case) asFunction(ctx context.Context) (deploy.Query, error) {
	q := c.Query
	if q.Refused != nil {
		return deploy.Query{}, q.Refused
	}
	rewriter := c.run.rewriterOf(q, c.Target.database.Rewriter)
	for n, i := range c.instances {
		var err error
		if i.rewriting, _, err = rewriter.rewrite(ctx, n); err != nil {
			return deploy.Query{}, err
		}
		if q.isTemplate() && rewriter.shared == nil {
			return deploy.Query{}, &algebra.UnsupportedError{Feature: "a template that needs a statement for each instance"}
		}
	}
	first := c.instances[0].rewriting
	query := deploy.Query{Name: q.Name, SPARQL: q.described.SPARQL, Statement: first.Statement, UnsupportedAxioms: first.UnsupportedAxioms}
	for _, column := range first.Statement.Query.(*plan.Select).Columns {
		query.Columns = append(query.Columns, column.Name)
	}
	if q.isTemplate() {
		query.Placeholders = q.described.Template.Placeholders
	}
	return query, nil
}

// checkCalls has the case call a function in place of its statement, and checks it. An answer
// that the reference evaluator cannot decide gets a notice.
func (c *Case) checkCalls(ctx context.Context, f *deploy.Function) (err error) {
	for _, i := range c.instances {
		if i.prepared, err = c.Target.database.Store.PrepareCall(ctx, f.Call(), i.rewriting.Statement.Arguments); err != nil {
			return fmt.Errorf("%s: %w", c.Query.Name, err)
		}
	}
	if err = c.Check(ctx); err != nil && c.result != nil && c.result.Status == results.Refused {
		c.run.Notice(fmt.Sprintf("the function %s could not be checked: %s", f.Identifier, c.result.Detail))
		return nil
	}
	return err
}
