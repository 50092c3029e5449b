package reference_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
)

// A rationed context ends once it has been asked so often. The evaluator asks
// every thousand steps or so, which bounds its work without a clock.
type rationed struct {
	context.Context
	left int
}

func (r *rationed) Err() error {
	if r.left--; r.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestAnEquationJoinsWhateverLiesBetween(t *testing.T) {
	const subjects = 2000
	var triples []randomcase.Triple
	iri := func(name string) graph.Term { return graph.IRI(randomcase.Namespace + name) }
	for i := range subjects {
		subject, name := iri(fmt.Sprint("s", i)), graph.Term(fmt.Sprintf(`"n%d"`, i))
		triples = append(triples, randomcase.Triple{subject, iri("name"), name}, randomcase.Triple{subject, iri("alias"), name})
	}
	g := randomcase.Build(triples)
	for _, pattern := range []string{
		`?a :name ?x . ?b :alias ?y OPTIONAL { ?a :age ?g } FILTER (?x = ?y)`,
		`?a :name ?x . ?b :alias ?y BIND (1 AS ?g) FILTER (sameTerm(?x, ?y))`,
		`?a :name ?x . ?b :alias ?y MINUS { ?a :age ?g } FILTER (?x = ?y)`,
		`?a :name ?x OPTIONAL { ?a :age ?g } ?b :alias ?y FILTER (?y = ?x)`,
		`?a :name ?x { SELECT ?y (COUNT(*) AS ?n) { ?b :alias ?y } GROUP BY ?y } FILTER (?x = ?y)`,
		`?a :name ?x { ?b :alias ?z BIND (LCASE(?z) AS ?y) } FILTER (?x = ?y)`,
		`{ ?a :name ?x . ?b :alias ?y } UNION { ?a :age ?x } FILTER (?x = ?y)`,
		`OPTIONAL { ?a :name ?x . ?b :alias ?y FILTER (?x = ?y) }`,
	} {
		rows, err := evaluate(&rationed{t.Context(), subjects / 50}, g, parse(t, "SELECT * { "+pattern+" }"))
		require.NoError(t, err, pattern)
		assert.Len(t, rows, subjects, pattern)
	}
}

// Random queries seldom equate two variables, so here more of them do.
func TestEquationsChangeNoAnswer(t *testing.T) {
	compareWithBottomUp(t, func(seed uint64, root algebra.Pattern) {
		r := rand.New(rand.NewPCG(seed, 3))
		var inputs []*algebra.Pattern
		algebra.Walk(root, func(p algebra.Pattern) {
			switch p := p.(type) {
			case *algebra.Filter:
				inputs = append(inputs, &p.Input)
			case *algebra.Group:
				inputs = append(inputs, &p.Input)
			case *algebra.Project:
				if _, ordered := p.Input.(*algebra.OrderBy); !ordered {
					inputs = append(inputs, &p.Input)
				}
			}
		})
		for _, input := range inputs {
			if vars := algebra.InScope(*input); len(vars) > 1 && r.IntN(2) == 0 {
				pair := r.Perm(len(vars))
				*input = &algebra.Filter{Input: *input, Condition: &algebra.Call{
					Func: []algebra.Func{algebra.Equal, algebra.SameTerm}[r.IntN(2)], Args: []algebra.Expr{vars[pair[0]], vars[pair[1]]},
				}}
			}
		}
	})
}

func TestAnEquationNarrowsOnlyWhatItsFilterSees(t *testing.T) {
	g := sample(t)
	for pattern, want := range map[string]string{
		`?s :age ?g OPTIONAL { ?s :p ?o . ?o :p ?q } ?q :age ?h FILTER (?s = ?q)`:                         `:b`,
		`?s :age ?g OPTIONAL { ?s :absent ?q } MINUS { ?s :p ?o . ?o :p ?q } ?q :age ?h FILTER (?s = ?q)`: ``,
		`?s :age ?g FILTER EXISTS { ?x :nick ?k { ?y :age ?h BIND (1 AS ?n) } FILTER (?y = ?s) }`:         `:a :b`,
	} {
		assert.Equal(t, want, answer(t, g, "SELECT ?s { "+pattern+" }"), pattern)
	}
}
