package conformance

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/layouts"
)

// onAnyServer returns a design that puts a Citus cluster, if that is the server, to
// the test: by default, a tiny graph would be replicated whole.
func (d *dataset) onAnyServer(tb testing.TB, how design) design {
	const tiny = 5000
	if _, distributed := servertest.Shared(tb).Cluster(); !distributed || d.given.Graph.Len() > tiny {
		return how
	}
	return d.sharded(how)
}

// sharded returns a design that shards its tables. In every other graph one table in
// four stays replicated, to meet the sharded ones.
func (d *dataset) sharded(how design) design {
	choose := func(i int) layouts.Distribution {
		if d.given.Graph.Len()%2 == 1 && i%4 == 3 {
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
		for i := range m.JoinTables {
			m.JoinTables[i].Distribution = choose(i)
		}
		return m
	}
	return how
}

// A distributed statement is plain SQL, so one server can show that it keeps its meaning.
func TestDistributedStatementsEqualTheReference(t *testing.T) {
	if _, distributed := servertest.Shared(t).Cluster(); distributed {
		t.Skip("skipped on a cluster, where every test runs distributed statements")
	}
	t.Parallel()
	var total outcomes
	staged := 0
	for seed := *firstSeed; seed < *firstSeed+*graphs; seed++ {
		random, all := rand.New(rand.NewPCG(seed, 1)), layouts.All()
		d, source := randomDataset(t, random)
		how := d.sharded(randomDesign(random, all[seed%uint64(len(all))]))
		d.with(t, how, func(db *database) {
			db.adapt = func(s *plan.Statement) *plan.Statement {
				s = steer.OnCluster(s)
				staged += min(1, len(s.Stages))
				return s
			}
			for _, q := range randomQueries(t, random, d) {
				if problem := total.judge(t, db, q); problem != "" {
					t.Errorf("seed %d, reasoning %s, %s\n%s\n%s\n%s", seed, d.level, how, q.query.Text, problem, source)
				}
			}
		})
	}
	t.Logf("%+v, %d with stages", total, staged)
	assert.Greater(t, staged, total.right/4, "too few statements have stages for the test to mean much")
}
