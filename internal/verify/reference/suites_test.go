package reference_test

import (
	"context"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

// knownFailures gives the reason for each W3C case that does not pass.
var knownFailures = map[string]string{
	"open-world/date-1": "it expects a date without a time zone to differ from the same date in UTC; XPath's implicit time zone, here UTC, makes them equal",
	"cast/cast-decimal": `its result respells the data's "0E1" as "0.0", though the query only passes that term on`,
}

func evaluate(ctx context.Context, g *graph.Graph, q *algebra.Query) (rows [][]graph.Term, err error) {
	err = reference.Evaluate(ctx, g, q, func(row []graph.Term) error {
		rows = append(rows, slices.Clone(row))
		return nil
	})
	return rows, err
}

func TestW3C(t *testing.T) {
	for _, c := range w3c.EvaluationCases(t) {
		t.Run(c.ID, func(t *testing.T) {
			g, err := c.Graph()
			require.NoError(t, err)
			q, err := c.Query()
			require.NoError(t, err)
			rows, err := evaluate(t.Context(), g, q)
			if err == nil {
				err = c.Compare(q.Vars, rows)
			}
			if reason, listed := knownFailures[c.ID]; listed {
				assert.Error(t, err, "it passes, but is listed as failing: %s", reason)
			} else {
				assert.NoError(t, err)
			}
		})
	}
}

func TestSP2Bench(t *testing.T) {
	g, err := rdfio.ReadGraph(t.Context(), suites.Path(t, "sp2bench", "data.n3"))
	require.NoError(t, err)
	expected, err := os.ReadFile(suites.Path(t, "sp2bench", "expected.tsv"))
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(expected)), "\n")[1:] {
		name, want, _ := strings.Cut(line, "\t")
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile(suites.Path(t, "sp2bench", "queries", name+".rq"))
			require.NoError(t, err)
			q, err := sparql.Parse(name, string(text))
			require.NoError(t, err)
			rows, err := evaluate(t.Context(), g, q)
			require.NoError(t, err)
			if q.Form == algebra.Ask {
				assert.Equal(t, want, rows[0][0].Value())
			} else {
				assert.Equal(t, want, strconv.Itoa(len(rows)))
			}
		})
	}
}
