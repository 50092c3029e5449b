package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

// Knowledge is what a rewriter must know beyond the placement, as read from the
// store itself, and what reading it cost.
type Knowledge struct {
	// Rules is for planner.Options. It is nil unless queries infer.
	Rules *rules.Set
	// Ontology and MetaSchema are nil where nothing had to be read.
	Ontology, MetaSchema *results.Lookup
}

// Consult reads from a loaded store what its queries depend on: the subclass
// links in its meta tables, which replace those in placed, and the axioms, if
// inference is left to queries.
func Consult(ctx context.Context, loaded *store.Store, placed *placement.Placement, design Design) (Knowledge, error) {
	c := &consultation{loaded: loaded, placed: placed}
	if err := c.readSubclasses(ctx); err != nil {
		return Knowledge{}, fmt.Errorf("reading the class hierarchy: %w", err)
	}
	if design.AtQuery && design.Reasoning != reason.None {
		if err := c.readRules(ctx, design.Reasoning); err != nil {
			return Knowledge{}, fmt.Errorf("reading the ontology: %w", err)
		}
	}
	return c.Knowledge, nil
}

type consultation struct {
	Knowledge
	loaded *store.Store
	placed *placement.Placement
}

func (c *consultation) readSubclasses(ctx context.Context) error {
	if len(c.placed.Implied) == 0 || c.placed.MetaTable(placement.MetaSubclasses) == nil {
		return nil
	}
	c.Ontology = &results.Lookup{}
	var links []graph.Link
	for _, meta := range []placement.Meta{placement.MetaSubclasses, placement.MetaEquivalentClasses} {
		rows, err := c.read(ctx, wholeTable(c.placed.MetaTable(meta).Table), c.Ontology)
		if err != nil {
			return err
		}
		for _, row := range rows {
			links = append(links, graph.Link{Sub: row[0], Super: row[1]})
		}
	}
	c.placed.Implied = graph.NewHierarchy(links).Links()
	return nil
}

func (c *consultation) readRules(ctx context.Context, level reason.Level) error {
	query, err := sparql.Parse("axioms", axiomQuery(level))
	if err != nil {
		return err
	}
	rewriting, err := planner.New(c.placed, planner.Options{Rules: &rules.Set{Subclasses: c.placed.Implied}}).Plan(ctx, query)
	if err != nil {
		return err
	}
	if err := c.checkMetaSchema(ctx, rewriting.Statement, level); err != nil {
		return err
	}
	c.Ontology = cmp.Or(c.Ontology, &results.Lookup{})
	rows, err := c.read(ctx, rewriting.Statement, c.Ontology)
	if err != nil {
		return err
	}
	slices.SortFunc(rows, slices.Compare) // the same ids under every layout
	terms := &graph.Dictionary{}
	triples := make([]graph.Triple, len(rows))
	for i, row := range rows {
		triples[i] = graph.Triple{S: terms.Intern(row[0]), P: terms.Intern(cmp.Or(row[1], graph.RDFType)), O: terms.Intern(row[2])}
	}
	c.Rules = new(reason.Extract(graph.New(terms, triples), level).Rules)
	return nil
}

// axiomQuery finds the triples on which rules depend. It leaves ?p unbound for
// rdf:type.
func axiomQuery(level reason.Level) string {
	list := func(terms []graph.Term) string {
		spellings := make([]string, len(terms))
		for i, term := range terms {
			spellings[i] = string(term)
		}
		return strings.Join(spellings, ", ")
	}
	return fmt.Sprintf("SELECT ?s ?p ?o { { ?s ?p ?o FILTER (?p IN (%s)) } UNION { ?s a ?o FILTER (?o IN (%s)) } }",
		list(level.AxiomProperties()), list(level.AxiomClasses()))
}

// checkMetaSchema reads the meta-schema, if there is one, and makes sure that a
// statement looks for the axioms where it says they are.
func (c *consultation) checkMetaSchema(ctx context.Context, statement *plan.Statement, level reason.Level) error {
	meta := c.placed.MetaTable(placement.MetaSchema)
	if meta == nil {
		return nil
	}
	c.MetaSchema = &results.Lookup{}
	rows, err := c.read(ctx, wholeTable(meta.Table), c.MetaSchema)
	if err != nil {
		return err
	}
	scanned, named := map[string]bool{}, map[string]bool{}
	plan.WalkScans(statement.Query, func(scan *plan.Scan) { scanned[scan.Table.Name] = true })
	for _, row := range rows {
		property, table := row[0], string(row[2])
		named[table] = true
		if !scanned[table] && slices.Contains(level.AxiomProperties(), property) {
			return fmt.Errorf("%s has %s in table %q, which is not read", meta.Name, property, table)
		}
	}
	for _, t := range c.placed.Tables {
		if t.Part == placement.OntologyPart && scanned[t.Name] && !named[t.Name] && t.Rows > 0 { // an open store's overflow may be empty
			return fmt.Errorf("table %q is read, but %s does not name it", t.Name, meta.Name)
		}
	}
	return nil
}

func wholeTable(t *plan.Table) *plan.Statement {
	scan := &plan.Scan{Table: t, Alias: t.Name}
	query := &plan.Select{From: scan}
	for _, column := range t.Columns {
		query.Columns = append(query.Columns, plan.Output{Name: column.Name, Expr: plan.Column{Alias: scan.Alias, Name: column.Name}})
	}
	return &plan.Statement{Query: query}
}

// read returns a statement's rows, and adds to a cost. Like a query, it is timed
// once it is planned and warm.
func (c *consultation) read(ctx context.Context, statement *plan.Statement, cost *results.Lookup) ([][]graph.Term, error) {
	query, err := c.loaded.Prepare(ctx, statement)
	if err != nil {
		return nil, err
	}
	explanation, err := query.Explain(ctx)
	if err != nil {
		return nil, err
	}
	var rows [][]graph.Term
	start := time.Now()
	err = query.Run(ctx, func(row []graph.Term) error {
		kept := make([]graph.Term, len(row))
		for i, term := range row {
			kept[i] = graph.Term(strings.Clone(string(term)))
		}
		rows = append(rows, kept)
		return nil
	})
	if err != nil {
		return nil, err
	}
	cost.Time += time.Since(start)
	cost.Pages += explanation.Pages
	cost.Rows += len(rows)
	return rows, query.Close(ctx)
}
