package sparql

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A dialect is a spelling that is not SPARQL, but in which workloads are published.
// The parser notes the repairs that make it standard.
type dialect uint8

const (
	lehigh dialect = iota
	virtuoso
	dialectCount
)

var dialectNotices = [dialectCount]string{
	lehigh: "commas between terms and IRIs without angle brackets are not SPARQL; they are read as in Lehigh's queries",
	virtuoso: "a column without (… AS ?name), or a variable beside an aggregate without GROUP BY, is not SPARQL; " +
		"such queries are read as Virtuoso reads them",
}

func (l *lexer) repair(d dialect, at algebra.Position, r repair) {
	if l.dialects[d].Line == 0 {
		l.dialects[d] = at
	}
	l.insert(r)
}

func (l *lexer) insert(r repair) {
	i := len(l.repairs)
	for i > 0 && cmp.Or(cmp.Compare(l.repairs[i-1].start, r.start), cmp.Compare(l.repairs[i-1].end, r.end)) > 0 {
		i--
	}
	l.repairs = slices.Insert(l.repairs, i, r)
}

// skipLehighComma passes a comma where Lehigh's queries have one and SPARQL has none.
func (p *parser) skipLehighComma() {
	if p.lex.lenient && p.at(",") {
		p.lex.repair(lehigh, p.tok.at, repair{p.tok.start, p.tok.end, " "})
		p.advance()
	}
}

// looseColumn reads a column of SELECT, whose brackets and name Virtuoso does
// not demand.
func (l *level) looseColumn() column {
	l.countPart()
	c, start := column{at: l.tok.at}, l.tok.start
	bracketed := l.at("(")
	if bracketed {
		l.open("(")
	}
	c.expr = l.expression()
	if bracketed && l.accept("AS") {
		c.name = l.variable()
		l.close(")")
		return c
	}
	if bracketed {
		l.close(")")
	}
	v, isVariable := c.expr.(algebra.Var)
	closing := ")"
	switch {
	case l.accept("AS"):
		c.name = l.variable()
	case isVariable && !v.Hidden() && !bracketed:
		return column{name: v, at: c.at}
	default:
		// Virtuoso's own name, callret-0, is not one that a variable can have.
		c.name = algebra.Var(fmt.Sprint("callret_", len(l.columns)))
		closing = fmt.Sprintf(" AS ?%s)", c.name)
	}
	l.lex.repair(virtuoso, c.at, repair{start, start, "("})
	l.lex.repair(virtuoso, c.at, repair{l.lastEnd, l.lastEnd, closing})
	return c
}

// groupImplicitly makes a key of each variable that SELECT reads outside its
// aggregates. It is called just after the brace that ends the pattern.
func (l *level) groupImplicitly() {
	if !l.lex.lenient || len(l.found) == 0 || l.at("GROUP") {
		return
	}
	var clause strings.Builder
	known := map[algebra.Var]bool{}
	for _, c := range l.columns {
		algebra.WalkExpr(cmp.Or[algebra.Expr](c.expr, c.name), func(e algebra.Expr) {
			if v, ok := e.(algebra.Var); ok && !v.Hidden() && !known[v] {
				known[v], l.keys = true, append(l.keys, column{name: v, at: c.at})
				clause.WriteString(" ?" + string(v))
			}
		})
		known[c.name] = true
	}
	if len(l.keys) > 0 {
		l.lex.repair(virtuoso, l.keys[0].at, repair{l.lastEnd - 1, l.lastEnd, "} GROUP BY" + clause.String() + " "})
	}
}
