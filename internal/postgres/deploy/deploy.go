// Package deploy writes a store as a folder that plain psql restores.
//
// An open placement, the statements of its queries and the loaded store go in. Out come load.sql,
// a file of rows for each table, and a README. The package knows no layout and no SPARQL.
package deploy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// Format is the version of a deployed store, which its table rdf__store repeats. It grows when a
// table, a column or one of the rules of an open placement goes or changes its meaning.
const Format = 1

// A Deployment is an open store with its queries.
type Deployment struct {
	Placement *placement.Placement
	Functions []*Function
	// Omitted are the queries that have no function, each with the reason.
	Omitted []string

	// Layout names the layout, and Version is layoutbench's.
	Layout, Version string
	Reasoning       reason.Level
	AtQuery         bool
}

func (d *Deployment) queriesInfer() reason.Level {
	if d.AtQuery {
		return d.Reasoning
	}
	return reason.None
}

// Objects returns the script that adds to the loaded tables all else but the SPARQL functions.
func (d *Deployment) Objects() string {
	views := writer.View(d.Placement, d.queriesInfer()) + writer.GraphViews(d.Placement, d.queriesInfer() != reason.None)
	parts := []string{d.about(), writer.Script(d.Placement), views, termFunction, d.overflowFunction()}
	for _, f := range d.Functions {
		parts = append(parts, f.create(d.Placement.Dictionary.Table))
	}
	return strings.Join(parts, "\n")
}

func (d *Deployment) about() string {
	inference := "load"
	if d.AtQuery {
		inference = "query"
	}
	return fmt.Sprintf("CREATE TABLE rdf__store (format integer, layoutbench text, layout text, reasoning text, inference text);\n"+
		"INSERT INTO rdf__store VALUES (%d, %s, %s, '%s', '%s');\n", Format, sqlprint.Text(d.Version), sqlprint.Text(d.Layout), d.Reasoning, inference)
}

const termFunction = "CREATE FUNCTION term(spelled text) RETURNS text IMMUTABLE SET search_path FROM CURRENT RETURN rdf__term(spelled);\n"

// overflowFunction counts the triples in the data's last table that the layout has no place for. Beside
// subject tables that is all that it has gained, and otherwise those of the properties that are new to it.
func (d *Deployment) overflowFunction() string {
	placed, count := d.Placement, "0"
	overflow := placed.Route(placement.DataPart, 0, 0, "")
	name := sqlprint.Name(overflow.Name)
	switch {
	case slices.ContainsFunc(placed.Tables, func(t *placement.Table) bool { return t.Shape == placement.SubjectRows && t.Part == placement.DataPart }):
		count = fmt.Sprintf("(SELECT greatest(count(*) - %d, 0) FROM %s)", overflow.Rows, name)
	case overflow != placed.Routes[0].Table:
		count = fmt.Sprintf("(SELECT count(*) FROM %s WHERE p <> ALL (%s))", name, writer.PropertiesOf(overflow))
	}
	body := fmt.Sprintf("\n  SELECT n, round(n / %d.0, 4) FROM (SELECT %s::bigint AS n OFFSET 0) counted\n", max(1, placed.Summary.Graph.Len()), count)
	return "CREATE FUNCTION overflow(OUT triples bigint, OUT share numeric) LANGUAGE sql STABLE SET search_path FROM CURRENT AS " + sqlprint.Body(body) + ";\n"
}

// header begins every load.sql, whatever its format.
const header = "-- A store of RDF, made by layoutbench."

const opening = header + ` Format %d.
-- In this folder, run psql -f load.sql, with -v schema=NAME for another schema than rdf.
\set ON_ERROR_STOP on
\set ON_ERROR_ROLLBACK off
\set QUIET on
\encoding UTF8
\if :{?schema}
\else
\set schema rdf
\endif

BEGIN;
SET LOCAL client_min_messages = warning;
SET LOCAL standard_conforming_strings = on;
SET LOCAL statement_timeout = 0;
SET LOCAL maintenance_work_mem = '256MB';
DO $$ BEGIN
  IF current_setting('server_version_num')::integer < 150000 OR current_setting('server_encoding') <> 'UTF8' THEN
    RAISE 'this store needs PostgreSQL 15 or later, and a database with the encoding UTF8';
  END IF;
END $$;
CREATE SCHEMA :"schema";
SET LOCAL search_path = :"schema", pg_temp;

`

// script returns load.sql. Rows are copied frozen, so that index-only scans need no VACUUM first.
func (d *Deployment) script() string {
	var tables, rows, indexes, statistics strings.Builder
	for i, t := range d.Placement.Tables {
		name := sqlprint.Name(t.Name)
		tables.WriteString(sqlprint.CreateTable(t.Table) + ";\n")
		if t.Rows > 0 {
			fmt.Fprintf(&rows, "\\copy %s FROM '%s/%s' WITH (FREEZE)\n", name, dataFolder, dataFile(i, t))
		}
		for _, index := range t.Indexes {
			indexes.WriteString(sqlprint.CreateIndex(t.Table, index) + ";\n")
		}
		statistics.WriteString(sqlprint.Analyze(t.Table) + ";\n")
	}
	return fmt.Sprintf(opening, Format) +
		strings.Join([]string{tables.String(), rows.String(), indexes.String(), scalar.Library(), d.Objects(), statistics.String()}, "\n") +
		"\nCOMMIT;\n\\echo The store is in the schema :\"schema\".\n"
}
