package distribute_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
)

// The plans are written out, so that the golden files stay as they are when the
// rewriter's costs change. Package conformance tests the answers.

func table(name, shardKey string, columns ...string) *plan.Table {
	t := &plan.Table{Name: name, ShardKey: shardKey, Indexes: []plan.Index{{Name: name + "_key", Columns: columns[:1]}}}
	for _, column := range columns {
		t.Columns = append(t.Columns, plan.TableColumn{Name: column, Type: plan.Integer, NotNull: true})
	}
	return t
}

var (
	wrote   = table("wrote", "s", "s", "o")
	cites   = table("cites", "s", "s", "o")
	year    = table("year", "s", "s", "o")
	country = table("country", "", "s", "o")
	novel   = table("novel", "s", "s")
	book    = table("book", "s", "s")
	ada     = plan.TermID{ID: 7, Term: graph.Term("<http://example.org/ada>")}
)

func init() { novel.Parents, book.Descendants = []*plan.Table{book}, []*plan.Table{novel} }

func s(alias string) plan.Column { return plan.Column{Alias: alias, Name: "s"} }
func o(alias string) plan.Column { return plan.Column{Alias: alias, Name: "o"} }

func scan(t *plan.Table, alias string, rows float64, where ...plan.Expr) *plan.Scan {
	return &plan.Scan{Table: t, Alias: alias, Rows: rows, Where: where}
}

func probe(left, right plan.Source) *plan.Join {
	return &plan.Join{Left: left, Right: right, Method: plan.Probe, Rows: 10}
}

func selecting(from plan.Source, columns ...plan.Column) *plan.Select {
	query := &plan.Select{From: from}
	for _, column := range columns {
		query.Columns = append(query.Columns, plan.Output{Name: column.Name, Expr: column})
	}
	return query
}

func worksOfAda() *plan.Scan { return scan(wrote, "t1", 10, plan.Eq(s("t1"), ada)) }

func onSubject(left plan.Source, t *plan.Table, alias string) *plan.Join {
	return &plan.Join{Left: left, Right: scan(t, alias, 10), On: []plan.Expr{plan.Eq(s(alias), s("t1"))}}
}

func hashed(left, right float64) *plan.Select {
	on := []plan.Expr{plan.Eq(s("t2"), o("t1"))}
	return selecting(&plan.Join{Left: scan(wrote, "t1", left), Right: scan(year, "t2", right), On: on}, s("t1"), o("t2"))
}

func optional(key plan.Column) *plan.Select {
	join := probe(scan(cites, "t1", 10), scan(year, "t2", 10, plan.Eq(s("t2"), key)))
	join.Outer = true
	return selecting(join, s("t1"), o("t2"))
}

func without(key plan.Column) *plan.Select {
	query := selecting(scan(cites, "t1", 10), s("t1"))
	query.Where = []plan.Expr{plan.Not(&plan.Exists{Query: selecting(scan(year, "t2", 10, plan.Eq(s("t2"), key)))})}
	return query
}

func eitherOf(a, b *plan.Table) *plan.Select {
	union := &plan.Union{Branches: []*plan.Select{
		selecting(scan(a, "t2", 5, plan.Eq(s("t2"), o("t1"))), o("t2")),
		selecting(scan(b, "t3", 5, plan.Eq(s("t3"), o("t1"))), o("t3")),
	}}
	return selecting(probe(worksOfAda(), &plan.Derived{Query: union, Alias: "q4"}), o("q4"))
}

func unionThenReplicated() *plan.Select {
	union := &plan.Union{Branches: []*plan.Select{selecting(scan(book, "t1", 5), s("t1")), selecting(scan(novel, "t2", 5), s("t2"))}}
	on := []plan.Expr{plan.Eq(s("t4"), s("q3"))}
	return selecting(&plan.Join{Left: &plan.Derived{Query: union, Alias: "q3"}, Right: scan(country, "t4", 10), On: on}, o("t4"))
}

func citedIndirectly() *plan.Select {
	reach := &plan.Recursive{
		Name: "_reach",
		Seed: selecting(scan(cites, "t2", 5, plan.Eq(s("t2"), o("t1"))), o("t2")),
		Step: selecting(probe(&plan.Work{Name: "_reach", Alias: "w3"}, scan(cites, "t4", 5, plan.Eq(s("t4"), o("w3")))), o("t4")),
	}
	return selecting(probe(worksOfAda(), &plan.Derived{Query: reach, Alias: "q5"}), o("q5"))
}

func aggregated(call *plan.Call) *plan.Select {
	return &plan.Select{Columns: []plan.Output{{Name: "n", Expr: call}}, From: scan(cites, "t1", 10), Grouped: true}
}

func queries() map[string]*plan.Select {
	books := scan(book, "t1", 10)
	books.Inherited = true
	dated := selecting(scan(year, "t1", 10), s("t1"))
	dated.Columns = append(dated.Columns, plan.Output{Name: "now", Expr: plan.Func("rdf_now")})
	return map[string]*plan.Select{
		"replicated":         selecting(probe(scan(country, "t1", 10), scan(country, "t2", 10, plan.Eq(s("t2"), o("t1")))), o("t2")),
		"star":               selecting(probe(scan(cites, "t1", 10), scan(year, "t2", 10, plan.Eq(s("t2"), s("t1")))), s("t1"), o("t2")),
		"chain":              selecting(probe(worksOfAda(), scan(year, "t2", 10, plan.Eq(s("t2"), o("t1")))), o("t2")),
		"hashed-star":        selecting(onSubject(onSubject(scan(cites, "t1", 10), year, "t2"), wrote, "t3"), s("t1")),
		"smaller-left":       hashed(10, 1000),
		"smaller-right":      hashed(1000, 10),
		"optional-on-key":    optional(s("t1")),
		"optional-off-key":   optional(o("t1")),
		"not-exists-on-key":  without(s("t1")),
		"not-exists-off-key": without(o("t1")),
		"union":              eitherOf(cites, year),
		"union-mixed":        eitherOf(cites, country),
		"union-replicated":   unionThenReplicated(),
		"recursion":          citedIndirectly(),
		"inheritance":        selecting(books, s("t1")),
		"count":              aggregated(&plan.Call{Name: "count", Star: true}),
		"count-distinct":     aggregated(&plan.Call{Name: "count", Distinct: true, Args: []plan.Expr{o("t1")}}),
		"clock":              dated,
	}
}

func TestStatements(t *testing.T) {
	for name, query := range queries() {
		t.Run(name, func(t *testing.T) {
			plan.Trim(query)
			statement := &plan.Statement{Query: query, Pinned: true}
			before := sqlprint.Statement(steer.Statement(statement))
			after := sqlprint.Statement(steer.OnCluster(statement))
			golden.File(t, filepath.Join("testdata", name+".sql"), "-- one server\n"+before+";\n\n-- a cluster\n"+after+";\n")
			assert.Equal(t, before, sqlprint.Statement(steer.Statement(statement)), "the given statement has changed")
		})
	}
}

func TestScripts(t *testing.T) {
	golden.File(t, "testdata/schema.sql", sqlprint.ClusterSchema([]*plan.Table{country, wrote, book, novel}, 2))
	statement := &plan.Statement{Query: selecting(worksOfAda(), o("t1")), Pinned: true}
	golden.File(t, "testdata/script.sql", sqlprint.ClusterScript(steer.OnCluster(statement)))
}
