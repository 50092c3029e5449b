package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
)

func (l *lab) loading(ctx context.Context) error {
	run, err := l.sharedRun(ctx)
	if err := errors.Join(err, l.need(ctx, "psql", "--version")); err != nil {
		return err
	}
	for _, t := range run.Targets() {
		if err := l.loadBesideFloor(ctx, run, t); err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
	}
	return nil
}

func (l *lab) loadBesideFloor(ctx context.Context, run *harness.Run, t *harness.Target) error {
	database, conn, err := l.connect(ctx, run, t)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	f := floor{server: l.server, conn: conn, model: database}
	if f.folder, err = os.MkdirTemp(l.folder, ""); err != nil {
		return err
	}
	defer os.RemoveAll(f.folder)
	if err := f.writeRows(ctx); err != nil {
		return err
	}
	goal := target{atMost, 1.5}
	if t.Name == "vertical" {
		goal.bound = 1.25
	}
	return l.compare(ctx, fmt.Sprintf("N-Triples to the `%s` store, reasoning included", t), "`psql` with ready rows", goal,
		loaded(run, t), l.quickest(f.load(plainIndex), f.load(store.LargeIndex)))
}

// connect returns a target's store, and a connection of the caller's that sees it.
func (l *lab) connect(ctx context.Context, run *harness.Run, t *harness.Target) (*harness.Database, *pgx.Conn, error) {
	database, err := run.Database(ctx, t)
	if err != nil {
		return nil, nil, err
	}
	conn, err := l.server.Connect(ctx)
	if err != nil {
		return nil, nil, err
	}
	if _, err := conn.Exec(ctx, sqlprint.SearchPath(database.Store.Schema())); err != nil {
		return nil, nil, errors.Join(err, conn.Close(ctx))
	}
	return database, conn, nil
}

// A floor makes a store again with psql alone, from files of its rows.
type floor struct {
	server *server.Server
	conn   *pgx.Conn
	model  *harness.Database
	folder string
}

// writeRows writes a file for each table, named by its position, in the order on disk.
func (f floor) writeRows(ctx context.Context) error {
	for i, t := range f.model.Placement.Tables {
		err := writeFile(filepath.Join(f.folder, strconv.Itoa(i)), func(w io.Writer) error {
			_, err := f.conn.PgConn().CopyTo(ctx, w, "COPY "+sqlprint.Name(t.Name)+" TO STDOUT (FORMAT binary)")
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// An indexing gives the statements that build an index.
type indexing func(*plan.Table, plan.Index) []string

// plainIndex sorts in the session's memory, which has room for parallel workers.
func plainIndex(t *plan.Table, index plan.Index) []string {
	return []string{sqlprint.CreateIndex(t, index)}
}

func (f floor) script(build indexing) string {
	var script strings.Builder
	add := func(statements ...string) { script.WriteString(strings.Join(statements, ";\n") + ";\n") }
	var analyses []sqlprint.Analysis
	add("BEGIN")
	for i, t := range f.model.Placement.Schema() {
		analyses = append(analyses, sqlprint.Analysis{Table: t})
		add(sqlprint.CreateTable(t))
		fmt.Fprintf(&script, "\\copy %s FROM '%d' (FORMAT binary, FREEZE)\n", sqlprint.Name(t.Name), i)
		for _, index := range t.Indexes {
			add(build(t, index)...)
		}
	}
	add("COMMIT", sqlprint.VacuumAnalyze(analyses))
	return script.String()
}

func (f floor) load(build indexing) turn {
	script := f.script(build)
	return func(ctx context.Context) (time.Duration, error) {
		schema, err := f.server.CreateSchema(ctx, "floor")
		if err != nil {
			return 0, err
		}
		elapsed, err := once(func(ctx context.Context) error {
			cmd := exec.CommandContext(ctx, "psql", "-X", "-q", "-w", "-v", "ON_ERROR_STOP=1", "-c", sqlprint.SearchPath(schema), "-f", "-")
			cmd.Dir, cmd.Env, cmd.Stdin = f.folder, clientEnvironment(f.conn.Config()), strings.NewReader(script)
			return execute(cmd)
		})(ctx)
		if err == nil {
			err = f.verify(ctx, schema)
		}
		return elapsed, errors.Join(err, f.server.DropSchema(ctx, schema))
	}
}

// verify makes sure that both sides did the same work.
func (f floor) verify(ctx context.Context, schema string) error {
	const inventory = `
		SELECT format('%s tables and indexes, %s table pages, statistics on %s columns',
		              count(*), sum(relpages) FILTER (WHERE relkind = 'r'),
		              (SELECT count(*) FROM pg_stats WHERE schemaname = $1))
		FROM pg_class WHERE relnamespace = to_regnamespace($1::text)`
	var ours, theirs string
	err := errors.Join(f.conn.QueryRow(ctx, inventory, f.model.Store.Schema()).Scan(&ours), f.conn.QueryRow(ctx, inventory, schema).Scan(&theirs))
	if err == nil && ours != theirs {
		return fmt.Errorf("the loader made %s, and psql %s", ours, theirs)
	}
	return err
}

// clientEnvironment gives psql a connection's server and session settings.
func clientEnvironment(config *pgx.ConnConfig) []string {
	escape := strings.NewReplacer(`\`, `\\`, " ", `\ `)
	var settings []string
	for name, value := range config.RuntimeParams {
		settings = append(settings, "-c "+name+"="+escape.Replace(value))
	}
	environment := []string{
		"PATH=" + os.Getenv("PATH"), "PGHOST=" + config.Host, fmt.Sprint("PGPORT=", config.Port), "PGDATABASE=" + config.Database,
		"PGUSER=" + config.User, "PGPASSWORD=" + config.Password, "PGOPTIONS=" + strings.Join(settings, " "),
	}
	if config.TLSConfig == nil {
		return append(environment, "PGSSLMODE=disable")
	}
	return append(environment, "PGSSLMODE=require")
}
