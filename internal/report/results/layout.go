package results

import (
	"slices"
	"time"
)

// A Layout is one column of the comparison: a layout, a preset or a service.
type Layout struct {
	Name string `json:"name"`
	// Endpoint is a SPARQL service's address, without credentials. A service has
	// only this, its Name, its Queries and its Mixes.
	Endpoint string `json:"endpoint,omitempty"`
	Design   Design `json:"design,omitzero"`
	// Failure says why the layout could not be loaded.
	Failure string `json:"failure,omitempty"`
	// Loads are the times of loads from the source to a queryable store.
	Loads []time.Duration `json:"load_ns,omitempty"`
	// Store is there once the layout has been loaded.
	Store *Store `json:"store,omitempty"`
	// Queries are those that were tried, in the workload's order.
	Queries []*Measurement `json:"queries"`
	// Mixes has one for each number of clients that was tried.
	Mixes []*Mix `json:"mixes,omitempty"`
	// Updates has one for each kind of change that was tried.
	Updates []*Update `json:"updates,omitempty"`
	Append  *Append   `json:"append,omitempty"`
}

// A Design is the choices under which a layout was stored.
type Design struct {
	Layout       string `json:"layout"`
	Reasoning    string `json:"reasoning"`
	Inference    string `json:"inference"`
	Architecture int    `json:"architecture"`
	// OntologyLayout is empty where the ontology lies with the data.
	OntologyLayout string `json:"ontology_layout,omitempty"`
}

// A Store describes a loaded layout.
type Store struct {
	// Triples counts those stored: the ontology's and any entailed ones too.
	Triples int `json:"triples"`
	// Tables counts the dictionary and meta tables too.
	Tables             int   `json:"tables"`
	Indexes            int   `json:"indexes"`
	DiskBytes          int64 `json:"disk_bytes"`
	PredictedDiskBytes int64 `json:"predicted_disk_bytes,omitempty"`
	// SubjectTableShare is the share of Triples in tables with a row per subject.
	SubjectTableShare float64 `json:"subject_table_share"`
	// SampledTables are too large for repeatable statistics, so the pages of
	// queries that read them may differ between loads.
	SampledTables []string      `json:"sampled_tables,omitempty"`
	Formalisation Formalisation `json:"formalisation,omitzero"`
	// OntologyLookup is the reading of the axioms or the class hierarchy from the
	// store, and MetaSchemaLookup that of where they lie. Each happens once, before
	// queries are rewritten, and is part of no query's figures.
	OntologyLookup   *Lookup `json:"ontology_lookup,omitempty"`
	MetaSchemaLookup *Lookup `json:"meta_schema_lookup,omitempty"`
}

// A Lookup is the cost of reading a part of a store that describes the rest.
type Lookup struct {
	Rows  int           `json:"rows"`
	Pages int64         `json:"pages"`
	Time  time.Duration `json:"time_ns"`
}

// A Formalisation describes a store as the seven-part tuple
// <MO, I, Sch, Pop, SM_MO, SM_Inst, Ar> of Mbaiossoum, Bellatreche and Jean.
// Sets and functions are given by their sizes.
type Formalisation struct {
	Ontology OntologyModel `json:"ontology"` // MO
	// Instances (I) are the subjects that the ontology does not describe.
	Instances int `json:"instances"`
	// Schema (Sch) counts the pairs of a class and a property that one of its
	// instances has, and Population (Pop) those of a class and an instance.
	Schema         int    `json:"schema"`
	Population     int    `json:"population"`
	OntologyLayout string `json:"ontology_layout"` // SM_MO
	InstanceLayout string `json:"instance_layout"` // SM_Inst
	Architecture   int    `json:"architecture"`    // Ar
}

// An OntologyModel is the tuple <C, P, Applic, Ref, Formalism>.
type OntologyModel struct {
	Classes    int `json:"classes"`
	Properties int `json:"properties"`
	// Domains (Applic) counts the axioms that give a property its class.
	Domains int `json:"domains"`
	// Operators (Ref) are the constructs that the axioms use.
	Operators []string `json:"operators"`
	Formalism string   `json:"formalism"` // RDF, RDFS or OWL
}

// Query returns the measurement of the query with a name, or nil.
func (l *Layout) Query(name string) *Measurement {
	if i := slices.IndexFunc(l.Queries, func(m *Measurement) bool { return m.Query == name }); i >= 0 {
		return l.Queries[i]
	}
	return nil
}
