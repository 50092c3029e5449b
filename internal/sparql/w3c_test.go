package sparql_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
)

func TestW3CSyntax(t *testing.T) {
	cases := w3c.SyntaxCases(t)
	require.Len(t, cases, 302)
	for _, c := range cases {
		_, err := c.Query()
		_, rejected := errors.AsType[*sparql.SyntaxError](err)
		_, refused := errors.AsType[*algebra.UnsupportedError](err)
		if c.Invalid {
			assert.True(t, rejected, "%s is invalid, and gave %v", c.QueryFile, err)
		} else if !refused {
			assert.NoError(t, err, c.ID)
		}
	}
}
