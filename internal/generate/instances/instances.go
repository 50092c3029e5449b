// Package instances draws values for the placeholders of templates.
//
// A template and a graph go in, and rows of values come out, the same for the
// same seed. Each row is drawn in three steps:
//
//  1. a random match of the query's patterns gives the placeholders in them,
//     all together;
//  2. a random row that reaches each condition gives those in it, from the values
//     that they are compared with;
//  3. the row is kept if its query has an answer.
//
// The package knows no vocabulary, and evaluates nothing but triple patterns
// itself.
package instances

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// An Evaluator calls row for each row of a query's answer, until that fails.
type Evaluator func(ctx context.Context, g *graph.Graph, q *algebra.Query, row func([]graph.Term) error) error

// Options say what to draw from.
type Options struct {
	Graph    *graph.Graph
	Evaluate Evaluator
	Count    int // of instances
	Seed     uint64
	// Except are rows of values that must not be drawn.
	Except [][]graph.Term
	// Timeout, if not 0, limits each evaluation. A query that takes longer has a
	// match of its patterns at least, and counts as having an answer.
	Timeout time.Duration
}

// Drawn are the values for a template.
type Drawn struct {
	// Values are distinct, and fewer than asked for if no more were found.
	Values [][]graph.Term
	// Answered is true if every instance has an answer, and false if none has.
	Answered bool
	// TimedOut says that an evaluation was cut short, so the values depend on the machine.
	TimedOut bool
}

// triesPerInstance bounds the work where few values give an answer.
const triesPerInstance = 50

// Draw draws values. If it finds none for some placeholder, its error is a
// [*template.ValuesError] that names the file to write.
func Draw(ctx context.Context, t *template.Template, options Options) (Drawn, error) {
	// Each template has its own stream, so adding one changes no other.
	name := fnv.New64a()
	name.Write([]byte(t.Name))
	d := &drawer{Options: options, ctx: ctx, template: t, random: rand.New(rand.NewPCG(options.Seed, name.Sum64()))}
	if d.union = d.Graph; d.Graph.Dataset() != nil && d.Graph.Dataset().DefaultApart {
		whole := *d.Graph.Dataset()
		whole.DefaultApart = false
		d.union = d.Graph.WithDataset(&whole)
	}
	if err := d.findDomains(); err != nil {
		return Drawn{}, err
	}
	open, err := d.bind(make(row, len(t.Placeholders)))
	if err != nil {
		return Drawn{}, err
	}
	var answered, empty [][]graph.Term
	best := make(row, len(t.Placeholders)) // the fullest of the incomplete rows
	seen := map[string]bool{}
	for _, values := range options.Except {
		seen[fmt.Sprintf("%q", values)] = true
	}
	for try := 0; try < triesPerInstance*options.Count && len(answered) < options.Count && d.err == nil; try++ {
		d.err = ctx.Err()
		// Two placeholders with one value are a last resort.
		d.allowEqual = d.allowEqual || try == triesPerInstance && answered == nil && empty == nil ||
			try == triesPerInstance*options.Count/2 && answered == nil
		if try == 2*triesPerInstance && answered == nil && empty == nil {
			break
		}
		values := d.drawRow(open)
		key := fmt.Sprintf("%q", values)
		if seen[key] {
			continue
		}
		seen[key] = true
		switch {
		case values.missing() > 0:
			if values.missing() < best.missing() {
				best = values
			}
		case d.hasAnswer(values):
			answered = append(answered, values)
		case len(empty) < options.Count:
			empty = append(empty, values)
		}
	}
	switch {
	case d.err != nil:
		return Drawn{}, d.err
	case answered != nil:
		return Drawn{answered, true, d.timedOut}, nil
	case empty != nil:
		return Drawn{empty, false, d.timedOut}, nil
	}
	return Drawn{}, t.NeedsValues(t.Placeholders[max(0, slices.Index(best, ""))], "cannot be drawn from the data")
}

type drawer struct {
	Options
	ctx      context.Context
	template *template.Template
	random   *rand.Rand
	union    *graph.Graph   // for parts of the query, which may stand in any graph
	domains  [][]graph.Term // by placeholder, sorted; nil if any term will do
	err      error

	allowEqual, timedOut bool
}

// drawRow leaves empty the values that it does not find.
func (d *drawer) drawRow(open *algebra.Query) row {
	values, matched := d.matchPatterns(open)
	for matched && values.missing() > 0 && d.err == nil {
		q, err := d.bind(values)
		if err != nil || !d.fillCondition(q.Root, values) {
			break
		}
	}
	return values
}

func (d *drawer) hasAnswer(values row) bool {
	q, err := d.bind(values)
	if err != nil {
		return false // a literal, say, where the grammar wants an IRI
	}
	found := false
	timedOut := d.evaluate(d.Graph, q, func(terms []graph.Term) bool {
		found = q.Form != algebra.Ask || terms[0] == graph.Literal("true", vocab.Boolean)
		return false
	})
	return found || timedOut
}

var errEnough = errors.New("no more rows are wanted")

// evaluate shows rows for as long as see wants more.
func (d *drawer) evaluate(g *graph.Graph, q *algebra.Query, see func([]graph.Term) bool) (timedOut bool) {
	ctx := d.ctx
	if d.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, d.Timeout)
		defer cancel()
	}
	err := d.Evaluate(ctx, g, q, func(terms []graph.Term) error {
		if !see(terms) {
			return errEnough
		}
		return nil
	})
	timedOut = errors.Is(err, context.DeadlineExceeded) && d.ctx.Err() == nil
	d.timedOut = d.timedOut || timedOut
	if d.err == nil && !timedOut && !errors.Is(err, errEnough) {
		d.err = err
	}
	return timedOut
}

// sample returns random rows from among the first of a pattern's solutions.
func (d *drawer) sample(p algebra.Pattern, vars []algebra.Var, size int) (rows [][]graph.Term) {
	const mostRows = 20_000
	count := 0
	d.evaluate(d.union, &algebra.Query{Root: &algebra.Project{Input: p, Vars: vars}, Vars: vars}, func(terms []graph.Term) bool {
		if count++; len(rows) < size {
			rows = append(rows, slices.Clone(terms))
		} else if i := d.random.IntN(count); i < size {
			rows[i] = slices.Clone(terms)
		}
		return count < mostRows
	})
	d.random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return rows
}
