package harness_test

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
)

// timeMixes has each client ask 20 queries in each of two samples.
func timeMixes(t *testing.T, run *harness.Run, clients int) []turns.Series {
	t.Helper()
	mixer, err := run.Mixer(t.Context())
	require.NoError(t, err)
	return mixer.Time(t.Context(), mixer.Mixes(clients), turns.Pace{Samples: 2, Ops: 20})
}

func TestTheMixDrawsByWeightAndIsReported(t *testing.T) {
	_, flags := pets(t, map[string]string{
		"owned.rq": "#weight 4\n" + ownedBy, "owned.params.tsv": owners, "any.rq": "ASK { ?s ?p ?o }", "never.rq": "#weight 0\nASK {}", "broken.rq": "ASK {",
	})
	for _, timing := range []string{"prepared", "end-to-end"} {
		out := t.TempDir()
		run := start(t, configure(t, append(flags, "-timing", timing, "-out", out)...))
		for _, series := range timeMixes(t, run, 3) {
			require.NoError(t, series.Err)
			assert.Len(t, series.Samples, 2)
		}
		for _, layout := range run.Results().Layouts {
			m := layout.Mix(3)
			require.Len(t, m.Queries, 2)
			assert.Equal(t, int64(120), m.All.Count)
			assert.Equal(t, "owned", m.Queries[1].Query)
			assert.InDelta(t, 96, m.Queries[1].Count, 12)
			assert.Positive(t, m.All.PerSecond)
			assert.Zero(t, m.Updates)
		}
		assert.Contains(t, run.Results().Notices, "refused, and so left out of the mix: broken")
		require.NoError(t, run.SaveWithReport(t.Context()))
		assert.Contains(t, read(t, out, "report.html"), "Throughput against clients")
	}
}

func TestAWrongAnswerHasNoMix(t *testing.T) {
	_, flags := pets(t, map[string]string{"any.rq": "ASK { ?s ?p ?o }"})
	answers := t.TempDir()
	write(t, answers+"/any.tsv", "false\n")
	run := start(t, configure(t, append(flags, "-answers", answers)...))
	require.ErrorContains(t, timeMixes(t, run, 1)[0].Err, "any on vertical: wrong")
	assert.Empty(t, run.Results().Layouts[0].Mix(1).Samples)
}

func TestServiceClientsHaveOwnConnectionsAndTheirRowsAreCounted(t *testing.T) {
	var connections, left atomic.Int64 // of answers that have their row
	service := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/tab-separated-values")
		if fmt.Fprint(w, "?pet\n"); left.Add(-1) >= 0 {
			fmt.Fprint(w, "<http://example.org/d>\n")
		}
	}))
	service.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	service.Start()
	defer service.Close()
	_, flags := pets(t, map[string]string{"bobs.rq": prefix + "SELECT ?pet { :bob :owns ?pet }"})
	flags = append(flags, "-layouts", "none", "-endpoint", "s="+service.URL)

	left.Store(1 << 40)
	require.NoError(t, timeMixes(t, start(t, configure(t, flags...)), 3)[0].Err)
	assert.Equal(t, int64(1+3), connections.Load(), "the check's, and the clients'")

	left.Store(30)
	run := start(t, configure(t, flags...))
	require.ErrorContains(t, timeMixes(t, run, 3)[0].Err, "bobs: wrong: 0 rows, and the answer that was checked had 1")
	assert.Zero(t, run.Results().Layouts[0].Mix(3).All)

	mixer, err := start(t, configure(t, append(flags, "-writes", "10%")...)).Mixer(t.Context())
	require.NoError(t, err)
	assert.Empty(t, mixer.Mixes(1))
}

func TestWritesRunAmongTheReads(t *testing.T) {
	run := start(t, configure(t, "-data", "catalog:10P20", "-layouts", "vertical,horizontal", "-writes", "50%", "-clients", "3"))
	for _, series := range timeMixes(t, run, 3) {
		require.NoError(t, series.Err)
	}
	for _, layout := range run.Results().Layouts {
		assert.InDelta(t, 120, layout.Mix(3).Updates.Count, 40)
	}

	_, flags := pets(t, map[string]string{"any.rq": "ASK { ?s ?p ?o }"})
	run = start(t, configure(t, append(flags, "-writes", "50%", "-clients", "9")...))
	assert.ErrorContains(t, timeMixes(t, run, 9)[0].Err, "-writes: refused: too few changes that write different rows")
}

func TestTooManyClientsAreRefusedBeforeTheDataIsRead(t *testing.T) {
	run := start(t, configure(t, "-data", write(t, t.TempDir()+"/broken.ttl", "not RDF"), "-clients", "1,900"))
	assert.Regexp(t, `-clients asks for 900, and the server has room for \d+: this needs max_connections of at least 9\d\d`, run.Start(t.Context()))
	for _, flags := range [][]string{{"-clients", "0"}, {"-clients", ""}, {"-writes", "100%"}, {"-instances", "0"}} {
		_, err := harness.New(configure(t, flags...))
		assert.ErrorContains(t, err, flags[0]+" is ")
	}
}

func TestARoleWithFewConnectionsIsRefusedOrTakesLayoutsOneAtATime(t *testing.T) {
	shared := servertest.Shared(t)
	if !shared.Owned() {
		t.Skip("skipped: it makes a role, which it must not do on a user's server")
	}
	conn, err := shared.Connect(t.Context())
	require.NoError(t, err)
	defer conn.Close(t.Context())
	for _, command := range []string{"CREATE ROLE few LOGIN PASSWORD 'few' CONNECTION LIMIT 8", "CREATE DATABASE few OWNER few"} {
		_, err = conn.Exec(t.Context(), command)
		require.NoError(t, err)
	}
	source := fmt.Sprintf("host=%s port=%d user=few password=few dbname=few sslmode=disable", conn.Config().Host, conn.Config().Port)
	limited, err := server.Start(t.Context(), server.Options{Source: source})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, limited.Close()) })
	_, flags := pets(t, map[string]string{"any.rq": "ASK { ?s ?p ?o }"})
	with := func(clients string) *harness.Run {
		config := configure(t, append(flags, "-clients", clients)...)
		config.Server = limited
		return start(t, config)
	}

	require.ErrorContains(t, with("20").Start(t.Context()), "this needs the role's CONNECTION LIMIT of at least 2")
	run := with("4")
	for _, series := range timeMixes(t, run, 4) {
		require.NoError(t, series.Err)
	}
	assert.Contains(t, run.Results().Notices, "with 4 clients the server has connections for only 1 of the layouts at a time, so not all take turns")
}
