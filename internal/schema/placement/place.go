package placement

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

// Input is a graph to store, with what its ontology says.
type Input struct {
	Summary *profile.Summary
	// Ontology holds the ontology's own triples, as given to profile.New. It may
	// be nil.
	Ontology *graph.Graph
	// Classes and Properties are the ontology's hierarchies.
	Classes, Properties graph.Hierarchy
	Functional          []graph.Term
	// Entailed says that queries see what Classes entails, because the graph is
	// saturated or because they infer it.
	Entailed bool
	// AtQuery says that they infer it.
	AtQuery bool
}

// A Design is a way to store a graph.
type Design struct {
	Layout  layouts.Layout
	Options layouts.Options
	// Architecture is 2 to keep the ontology in a part of its own, in
	// OntologyLayout, and 3 to describe that part in a meta-schema too.
	Architecture   int
	OntologyLayout layouts.Layout
	// Open makes a place for any later triple, and has queries planned for any graph that
	// the store may come to hold. The dictionary must have rdf:type.
	Open bool
	// Growth, if set, places the larger data that the graph is a sample of, to be priced and not loaded.
	Growth *growth.Terms
}

// A builder holds a store while its tables are made.
type builder struct {
	*Placement
	input Input
	terms *graph.Dictionary
	names *namer // of tables and indexes, which share a namespace
}

// New lays a graph out. It fails if the layout's mapping cannot hold the graph.
func New(input Input, design Design) (*Placement, error) {
	b := &builder{
		Placement: &Placement{Summary: input.Summary.Scaled(design.Growth), Open: design.Open, options: design.Options},
		input:     input, terms: input.Summary.Graph.Dictionary(), names: newNamer(),
	}
	if b.Open {
		b.names = newNamer(TriplesView)
		if b.Summary.Graphs != nil {
			b.names = newNamer(TriplesView, quadsView)
		}
	}
	if err := b.build(design); err != nil {
		return nil, fmt.Errorf("layout %s: %w", design.Layout.Name, err)
	}
	if b.Open {
		b.open()
	}
	b.chooseShardKeys()
	b.surveys = sync.OnceValue(b.surveyAll)
	return b.Placement, nil
}

func (b *builder) build(design Design) error {
	subsumptions := b.input.Classes
	switch {
	case b.Open && b.Summary.Type == 0:
		return errors.New("the dictionary of an open store must have rdf:type")
	case b.Open && !b.input.Entailed: // a later triple need not obey any link
		subsumptions = graph.Hierarchy{}
	case !b.input.Entailed:
		subsumptions = b.Summary.Obeyed(b.input.Classes)
	}
	mapSets := func(layout layouts.Layout, sets []*catalog.Set) layouts.Mapping {
		described := &graph.Profile{Sets: b.Summary.Describe(sets), Taxonomy: b.input.Classes, Subsumptions: subsumptions}
		return layout.Map(described, b.options)
	}
	apart := design.Architecture > 1
	dataSets, ontologySets := b.divideSets(apart)
	mapping := mapSets(design.Layout, dataSets)
	// Where queries infer, a class that was given must outlast the deletion of one below it.
	if mapping.MostSpecificClasses && (!b.Open || !b.input.AtQuery) {
		if len(mapping.SubjectTables) > 0 {
			return errors.New("a mapping cannot have both MostSpecificClasses and subject tables")
		}
		b.dropImpliedClasses(subsumptions)
		dataSets, ontologySets = b.divideSets(apart)
	}

	b.places = make([]*Place, len(b.Summary.Statistics.Shares))
	b.addDictionary()
	if err := b.addPart(DataPart, mapping, dataSets); err != nil {
		return err
	}
	if apart {
		if err := b.addPart(OntologyPart, mapSets(design.OntologyLayout, ontologySets), ontologySets); err != nil {
			return err
		}
	}
	if mapping.MetaTables {
		b.addMetaTables(subsumptions)
	}
	if design.Architecture > 2 {
		b.addMetaSchema()
	}
	return b.addJoinTables(mapping)
}

func (b *builder) divideSets(apart bool) (data, ontology []*catalog.Set) {
	for _, set := range b.Summary.Sets {
		if apart && set.Schema {
			ontology = append(ontology, set)
		} else {
			data = append(data, set)
		}
	}
	return data, ontology
}

// dropImpliedClasses leaves out of the stored graph the classes that follow from
// a subject's other classes.
func (b *builder) dropImpliedClasses(subsumptions graph.Hierarchy) {
	b.Implied = subsumptions.Links()
	implied := map[*catalog.Slot]bool{}
	for i, described := range b.Summary.Describe(b.Summary.Sets) {
		kept := subsumptions.MostSpecific(described.Classes)
		for _, slot := range b.Summary.Sets[i].Slots {
			if slot.Class != 0 && !slices.Contains(kept, b.terms.Term(slot.Class)) {
				implied[slot] = true
			}
		}
	}
	if len(implied) == 0 {
		return
	}
	stored := memory.Make[graph.Triple](b.Summary.Graph.Len())[:0]
	for t, share := range b.Summary.Triples() {
		if share.Slot.Class == 0 || !implied[share.Slot] {
			stored = append(stored, t)
		}
	}
	b.Summary = profile.New(graph.New(b.terms, stored), b.input.Ontology).Scaled(b.Summary.Growth)
}

func (b *builder) addPart(part Part, mapping layouts.Mapping, sets []*catalog.Set) error {
	taken := make([]bool, len(sets))
	for _, spec := range mapping.SubjectTables {
		var members []*catalog.Set
		for _, i := range spec.Sets {
			if i < 0 || i >= len(sets) || taken[i] {
				return fmt.Errorf("subject table %q lists set %d, which the profile lacks or another table has", spec.Name, i)
			}
			taken[i] = true
			members = append(members, sets[i])
		}
		if err := b.addSubjectTable(part, spec, members); err != nil {
			return fmt.Errorf("subject table %q: %w", spec.Name, err)
		}
	}
	return b.addTripleTables(part, mapping.TripleTables, sets)
}

func (b *builder) newTable(name string, shape Shape, part Part) *Table {
	if part == OntologyPart {
		name = "ontology " + name
	}
	t := &Table{Table: &plan.Table{Name: b.names.take(name)}, Shape: shape, Part: part, PropertyTriples: map[graph.ID]int{}}
	b.Tables = append(b.Tables, t)
	return t
}

func (b *builder) assign(place *Place) {
	place.Table.Places = append(place.Table.Places, place)
	place.Triples = b.Summary.Statistics.Triples(place.Shares...)
	place.Table.Triples += place.Triples
	for _, share := range place.Shares {
		b.places[share.Index] = place
		place.Table.PropertyTriples[share.Slot.Property] += b.Summary.Statistics.Triples(share)
	}
}

// The sizes, in pages, up to which PostgreSQL reads a table sooner than use an
// index: one on the table's key, and one on another column of a wide table.
const (
	tooSmallForKey    = 1
	tooSmallForColumn = 8
	anySize           = -1
)

func (b *builder) addIndex(t *Table, index plan.Index, tooSmall float64) {
	if b.Open && tooSmall == tooSmallForKey { // the table may grow
		tooSmall = anySize
	}
	if b.options.Indexes == layouts.NoIndexes || b.options.Indexes == layouts.FullIndexes && geometry.HeapPages(t.Table) <= tooSmall {
		return
	}
	name := t.Name + " by"
	for _, column := range index.Columns {
		name += " " + column
	}
	index.Name = b.names.take(name)
	t.Indexes = append(t.Indexes, index)
}
