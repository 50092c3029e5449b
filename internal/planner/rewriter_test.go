package planner_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/sparql"
)

func TestPlanGivesUpWhenItsContextEnds(t *testing.T) {
	_, rewriter := vertical.place(t, readTurtle(t, "<urn:a> <urn:knows> <urn:b> ."))
	query, err := sparql.Parse("query.rq", "SELECT * { ?a <urn:knows> ?b OPTIONAL { ?b <urn:knows>+ ?c } } ORDER BY ?c")
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = rewriter.Plan(ctx, query)
	require.ErrorIs(t, err, context.Canceled)
}
