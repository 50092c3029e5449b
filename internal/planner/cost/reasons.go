package cost

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// noticeable is the least share of a workload's time that is worth a sentence.
const noticeable = 0.01

// A wording puts an activity in words, with the count that explains its time.
type wording struct {
	doing string
	unit  string // empty if no count does
	count func(counts) float64
}

var wordings = [activities]wording{
	starting:  {"opening tables", "tables", func(c counts) float64 { return c.tables }},
	scanning:  {"scanning whole tables", "rows scanned", func(c counts) float64 { return c.rowsScanned }},
	indexing:  {"reading through indexes", "index searches", func(c counts) float64 { return c.indexSearches }},
	joining:   {"joining", "joins", func(c counts) float64 { return c.joins }},
	decoding:  {"looking terms up in the dictionary", "terms read", func(c counts) float64 { return c.termsRead }},
	sorting:   {doing: "sorting and removing duplicates"},
	computing: {doing: "working out expressions and unpacking rows"},
	spilling:  {doing: "writing temporary files"},
	fetching:  {doing: "reading pages into the buffers"},
	sending:   {doing: "sending the answers"},
}

// A difference is what one activity adds to the logarithm of the ratio of two
// candidates' workload times. Those of all activities add up to it exactly.
type difference struct {
	activity activity
	size     float64
	// dearest is the query on which the activity costs the first candidate most
	// beyond the second.
	dearest string
}

// differences returns the noticeable ones that count against a, the largest first.
func (w workload) differences(a, b Candidate) []difference {
	var all []difference
	for activity := range activities {
		d, most := difference{activity: activity}, 0.0
		for _, query := range w {
			x, y := a.Queries[query.Name], b.Queries[query.Name]
			part := query.Weight * (x.times[activity] - y.times[activity]) / logarithmicMean(float64(x.Time), float64(y.Time))
			if d.size += part; part > most {
				d.dearest, most = query.Name, part
			}
		}
		if d.size >= noticeable {
			all = append(all, d)
		}
	}
	slices.SortStableFunc(all, func(a, b difference) int { return cmp.Compare(b.size, a.size) })
	return all
}

func logarithmicMean(a, b float64) float64 {
	if a == b {
		return a
	}
	return (a - b) / math.Log(a/b)
}

// evidence says how a fares beside b on the query where they differ most.
func (d difference) evidence(a, b Candidate) string {
	x, y, words := a.Queries[d.dearest], b.Queries[d.dearest], wordings[d.activity]
	text := fmt.Sprintf("most on %s, which in all takes %s", d.dearest, comparison(float64(x.Time)/float64(y.Time)))
	if words.unit == "" {
		return text
	}
	// A count explains a time only if it leans the same way.
	own, other := math.Round(words.count(x.counts)), math.Round(words.count(y.counts))
	if (own-other)*(x.times[d.activity]-y.times[d.activity]) > 0 {
		text += fmt.Sprintf(" (%s: %s against %s)", words.unit, grouped(own), grouped(other))
	}
	return text
}

// comparison puts a ratio of times in words.
func comparison(ratio float64) string {
	switch {
	case ratio >= 10:
		return fmt.Sprintf("%.0f× as long", ratio)
	case math.Abs(ratio-1) < 0.05:
		return "about as long"
	}
	return fmt.Sprintf("%.2g× as long", ratio)
}

// grouped spells a count with commas.
func grouped(count float64) string {
	digits := strconv.FormatFloat(count, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// gain puts in words the largest difference in a's favour, if there is one.
func (w workload) gain(a, b Candidate) []string {
	differences := w.differences(b, a)
	if len(differences) == 0 {
		return nil
	}
	d := differences[0]
	return []string{fmt.Sprintf("Saves %.0f%% of %s's time on %s; %s.", -100*math.Expm1(-d.size), b.Name, wordings[d.activity].doing, d.evidence(a, b))}
}

// reasonsAgainst explains why a candidate is not the pick.
func (w workload) reasonsAgainst(c, pick Candidate) []string {
	const mostLosses = 2
	var reasons []string
	differences := w.differences(c, pick)
	for _, d := range differences[:min(len(differences), mostLosses)] {
		reasons = append(reasons, fmt.Sprintf("Adds %.0f%% to %s's time by %s; %s.", 100*math.Expm1(d.size), pick.Name, wordings[d.activity].doing, d.evidence(c, pick)))
	}
	if reasons = append(reasons, w.gain(c, pick)...); len(reasons) == 0 {
		return []string{fmt.Sprintf("Does much the same work as %s.", pick.Name)}
	}
	return reasons
}

// reasonsFor says where the pick's time goes, and how it beats the best of the
// others that is not too close to call.
func (w workload) reasonsFor(pick Candidate, others []Candidate) []string {
	var shares [activities]float64
	for _, query := range w {
		p := pick.Queries[query.Name]
		for activity, spent := range p.times {
			shares[activity] += query.Weight * spent / float64(p.Time)
		}
	}
	largest := slices.Index(shares[:], slices.Max(shares[:]))
	doing := wordings[largest].doing
	if activity(largest) == starting {
		doing = "the round trip to the server and " + doing
	}
	reasons := []string{fmt.Sprintf("The largest part of a query's time, %.0f%% on average, goes on %s.", 100*shares[largest], doing)}
	if len(others) == 0 {
		return reasons
	}
	rival := slices.IndexFunc(others, func(c Candidate) bool { return w.time(c) >= closeMargin*w.time(pick) })
	if rival < 0 {
		rival = len(others) - 1
	}
	return append(w.gain(pick, others[rival]), reasons...)
}
