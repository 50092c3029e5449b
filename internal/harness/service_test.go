package harness_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestWrongServiceLowersItsScoresAndFailsNothing(t *testing.T) {
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/sparql-results+json")
		fmt.Fprint(w, `{"head": {"vars": ["dog"]}, "results": {"bindings": [{"dog": {"type": "uri", "value": "http://example.org/rex"}}]}}`)
	}))
	defer service.Close()
	broken := httptest.NewServer(http.NotFoundHandler())
	defer broken.Close()
	query := write(t, t.TempDir()+"/dogs.rq", prefix+"SELECT ?dog { ?dog a :Dog }")
	flags := []string{"-queries", query, "-layouts", "none", "-endpoint", "half=" + strings.Replace(service.URL, "//", "//kim:secret@", 1)}

	all, err := onZoo(t, flags...).All(t.Context(), harness.Effort{Loads: 1, Samples: 2})
	require.NoError(t, err)
	m := all.Layout("half").Query("dogs")
	assert.Equal(t, results.Wrong, m.Status)
	assert.Equal(t, []float64{0.5, 1}, []float64{m.Completeness, m.Soundness})
	assert.Len(t, m.Times, 2)
	assert.Zero(t, all.Server)
	text, err := json.Marshal(all)
	require.NoError(t, err)
	assert.NotContains(t, string(text), "secret")

	_, err = onZoo(t, append(flags, "-endpoint", "gone="+broken.URL)...).All(t.Context(), harness.Effort{})
	assert.ErrorContains(t, err, "dogs on gone: failed")
}
