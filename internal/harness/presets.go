package harness

import (
	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

// A preset is the design of a published system, rebuilt on PostgreSQL.
type preset struct {
	name         string
	layout       func() layouts.Layout
	architecture int // where it is above 1, the ontology is horizontal
	reasoning    reason.Level
	atQuery      bool
}

// presets follow Table 1 of the cost model's paper, and LUBM's paper for DLDB.
var presets = []preset{
	{"like-oracle", layouts.Vertical, 1, reason.OWL, false},
	{"like-db2rdf", layouts.Vertical, 1, reason.None, false},
	{"like-sesame-vertical", layouts.Vertical, 1, reason.RDFS, false},
	{"like-sesame-binary", layouts.Binary, 1, reason.RDFS, false},
	{"like-jena", layouts.Horizontal, 1, reason.OWL, false},
	{"like-sor", layouts.BinaryNoISA, 2, reason.OWL, false},
	{"like-ontodb", layouts.Horizontal, 3, reason.RDFS, true},
	{"like-dldb", layouts.BinaryNoISA, 1, reason.Taxonomy, true},
}

func (p preset) design(options layouts.Options) pipeline.Design {
	return pipeline.Design{
		Design:    placement.Design{Layout: p.layout(), Options: options, Architecture: p.architecture, OntologyLayout: layouts.Horizontal()},
		Reasoning: p.reasoning, AtQuery: p.atQuery,
	}
}
