package harness_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness/output"
)

func TestAdviceExplainsTheDesign(t *testing.T) {
	advise := func(flags ...string) string {
		advice, err := onZoo(t, flags...).Advise(t.Context())
		require.NoError(t, err)
		return output.Advice(advice)
	}
	out := t.TempDir()
	file := filepath.Join(out, "design.json")
	text := advise("-layouts", "vertical,tailored", "-disk-budget", "5MB", "-out", out)
	assert.Regexp(t, `(?s)of its budget of 5.MB.*over\s+vertical,.*\d×\s+predicted\..*base tables.*exactly\s+as\s+they\s+are\s+run`, text)
	assert.NotContains(t, text, "measured gain")
	assert.Contains(t, text, "The design is in "+file)

	text = advise("-layouts", "tailored", "-design", file)
	assert.Regexp(t, `(?s)no\s+other\s+layout.*There was no search.*Give -out`, text)
	assert.NotContains(t, advise("-layouts", "vertical"), "design")
}
