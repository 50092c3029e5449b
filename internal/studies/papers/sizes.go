package papers

import (
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// sizes say how large each experiment is. Series grow from first to last.
type sizes struct {
	// catalogs have equally many instances, as in OntoDB's first series. largestCatalog stands for its second.
	catalogs       []catalogSize
	largestCatalog catalogSize
	// linked stands in for the linked-data experiment's files, and those are copied up to linkedTriples.
	linked        campus
	linkedTriples int
	// structured is OntoDBench's series. Its first is also the formulas' data.
	structured []campus
	// Each graph of the sweep over coherence has thinned triples of thinnable.
	thinnable  int
	thinned    int
	coherences []float64
	presets    []campus
	levels     []campus
	// sharedCache leaves every trial on one server, whatever cache the paper had.
	sharedCache bool

	effort  harness.Effort // Loads applies only where load time is reported
	timeout time.Duration
}

// A catalogSize has so many valued properties and instances in each leaf class.
type catalogSize struct{ properties, instances int }

func (c catalogSize) String() string {
	if c.instances%1000 == 0 {
		return fmt.Sprintf("%dP%dK", c.properties, c.instances/1000)
	}
	return fmt.Sprintf("%dP%d", c.properties, c.instances)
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

// inProportion scales a paper's cache by the ratio of our largest data to its largest.
func inProportion(cache memory.Size, ours, theirs int) memory.Size {
	const least = 2e6
	return max(least, cache*memory.Size(ours)/memory.Size(theirs))
}

func last[T any](series []T) T { return series[len(series)-1] }

var (
	oneDepartment = campus{1, 1}
	coherences    = []float64{0.85, 0.7, 0.55, 0.4, 0.25}
)

var sizesByName = map[string]sizes{
	"tiny": {
		catalogs: []catalogSize{{10, 2}}, largestCatalog: catalogSize{10, 2}, linked: oneDepartment, linkedTriples: 15_000, structured: []campus{oneDepartment},
		thinnable: 1, thinned: 3000, coherences: []float64{0.7, 0.5},
		presets: []campus{oneDepartment}, levels: []campus{oneDepartment}, sharedCache: true,
		effort: harness.Effort{Loads: 1, Samples: 1}, timeout: 5 * time.Minute,
	},
	"default": {
		catalogs: []catalogSize{{10, 100}, {25, 100}, {50, 100}}, largestCatalog: catalogSize{50, 200}, linked: campus{universities: 1}, structured: universities(1),
		thinnable: 3, thinned: 100_000, coherences: coherences,
		presets: universities(1, 2, 4), levels: universities(1, 5),
		effort: harness.Effort{Loads: 3, Samples: 5, SampleTime: 10 * time.Millisecond}, timeout: time.Minute,
	},
	"paper": {
		catalogs: []catalogSize{{10, 1000}, {25, 1000}, {50, 1000}}, largestCatalog: catalogSize{50, 2000},
		linked: campus{universities: 100}, linkedTriples: 14_000_000, structured: universities(1, 50),
		thinnable: 30, thinned: 1_000_000, coherences: coherences,
		presets: universities(1, 5, 10, 50, 100), levels: universities(1, 5, 10, 20, 50),
		effort: harness.Effort{Loads: 1, Samples: 3, SampleTime: 20 * time.Millisecond}, timeout: 20 * time.Minute,
	},
}
