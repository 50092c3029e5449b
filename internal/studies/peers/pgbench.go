package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
)

// mixTemplate is LUBM's Q1 for any course. It is among the quickest, so a driver's own
// work weighs most in it.
const mixTemplate = "SELECT ?x { ?x a ub:GraduateStudent ; ub:takesCourse %course% }"

// mixTurn is the shortest that pgbench takes.
const mixTurn = time.Second

var (
	transactionRate = regexp.MustCompile(`(?m)^tps = ([\d.]+)`)
	noFailures      = regexp.MustCompile(`(?m)^number of failed transactions: 0 `)
)

func (l *lab) mixing(ctx context.Context) error {
	queries, errQueries := l.file("course.rq", text(mixTemplate))
	if err := errors.Join(errQueries, l.need(ctx, "pgbench", "--version")); err != nil {
		return err
	}
	spec := source.Spec{Data: []string{fmt.Sprint("lubm:", l.universities)}, Queries: []string{queries}}
	return withRun(l.config(spec, l.layoutsOr("binary")[0]), func(run *harness.Run) error {
		mixer, err := run.Mixer(ctx)
		if err != nil {
			return err
		}
		baseline, err := l.newPgbench(ctx, run)
		if err != nil {
			return err
		}
		for _, clients := range run.Config().ClientCounts() {
			mixes := mixer.Mixes(clients)
			times, err := medians(ctx, l.repeats, mixed(mixer, mixes[0]), l.quickest(baseline.ways(clients)...))
			if err != nil {
				return err
			}
			l.add(row{
				work: fmt.Sprintf("`BenchmarkMix` on one template on `%s`, `-clients %d`", mixes[0].Target, clients), baseline: "`pgbench -M prepared`",
				ours: 1 / times[0].Seconds(), theirs: 1 / times[1].Seconds(), format: formatRate, target: target{atLeast, 0.9},
			})
		}
		return nil
	})
}

func interval(perSecond float64) time.Duration {
	return time.Duration(float64(time.Second) / perSecond)
}

// mixed is a sample of BenchmarkMix, as the time from one answer to the next.
func mixed(mixer *harness.Mixer, mix *harness.Mix) turn {
	return func(ctx context.Context) (time.Duration, error) {
		if err := mixer.Time(ctx, []*harness.Mix{mix}, turns.Pace{Samples: 1, Length: mixTurn})[0].Err; err != nil {
			return 0, err
		}
		return interval(mix.Samples[len(mix.Samples)-1].Queries.PerSecond), nil
	}
}

// A pgbench has a script for each instance, and the store and the settings that they need.
type pgbench struct{ scripts, environment []string }

func (l *lab) newPgbench(ctx context.Context, run *harness.Run) (p pgbench, err error) {
	cases, err := provenCases(ctx, run, run.Targets()[0])
	if err != nil {
		return p, err
	}
	database, conn, err := l.connect(ctx, run, cases[0].Target)
	if err != nil {
		return p, err
	}
	defer conn.Close(ctx)
	config := conn.Config()
	config.RuntimeParams["search_path"] = database.Store.Schema()
	for i, entry := range cases[0].Query.Instances {
		rewriting, err := database.Rewriter.Plan(ctx, entry.Query)
		if err != nil {
			return p, err
		}
		statement := steer.Statement(rewriting.Statement)
		for _, setting := range statement.Settings { // the same for every pinned statement
			config.RuntimeParams[setting.Name] = setting.Value
		}
		script, err := l.file(fmt.Sprintf("instance-%d.sql", i), text(sqlprint.Statement(statement)+";\n"))
		if err != nil {
			return p, err
		}
		p.scripts = append(p.scripts, "--file="+script)
	}
	p.environment = clientEnvironment(config)
	return p, nil
}

// ways are with one thread, and with as many as there are clients and cores for.
func (p pgbench) ways(clients int) []turn {
	ways := []turn{p.turn(clients, 1)}
	if threads := min(clients, runtime.GOMAXPROCS(0)); threads > 1 {
		ways = append(ways, p.turn(clients, threads))
	}
	return ways
}

func (p pgbench) turn(clients, threads int) turn {
	arguments := append(strings.Fields(fmt.Sprintf("-n -M prepared -c %d -j %d -T %.0f", clients, threads, mixTurn.Seconds())), p.scripts...)
	return func(ctx context.Context) (time.Duration, error) {
		var out strings.Builder
		cmd := exec.CommandContext(ctx, "pgbench", arguments...)
		cmd.Env, cmd.Stdout = p.environment, &out
		if err := execute(cmd); err != nil {
			return 0, err
		}
		match := transactionRate.FindStringSubmatch(out.String())
		if match == nil || !noFailures.MatchString(out.String()) {
			return 0, fmt.Errorf("pgbench gave no rate, or had failures: %s", out.String())
		}
		rate, err := strconv.ParseFloat(match[1], 64)
		return interval(rate), err
	}
}
