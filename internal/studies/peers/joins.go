package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A handJoin writes a basic graph pattern as a person would: one table for each
// triple pattern, in plain JOINs. It shares nothing with the rewriter.
type handJoin struct {
	scans      []handScan
	outputs    []algebra.Var
	dictionary string
}

type handScan struct {
	table, alias string
	conditions   []string
	variables    []algebra.Var
	columns      []string // by variable
}

func newHandJoin(placed *placement.Placement, query *algebra.Query) (*handJoin, error) {
	var bgp *algebra.BGP
	if project, ok := query.Root.(*algebra.Project); ok {
		bgp, _ = project.Input.(*algebra.BGP)
	}
	if bgp == nil || len(bgp.Paths) > 0 {
		return nil, fmt.Errorf("%s is not a basic graph pattern", query.Name)
	}
	j := &handJoin{outputs: query.Vars, dictionary: sqlprint.Name(placed.Dictionary.Name)}
	for i, pattern := range bgp.Triples {
		scan, err := newHandScan(placed, pattern, fmt.Sprint("t", i))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", query.Name, err)
		}
		j.scans = append(j.scans, scan)
	}
	return j, nil
}

func newHandScan(placed *placement.Placement, pattern algebra.Triple, alias string) (handScan, error) {
	terms := placed.Summary.Graph.Dictionary()
	predicate, _ := pattern.P.(algebra.Const)
	at := slices.IndexFunc(placed.Tables, func(t *placement.Table) bool {
		return t.Shape == placement.TripleRows && (t.Places[0].Property == 0 || t.Places[0].Property == terms.Lookup(predicate.Term))
	})
	if at < 0 {
		return handScan{}, fmt.Errorf("no one table holds %v", pattern.P)
	}
	table := placed.Tables[at]
	scan := handScan{table: sqlprint.Name(table.Name), alias: alias}
	names := []string{placement.SubjectColumn, placement.PredicateColumn, placement.ObjectColumn}
	for i, node := range []algebra.Node{pattern.S, pattern.P, pattern.O} {
		if table.Column(names[i]) == nil {
			continue
		}
		column := alias + "." + names[i]
		switch node := node.(type) {
		case algebra.Var:
			scan.variables, scan.columns = append(scan.variables, node), append(scan.columns, column)
		case algebra.Const:
			scan.conditions = append(scan.conditions, fmt.Sprintf("%s = %d", column, terms.Lookup(node.Term)))
		}
	}
	return scan, nil
}

// connectedOrders returns the orders in which each scan shares a variable with an
// earlier one. PostgreSQL chooses the sides of a join, so of two orders that differ
// only in their first two scans, one is enough.
func (j *handJoin) connectedOrders() (orders [][]int) {
	var extend func(prefix []int, bound []algebra.Var)
	extend = func(prefix []int, bound []algebra.Var) {
		if len(prefix) == len(j.scans) {
			orders = append(orders, prefix)
		}
		for i, scan := range j.scans {
			connected := len(prefix) == 0 || slices.ContainsFunc(scan.variables, func(v algebra.Var) bool { return slices.Contains(bound, v) })
			if connected && !slices.Contains(prefix, i) && (len(prefix) != 1 || prefix[0] < i) {
				extend(append(slices.Clip(prefix), i), slices.Concat(bound, scan.variables))
			}
		}
	}
	extend(nil, nil)
	return orders
}

// ids returns the statement that joins in an order, and gives ids.
func (j *handJoin) ids(order []int) string {
	bound := map[algebra.Var]string{}
	var from string
	var where, outputs []string
	for _, i := range order {
		scan := j.scans[i]
		var on []string
		for k, variable := range scan.variables {
			if earlier, ok := bound[variable]; ok {
				on = append(on, scan.columns[k]+" = "+earlier)
			} else {
				bound[variable] = scan.columns[k]
			}
		}
		where = append(where, scan.conditions...)
		if source := scan.table + " AS " + scan.alias; from == "" {
			from, where = source, append(where, on...)
		} else {
			from += " JOIN " + source + " ON " + strings.Join(on, " AND ")
		}
	}
	for i, variable := range j.outputs {
		outputs = append(outputs, fmt.Sprintf("%s AS v%d", bound[variable], i))
	}
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s", strings.Join(outputs, ", "), from, strings.Join(append(where, "TRUE"), " AND "))
}

// decoded returns the two usual ways to turn a statement's ids into terms: by
// joins, and by a subquery for each.
func (j *handJoin) decoded(ids string) []string {
	spelling := sqlprint.Name(value.Spelling.Column())
	var columns, joins, subqueries []string
	for i := range j.outputs {
		columns = append(columns, fmt.Sprintf("d%d.%s", i, spelling))
		joins = append(joins, fmt.Sprintf("JOIN %s AS d%d ON d%[2]d.%s = v%[2]d", j.dictionary, i, placement.IDColumn))
		subqueries = append(subqueries, fmt.Sprintf("(SELECT %s FROM %s WHERE %s = v%d)", spelling, j.dictionary, placement.IDColumn, i))
	}
	return []string{
		fmt.Sprintf("SELECT %s FROM (%s) AS ids %s", strings.Join(columns, ", "), ids, strings.Join(joins, " ")),
		fmt.Sprintf("SELECT %s FROM (%s) AS ids", strings.Join(subqueries, ", "), ids),
	}
}
