package estimate

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A town has 20,000 people, far more than a sample holds. Each lives in one of 200
// streets and has a parent; every tenth owns two pets, and one of them 5,000 more.
type town struct {
	*Estimator
	lives, owns, parent Arg
}

const people = 20000

func newTown() town {
	terms := &graph.Dictionary{}
	id := func(kind string, n int) graph.ID { return terms.Intern(graph.IRI(fmt.Sprint("urn:", kind, n))) }
	lives, owns, parent := id("lives", 0), id("owns", 0), id("parent", 0)
	var triples []graph.Triple
	for i := range people {
		person := id("person", i)
		triples = append(triples, graph.Triple{S: person, P: lives, O: id("street", i%200)}, graph.Triple{S: person, P: parent, O: id("person", i/2)})
		if i%10 == 0 {
			triples = append(triples, graph.Triple{S: person, P: owns, O: id("cat", i)}, graph.Triple{S: person, P: owns, O: id("dog", i)})
		}
	}
	for i := range 5000 {
		triples = append(triples, graph.Triple{S: id("person", 0), P: owns, O: id("fish", i)})
	}
	arg := func(id graph.ID) Arg { return Arg{IDs: []graph.ID{id}} }
	summary := profile.New(graph.New(terms, triples), nil)
	return town{New(summary.Statistics, summary.Dictionary), arg(lives), arg(owns), arg(parent)}
}

func (w town) term(name string) graph.ID {
	return w.terms.Lookup(graph.IRI("urn:" + name))
}

var person, street, pet = Arg{Var: "person"}, Arg{Var: "street"}, Arg{Var: "pet"}

func TestLargeJoinsAreEstimatedClosely(t *testing.T) {
	w := newTown()
	residents := w.Match(One(), Pattern{person, w.lives, street})
	assert.InDelta(t, people, residents.Rows(), 1e-6)
	assert.InEpsilon(t, 200, residents.Project([]algebra.Var{"street"}).Distinct(One()).Rows(), 0.1)
	assert.InEpsilon(t, people*100, w.Match(residents, Pattern{{Var: "neighbour"}, w.lives, street}).Rows(), 1e-6)
}

func TestOneLargeParentDoesNotHideTheOthers(t *testing.T) {
	w := newTown()
	residents := w.Match(One(), Pattern{person, w.lives, {IDs: []graph.ID{w.term("street0")}}})
	pets := w.Match(residents, Pattern{person, w.owns, pet})
	assert.InDelta(t, 5200, pets.Rows(), 1e-6)
	assert.InEpsilon(t, 100, pets.Project([]algebra.Var{"person"}).Distinct(One()).Rows(), 0.05)
}

func TestSmallResultsAreExact(t *testing.T) {
	w := newTown()
	streets := Arg{IDs: []graph.ID{w.term("street10"), w.term("street11")}}
	residents := w.Match(One(), Pattern{person, w.lives, streets})
	hasPet := Pattern{person, w.owns, {}}
	pets := w.Match(residents, hasPet)
	assert.Equal(t, 200.0, pets.Rows())
	assert.Equal(t, 100.0, w.Once(pets, hasPet).Rows())
	assert.Equal(t, 100.0, residents.Unmatched(pets).Rows())

	named := w.Match(residents, Pattern{person, w.owns, pet})
	bound := &algebra.Call{Func: algebra.Bound, Args: []algebra.Expr{pet.Var}}
	assert.Equal(t, 200.0, w.Filter(Union(named, residents.Unmatched(named)), bound).Rows())
}

func TestAWalkIsFollowedToItsEnd(t *testing.T) {
	w := newTown()
	from, to := Arg{Var: "from"}, Arg{Var: "to"}
	start := Constant(from.Var, w.term("person1024"))
	up, down := []Pattern{{from, w.parent, to}}, []Pattern{{to, w.parent, from}}
	walk := func(zero bool, chains ...[]Pattern) [2]float64 {
		reached, rounds := w.Walk(start, Step{Previous: from.Var, Next: to.Var, Chains: chains}, zero)
		return [2]float64{math.Round(reached.Rows()), rounds}
	}
	assert.Equal(t, [2]float64{12, 12}, walk(true, up), "1024, 512 … 1, 0")
	assert.Equal(t, [2]float64{30, 4}, walk(false, down), "four generations")
	assert.Equal(t, float64(people), walk(true, up, down)[0], "all are related")
}
