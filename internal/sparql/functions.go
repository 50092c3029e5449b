package sparql

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A signature is a function with the fewest and the most arguments that it takes.
type signature struct {
	function     algebra.Func
	fewest, most int
}

// builtIns is keyed by the upper-case keyword.
var builtIns = func() map[string]signature {
	table := map[string]signature{}
	add := func(fewest, most int, functions ...algebra.Func) {
		for _, f := range functions {
			table[strings.ToUpper(string(f))] = signature{f, fewest, most}
		}
	}
	add(0, 0, algebra.Rand, algebra.Now, algebra.UUID, algebra.StrUUID)
	add(0, 1, algebra.BNode)
	add(0, math.MaxInt, algebra.Concat, algebra.Coalesce)
	add(1, 1, algebra.Bound, algebra.IsIRI, algebra.IsBlank, algebra.IsLiteral, algebra.IsNumeric,
		algebra.Str, algebra.Lang, algebra.Datatype, algebra.IRI, algebra.StrLen, algebra.UCase,
		algebra.LCase, algebra.EncodeForURI, algebra.Abs, algebra.Round, algebra.Ceil, algebra.Floor,
		algebra.Year, algebra.Month, algebra.Day, algebra.Hours, algebra.Minutes, algebra.Seconds,
		algebra.Timezone, algebra.TZ, algebra.MD5, algebra.SHA1, algebra.SHA256, algebra.SHA384, algebra.SHA512)
	add(2, 2, algebra.SameTerm, algebra.StrDT, algebra.StrLang, algebra.StrStarts, algebra.StrEnds,
		algebra.Contains, algebra.StrBefore, algebra.StrAfter, algebra.LangMatches)
	add(2, 3, algebra.SubStr, algebra.Regex)
	add(3, 3, algebra.If)
	add(3, 4, algebra.Replace)
	table["URI"], table["ISURI"] = table["IRI"], table["ISIRI"]
	return table
}()

// casts is keyed by the datatype.
var casts = func() map[graph.Term]algebra.Func {
	table := map[graph.Term]algebra.Func{}
	simple := []algebra.Func{algebra.ToString, algebra.ToBoolean, algebra.ToInteger, algebra.ToDecimal, algebra.ToFloat, algebra.ToDouble}
	for _, cast := range slices.Concat(simple, algebra.DerivedIntegerCasts, algebra.MomentCasts, algebra.DurationCasts) {
		table[graph.IRI(vocab.XSD+cast.Target())] = cast
	}
	return table
}()

func (s signature) arity() string {
	switch {
	case s.fewest != s.most:
		return fmt.Sprintf("%d or %d arguments", s.fewest, s.most)
	case s.most == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", s.most)
}

func (p *parser) atAggregate() bool {
	return p.at("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")
}

func (p *parser) atBuiltIn() bool {
	_, known := builtIns[strings.ToUpper(p.tok.text)]
	return p.tok.kind == word && known || p.atAggregate() || p.at("EXISTS", "NOT")
}

func (p *parser) builtIn() algebra.Expr {
	at := p.tok.at
	switch {
	case p.atAggregate():
		return p.aggregate()
	case p.at("EXISTS"):
		return p.exists()
	case p.accept("NOT"):
		return p.call(algebra.Not, at, p.exists())
	case !p.atBuiltIn():
		p.expected("an expression or a function of SPARQL 1.1")
	}
	s := builtIns[strings.ToUpper(p.advance().text)]
	if s.function == algebra.Bound {
		p.open("(")
		v := p.variable()
		p.close(")")
		return p.call(s.function, at, v)
	}
	if s.function == algebra.IRI {
		p.use("BASE", p.base)
	}
	args := p.arguments()
	if len(args) < s.fewest || len(args) > s.most {
		fail(at, "%s takes %s, not %d", s.function, s.arity(), len(args))
	}
	return p.call(s.function, at, args...)
}

func (p *parser) exists() algebra.Expr {
	p.expect("EXISTS")
	p.countPart()
	return &algebra.Exists{Pattern: p.groupPattern()}
}

// namedFunction reads the arguments of a function that an IRI names.
func (p *parser) namedFunction(name graph.Term, at algebra.Position) algebra.Expr {
	cast, known := casts[name]
	if !known {
		p.refuse(at, "the function "+string(name))
	}
	var args []algebra.Expr
	distinct := false
	p.list(",", func() {
		distinct = distinct || args == nil && p.accept("DISTINCT")
		args = append(args, p.expression())
	})
	if known && len(args) == 1 && !distinct {
		return p.call(cast, at, args...)
	}
	p.refuse(at, fmt.Sprintf("%s with DISTINCT or with other than one argument", cast))
	// It may be an aggregate, so its arguments must not count as ungrouped.
	return algebra.Const{Term: name}
}

// collectAggregates says where aggregates go until the returned function is
// called. With nil, they are errors.
func (p *parser) collectAggregates(into *[]algebra.Aggregate) (restore func()) {
	outer := p.aggregates
	p.aggregates = into
	return func() { p.aggregates = outer }
}

// aggregate returns the variable that stands for the aggregate's value.
func (p *parser) aggregate() algebra.Var {
	keyword, found := p.advance(), p.aggregates
	a := algebra.Aggregate{Func: algebra.AggregateFunc(strings.ToUpper(keyword.text))}
	if found == nil {
		fail(keyword.at, "%s may stand only in SELECT, HAVING and ORDER BY, and not inside another aggregate", a.Func)
	}
	defer p.collectAggregates(nil)()
	p.countPart()
	p.open("(")
	a.Distinct = p.accept("DISTINCT")
	if a.Func != algebra.Count || !p.accept("*") {
		a.Arg = p.expression()
	}
	if a.Func == algebra.GroupConcat {
		a.Separator = p.separator()
	}
	p.close(")")
	for _, earlier := range *found {
		if a.Var, a.At = earlier.Var, earlier.At; a == earlier {
			return a.Var
		}
	}
	a.Var, a.At = p.hiddenVar("aggregate"), keyword.at
	*found = append(*found, a)
	return a.Var
}

func (p *parser) separator() string {
	if !p.accept(";") {
		return " "
	}
	p.expect("SEPARATOR")
	p.expect("=")
	if p.tok.kind != quoted {
		p.expected("a string")
	}
	return p.advance().text
}
