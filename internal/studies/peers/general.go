package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// generalSQL sets statements that are right for any graph beside those fitted to this one.
func (l *lab) generalSQL(ctx context.Context) error {
	fitted, err := l.sharedRun(ctx)
	if err != nil {
		return err
	}
	config := fitted.Config()
	config.GeneralSQL = true
	return withRun(config, func(general *harness.Run) error {
		var details strings.Builder
		for i, t := range general.Targets() {
			ours, err := provenCases(ctx, general, t)
			if err != nil {
				return err
			}
			theirs, err := provenCases(ctx, fitted, fitted.Targets()[i])
			if err != nil {
				return err
			}
			if i == 0 {
				details.WriteString("| `-sql general` ÷ `fitted` |")
				for _, c := range ours {
					details.WriteString(" " + c.Query.Name + " |")
				}
				details.WriteString("\n| --- |" + strings.Repeat(" ---: |", len(ours)) + "\n")
			}
			if err := l.compareModes(ctx, ours, theirs, &details); err != nil {
				return err
			}
		}
		l.details = append(l.details, details.String())
		return nil
	})
}

// compareModes adds the row of one layout, and a line with the ratio of each query.
func (l *lab) compareModes(ctx context.Context, general, fitted []*harness.Case, details *strings.Builder) error {
	contests := make([]contest, len(general))
	for i := range contests {
		contests[i] = contest{[]turn{sampled(general[i], results.Prepared), sampled(fitted[i], results.Prepared)}, 1}
	}
	times, err := inRounds(ctx, l.queryRounds(), contests...)
	if err != nil {
		return err
	}
	ours, theirs := sidesOf(times)
	fmt.Fprintf(details, "| `%s` |", general[0].Target)
	for _, pair := range times {
		fmt.Fprintf(details, " %.2f |", float64(pair[0])/float64(pair[1]))
	}
	details.WriteString("\n")
	work := fmt.Sprintf("`-sql general` on `%s`, geometric mean", general[0].Target)
	l.add(timeRow(work, "`-sql fitted`", geometricMean(ours), geometricMean(theirs), target{atMost, 1.3}))
	return nil
}

// generalTailoring sets the designed layout beside the best of the others, all with general SQL.
func (l *lab) generalTailoring(ctx context.Context) error {
	w := l.allWorkloads()[0]
	config := l.contestConfig(w)
	config.GeneralSQL = true
	return withRun(config, func(run *harness.Run) error {
		r, err := l.timed(ctx, run)
		if err != nil {
			return err
		}
		s := standingIn(r, anySize)
		l.addStanding("`tailored` on "+w.name+" with `-sql general`", s, 2.5)
		l.details = append(l.details, byQuery(w.name+" with `-sql general`", r, s.rival))
		return nil
	})
}
