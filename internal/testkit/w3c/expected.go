package w3c

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

const resultNamespace = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"

// expected reads the case's result in the shape that [Case.Compare] takes.
func (c Case) expected(form algebra.Form) (*answers.Table, error) {
	if extension := filepath.Ext(c.ResultFile); extension != ".ttl" && extension != ".rdf" {
		table, err := answers.Read(c.ResultFile)
		if err == nil && table.Boolean != nil {
			table.Rows = [][]graph.Term{{graph.Literal(strconv.FormatBool(*table.Boolean), vocab.Boolean)}}
		}
		return table, err
	}
	d, err := readDocument(c.ResultFile)
	switch {
	case err != nil:
		return nil, err
	case form == algebra.Select:
		return d.resultSet()
	case form == algebra.Ask:
		return &answers.Table{Rows: [][]graph.Term{d.objects("", graph.IRI(resultNamespace+"boolean"))}}, nil
	}
	return &answers.Table{Rows: d.triples}, nil
}

// resultSet reads a table that is written as RDF.
func (d document) resultSet() (*answers.Table, error) {
	property := func(name string) graph.Term { return graph.IRI(resultNamespace + name) }
	table := &answers.Table{}
	for _, name := range d.objects("", property("resultVariable")) {
		table.Vars = append(table.Vars, algebra.Var(name.Value()))
	}
	index := func(solution graph.Term) int {
		n, _ := strconv.Atoi(d.object(solution, property("index")).Value()) // absent where order is free
		return n
	}
	solutions := d.objects("", property("solution"))
	slices.SortStableFunc(solutions, func(a, b graph.Term) int { return cmp.Compare(index(a), index(b)) })
	for _, solution := range solutions {
		row := make([]graph.Term, len(table.Vars))
		for _, binding := range d.objects(solution, property("binding")) {
			name := d.object(binding, property("variable")).Value()
			column := slices.Index(table.Vars, algebra.Var(name))
			if column < 0 {
				return nil, fmt.Errorf("the expected result binds ?%s without declaring it", name)
			}
			row[column] = d.object(binding, property("value"))
		}
		table.Rows = append(table.Rows, row)
	}
	return table, nil
}
