package harness_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// services says yes to every query at any path, and notes the paths in order.
type services struct {
	*httptest.Server
	mu    sync.Mutex
	asked []string
}

func newServices(t *testing.T) *services {
	s := &services{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.asked = append(s.asked, strings.TrimPrefix(r.URL.Path, "/"))
		w.Header().Set("Content-Type", "application/sparql-results+json")
		fmt.Fprint(w, `{"head": {}, "boolean": true}`)
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *services) flags(t *testing.T, names ...string) []string {
	flags := []string{"-layouts", "none", "-queries", write(t, filepath.Join(t.TempDir(), "any.rq"), "ASK { ?s ?p ?o }")}
	for _, name := range names {
		flags = append(flags, "-endpoint", name+"="+s.URL+"/"+name)
	}
	return flags
}

// take returns the paths asked since the last call.
func (s *services) take() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	asked := s.asked
	s.asked = nil
	return asked
}

func TestServicesTakeTurns(t *testing.T) {
	s := newServices(t)
	all, err := onZoo(t, s.flags(t, "a", "b")...).All(t.Context(), harness.Effort{Samples: 10})
	require.NoError(t, err)
	assert.Greater(t, len(slices.Compact(s.take())), 10)
	assert.Positive(t, all.Layout("a").Query("any").EndToEnd)
	assert.Zero(t, all.Layout("a").Query("any").Prepared)
}

func TestBothTimingsAreRecorded(t *testing.T) {
	folder := t.TempDir()
	data := write(t, filepath.Join(folder, "data.ttl"), "<rex> <name> 'Rex' ; <age> 3 .")
	query := write(t, filepath.Join(folder, "relative.rq"), "SELECT ?n ?none { <rex> <name> ?n ; <age> [] }")
	for _, timing := range []results.Timing{results.Prepared, results.EndToEnd} {
		run := start(t, configure(t, "-data", data, "-queries", query, "-layouts", "vertical,horizontal", "-timing", string(timing)))
		cases, err := run.Cases(t.Context())
		require.NoError(t, err)
		for i, series := range run.TimeQueriesBothWays(t.Context(), cases, turns.Pace{Samples: 3, Ops: 2}) {
			require.NoError(t, series.Err)
			m := cases[i].Result()
			times := map[results.Timing]time.Duration{results.Prepared: m.Prepared, results.EndToEnd: m.EndToEnd}
			assert.Equal(t, 1, m.Rows)
			assert.Equal(t, results.Median(m.Times), times[timing])
			assert.Positive(t, times[timing.Other()])
		}
		assert.Equal(t, timing, run.Results().Options.Timing)
	}
}

func TestEndToEndStartsFromTheTextAndIsChecked(t *testing.T) {
	run := onZoo(t, "-layouts", "vertical", "-timing", "end-to-end")
	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	dogs := cases[0]
	dogs.Query.Instances[0].Text = strings.ReplaceAll(dogs.Query.Text, ":Dog", ":Cat")
	require.NoError(t, dogs.Measure(t.Context()), "the prepared statement is right")
	require.ErrorContains(t, run.TimeQueries(t.Context(), cases[:1], turns.Pace{Samples: 1})[0].Err, "dogs on vertical: wrong")
	assert.Empty(t, dogs.Result().Times)
}
