package results

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestSuspectPlans(t *testing.T) {
	const us, ms, timedOut = time.Microsecond, time.Millisecond, 0
	type query struct {
		predicted, taken time.Duration
		suspect          bool
	}
	for name, c := range map[string]struct {
		source  string
		scale   float64
		queries []query
	}{
		"one far slower":      {"local", 2, []query{{ms, 2 * ms, false}, {ms, 2 * ms, false}, {ms, 25 * ms, false}, {ms, 26 * ms, true}}},
		"slow as predicted":   {"local", 1, []query{{ms, ms, false}, {time.Second, 2 * time.Second, false}}},
		"noise on a short":    {"local", 1, []query{{100 * us, 100 * us, false}, {100 * us, 5 * ms, false}}},
		"every plan is bad":   {"local", maxLocalScale, []query{{ms, 500 * ms, true}, {ms, 400 * ms, true}}},
		"a distant server":    {"url", 400, []query{{100 * us, 50 * ms, false}, {100 * us, 40 * ms, false}}},
		"time-outs":           {"local", 1, []query{{ms, ms, false}, {ms, timedOut, true}, {30 * time.Second, timedOut, false}}},
		"no time to scale by": {"local", 0, []query{{ms, timedOut, false}}},
	} {
		layout := &Layout{}
		for _, q := range c.queries {
			m := &Measurement{Status: TimedOut, Prediction: &Prediction{Time: q.predicted}}
			if q.taken != timedOut {
				m.Status, m.Prepared, m.EndToEnd = Right, q.taken, time.Hour
			}
			layout.Queries = append(layout.Queries, m)
		}
		service := &Layout{Queries: []*Measurement{{Status: Right, EndToEnd: time.Hour}}}
		r := Results{Server: Server{Source: c.source}, Options: Options{QueryTimeout: time.Minute}, Layouts: []*Layout{layout, service}}
		r.MarkSuspectPlans()
		assert.InDelta(t, c.scale, r.TimeScale, 1e-9, name)
		assert.False(t, service.Queries[0].SuspectPlan, name)
		for i, q := range c.queries {
			assert.Equal(t, q.suspect, layout.Queries[i].SuspectPlan, "%s: %+v", name, q)
		}
	}
}
