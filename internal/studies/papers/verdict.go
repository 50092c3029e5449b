package papers

import (
	"fmt"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
)

// A Verdict says how a claim fared.
type Verdict string

// The verdicts.
const (
	Holds       Verdict = "holds"
	InDirection Verdict = "holds in direction only"
	Fails       Verdict = "does not hold"
	NotMeasured Verdict = "not measured"
)

// A Claim is a published result, in our words, beside ours.
type Claim struct {
	Published, Measured string
	Verdict             Verdict
}

// A margin is the ratio up to which two figures count as level.
type margin float64

const (
	timed   margin = 1.05
	counted margin = 1
)

// ratios have one ratio for each case, above 1 where the case agrees with a claim.
// A case that was not measured is NaN.
type ratios []float64

func (r ratios) known() ratios {
	return slices.DeleteFunc(slices.Clone(r), func(x float64) bool { return !(x > 0) || math.IsInf(x, 1) })
}

func (r ratios) mean() float64 {
	r, sum := r.known(), 0.0
	for _, x := range r {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(r)))
}

func (r ratios) String() string {
	switch r = r.known(); len(r) {
	case 0:
		return page.Missing
	case 1:
		return page.Factor(r[0])
	}
	return fmt.Sprintf("%s (%s to %s)", page.Factor(r.mean()), page.Factor(slices.Min(r)), page.Factor(slices.Max(r)))
}

func (r ratios) wins(level margin) (wins int) {
	for _, x := range r.known() {
		if x > float64(level) {
			wins++
		}
	}
	return wins
}

func (r ratios) claim(published, measured string, holds bool, level margin) Claim {
	switch {
	case len(r.known()) == 0:
		return Claim{published, page.Missing, NotMeasured}
	case holds:
		return Claim{published, measured, Holds}
	case r.mean() > float64(level):
		return Claim{published, measured, InDirection}
	}
	return Claim{published, measured, Fails}
}

// byFactor holds if the mean is in the published range, give or take a tenth.
func byFactor(published string, low, high float64, r ratios, level margin) Claim {
	const leeway = 1.1
	mean := r.mean()
	return r.claim(published, r.String(), mean > float64(level) && low/leeway <= mean && mean <= high*leeway, level)
}

// inAll holds if every case agrees.
func inAll(published string, r ratios, level margin) Claim {
	return r.claim(published, r.tally(level), r.wins(level) == len(r.known()), level)
}

// inMost holds if more than half of the cases, which are timed, agree.
func inMost(published string, r ratios) Claim {
	return r.claim(published, r.tally(timed), 2*r.wins(timed) > len(r.known()), timed)
}

func (r ratios) tally(level margin) string {
	return fmt.Sprintf("in %d of %d cases; %s", r.wins(level), len(r.known()), r)
}

// alike holds if the mean is within a quarter of 1.
func alike(published string, r ratios) Claim {
	const most = 1.25
	mean := r.mean()
	return r.claim(published, r.String(), 1/most <= mean && mean <= most, margin(math.Inf(1)))
}

// plainly is for a claim that has no direction.
func plainly(published, measured string, holds bool) Claim {
	if holds {
		return Claim{published, measured, Holds}
	}
	return Claim{published, measured, Fails}
}
