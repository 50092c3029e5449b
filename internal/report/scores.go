package report

import (
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/metrics"
)

// A score is a layout's standing by LUBM's measures.
type score struct {
	Layout          string
	Right, Answered int
	// Completeness and Soundness are means over the queries that it answered.
	Completeness, Soundness float64
	// Combined is the combined metric with the paper's parameters. It is there if
	// Outcomes is, which takes a time or a failure for each query that was run.
	Combined float64
	Outcomes []outcome
}

// An outcome is what the page's script needs to score a query again.
type outcome struct {
	Completeness float64 `json:"completeness"`
	Soundness    float64 `json:"soundness"`
	Milliseconds float64 `json:"milliseconds"`
	Failed       bool    `json:"failed"`
}

// scoring holds the scores, and what the page needs to let the reader change them.
type scoring struct {
	metrics.Scoring
	Queries []results.Query // that any layout has tried
	Triples int
	Scores  []score
}

// Scoring grades each layout.
func (v view) Scoring() scoring {
	s := scoring{Scoring: metrics.DefaultScoring(), Triples: v.Data.Triples}
	for _, q := range v.Queries {
		if slices.ContainsFunc(v.Layouts, func(l *results.Layout) bool { return l.Query(q.Name) != nil }) {
			s.Queries, s.Weights = append(s.Queries, q), append(s.Weights, q.Weight)
		}
	}
	for _, l := range v.Layouts {
		c := score{Layout: l.Name}
		for _, m := range l.Queries {
			if m.Status == results.Right {
				c.Right++
			}
			if m.Status.Answered() {
				c.Answered++
				c.Completeness += m.Completeness
				c.Soundness += m.Soundness
			}
		}
		c.Completeness /= float64(max(1, c.Answered))
		c.Soundness /= float64(max(1, c.Answered))
		c.Combined, c.Outcomes = s.combine(l)
		s.Scores = append(s.Scores, c)
	}
	return s
}

func (s scoring) combine(l *results.Layout) (float64, []outcome) {
	var graded []metrics.Outcome
	var outcomes []outcome
	for _, q := range s.Queries {
		m := l.Query(q.Name)
		if m == nil || len(m.Times) == 0 && absence(m, notTimed) == notTimed {
			return 0, nil
		}
		o := metrics.Outcome{Completeness: m.Completeness, Soundness: m.Soundness, Time: results.Median(m.Times), Failed: len(m.Times) == 0}
		graded = append(graded, o)
		outcomes = append(outcomes, outcome{o.Completeness, o.Soundness, float64(o.Time) / float64(time.Millisecond), o.Failed})
	}
	combined, err := s.Combined(graded, s.Triples)
	if err != nil { // the queries that were run all weigh nothing
		return 0, nil
	}
	return combined, outcomes
}
