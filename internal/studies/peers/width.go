package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

const widePrefixes = "PREFIX : <http://example.org/>\nPREFIX rdfs: <" + vocab.RDFS + ">\n"

// A wideData is a family of graphs that grow in their vocabulary.
type wideData struct {
	what    string
	layouts []string // those that make a table or a column for each
	// data and ontology write the Turtle for the i-th predicate or class.
	data, ontology func(i int) string
	query          string // reads them all
}

var wideFamilies = []wideData{
	{
		what: "predicates, 10 to a class", layouts: []string{"binary", "horizontal"}, query: "SELECT * { ?s ?p ?o }",
		data:     func(i int) string { return fmt.Sprintf(":s%d :p%[1]d %[1]d .\n", i) },
		ontology: func(i int) string { return fmt.Sprintf(":p%d rdfs:domain :C%d .\n", i, i/10) },
	},
	{
		what: "predicates of one class", layouts: []string{"horizontal"}, query: "SELECT * { ?s ?p ?o }",
		data:     func(i int) string { return fmt.Sprintf(":s%d :p%[1]d %[1]d .\n", i) },
		ontology: func(i int) string { return fmt.Sprintf(":p%d rdfs:domain :C .\n", i) },
	},
	{
		what: "classes", layouts: []string{"binary-isa", "horizontal", "routed"}, query: "SELECT * { ?s a :C0 ; :p ?o }",
		data: func(i int) string { return fmt.Sprintf(":s%d a :C%[1]d ; :p %[1]d .\n", i) },
		ontology: func(i int) string {
			const branching = 10
			return fmt.Sprintf(":C%d rdfs:subClassOf :C%d .\n", i+1, i/branching)
		},
	},
}

func (l *lab) vocabulary(ctx context.Context) error {
	for _, family := range wideFamilies {
		narrow, errNarrow := l.wideInput(family, l.width)
		wide, errWide := l.wideInput(family, growth*l.width)
		if err := errors.Join(errNarrow, errWide); err != nil {
			return err
		}
		for _, layout := range l.layoutsOr(family.layouts...) {
			err := l.compare(ctx, fmt.Sprintf("map, load and rewrite on `%s`: %d %s", layout, growth*l.width, family.what),
				fmt.Sprint(l.width, " of them"), target{atMost, 12},
				mapLoadRewrite(l.config(wide, layout)), mapLoadRewrite(l.config(narrow, layout)))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *lab) wideInput(family wideData, count int) (source.Spec, error) {
	name := fmt.Sprint(strings.Join(splitList(family.what), "-"), count)
	numbered := func(line func(int) string) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, widePrefixes)
			for i := 0; i < count && err == nil; i++ {
				_, err = io.WriteString(w, line(i))
			}
			return err
		}
	}
	data, errData := l.file(name+".ttl", numbered(family.data))
	ontology, errOntology := l.file(name+"-ontology.ttl", numbered(family.ontology))
	query, errQuery := l.file(name+".rq", text(widePrefixes+family.query))
	return source.Spec{Data: []string{data}, Ontology: []string{ontology}, Queries: []string{query}}, errors.Join(errData, errOntology, errQuery)
}

func mapLoadRewrite(config harness.Config) turn {
	return func(ctx context.Context) (elapsed time.Duration, err error) {
		err = withRun(config, func(run *harness.Run) error {
			cases, err := run.Cases(ctx)
			if err != nil {
				return err
			}
			start := time.Now()
			database, err := run.Database(ctx, cases[0].Target)
			if err == nil {
				_, err = database.Rewriter.Plan(ctx, cases[0].Query.Query)
			}
			elapsed = time.Since(start)
			return err
		})
		return elapsed, err
	}
}
