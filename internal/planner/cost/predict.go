package cost

import (
	"math"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
)

// A Prediction is the expected cost of one execution of a statement.
type Prediction struct {
	// Pages counts each touch of a shared or temporary buffer, and ColdPages the
	// pages read if the buffers were empty.
	Pages, ColdPages float64
	// Reads are the pages that it brings into the buffers, as they are at its start.
	Reads float64
	// Time is on the machine that the model's units were measured on. Only the
	// ratio of two times means anything elsewhere.
	Time time.Duration
	// Operators are the statement's scans.
	Operators []Operator

	times  [activities]float64 // in nanoseconds
	counts counts
}

// An Operator is the prediction for one scan, over all the times that it runs.
type Operator struct {
	Alias, Table string
	Index        string // empty for a sequential scan
	// Indexes are all that it searches, on any of its tables.
	Indexes     []string
	Loops, Rows float64
	// Pages and ColdPages are its part of the statement's.
	Pages, ColdPages float64
}

// An activity is a kind of work, by which time is accounted for.
type activity int

const (
	starting activity = iota // the round trip, and opening tables
	scanning                 // tables, whole
	indexing                 // searching indexes, and fetching what they find
	joining
	decoding // reading the dictionary
	sorting  // and grouping, and removing duplicates
	computing
	spilling
	fetching // into buffers that are cold or too few
	sending
	activities
)

// counts describe a plan in figures that a person can picture.
type counts struct{ tables, joins, rowsScanned, indexSearches, termsRead float64 }

func (c *counts) add(r reading, path path) {
	c.tables++
	if len(path.lookups) == 0 {
		c.rowsScanned += r.runs * r.depth * float64(r.Rows)
	}
	for _, l := range path.lookups {
		c.indexSearches += r.runs * l.descents()
	}
}

// A predictor adds up the cost of one statement.
type predictor struct {
	*Model
	Prediction
	touched map[file]float64
	// operands say how often a select computes with each column.
	operands map[plan.Column]float64
	// inOrder has the paths of the scans that must give their rows sorted.
	inOrder map[*plan.Scan]path
	// recordedCold are the ColdPages that are already accounted for.
	recordedCold float64
}

// A demand says how much of a source's work takes place.
type demand struct {
	// planned is the number of runs that the plan's estimates cover, and runs the
	// number that take place, which a LIMIT further out may lower.
	planned, runs float64
	// wanted is the number of rows after which a run stops.
	wanted float64
}

func (d demand) whole() demand { return demand{d.planned, d.runs, math.Inf(1)} }

// once returns the demand on a source that is read whole, and only the first time.
func (d demand) once() demand { return demand{planned: 1, runs: min(1, d.runs)}.whole() }

// depth returns the share of a run that takes place, if a whole one gives so many
// rows. A run that finds too few goes to its end.
func (d demand) depth(rows float64) float64 {
	if rows <= d.wanted {
		return 1
	}
	return d.wanted / rows
}

// next returns the demand on the next of several sources that are read in turn,
// and leaves what is still wanted after its rows.
func (d *demand) next(rows float64) demand {
	part := demand{d.planned, d.runs * min(1, d.wanted), max(1, d.wanted)}
	d.wanted = max(0, d.wanted-rows)
	return part
}

// through returns the demand on a step's input, of which it gives so many rows.
func (d demand) through(input, output float64) demand {
	if perRun(output, d.planned) <= d.wanted {
		return d.whole()
	}
	return demand{d.planned, d.runs, max(1, d.wanted*input/output)}
}

// share returns the part of some planned rows that is worked on.
func (d demand) share(rows float64) float64 {
	return perRun(d.runs, d.planned) * d.depth(perRun(rows, d.planned))
}

func perRun(total, runs float64) float64 {
	if runs <= 0 {
		return 0
	}
	return total / runs
}

// Predict returns the cost of a statement that was planned for the model's store.
func (m *Model) Predict(statement *plan.Statement) Prediction {
	p := &predictor{Model: m, touched: map[file]float64{}, operands: map[plan.Column]float64{}}
	once := demand{planned: 1, runs: 1}.whole()
	p.query(statement.Query, once)
	if m.store.Open {
		p.lookUpConstants(statement.Query, once)
	}
	p.spend(starting, StatementTime)
	for _, s := range plan.Selects(statement.Query) {
		p.spend(sending, s.Rows*(SendRowTime+float64(len(s.Columns))*SendValueTime))
	}
	p.Reads = p.reads()
	p.spend(fetching, p.Reads*ReadTime)
	p.Time = time.Duration(min(p.spent(), math.MaxInt64/2))
	return p.Prediction
}

func (p *predictor) spent() (total float64) {
	for _, nanoseconds := range p.times {
		total += nanoseconds
	}
	return total
}

func (p *predictor) spend(on activity, nanoseconds float64) { p.times[on] += nanoseconds }

func (p *predictor) record(operator Operator) {
	operator.ColdPages, p.recordedCold = p.ColdPages-p.recordedCold, p.ColdPages
	p.Pages += operator.Pages
	p.Operators = append(p.Operators, operator)
}

