package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

func (l *lab) queryingVirtuoso(ctx context.Context) error {
	input, err := l.saturatedInput(ctx)
	if err == nil && l.virtuoso == nil {
		_, err = l.fillVirtuoso(input.Data[0])(ctx)
	}
	if err != nil {
		return err
	}
	prepared, errPrepared := l.fastestLayout(ctx, results.Prepared)
	endToEnd, errEndToEnd := l.fastestLayout(ctx, results.EndToEnd)
	if err := errors.Join(errPrepared, errEndToEnd); err != nil {
		return err
	}
	config := l.config(input, "none")
	config.Endpoints = []string{"virtuoso=" + l.virtuoso.URL()}
	err = withRun(config, func(run *harness.Run) error {
		// Checking also runs each query once, after which answers come in XML, Virtuoso's quickest.
		theirs, err := provenCases(ctx, run, run.Targets()[0])
		if err != nil {
			return err
		}
		return l.compareQueries(ctx, prepared, endToEnd, theirs)
	})
	return errors.Join(err, l.stopVirtuoso())
}

// fastestLayout chooses on samples of its own, so that luck in choosing does not
// flatter the comparison.
func (l *lab) fastestLayout(ctx context.Context, timing results.Timing) (fastest []*harness.Case, err error) {
	var least time.Duration
	for _, t := range l.shared.Targets() {
		cases, err := provenCases(ctx, l.shared, t)
		if err != nil {
			return nil, err
		}
		times := make([]time.Duration, len(cases))
		for i, c := range cases {
			if times[i], err = l.roughTime(ctx, sampled(c, timing)); err != nil {
				return nil, err
			}
		}
		mean := geometricMean(times)
		l.say(fmt.Sprintf("%s, %s: geometric mean %s", t, timing, formatSeconds(mean.Seconds())))
		if fastest == nil || mean < least {
			fastest, least = cases, mean
		}
	}
	return fastest, nil
}

// roughTime takes one sample of a slow query, and the median of some of a quick one.
func (l *lab) roughTime(ctx context.Context, sample turn) (time.Duration, error) {
	first, err := sample(ctx)
	if err != nil || first > sampleTime {
		return first, err
	}
	times, err := medians(ctx, l.repeats, sample)
	if err != nil {
		return 0, err
	}
	return times[0], nil
}

// The sides that take turns on each query.
const (
	preparedSide  = iota // on the layout that is fastest prepared
	endToEndSide         // this and the next three on the one that is fastest end to end
	parsedSide           // up to the algebra
	rewrittenSide        // up to the SQL
	executionSide
	virtuosoSide
	emptySide
	sideCount
)

func (l *lab) compareQueries(ctx context.Context, prepared, endToEnd, theirs []*harness.Case) error {
	named := func(name string) turn {
		return sampled(theirs[slices.IndexFunc(theirs, func(c *harness.Case) bool { return c.Query.Name == name })], results.EndToEnd)
	}
	database, err := l.shared.Database(ctx, endToEnd[0].Target)
	if err != nil {
		return err
	}
	var whole, net []time.Duration // Virtuoso's, with its protocol and without
	var ours [2][]time.Duration
	var split strings.Builder
	fmt.Fprintf(&split, "| query on `%s` | parsing | rewriting | PostgreSQL's planning | execution | end to end | Virtuoso |\n| --- |%s\n",
		endToEnd[0].Target, strings.Repeat(" ---: |", 6))
	for i, c := range endToEnd {
		sides := [sideCount]turn{
			preparedSide: sampled(prepared[i], results.Prepared), endToEndSide: sampled(c, results.EndToEnd),
			parsedSide: parsing(c), rewrittenSide: rewriting(database, c), executionSide: sampled(c, results.Prepared),
			virtuosoSide: named(c.Query.Name), emptySide: named(emptyQuery),
		}
		usual, err := sides[preparedSide](ctx)
		if err != nil {
			return err
		}
		t, err := medians(ctx, l.queryRepeats(usual), sides[:]...)
		if err != nil {
			return err
		}
		l.say(fmt.Sprintf("%s: %s prepared, %s end to end; on Virtuoso %s, less %s", c.Query.Name, t[preparedSide], t[endToEndSide], t[virtuosoSide], t[emptySide]))
		ours[preparedSide], ours[endToEndSide] = append(ours[preparedSide], t[preparedSide]), append(ours[endToEndSide], t[endToEndSide])
		whole, net = append(whole, t[virtuosoSide]), append(net, max(t[virtuosoSide]-t[emptySide], time.Microsecond))
		split.WriteString(splitRow(c.Query.Name, t))
	}
	work := func(cases []*harness.Case, timing string) string {
		return fmt.Sprintf("the %d queries on `%s`, %s, geometric mean", len(cases), cases[0].Target, timing)
	}
	const lessEmpty = "Virtuoso, less an empty query"
	l.add(timeRow(work(prepared, "prepared"), lessEmpty, geometricMean(ours[preparedSide]), geometricMean(net), target{fasterBy, 2}))
	l.add(timeRow(work(endToEnd, "end to end"), "Virtuoso's whole request", geometricMean(ours[endToEndSide]), geometricMean(whole), target{fasterBy, 1.5}))
	l.add(timeRow("the same", lessEmpty, geometricMean(ours[endToEndSide]), geometricMean(net), target{fasterBy, 1.5}))
	l.details = append(l.details, split.String())
	return nil
}

// splitRow says where a query's time goes. PostgreSQL's planning is what the other
// parts leave, and so includes its parsing of the SQL.
func splitRow(query string, t []time.Duration) string {
	planning := t[endToEndSide] - t[rewrittenSide] - t[executionSide]
	row := "| " + query + " |"
	for _, part := range []time.Duration{t[parsedSide], t[rewrittenSide] - t[parsedSide], planning, t[executionSide], t[endToEndSide], t[virtuosoSide]} {
		if part <= 0 { // lost in the noise of the larger parts
			row += " – |"
		} else {
			row += " " + formatSeconds(part.Seconds()) + " |"
		}
	}
	return row + "\n"
}

func parsing(c *harness.Case) turn {
	return looped(func(context.Context) error {
		_, err := sparql.Parse(c.Query.Name, c.Query.Text)
		return err
	})
}

// rewriting goes from a query's text to that of its SQL.
func rewriting(database *harness.Database, c *harness.Case) turn {
	return looped(func(ctx context.Context) error {
		query, err := sparql.Parse(c.Query.Name, c.Query.Text)
		if err != nil {
			return err
		}
		planned, err := database.Rewriter.Plan(ctx, query)
		if err == nil {
			_ = sqlprint.Script(steer.Statement(planned.Statement))
		}
		return err
	})
}
