package server

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

// outsideDependent finds an object in another schema that CASCADE would take
// along or change: a view, a foreign key, a child table, a column of a row type.
const outsideDependent = `
	WITH member AS (
		SELECT classid, objid FROM pg_depend
		WHERE refclassid = 'pg_namespace'::regclass AND refobjid = to_regnamespace($1)
		UNION ALL
		SELECT 'pg_type'::regclass, oid FROM pg_type WHERE typnamespace = to_regnamespace($1)
	), dependent AS MATERIALIZED (
		SELECT d.classid, d.objid
		FROM member m JOIN pg_depend d ON d.refclassid = m.classid AND d.refobjid = m.objid
		WHERE d.deptype = 'n'
		   OR d.classid = 'pg_class'::regclass AND EXISTS (SELECT FROM pg_inherits WHERE inhrelid = d.objid)
	)
	SELECT o.type || ' ' || o.identity
	FROM dependent, pg_identify_object(classid, objid, 0) o
	WHERE strpos(o.identity, $1 || '.') = 0
	LIMIT 1`

// tablesChildrenFirst lists a schema's tables and the locks that dropping each
// takes: on the table, its row types, its TOAST table and index, and each index
// with its constraint. Children come first, so that no drop cascades to them.
const tablesChildrenFirst = `
	WITH RECURSIVE level(oid, depth) AS (
		SELECT oid, 0 FROM pg_class WHERE relnamespace = to_regnamespace($1) AND relkind IN ('r', 'p')
		UNION
		SELECT inhrelid, depth + 1 FROM level JOIN pg_inherits ON inhparent = level.oid
	)
	SELECT oid::regclass::text, 6 + 2 * (SELECT count(*) FROM pg_index WHERE indrelid = level.oid)
	FROM level GROUP BY oid ORDER BY max(depth) DESC, oid DESC`

// largestBatch bounds a batch's locks on any server, because the time to drop
// grows faster than the number of objects.
const largestBatch = 2000

type lockedTable struct {
	Name  string // qualified and quoted
	Locks int
}

// dropSchema drops the tables in batches that each take a small share of the
// lock table, and the schema last: an interrupted drop leaves the marker.
func dropSchema(ctx context.Context, conn *pgx.Conn, name string, locks lockTable) error {
	var dependent string
	switch err := conn.QueryRow(ctx, outsideDependent, name).Scan(&dependent); {
	case err == nil:
		return fmt.Errorf("not dropping schema %s: %s depends on it", name, dependent)
	case !errors.Is(err, pgx.ErrNoRows):
		return fmt.Errorf("dropping schema %s: %w", name, err)
	}
	rows, _ := conn.Query(ctx, tablesChildrenFirst, name)
	tables, err := pgx.CollectRows(rows, pgx.RowToStructByPos[lockedTable])
	if err != nil {
		return fmt.Errorf("dropping schema %s: %w", name, err)
	}
	statements := dropStatements(tables, min(locks.capacity()/4, largestBatch))
	statements = append(statements, "DROP SCHEMA IF EXISTS "+pgx.Identifier{name}.Sanitize()+" CASCADE")
	for _, statement := range statements {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return fmt.Errorf("dropping schema %s: %w", name, err)
		}
	}
	return nil
}

func dropStatements(tables []lockedTable, budget int) []string {
	var statements, batch []string
	locks := 0
	for i, table := range tables {
		batch, locks = append(batch, table.Name), locks+table.Locks
		if i == len(tables)-1 || locks+tables[i+1].Locks > budget {
			statements = append(statements, "DROP TABLE IF EXISTS "+strings.Join(batch, ", ")+" CASCADE")
			batch, locks = nil, 0
		}
	}
	return statements
}
