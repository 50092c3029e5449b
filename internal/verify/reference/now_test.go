package reference_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A month before both 30 and 31 March is 28 February, so the later time may give
// the earlier result.
func TestAMonthBeforeNowAllowsEveryClock(t *testing.T) {
	var library operator.Library
	apply := func(name algebra.Func, args ...leeway.Cell) leeway.Cell {
		return leeway.Apply(name, func(terms ...graph.Term) graph.Term {
			result, err := library.Apply(name, terms...)
			require.NoError(t, err)
			return result
		}, args...)
	}
	month := leeway.Cell{Term: graph.Literal("P1M", graph.IRI(vocab.XSD+"duration"))}
	for day := 26; day <= 32; day++ {
		start := time.Date(2023, time.March, day, 20, 0, 0, 0, time.UTC)
		allowed := apply(algebra.Subtract, reference.Now(start), month)
		for hour := range 12 {
			actual := apply(algebra.Subtract, leeway.Cell{Term: operator.Instant(start.Add(time.Duration(hour) * time.Hour))}, month)
			assert.True(t, allowed.Allows(actual.Term), actual.Term)
			assert.True(t, apply(algebra.Day, allowed).Allows(apply(algebra.Day, actual).Term), actual.Term)
		}
		assert.False(t, allowed.Allows(operator.Instant(start.AddDate(0, 0, -20))))
	}
}
