package main

import (
	"fmt"
	"strings"
	"time"
)

// A row sets a figure of ours beside a baseline's.
type row struct {
	work, baseline string
	ours, theirs   float64
	format         func(float64) string
	target         target
}

// A target is a condition on the ratio of two figures.
type target struct {
	relation relation
	bound    float64
}

type relation uint8

const (
	atMost   relation = iota // ours over theirs
	atLeast                  // ours over theirs
	fasterBy                 // theirs over ours, at least
	within                   // either over the other, at most
	equal
	noTarget
)

func timeRow(work, baseline string, ours, theirs time.Duration, target target) row {
	return row{work: work, baseline: baseline, ours: ours.Seconds(), theirs: theirs.Seconds(), format: formatSeconds, target: target}
}

func (r row) judge() (ratio, wanted string, met bool) {
	bound := r.target.bound
	switch r.target.relation {
	case fasterBy:
		return fmt.Sprintf("%.2f× as fast", r.theirs/r.ours), fmt.Sprintf("at least %g×", bound), r.theirs >= bound*r.ours
	case atLeast:
		return fmt.Sprintf("%.2f×", r.ours/r.theirs), fmt.Sprintf("at least %g×", bound), r.ours >= bound*r.theirs
	case within:
		return fmt.Sprintf("%.2f×", r.ours/r.theirs), fmt.Sprintf("within %g×", bound), max(r.ours/r.theirs, r.theirs/r.ours) <= bound
	case noTarget:
		return fmt.Sprintf("%.2f×", r.ours/r.theirs), "none", true
	case equal:
		return fmt.Sprintf("%.2f×", r.ours/r.theirs), "equal", r.ours == r.theirs
	default:
		return fmt.Sprintf("%.2f×", r.ours/r.theirs), fmt.Sprintf("at most %g×", bound), r.ours <= bound*r.theirs
	}
}

func (r row) String() string {
	ratio, wanted, met := r.judge()
	verdict := "**missed**"
	if r.target.relation == noTarget {
		verdict = ""
	} else if met {
		verdict = "met"
	}
	return "| " + strings.Join([]string{r.work, r.format(r.ours), r.baseline, r.format(r.theirs), ratio, wanted, verdict}, " | ") + " |"
}

func markdown(rows []row) string {
	var text strings.Builder
	text.WriteString("| work | layoutbench | baseline | its figure | ratio | target | result |\n| --- | ---: | --- | ---: | ---: | --- | --- |\n")
	for _, r := range rows {
		text.WriteString(r.String() + "\n")
	}
	return text.String()
}

func formatSeconds(seconds float64) string {
	switch {
	case seconds < 0.9995e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.2f s", seconds)
}

func formatBytes(bytes float64) string { return fmt.Sprintf("%.2f GB", bytes/1e9) }

func formatRate(perSecond float64) string { return fmt.Sprintf("%.0f/s", perSecond) }

func formatCount(count float64) string { return fmt.Sprintf("%.0f", count) }
