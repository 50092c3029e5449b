// Package workload fits experiments to whatever graph it is given.
//
// [Draw] makes queries that have answers in a graph, [Thin] makes a less
// structured graph of a fixed size, and [UnknownTerms] says where a query and a
// graph do not fit. The package knows no dataset, layout or database.
package workload

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

// A Kind is a family of queries.
type Kind string

// The first five are the kinds of Sohrabian and Shadgar's paper on storing
// linked data.
const (
	BySubject   Kind = "by-subject"
	ByPredicate Kind = "by-predicate"
	ByRange     Kind = "by-range"
	ClassesOf   Kind = "classes-of"
	ClassData   Kind = "class-data"
	Star        Kind = "star"
	Chain       Kind = "chain"
	// Everything stands in where a graph allows no other query.
	Everything Kind = "everything"
)

// A Query is one drawn query.
type Query struct {
	Name string // its kind and a number from 1, as in star-2
	Kind Kind
	Text string // standard SPARQL
}

// MaxRows bounds the answer of a drawn query on the graph from which it is drawn.
const MaxRows = 10_000

const (
	perKind = 3
	// attempts bounds the candidates of one kind, some of which cost a scan.
	attempts = 24
)

// A candidate is a query with at least one row. Counting may stop past MaxRows.
type candidate struct {
	text string
	rows int
}

// Draw returns up to three queries of each kind that the graph allows, each with
// answers. They depend on the seed and on the graph's ids alone.
func Draw(g *graph.Graph, seed uint64) []Query {
	d := drawer{Summary: profile.New(g, nil), terms: g.Dictionary()}
	var queries []Query
	for i, kind := range []struct {
		name       Kind
		candidates iter.Seq[candidate]
	}{
		{BySubject, d.bySubject}, {ByPredicate, d.byPredicate}, {ByRange, d.byRange},
		{ClassesOf, d.classesOf}, {ClassData, d.classData}, {Star, d.stars}, {Chain, d.chains},
	} {
		d.random = rand.New(rand.NewPCG(seed, uint64(i)))
		for n, text := range choose(kind.candidates) {
			queries = append(queries, Query{fmt.Sprintf("%s-%d", kind.name, n+1), kind.name, text})
		}
	}
	if len(queries) == 0 {
		all := candidate{selectText("?s ?p ?o", "?s ?p ?o"), g.Len()}
		return []Query{{string(Everything), Everything, all.bounded()}}
	}
	return queries
}

// File returns queries as the text of one query file.
func File(queries []Query) string {
	texts := make([]string, len(queries))
	for i, query := range queries {
		texts[i] = "# " + query.Name + "\n" + query.Text
	}
	return strings.Join(texts, "\n")
}

// choose takes the first candidates that keep within MaxRows. Only if there are
// too few does it cut others short.
func choose(candidates iter.Seq[candidate]) []string {
	var texts []string
	var large []candidate
	seen := map[string]bool{}
	for c := range candidates {
		if seen[c.text] {
			continue
		}
		if seen[c.text] = true; c.rows > MaxRows {
			large = append(large, c)
		} else if texts = append(texts, c.text); len(texts) == perKind {
			break
		}
	}
	slices.SortStableFunc(large, func(a, b candidate) int { return cmp.Compare(a.rows, b.rows) })
	for _, c := range large[:min(len(large), perKind-len(texts))] {
		texts = append(texts, c.bounded())
	}
	return texts
}

func (c candidate) bounded() string {
	if c.rows <= MaxRows {
		return c.text
	}
	return fmt.Sprintf("%sLIMIT %d\n", c.text, MaxRows)
}

func selectText(columns string, patterns ...string) string {
	return "SELECT " + columns + " WHERE {\n  " + strings.Join(patterns, " .\n  ") + "\n}\n"
}
