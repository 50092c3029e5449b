package report

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// DataFacts describe what was loaded.
func (v view) DataFacts() []page.Fact {
	sql := "fitted to this graph"
	if v.Options.SQL == results.GeneralSQL {
		sql = "general: right for any graph that a store may come to hold"
	}
	return facts(
		"data", strings.Join(v.Data.Sources, ", "),
		"triples", page.Count(float64(v.Data.Triples)),
		"ontology", strings.Join(v.Data.Ontology, ", "),
		"ontology's triples", page.Count(float64(v.Data.OntologyTriples)),
		"digest", v.Data.Digest,
		"SQL", sql,
	)
}

// VersionFacts describe the programs and the machine.
func (v view) VersionFacts() []page.Fact {
	return facts(
		"started", v.Started.Format(time.RFC3339),
		"layoutbench", v.Versions.Layoutbench,
		"Go", v.Versions.Go,
		"platform", v.Versions.Platform,
		"processor", v.Versions.CPU,
		"cores", strconv.Itoa(v.Versions.Cores),
		"PostgreSQL", v.Server.Version,
		"server", v.Server.Source,
		"image", v.Server.Image,
	)
}

// StructureFacts describe the shape of the data.
func (v view) StructureFacts() []page.Fact {
	s := v.Structure
	return facts(
		"coherence", page.Percent(s.Coherence),
		"subjects", page.Count(float64(s.Subjects)),
		"predicates", page.Count(float64(s.Predicates)),
		"objects", page.Count(float64(s.Objects)),
		"classes", page.Count(float64(s.Types)),
		"NULLs", page.Count(float64(s.Nulls)),
		"in-degree", strconv.FormatFloat(s.InDegree, 'f', 2, 64),
		"out-degree", strconv.FormatFloat(s.OutDegree, 'f', 2, 64),
		"characteristic sets", page.Count(float64(s.CharacteristicSets)),
	)
}

// facts pairs names and values, and leaves out those with no value.
func facts(pairs ...string) (list []page.Fact) {
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			list = append(list, page.Fact{Name: pair[0], Value: pair[1]})
		}
	}
	return list
}

// Command returns a shell command that repeats the run.
func (v view) Command() string {
	samples, benchmarks := 1, "Query"
	var names, weights, services []string
	for _, l := range v.Layouts {
		if l.Endpoint != "" {
			services = append(services, "-endpoint="+l.Name+"="+l.Endpoint)
		} else {
			names = append(names, l.Name)
		}
		if len(l.Loads) > 0 {
			benchmarks = "Load|Query"
		}
		for _, m := range l.Queries {
			samples = max(samples, len(m.Times))
		}
		for _, m := range l.Mixes {
			samples = max(samples, len(m.Samples))
		}
	}
	for _, q := range v.Queries {
		if q.Weight != 1 {
			weights = append(weights, fmt.Sprintf("%s=%g", q.Name, q.Weight))
		}
	}
	if v.clientCounts() != nil {
		benchmarks += "|Mix"
	}
	if v.updateOps() != nil {
		benchmarks += "|Update"
	}
	if v.appended() {
		benchmarks += "|Append"
	}
	if len(names) == 0 {
		names = []string{"none"}
	}
	words := []string{"go", "test", "-run=^$", "-bench=" + benchmarks, "-count=" + strconv.Itoa(samples), "-out=out"}
	lists := facts("data", strings.Join(v.Data.Sources, ","), "ontology", strings.Join(v.Data.Ontology, ","),
		"layouts", strings.Join(names, ","), "weights", strings.Join(weights, ","))
	for _, flag := range lists {
		words = append(words, "-"+flag.Name+"="+flag.Value)
	}
	for _, flag := range append(v.Options.Flags(), v.designFlags()...) {
		if flag.Value != "" {
			words = append(words, "-"+flag.Name+"="+flag.Value)
		}
	}
	words = append(words, services...)
	for i, word := range words {
		words[i] = shellWord(word)
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
