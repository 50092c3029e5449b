package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/cover"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

const (
	// Thorough is the most effort that goes into varying the first plan for one form of a query.
	Thorough = 75_000
	// effortTime is about how long a unit of effort takes, in nanoseconds.
	effortTime = 330
	// preparedExecutions is how often a prepared statement is taken to run.
	preparedExecutions = 300
)

// Alternatives are the ways to answer one query with join tables, which need not exist. They
// remember each plan that has been priced, and are for one goroutine at a time.
type Alternatives struct {
	planner *Planner
	query   *logical.Query
	axioms  []string
	// Forms are the query as unfolded and, if it joins unions, with those distributed.
	Forms  []*Form
	priced []*Choice
	effort int
}

// A Form is one tree of a query.
type Form struct {
	Root  logical.Node
	Sites []*cover.Site

	uses   map[*placement.Table][]*cover.Use
	priced map[string]*Choice
}

// A Choice is a plan with its predicted cost.
type Choice struct {
	*Rewriting
	cost.Prediction
	// Tables are the join tables that it reads.
	Tables []*placement.Table

	form *Form
	uses []*cover.Use
}

// Alternatives takes a query through the passes that know no table.
func (p *Planner) Alternatives(ctx context.Context, query *algebra.Query) (*Alternatives, error) {
	q, axioms, err := p.unfolded(ctx, query, nil)
	if err != nil {
		return nil, err
	}
	return p.alternativesOf(q, axioms), nil
}

func (p *Planner) alternativesOf(q *logical.Query, axioms []string) *Alternatives {
	a := &Alternatives{planner: p, query: q, axioms: axioms}
	for _, root := range []logical.Node{q.Root, cover.Distribute(q.Root)} {
		if root != nil {
			a.Forms = append(a.Forms, &Form{Root: root, Sites: cover.Sites(root), uses: map[*placement.Table][]*cover.Use{}, priced: map[string]*Choice{}})
		}
	}
	return a
}

// Query returns the unfolded query, which the caller must not change.
func (a *Alternatives) Query() *logical.Query { return a.query }

// Priced returns all the plans that have been priced.
func (a *Alternatives) Priced() []*Choice { return a.priced }

// Effort returns the work of the order pass so far, which is the same on every run.
func (a *Alternatives) Effort() int { return a.effort }

// Matches reports whether a join table can answer any part of the query.
func (a *Alternatives) Matches(table *placement.Table) bool {
	return slices.ContainsFunc(a.Forms, func(f *Form) bool { return len(f.usesOf(table)) > 0 })
}

func (f *Form) usesOf(table *placement.Table) []*cover.Use {
	uses, known := f.uses[table]
	if !known {
		for _, site := range f.Sites {
			uses = append(uses, site.Uses(table)...)
		}
		f.uses[table] = uses
	}
	return uses
}

// Cheapest returns the quickest plan that it finds with any of some join tables, or none.
// For each form it starts from the uses that stand for the most edges, and then varies them
// with some effort, such as [Thorough].
func (a *Alternatives) Cheapest(ctx context.Context, tables []*placement.Table, effort int) (*Choice, error) {
	t := &trials{Alternatives: a, ctx: ctx}
	uses, firsts := make([][]*cover.Use, len(a.Forms)), make([]*Choice, len(a.Forms))
	for i, form := range a.Forms {
		if uses[i] = form.rankedUses(tables); len(uses[i]) > 0 {
			firsts[i] = t.try(form, disjoint(uses[i]))
		}
	}
	t.try(a.Forms[0], nil)
	for i, first := range firsts {
		if first != nil {
			t.vary(first, uses[i], effort)
		}
	}
	return t.best, t.err
}

func (f *Form) rankedUses(tables []*placement.Table) (uses []*cover.Use) {
	for _, table := range tables {
		uses = append(uses, f.usesOf(table)...)
	}
	slices.SortStableFunc(uses, func(u, v *cover.Use) int {
		return cmp.Or(cmp.Compare(v.Edges(), u.Edges()), cmp.Compare(v.Keys(), u.Keys()), cmp.Compare(v.Facets(), u.Facets()), cmp.Compare(u.Table.Rows, v.Table.Rows))
	})
	return uses
}

