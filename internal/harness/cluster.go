package harness

import (
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func describeCluster(c server.Cluster) results.Cluster {
	return results.Cluster{Citus: c.Version, Workers: c.Workers, Shards: c.Workers, Copies: c.Copies}
}

// announceCluster says what the figures mean if the server coordinates a cluster.
func (r *Run) announceCluster() {
	if cluster := r.results.Server.Cluster; cluster.Workers > 0 {
		r.Notice("on " + cluster.String() + ", pages and disk sizes are sums over all nodes; " +
			"the cost models and the advice do not account for distribution, and predict for one server")
	}
}
