package instances

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// sampleSize is how many of an operand's values are considered.
const sampleSize = 64

var (
	comparisons = []algebra.Func{
		algebra.Equal, algebra.NotEqual, algebra.Less, algebra.LessOrEqual, algebra.Greater, algebra.GreaterOrEqual,
		algebra.In, algebra.SameTerm, algebra.LangMatches,
	}
	searches = []algebra.Func{algebra.Regex, algebra.Contains, algebra.StrStarts, algebra.StrEnds}
)

// A comparison is a call that holds a hole against an operand without one.
type comparison struct {
	call          *algebra.Call
	hole, operand int // among its arguments
}

func comparisonsIn(condition algebra.Expr) (found []comparison) {
	algebra.WalkExpr(condition, func(x algebra.Expr) {
		call, ok := x.(*algebra.Call)
		if !ok || !slices.Contains(comparisons, call.Func) && !slices.Contains(searches, call.Func) {
			return
		}
		operand := slices.IndexFunc(call.Args, func(arg algebra.Expr) bool {
			closed := true
			algebra.WalkExpr(arg, func(x algebra.Expr) {
				_, open := holeIn(x)
				closed = closed && !open
			})
			return closed
		})
		for i, arg := range call.Args {
			if _, ok := holeIn(arg); ok && operand >= 0 {
				found = append(found, comparison{call, i, operand})
			}
		}
	})
	return found
}

// fillCondition gives values to the placeholders of the innermost operator that
// compares some, such that one row passes all those comparisons. It reports
// whether it found any.
func (d *drawer) fillCondition(root algebra.Pattern, values row) bool {
	var input algebra.Pattern
	var found []comparison
	algebra.Walk(root, func(p algebra.Pattern) {
		var own []comparison
		for _, x := range algebra.Exprs(p) {
			own = append(own, comparisonsIn(x)...)
		}
		if own == nil {
			return
		}
		found, input = own, algebra.Inputs(p)[0]
		if optional, ok := p.(*algebra.LeftJoin); ok {
			input = &algebra.Join{Left: optional.Left, Right: optional.Right}
		}
	})
	if found == nil {
		return false
	}
	operands := make([]algebra.Var, len(found))
	for i, c := range found {
		operands[i] = algebra.Var(".operand" + strconv.Itoa(i))
		input = &algebra.Extend{Input: input, Var: operands[i], Expr: c.call.Args[c.operand]}
	}
	rows, missing := d.sample(input, operands, sampleSize), values.missing()
	for i, c := range found {
		candidates := d.objectsOf(root, c.call.Args[c.operand])
		for _, r := range rows {
			candidates = append(candidates, r[i])
		}
		// Where no row comes, as in a branch of a UNION, any of the values will do.
		var witness graph.Term
		if rows != nil {
			witness = rows[0][i]
		}
		d.fillComparison(c, witness, candidates, values)
	}
	return values.missing() < missing
}

// objectsOf returns random values of the property that binds a variable, since
// the rows alone may have none on the right side of an inequality.
func (d *drawer) objectsOf(root algebra.Pattern, operand algebra.Expr) (objects []graph.Term) {
	terms := d.Graph.Dictionary()
	algebra.Walk(root, func(p algebra.Pattern) {
		bgp, ok := p.(*algebra.BGP)
		for i := 0; ok && i < len(bgp.Triples) && objects == nil; i++ {
			property, fixed := bgp.Triples[i].P.(algebra.Const)
			if id := terms.Lookup(property.Term); fixed && id != 0 && bgp.Triples[i].O == operand {
				triples := d.Graph.Match(0, id, 0)
				for j := 0; j < sampleSize && len(triples) > 0; j++ {
					objects = append(objects, terms.Term(triples[d.random.IntN(len(triples))].O))
				}
			}
		}
	})
	return objects
}

// fillComparison takes a random candidate that passes against the witness, if
// there is one.
func (d *drawer) fillComparison(c comparison, witness graph.Term, candidates []graph.Term, values row) {
	hole, _ := holeIn(c.call.Args[c.hole])
	if filled(hole, values) != "" {
		return
	}
	p, isSearch := partsOf(hole), slices.Contains(searches, c.call.Func)
	if isSearch && witness != "" {
		candidates = words(witness)
	}
	d.random.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	for _, candidate := range candidates {
		trial, fits := slices.Clone(values), false
		switch {
		case candidate == "":
		case p.whole:
			fits = d.fit(hole, candidate, trial)
		case isSearch && len(p.placeholders) == 1: // the text around it is part of the pattern
			fits = d.set(p.placeholders[0], candidate, trial)
		default:
			fits = d.fit(hole, like(hole, candidate.Value()), trial)
		}
		if fits && (witness == "" || d.passes(c, witness, filled(hole, trial))) {
			copy(values, trial)
			return
		}
	}
}

// words returns the runs of letters and digits, which mean nothing special in a
// regular expression.
func words(text graph.Term) (all []graph.Term) {
	for word := range strings.FieldsFuncSeq(text.Value(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		all = append(all, graph.Literal(word, ""))
	}
	return all
}

func (d *drawer) passes(c comparison, operand, value graph.Term) bool {
	if c.call.Func == algebra.In {
		return true // one member is enough, which the answer will show
	}
	call := &algebra.Call{Func: c.call.Func, Args: slices.Clone(c.call.Args)}
	call.Args[c.operand], call.Args[c.hole] = algebra.Const{Term: operand}, algebra.Const{Term: value}
	return d.sample(&algebra.Filter{Input: &algebra.BGP{}, Condition: call}, nil, 1) != nil
}
