package layouts

import "github.com/layoutbench/layoutbench/graph"

// Routed has the tables of [Hybrid], and meta tables that hold the hierarchies
// and say which table has which property. Only a subject's most specific classes
// are stored.
func Routed() Layout {
	return Layout{Name: "routed", Map: func(p *graph.Profile, o Options) Mapping {
		return Mapping{TripleTables: typedTables(p, o), MostSpecificClasses: true, MetaTables: true}
	}}
}
