package harness_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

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

func TestServiceMayRespellLiteralsAndAskForPauses(t *testing.T) {
	const xsd, pause = "http://www.w3.org/2001/XMLSchema#", 50 * time.Millisecond // the shortest
	var requests atomic.Int64
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if requests.Add(1)%2 == 1 {
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		w.Header().Set("Content-Type", "text/tab-separated-values")
		fmt.Fprintf(w, "?at\t?fed\n\"2001-02-03T03:00:00.000Z\"^^<%sdateTime>\ttrue\n", xsd)
	}))
	defer service.Close()
	query := write(t, t.TempDir()+"/meal.rq", `SELECT ?at ?fed { VALUES (?at ?fed) { ("2001-02-03T04:00:00+01:00"^^<`+xsd+`dateTime> "1"^^<`+xsd+`boolean>) } }`)
	cases, err := onZoo(t, "-queries", query, "-layouts", "none", "-endpoint", "busy="+service.URL).Cases(t.Context())
	require.NoError(t, err)
	require.NoError(t, cases[0].Check(t.Context()))
	assert.Equal(t, results.Right, cases[0].Result().Status)

	start := time.Now()
	timed, err := cases[0].Sample(t.Context(), results.EndToEnd, 0)
	require.NoError(t, err)
	assert.GreaterOrEqual(t, time.Since(start), timed+2*pause, "neither the warm-up's pause nor its own is part of the sample, on a machine of any speed")
}
