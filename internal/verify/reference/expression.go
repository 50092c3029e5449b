package reference

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// An expression gives its value for a solution; an error is the empty term.
type expression func(solution) leeway.Cell

// A blankScope holds the blank nodes that BNODE has named for one solution.
type blankScope struct{ named map[graph.Term]graph.Term }

func (b *blankScope) reset() { clear(b.named) }

// The times that NOW may give, around the start of the evaluation: a server's
// clock may be behind, and a run goes on for a while.
const (
	clockSkew  = 5 * time.Minute
	longestRun = 12 * time.Hour
)

// standalone compiles an expression that shares its blank nodes with no other.
func (e *evaluator) standalone(x algebra.Expr) expression {
	scope := &blankScope{}
	value := e.byCases(x, e.expression(x, scope))
	return func(s solution) leeway.Cell {
		scope.reset()
		return value(s)
	}
}

// identified compiles an expression to give its value's id.
func (e *evaluator) identified(x algebra.Expr) func(solution) graph.ID {
	if v, ok := x.(algebra.Var); ok {
		return e.place(v).in
	}
	value := e.standalone(x)
	return func(s solution) graph.ID { return e.terms.Intern(value(s)) }
}

// condition compiles a filter. One that is nil always holds.
func (e *evaluator) condition(x algebra.Expr) func(solution) bool {
	if x == nil {
		return func(solution) bool { return true }
	}
	value := e.truth(x, e.standalone(x))
	return func(s solution) bool {
		truth := value(s)
		if truth.Is(leeway.Unknown) || truth.Leeway != nil && truth.Allows(operator.True) {
			e.undecided(truth, "a FILTER or HAVING")
		}
		return truth.Term == operator.True
	}
}

func (e *evaluator) expression(x algebra.Expr, scope *blankScope) expression {
	switch x := x.(type) {
	case algebra.Var:
		slot := e.slots[x]
		return func(s solution) leeway.Cell { return e.terms.Cell(s[slot]) }
	case algebra.Const:
		return func(solution) leeway.Cell { return leeway.Cell{Term: x.Term} }
	case *algebra.Exists:
		pattern := e.compile(x.Pattern)
		return func(s solution) leeway.Cell {
			return leeway.Cell{Term: operator.Bool(!pattern(s, s, func(solution) bool { return false }))}
		}
	case *algebra.Call:
		args := make([]expression, len(x.Args))
		for i, arg := range x.Args {
			if args[i] = e.expression(arg, scope); x.Func == algebra.And {
				args[i] = e.truth(arg, args[i])
			}
		}
		return e.counted(x, e.call(x, args, scope))
	}
	panic("reference: unknown expression")
}

func (e *evaluator) call(x *algebra.Call, args []expression, scope *blankScope) expression {
	switch x.Func {
	case algebra.Or:
		return connective(operator.True, args)
	case algebra.And:
		return connective(operator.False, args)
	case algebra.In:
		equalities := make([]expression, len(args)-1)
		var left leeway.Cell
		for i, arg := range args[1:] {
			equalities[i] = e.strict(x, algebra.Equal, func(solution) leeway.Cell { return left }, arg)
		}
		anyEqual := connective(operator.True, equalities)
		return func(s solution) leeway.Cell {
			left = args[0](s)
			return anyEqual(s)
		}
	case algebra.Bound:
		return func(s solution) leeway.Cell {
			return leeway.Apply(x.Func, func(t ...graph.Term) graph.Term { return operator.Bool(t[0] != "") }, args[0](s))
		}
	case algebra.If:
		return choice(args[0], args[1], args[2])
	case algebra.Coalesce:
		return coalesce(args)
	case algebra.BNode:
		return e.blankNode(args, scope)
	case algebra.Rand, algebra.Now, algebra.UUID, algebra.StrUUID:
		return func(solution) leeway.Cell { return e.tracked(e.generate(x.Func)) }
	}
	return e.strict(x, x.Func, args...)
}

// tracked drops a value's leeway if one answer is all that is wanted.
func (e *evaluator) tracked(c leeway.Cell) leeway.Cell {
	if e.mode == oneAnswer {
		c.Leeway = nil
	}
	return c
}

