package sparql

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A level holds the clauses of one query or subquery, and stacks them on its
// pattern in the order of sections 18.2.4 and 18.2.5.
type level struct {
	*parser
	columns       []column // none for SELECT *
	columnsAt     algebra.Position
	where         algebra.Pattern
	keys          []column
	found         []algebra.Aggregate
	having        algebra.Expr
	order         []algebra.OrderKey
	offset, limit int64
	trailing      *algebra.Values
}

// A column is an item of SELECT or GROUP BY. Without an expression it is a plain variable.
type column struct {
	name algebra.Var
	expr algebra.Expr
	at   algebra.Position
}

func (l *level) isGrouped() bool { return len(l.keys)+len(l.found) > 0 }

func visible(p algebra.Pattern) []algebra.Var {
	return slices.DeleteFunc(algebra.InScope(p), algebra.Var.Hidden)
}

func scopeOf(p algebra.Pattern) map[algebra.Var]bool {
	scope := map[algebra.Var]bool{}
	for _, v := range algebra.InScope(p) {
		scope[v] = true
	}
	return scope
}

// grouped applies GROUP BY, HAVING and the trailing VALUES.
func (l *level) grouped() algebra.Pattern {
	pattern := l.where
	if l.isGrouped() {
		pattern = l.group()
	}
	if l.having != nil {
		pattern = &algebra.Filter{Input: pattern, Condition: l.having}
	}
	if l.trailing != nil {
		pattern = joinAfter(pattern, l.trailing)
	}
	return pattern
}

func (l *level) group() *algebra.Group {
	group := &algebra.Group{Input: l.where}
	scope := scopeOf(l.where)
	// COUNT(DISTINCT *) must not tell solutions apart by blank nodes or path steps.
	comparesSolutions := func(a algebra.Aggregate) bool { return a.Arg == nil && a.Distinct }
	if vars := visible(l.where); len(vars) < len(scope) && slices.ContainsFunc(l.found, comparesSolutions) {
		group.Input = &algebra.Project{Input: l.where, Vars: vars}
	}
	for _, key := range l.keys {
		if key.expr != nil {
			claim(scope, key.name, key.at)
			group.Input = &algebra.Extend{Input: group.Input, Var: key.name, Expr: key.expr}
		}
		if !slices.Contains(group.Keys, key.name) {
			group.Keys = append(group.Keys, key.name)
		}
	}
	for _, c := range slices.Concat(l.keys, l.columns) {
		delete(scope, c.name)
	}
	l.having = l.sampled(l.having, scope)
	for i := range l.order {
		l.order[i].Expr = l.sampled(l.order[i].Expr, scope)
	}
	group.Aggregates = l.found
	return group
}

// sampled reads each ungrouped variable of HAVING or ORDER BY as a SAMPLE of it.
func (l *level) sampled(e algebra.Expr, ungrouped map[algebra.Var]bool) algebra.Expr {
	switch e := e.(type) {
	case algebra.Var:
		if !ungrouped[e] {
			return e
		}
		for _, a := range l.found {
			if a.Func == algebra.Sample && a.Arg == e {
				return a.Var
			}
		}
		sample := algebra.Aggregate{Var: l.hiddenVar("aggregate"), Func: algebra.Sample, Arg: e}
		l.found = append(l.found, sample)
		return sample.Var
	case *algebra.Call:
		for i, arg := range e.Args {
			e.Args[i] = l.sampled(arg, ungrouped)
		}
	}
	return e
}

// selected applies SELECT's expressions, and returns its columns.
func (l *level) selected(pattern algebra.Pattern) (algebra.Pattern, []algebra.Var) {
	if l.columns == nil {
		if l.isGrouped() {
			fail(l.columnsAt, "SELECT * cannot be used with GROUP BY or aggregates")
		}
		return pattern, visible(pattern)
	}
	var vars []algebra.Var
	scope := scopeOf(pattern)
	for _, c := range l.columns {
		if l.isGrouped() {
			c.checkGrouped(scope)
		}
		if c.expr != nil {
			claim(scope, c.name, c.at)
			pattern = &algebra.Extend{Input: pattern, Var: c.name, Expr: c.expr}
		}
		scope[c.name] = true
		if !slices.Contains(vars, c.name) {
			vars = append(vars, c.name)
		}
	}
	return pattern, vars
}

func (c column) checkGrouped(scope map[algebra.Var]bool) {
	expr := c.expr
	if expr == nil {
		expr = c.name
	}
	algebra.WalkExpr(expr, func(e algebra.Expr) {
		if v, ok := e.(algebra.Var); ok && !scope[v] {
			fail(c.at, "?%s must be in GROUP BY or inside an aggregate", v)
		}
	})
}

func (l *level) ordered(pattern algebra.Pattern) algebra.Pattern {
	if l.order == nil {
		return pattern
	}
	return &algebra.OrderBy{Input: pattern, Keys: l.order}
}

func (l *level) sliced(pattern algebra.Pattern) algebra.Pattern {
	if l.offset == 0 && l.limit == algebra.NoLimit {
		return pattern
	}
	return &algebra.Slice{Input: pattern, Offset: l.offset, Limit: l.limit}
}
