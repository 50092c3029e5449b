package results

import (
	"strconv"
	"strings"
)

// Flags returns each option under the name of its flag, and as that spells it.
func (o Options) Flags() []Setting {
	var instances, writes string
	var clients []string
	for _, n := range o.Clients {
		clients = append(clients, strconv.Itoa(n))
	}
	if o.Writes > 0 {
		writes = strconv.FormatFloat(o.Writes, 'g', -1, 64)
	}
	if o.Instances > 0 {
		instances = strconv.Itoa(o.Instances)
	}
	return []Setting{
		{"queries", strings.Join(o.Queries, ",")},
		{"answers", o.Answers},
		{"instances", instances},
		{"graphs", o.Graphs},
		{"default-graph", o.DefaultGraph},
		{"reasoning", o.Reasoning},
		{"inference", o.Inference},
		{"indexes", o.Indexes},
		{"literals", o.Literals},
		{"multivalued", o.Multivalued},
		{"architecture", strconv.Itoa(o.Architecture)},
		{"ontology-layout", o.OntologyLayout},
		{"sql", o.SQL},
		{"timing", string(o.Timing)},
		{"cache", o.Cache},
		{"planner", o.Planner},
		{"work-mem", o.WorkMem},
		{"parallel-workers", strconv.Itoa(o.ParallelWorkers)},
		{"query-timeout", o.QueryTimeout.String()},
		{"skip-bad-lines", strconv.FormatBool(o.SkipBadLines)},
		{"clients", strings.Join(clients, ",")},
		{"writes", writes},
	}
}
