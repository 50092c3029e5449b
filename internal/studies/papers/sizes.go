package papers

import (
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
)

// sizes say how large each experiment is. Series grow from first to last.
type sizes struct {
	catalogs []string
	// linked stands in for the linked-data experiment's files.
	linked campus
	// first is where the papers use LUBM(1,0).
	first campus
	// formulas is large enough for Q2 to have answers.
	formulas campus
	// Each graph of the sweep over coherence has thinned triples of thinnable.
	thinnable  int
	thinned    int
	coherences []float64
	presets    []campus
	levels     []campus

	effort  harness.Effort // Loads applies only where load time is reported
	timeout time.Duration
}

// A campus is some LUBM data: whole universities, or the first departments of one.
type campus struct{ universities, departments int }

func (c campus) String() string {
	if c.departments > 0 {
		return fmt.Sprintf("%d dept. of LUBM(1)", c.departments)
	}
	return fmt.Sprintf("LUBM(%d)", c.universities)
}

func universities(counts ...int) (series []campus) {
	for _, count := range counts {
		series = append(series, campus{universities: count})
	}
	return series
}

var (
	oneDepartment = campus{1, 1}
	coherences    = []float64{0.85, 0.7, 0.55, 0.4, 0.25}
)

var sizesByName = map[string]sizes{
	"tiny": {
		catalogs: []string{"10P2"}, linked: oneDepartment, first: oneDepartment, formulas: oneDepartment,
		thinnable: 1, thinned: 3000, coherences: []float64{0.7, 0.5},
		presets: []campus{oneDepartment}, levels: []campus{oneDepartment},
		effort: harness.Effort{Loads: 1, Samples: 1}, timeout: 5 * time.Minute,
	},
	"default": {
		catalogs: []string{"10P100", "25P100", "10P300"}, linked: campus{universities: 1}, first: campus{universities: 1},
		formulas:  campus{universities: 5},
		thinnable: 3, thinned: 100_000, coherences: coherences,
		presets: universities(1, 2, 4), levels: universities(1, 5),
		effort: harness.Effort{Loads: 3, Samples: 5, SampleTime: 10 * time.Millisecond}, timeout: time.Minute,
	},
	"paper": {
		catalogs: []string{"10P1K", "25P1K", "50P1K", "10P10K", "25P4K", "50P2K"}, linked: campus{universities: 100}, first: campus{universities: 1},
		formulas:  campus{universities: 5},
		thinnable: 30, thinned: 1_000_000, coherences: coherences,
		presets: universities(1, 5, 10, 50, 100), levels: universities(1, 5, 10, 20, 50),
		effort: harness.Effort{Loads: 3, Samples: 10, SampleTime: 50 * time.Millisecond}, timeout: 20 * time.Minute,
	},
}
