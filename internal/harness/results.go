package harness

import (
	"cmp"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const modulePath = "github.com/layoutbench/layoutbench"

// Results returns all that has been measured so far. Later steps add to it.
func (r *Run) Results() *results.Results {
	for _, t := range r.targets {
		t.result.Queries = []*results.Measurement{}
	}
	for _, c := range r.cases {
		if c.result != nil {
			c.Target.result.Queries = append(c.Target.result.Queries, c.result)
		}
	}
	r.results.TurnSpread = results.Median(r.spreads)
	r.results.MarkSuspectPlans()
	if r.results.Advice = cmp.Or(r.adviceSoFar(), r.results.Advice); r.results.Advice != nil {
		r.results.Advice.Outcome = r.results.AdviceOutcome()
	}
	if r.stopped != nil {
		r.results.Stopped = r.stopped.Error()
	}
	return &r.results
}

func (r *Run) beginResults() {
	c := r.config
	r.results = results.Results{
		Format: results.Format, Started: time.Now().UTC().Truncate(time.Second),
		Versions: results.Versions{
			Layoutbench: ownVersion(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
			CPU: cpuName(), Cores: runtime.GOMAXPROCS(0),
		},
		Data: results.Data{Sources: c.Source.Data, Ontology: c.Source.Ontology},
		Options: results.Options{
			Queries: c.Source.Queries, Answers: c.Answers, SkipBadLines: c.Source.SkipBadLines,
			Reasoning: r.level.String(), Inference: inferenceWords.spell(c.InferAtQuery),
			Indexes:  indexWords.spell(c.Options.Indexes),
			Literals: literalWords.spell(c.Options.InlineLiterals), Multivalued: multivaluedWords.spell(c.Options.Arrays),
			Architecture: c.Architecture, OntologyLayout: c.OntologyLayout,
			Timing: c.Timing, Cache: cacheWords.spell(c.ColdCache), Planner: plannerWords.spell(c.LeavePlanning),
			WorkMem: c.Session.WorkMem, ParallelWorkers: c.Session.ParallelWorkers, QueryTimeout: c.QueryTimeout,
		},
	}
	if c.GeneralSQL {
		r.results.Options.SQL = results.GeneralSQL
	}
	for _, t := range r.targets {
		r.results.Layouts = append(r.results.Layouts, t.result)
	}
}

func describeServer(info server.Info) results.Server {
	described := results.Server{Source: string(info.Source), Image: info.Image, Version: info.Version, VersionNumber: info.VersionNumber}
	described.Cluster = describeCluster(info.Cluster)
	for _, setting := range info.Settings {
		described.Settings = append(described.Settings, results.Setting(setting))
	}
	return described
}

// ownVersion returns this module's version, as far as the build recorded it. A test
// binary lists no dependencies, but the folder of a fetched module is named for it.
func ownVersion() string {
	const unknown = "(devel)"
	_, file, _, _ := runtime.Caller(0)
	if match := regexp.MustCompile(regexp.QuoteMeta(modulePath) + `@([^/]+)/`).FindStringSubmatch(file); match != nil {
		return match[1]
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == modulePath {
				return cmp.Or(module.Version, unknown)
			}
		}
	}
	return unknown
}

func cpuName() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return ""
}
