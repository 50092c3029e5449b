package rewrite_test

import (
	"fmt"
	"log"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/rewrite"
)

func ExampleSQL() {
	var terms graph.Dictionary
	g := graph.New(&terms, []graph.Triple{{
		S: terms.Intern(graph.IRI("urn:ann")),
		P: terms.Intern(graph.IRI("urn:name")),
		O: terms.Intern(graph.Literal("Ann", "")),
	}})
	scripts, err := rewrite.SQL(g, layouts.Binary(), layouts.Options{InlineLiterals: true}, `SELECT ?name { <urn:ann> <urn:name> ?name }`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(scripts.Schema)
	fmt.Println(scripts.Query)
	// Output:
	// CREATE TABLE terms (
	//   id integer NOT NULL,
	//   term text COLLATE "C" NOT NULL,
	//   exact numeric,
	//   approx float8,
	//   instant timestamptz
	// );
	//
	// CREATE TABLE name ( /* <urn:name> */
	//   s integer NOT NULL,
	//   o integer NOT NULL,
	//   term text COLLATE "C" NOT NULL
	// );
	//
	// SET join_collapse_limit = 1;
	// SET enable_nestloop = off;
	// SET enable_mergejoin = off;
	// SET enable_memoize = off;
	// SET enable_sort = off;
	//
	// SELECT t1.term AS name FROM name AS t1 WHERE t1.s = 1 /* <urn:ann> */;
}