// strict compiles a call of a function, for x, that is an error if any argument is.
func (e *evaluator) strict(x *algebra.Call, f algebra.Func, args ...expression) expression {
	apply := func(terms ...graph.Term) graph.Term {
		result, err := e.library.Apply(f, terms...)
		if err != nil {
			if unsupported, ok := errors.AsType[*algebra.UnsupportedError](err); ok {
				unsupported.At = x.At
			}
			e.fail(err)
		}
		return result
	}
	cells, terms := make([]leeway.Cell, len(args)), make([]graph.Term, len(args))
	tally := e.tallyOf(site{expr: x})
	return func(s solution) leeway.Cell {
		open := false
		for i, arg := range args {
			if cells[i] = arg(s); cells[i] == (leeway.Cell{}) {
				if i == 0 || f == x.Func {
					tally.blameOperand(x.Args[i])
				}
				return leeway.Cell{}
			}
			terms[i], open = cells[i].Term, open || cells[i].Leeway != nil
		}
		if open {
			return leeway.Apply(f, apply, cells...)
		}
		result := apply(terms...)
		if result == "" && tally.cause == "" {
			tally.cause = e.library.Explain(f, terms...)
		}
		return leeway.Cell{Term: result}
	}
}

// connective is || or &&: the decisive value wins, and otherwise an error does.
func connective(decisive graph.Term, args []expression) expression {
	neutral := operator.Not(decisive)
	combine := func(pair ...graph.Term) graph.Term {
		if pair[0] == decisive || pair[1] == neutral {
			return pair[0]
		}
		return pair[1]
	}
	return func(s solution) leeway.Cell {
		result := leeway.Cell{Term: neutral}
		for _, arg := range args {
			switch truth := leeway.Truth(arg(s)); {
			case truth == leeway.Cell{Term: decisive}:
				return truth
			case truth != leeway.Cell{Term: neutral}:
				result = leeway.Apply(algebra.Or, combine, result, truth)
			}
		}
		return result
	}
}

func choice(condition, yes, no expression) expression {
	choose := func(t ...graph.Term) graph.Term {
		return map[graph.Term]graph.Term{operator.True: t[1], operator.False: t[2]}[t[0]]
	}
	return func(s solution) leeway.Cell {
		switch truth := leeway.Truth(condition(s)); {
		case truth.Leeway != nil:
			return leeway.Apply(algebra.If, choose, truth, yes(s), no(s))
		case truth.Term == operator.True:
			return yes(s)
		case truth.Term == operator.False:
			return no(s)
		}
		return leeway.Cell{}
	}
}

func coalesce(args []expression) expression {
	if len(args) == 0 {
		return func(solution) leeway.Cell { return leeway.Cell{} }
	}
	rest := coalesce(args[1:])
	return func(s solution) leeway.Cell {
		switch first := args[0](s); {
		case !first.MayBeUnbound():
			return first
		case first.Leeway != nil:
			return leeway.Apply(algebra.Coalesce, cmp.Or[graph.Term], first, rest(s))
		}
		return rest(s)
	}
}

func (e *evaluator) blankNode(args []expression, scope *blankScope) expression {
	return func(s solution) leeway.Cell {
		if len(args) == 0 {
			return leeway.Cell{Term: e.terms.newBlank()}
		}
		name := args[0](s)
		if name.Leeway != nil && !name.Is(leeway.Fresh) {
			return leeway.Undescribed(name.Leeway.Cause, "")
		}
		if name.Term.Datatype() != vocab.String {
			return leeway.Cell{}
		}
		if scope.named == nil {
			scope.named = map[graph.Term]graph.Term{}
		}
		if scope.named[name.Term] == "" {
			scope.named[name.Term] = e.terms.newBlank()
		}
		return leeway.Cell{Term: scope.named[name.Term]}
	}
}

// Now returns the value of NOW for a run that starts at a time.
func Now(start time.Time) leeway.Cell {
	earliest, latest := operator.Instant(start.Add(-clockSkew)), operator.Instant(start.Add(longestRun))
	return leeway.Between(string(algebra.Now), operator.Instant(start), earliest, latest)
}

// Random returns a value of RAND.
func Random() leeway.Cell {
	double := func(f float64) graph.Term { return operator.Floating(f, vocab.Double) }
	return leeway.Between(string(algebra.Rand), double(rand.Float64()), double(0), double(math.Nextafter(1, 0)))
}

func (e *evaluator) generate(name algebra.Func) leeway.Cell {
	switch name {
	case algebra.Rand:
		return Random()
	case algebra.Now:
		return e.now
	}
	uuid := fmt.Sprintf("%08x-%04x-4%03x-%04x-%012x", rand.Uint32(), rand.N(1<<16), rand.N(1<<12), 0x8000|rand.N(1<<14), rand.Int64N(1<<48))
	term := graph.Literal(uuid, "")
	if name == algebra.UUID {
		term = graph.IRI("urn:uuid:" + uuid)
	}
	return leeway.Cell{Term: term, Leeway: &leeway.Leeway{Kind: leeway.Fresh, Cause: string(name)}}
}