// trials are the plans that one search has tried.
type trials struct {
	*Alternatives
	ctx   context.Context
	best  *Choice
	spent int
	err   error
}

// try prices a plan. It returns nil once the search has taken longer than all the
// executions of the best plan will, since no other could then make up for that.
func (t *trials) try(form *Form, uses []*cover.Use) (found *Choice) {
	if t.err != nil || t.best != nil && float64(t.spent)*effortTime > float64(t.best.Time)*t.planner.executions {
		return nil
	}
	if found, t.err = t.price(t.ctx, form, uses); t.err != nil {
		return nil
	}
	if t.spent += found.effort; t.best == nil || found.Time < t.best.Time || found.Time == t.best.Time && len(uses) == 0 {
		t.best = found
	}
	return found
}

// vary tries leaving out or putting in all the uses of each table, and then each on its own.
func (t *trials) vary(current *Choice, uses []*cover.Use, effort int) {
	var moves [][]*cover.Use
	for _, u := range uses {
		if i := slices.IndexFunc(moves, func(move []*cover.Use) bool { return move[0].Table == u.Table }); i < 0 {
			moves = append(moves, []*cover.Use{u})
		} else {
			moves[i] = append(moves[i], u)
		}
	}
	for _, move := range slices.AppendSeq(moves, slices.Chunk(uses, 1)) {
		trial := toggled(current.uses, move, uses)
		if len(trial) == 0 {
			continue
		}
		if effort <= 0 {
			return
		}
		found := t.try(current.form, trial)
		if found == nil {
			return
		}
		if effort -= found.effort; found.Time < current.Time {
			current = found
		}
	}
}

// toggled returns some chosen uses without those of a move, or with them if they have none.
// Others fill the gaps that this leaves.
func toggled(chosen, move, all []*cover.Use) []*cover.Use {
	inMove := func(u *cover.Use) bool { return slices.Contains(move, u) }
	if slices.ContainsFunc(chosen, inMove) {
		return slices.DeleteFunc(slices.Clone(chosen), inMove)
	}
	taken := disjoint(slices.Concat(move, chosen))
	displaced := slices.DeleteFunc(slices.Clone(chosen), func(u *cover.Use) bool { return slices.Contains(taken, u) })
	fillers := slices.DeleteFunc(slices.Clone(all), func(u *cover.Use) bool { return !slices.ContainsFunc(displaced, u.Overlaps) })
	return disjoint(append(taken, fillers...))
}

// disjoint returns each use that overlaps none of those taken before it.
func disjoint(uses []*cover.Use) (taken []*cover.Use) {
	for _, u := range uses {
		if !slices.ContainsFunc(taken, u.Overlaps) {
			taken = append(taken, u)
		}
	}
	return taken
}

func (a *Alternatives) price(ctx context.Context, form *Form, uses []*cover.Use) (*Choice, error) {
	choice, names := &Choice{form: form, uses: uses}, make([]string, len(uses))
	for i, u := range uses {
		if names[i] = fmt.Sprintf("%p", u); !slices.Contains(choice.Tables, u.Table) {
			choice.Tables = append(choice.Tables, u.Table)
		}
	}
	slices.Sort(names)
	key := fmt.Sprint(names)
	if known := form.priced[key]; known != nil {
		return known, nil
	}
	p := a.planner.on(a.planner.store.With(choice.Tables...))
	var err error
	if choice.Rewriting, err = p.finish(ctx, a.covered(choice), a.axioms, nil); err != nil {
		return nil, err
	}
	choice.Prediction = p.Model().Predict(choice.Statement)
	form.priced[key], a.priced, a.effort = choice, append(a.priced, choice), a.effort+choice.effort
	return choice, nil
}

// covered returns a copy of the query with a choice's tables in place.
func (a *Alternatives) covered(c *Choice) *logical.Query {
	q := *a.query
	q.Root = cover.Apply(c.form.Root, c.uses)
	return &q
}
