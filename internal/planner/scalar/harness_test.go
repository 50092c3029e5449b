package scalar_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func TestMain(m *testing.M) { servertest.Main(m) }

const base = "http://example.org/a/b?q"

// parse reads a SELECT query that may use the prefixes xsd, rdf and the empty one.
func parse(tb testing.TB, text string) *algebra.Query {
	tb.Helper()
	prologue := fmt.Sprintf("BASE <%s> PREFIX xsd: <%s> PREFIX rdf: <%s> PREFIX : <http://example.org/>\n", base, vocab.XSD, vocab.RDF)
	q, err := sparql.Parse("test.rq", prologue+text)
	require.NoError(tb, err, text)
	return q
}

// find returns the outermost operator of a type.
func find[P algebra.Pattern](q *algebra.Query) P {
	var found []P
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		if p, ok := p.(P); ok {
			found = append(found, p)
		}
	})
	return found[0]
}

func expression(tb testing.TB, text string) algebra.Expr {
	tb.Helper()
	return find[*algebra.Extend](parse(tb, "SELECT ("+text+" AS ?result) {}")).Expr
}

// A scope has variables whose ids are in the table r. The facets of each are in
// a table that has the variable's name.
type scope struct {
	terms *graph.Dictionary
	vars  map[algebra.Var]scalar.Value
}

func (s scope) Var(v algebra.Var) scalar.Value { return s.vars[v] }
func (s scope) Lookup(t graph.Term) graph.ID   { return s.terms.Lookup(t) }
func (scope) Solution() plan.Expr              { return plan.Column{Alias: "r", Name: "n"} }

func (scope) Exists(algebra.Pattern) (plan.Expr, error) { return nil, errors.ErrUnsupported }

func (s scope) compiler() scalar.Compiler { return scalar.Compiler{Scope: s, Base: base} }

func storedVariable(name algebra.Var, types value.Types, nullable bool) scalar.Value {
	return scalar.Value{
		Types: types, Nullable: nullable, Form: scalar.FormID, SQL: plan.Column{Alias: "r", Name: string(name)},
		Stored: func(f value.Facet) plan.Expr { return plan.Column{Alias: string(name), Name: f.Column()} },
	}
}

// A database has the library and a dictionary, under settings that would show
// any dependence on them.
type database struct {
	conn  *pgx.Conn
	terms *graph.Dictionary
}

func newDatabase(tb testing.TB, terms []graph.Term) database {
	tb.Helper()
	db := database{servertest.Connect(tb), new(graph.Dictionary)}
	schema, err := servertest.Shared(tb).CreateSchema(tb.Context(), "scalar")
	require.NoError(tb, err)
	var collation string
	require.NoError(tb, db.conn.QueryRow(tb.Context(), "SELECT coalesce(min(collname), 'C') FROM pg_collation WHERE collname = 'tr-x-icu'").Scan(&collation))
	_, err = db.conn.Exec(tb.Context(), "SET search_path = "+schema+`;
		SET TimeZone = 'Asia/Kathmandu'; SET DateStyle = 'German, DMY'; SET extra_float_digits = -3;
		CREATE TABLE terms (id integer PRIMARY KEY, term text COLLATE `+sqlprint.Name(collation)+`, exact numeric, approx float8, instant timestamptz);
	`+scalar.Library())
	require.NoError(tb, err)
	for _, t := range terms {
		db.terms.Intern(t)
	}
	_, err = db.conn.PgConn().CopyFrom(tb.Context(), bytes.NewReader(copyData(db.terms)), "COPY terms FROM STDIN (FORMAT binary)")
	require.NoError(tb, err)
	return db
}

func copyData(terms *graph.Dictionary) []byte {
	big := binary.BigEndian
	data := []byte("PGCOPY\n\xff\r\n\x00\x00\x00\x00\x00\x00\x00\x00\x00")
	for id := range uint32(terms.Len()) {
		data = big.AppendUint32(big.AppendUint32(big.AppendUint16(data, 1+value.FacetCount), 4), id+1)
		for f := range value.Facet(value.FacetCount) {
			if field, ok := value.AppendBinary(nil, f, terms.Term(graph.ID(id+1))); ok {
				data = append(big.AppendUint32(data, uint32(len(field))), field...)
			} else {
				data = append(data, 0xFF, 0xFF, 0xFF, 0xFF)
			}
		}
	}
	return append(data, 0xFF, 0xFF)
}

// A solution binds ?a and ?b.
type solution [2]graph.Term

var variables = [...]algebra.Var{"a", "b"}

// query runs SQL that reads the solutions through the constant from, and
// returns its one column.
func (db database) query(ctx context.Context, sql string, solutions []solution) ([]graph.Term, error) {
	var ids [2][]int32
	for _, s := range solutions {
		for i, t := range s {
			ids[i] = append(ids[i], int32(db.terms.Lookup(t)))
		}
	}
	rows, _ := db.conn.Query(ctx, sql, pgx.QueryExecModeExec, ids[0], ids[1])
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (graph.Term, error) {
		return graph.Term(row.RawValues()[0]), nil
	})
}

// from gives the solutions that are passed to query.
const from = ` FROM (SELECT nullif(a, 0) AS a, nullif(b, 0) AS b, n FROM unnest($1::integer[], $2::integer[]) WITH ORDINALITY AS u (a, b, n)) AS r
	LEFT JOIN terms AS a ON a.id = r.a LEFT JOIN terms AS b ON b.id = r.b `

// evaluate returns the value in each solution. It passes it through a subquery,
// and checks there that it has the SQL type of its form.
func (db database) evaluate(ctx context.Context, v scalar.Value, solutions []solution, tail string) ([]graph.Term, error) {
	rebuilt := scalar.Value{Types: v.Types, Nullable: v.Nullable, Form: v.Form, SQL: plan.Column{Alias: "s", Name: "v"}}
	term := "(SELECT term FROM terms WHERE id = s.v)"
	if v.Form != scalar.FormID {
		term = sqlprint.Expr(rebuilt.Term())
	}
	sql := fmt.Sprintf("SELECT CASE WHEN pg_typeof(s.v) = '%s'::regtype THEN %s ELSE 'wrong SQL type' END FROM (SELECT %s AS v %s %s OFFSET 0) AS s",
		v.Form.SQLType(), term, sqlprint.Expr(v.SQL), from, tail)
	terms, err := db.query(ctx, sql, solutions)
	if err != nil {
		return nil, fmt.Errorf("%w in %s", err, sqlprint.Expr(v.SQL))
	}
	if i := slices.IndexFunc(terms, func(t graph.Term) bool { return !value.TypeOf(t).Within(v.Types) || t == "" && !v.Nullable }); i >= 0 {
		return nil, fmt.Errorf("%q is beyond the types %b, nullable %t, of %s", terms[i], v.Types, v.Nullable, sqlprint.Expr(v.SQL))
	}
	return terms, nil
}

const inOrder = "ORDER BY r.n"