func (p *predictor) query(q plan.Query, d demand) {
	switch q := q.(type) {
	case *plan.Select:
		p.selection(q, d)
	case *plan.Union:
		input := 0.0
		if q.Distinct {
			d = d.whole()
		}
		for _, branch := range q.Branches {
			part := d.next(perRun(branch.Rows, d.planned))
			p.selection(branch, part)
			input += branch.Rows * part.share(branch.Rows)
		}
		p.spend(joining, PassTime(input))
		if q.Distinct {
			p.group(input, q.Rows*d.share(0), widthOf(q.Branches[0].Columns), d.runs)
		}
	case *plan.Recursive:
		p.recursion(q, d.whole())
	}
}

func (p *predictor) recursion(q *plan.Recursive, d demand) {
	p.selection(q.Seed, d)
	p.selection(q.Step, demand{planned: q.Rounds, runs: q.Rounds * d.share(0)}.whole())
	p.spend(sorting, DistinctTime((q.Seed.Rows+q.Step.Rows)*d.share(0))+PassTime(2*q.Rows*d.share(0)))
}

func (p *predictor) selection(s *plan.Select, d demand) {
	if s.Limit != nil {
		d.wanted = min(d.wanted, float64(*s.Limit))
	}
	if d.wanted == 0 {
		d.runs, d.wanted = 0, 1
	}
	d.wanted += float64(s.Offset)
	kept := d.wanted
	if ties, ok := p.presorted(s); ok {
		d.wanted, kept = d.wanted+ties, ties
	} else if s.Distinct || s.Grouped || len(s.OrderBy) > 0 {
		d = d.whole()
	}
	input := max(s.Matched, rowsOf(s.From, d.planned))
	from := d.through(input, s.Matched)
	countOperands(p.operands, s.Exprs())
	p.source(s.From, from)
	p.evaluate(s.Where, input, from)

	var outputs []plan.Expr
	for _, column := range s.Columns {
		outputs = append(outputs, column.Expr)
	}
	for _, key := range s.OrderBy {
		outputs = append(outputs, key.Expr)
	}
	matched, width := s.Matched*d.share(s.Matched), widthOf(s.Columns)
	if s.Grouped {
		p.aggregate(s, outputs, d)
	} else {
		p.evaluate(outputs, s.Matched, d)
	}
	if s.Distinct || len(s.GroupBy) > 0 {
		p.group(matched, s.Rows*d.share(0), width, d.runs)
	}
	if len(s.OrderBy) > 0 {
		p.sort(matched, kept, width, d.runs)
	}
}

// aggregate works the aggregates among a select's outputs out for each row, and the rest
// for each group.
func (p *predictor) aggregate(s *plan.Select, outputs []plan.Expr, d demand) {
	perRow, matched := slices.Clone(s.GroupBy), s.Matched*d.share(0)
	perGroup := (&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		call, ok := e.(*plan.Call)
		if !ok || !call.IsAggregate() {
			return nil
		}
		if perRow = append(perRow, call); call.Distinct || len(call.OrderBy) > 0 {
			p.sort(matched, math.Inf(1), idBytes, d.runs)
		}
		return plan.Bool(true)
	}}).Exprs(outputs)
	p.evaluate(perRow, s.Matched, d)
	p.evaluate(perGroup, s.Rows, d)
}

// evaluate adds the cost of working out some expressions, with their subqueries,
// on so many planned rows.
func (p *predictor) evaluate(exprs []plan.Expr, rows float64, d demand) {
	evaluated := rows * d.share(rows)
	p.spend(computing, evaluated*ExprTime(exprs))
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) {
			switch e := e.(type) {
			case *plan.Scalar:
				p.query(e.Query, demand{planned: rows, runs: evaluated, wanted: 1})
			case *plan.Exists:
				if tested := e.Tested * d.share(rows); e.Hashed {
					p.semiJoin(e.Query.(*plan.Select), tested, d)
				} else {
					p.query(e.Query, demand{planned: e.Tested, runs: tested, wanted: 1})
				}
			}
		})
	}
}

// ExprTime returns the time to work out some expressions once, without subqueries.
func ExprTime(exprs []plan.Expr) float64 {
	total := 0.0
	for _, e := range exprs {
		switch e := e.(type) {
		case *plan.Call:
			reach := scalar.ReachOf(e.Name)
			total += float64(1+2*reach.Inlined)*CallTime + float64(reach.Procedures)*ProcedureTime + ExprTime(e.Args)
		case *plan.Binary:
			if total += OperatorTime + ExprTime(plan.Operands(e)); e.Op == plan.Matches || e.Op == plan.MatchesNoCase {
				total += MatchTime
			}
		case *plan.Case: // one branch is taken, on average the middle one
			total += OperatorTime + ExprTime(plan.Operands(e))/2
		case plan.Column, plan.TermID, plan.Parameter, *plan.Lookup, plan.String, plan.Number, plan.Bool, plan.Null:
		default:
			total += OperatorTime + ExprTime(plan.Operands(e))
		}
	}
	return total
}
