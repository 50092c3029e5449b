package results

import "fmt"

// A Cluster is the shape of a Citus cluster. Pages and sizes measured on one are
// sums over its nodes, while all predictions are for one server.
type Cluster struct {
	Citus   string `json:"citus"` // its version
	Workers int    `json:"workers"`
	// Shards is the number of each sharded table's shards, and Copies that of each
	// replicated table's copies.
	Shards int `json:"shards"`
	Copies int `json:"copies"`
}

// SameShape reports whether two clusters lay the same tables out alike.
func (c Cluster) SameShape(other Cluster) bool {
	c.Citus = other.Citus
	return c == other
}

func (c Cluster) String() string {
	if c.Workers == 0 {
		return "one server"
	}
	return fmt.Sprintf("Citus %s (workers: %d, copies of a replicated table: %d)", c.Citus, c.Workers, c.Copies)
}
