package conformance

import (
	"testing"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/server/servertest"
	"github.com/layoutbench/layoutbench/layouts"
)

// onAnyServer returns a design that puts a Citus cluster, if that is the server, to
// the test. A tiny graph would be replicated whole, so its tables are sharded; in
// every other graph one table in four stays replicated, to meet the sharded ones.
func (d *dataset) onAnyServer(tb testing.TB, how design) design {
	const tiny = 5000
	triples := d.given.Graph.Len()
	if _, distributed := servertest.Shared(tb).Cluster(); !distributed || triples > tiny {
		return how
	}
	choose := func(i int) layouts.Distribution {
		if triples%2 == 1 && i%4 == 3 {
			return layouts.Replicated
		}
		return layouts.Sharded
	}
	original := how.Layout.Map
	how.Layout.Map = func(p *graph.Profile, o layouts.Options) layouts.Mapping {
		m := original(p, o)
		for i := range m.SubjectTables {
			m.SubjectTables[i].Distribution = choose(i)
		}
		for i := range m.TripleTables {
			m.TripleTables[i].Distribution = choose(i)
		}
		return m
	}
	return how
}
