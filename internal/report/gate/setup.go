package gate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Mismatch says why a run's figures would mean something else than a baseline's,
// or is empty. It needs only the run's data and options.
func Mismatch(baseline, run *results.Results) string {
	switch {
	case baseline.Data.Digest != run.Data.Digest:
		return fmt.Sprintf("the baseline is from other data: it has %s, and this run %s", describe(baseline.Data), describe(run.Data))
	case baseline.Options.Cache != run.Options.Cache:
		return fmt.Sprintf("the baseline has -cache %s and this run -cache %s, and the two count different pages", baseline.Options.Cache, run.Options.Cache)
	case run.Server.Version != "" && !baseline.Server.Cluster.SameShape(run.Server.Cluster):
		return fmt.Sprintf("the baseline is from %s and this run from %s, and the two count different pages", baseline.Server.Cluster, run.Server.Cluster)
	}
	return ""
}

func describe(d results.Data) string {
	sources := cmp.Or(strings.Join(slices.Concat(d.Sources, d.Ontology), ","), "decoded data")
	return fmt.Sprintf("%s (%s and %d of ontology, digest %s)", sources, counted(d.Triples, "triple"), d.OntologyTriples, d.Digest)
}

func notes(baseline, run *results.Results) (notes []string) {
	note := func(text string, names []string) {
		if len(names) > 0 {
			notes = append(notes, text+": "+strings.Join(names, ", "))
		}
	}
	if before, after := baseline.Versions.Layoutbench, run.Versions.Layoutbench; lacksHandledRows(baseline) {
		notes = append(notes, "the baseline is from an earlier version of layoutbench: plans may differ for that reason alone, "+
			"and the rows handled are not compared until it is recorded again")
	} else if before != after {
		notes = append(notes, fmt.Sprintf("the baseline is from another version of layoutbench, %s, and this run from %s: plans may differ for that reason alone",
			cmp.Or(before, "unknown"), after))
	}
	if before, after := baseline.Server, run.Server; before.VersionNumber != after.VersionNumber {
		notes = append(notes, fmt.Sprintf("the baseline is from another server version, PostgreSQL %s, and this run from %s: plans may differ for that reason alone",
			release(before), release(after)))
	}
	note("flags differ from the baseline's", differences(flags(baseline), flags(run)))
	note("server settings differ from the baseline's", differences(baseline.Server.Settings, run.Server.Settings))
	if baseline.Stopped != "" {
		notes = append(notes, "the baseline's run stopped early: "+baseline.Stopped)
	}
	note("queries whose text has changed", changed(baseline.Queries, run.Queries, sameText))
	note("templates whose values have changed", changed(baseline.Queries, run.Queries, sameValues))
	note("not in the baseline, so not compared", beyond(run, baseline))
	note("in the baseline but not in this run", beyond(baseline, run))
	note("pages may differ between loads, as tables are too large for repeatable statistics", sampled(run))
	if run.Options.ParallelWorkers > 0 {
		notes = append(notes, "with parallel workers, pages vary from run to run")
	}
	return notes
}

func lacksHandledRows(r *results.Results) bool {
	return slices.ContainsFunc(r.Layouts, func(l *results.Layout) bool {
		return slices.ContainsFunc(l.Queries, func(m *results.Measurement) bool { return m.Execution != nil && m.Execution.HandledRows == 0 })
	})
}

func release(s results.Server) string {
	number, _, _ := strings.Cut(s.Version, " ")
	return cmp.Or(number, "none")
}

// flags leaves out the paths, which say nothing of what the files hold, and what bears only on times.
func flags(r *results.Results) (flags []results.Setting) {
	options := r.Options
	options.Queries, options.Answers, options.Timing, options.Clients, options.Writes = nil, "", "", nil, 0
	for _, flag := range options.Flags() {
		flags = append(flags, results.Setting{Name: "-" + flag.Name, Value: flag.Value})
	}
	return flags
}

func differences(before, after []results.Setting) (changes []string) {
	value := func(settings []results.Setting, name string) string {
		if i := slices.IndexFunc(settings, func(s results.Setting) bool { return s.Name == name }); i >= 0 && settings[i].Value != "" {
			return settings[i].Value
		}
		return "unset"
	}
	for _, setting := range slices.Concat(before, after) {
		was, is := value(before, setting.Name), value(after, setting.Name)
		if change := fmt.Sprintf("%s %s → %s", setting.Name, was, is); was != is && !slices.Contains(changes, change) {
			changes = append(changes, change)
		}
	}
	return changes
}

func changed(before, after []results.Query, same func(a, b results.Query) bool) (names []string) {
	for _, q := range after {
		if slices.ContainsFunc(before, func(old results.Query) bool { return old.Name == q.Name && !same(old, q) }) {
			names = append(names, q.Name)
		}
	}
	return names
}

// sameText overlooks changes of white space, such as a checkout's line ends.
func sameText(a, b results.Query) bool {
	return slices.Equal(strings.Fields(a.SPARQL), strings.Fields(b.SPARQL))
}

func sameValues(a, b results.Query) bool {
	return a.Template == nil || b.Template == nil || slices.EqualFunc(a.Template.Values, b.Template.Values, slices.Equal)
}

// beyond names the layouts, queries and pairs of the two that one has and another lacks.
func beyond(one, another *results.Results) (names []string) {
	lacks := func(query string) bool {
		return !slices.ContainsFunc(another.Queries, func(q results.Query) bool { return q.Name == query })
	}
	for _, q := range one.Queries {
		if lacks(q.Name) {
			names = append(names, "query "+q.Name)
		}
	}
	for _, l := range one.Layouts {
		other := another.Layout(l.Name)
		if other == nil {
			names = append(names, "layout "+l.Name)
			continue
		}
		for _, m := range l.Queries {
			if other.Query(m.Query) == nil && !lacks(m.Query) {
				names = append(names, m.Query+" on "+l.Name)
			}
		}
	}
	return names
}

func sampled(r *results.Results) (names []string) {
	for _, l := range r.Layouts {
		if l.Store != nil && len(l.Store.SampledTables) > 0 {
			names = append(names, l.Name)
		}
	}
	return names
}
