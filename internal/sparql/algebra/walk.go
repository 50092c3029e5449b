package algebra

import "slices"

// Inputs returns the patterns whose solutions p reads.
func Inputs(p Pattern) []Pattern {
	switch p := p.(type) {
	case *Join:
		return []Pattern{p.Left, p.Right}
	case *LeftJoin:
		return []Pattern{p.Left, p.Right}
	case *Union:
		return []Pattern{p.Left, p.Right}
	case *Minus:
		return []Pattern{p.Left, p.Right}
	case *NamedGraph:
		return []Pattern{p.Input}
	case *Filter:
		return []Pattern{p.Input}
	case *Extend:
		return []Pattern{p.Input}
	case *Group:
		return []Pattern{p.Input}
	case *OrderBy:
		return []Pattern{p.Input}
	case *Project:
		return []Pattern{p.Input}
	case *Distinct:
		return []Pattern{p.Input}
	case *Slice:
		return []Pattern{p.Input}
	}
	return nil
}

// Exprs returns the expressions that p itself evaluates.
func Exprs(p Pattern) []Expr {
	var exprs []Expr
	switch p := p.(type) {
	case *LeftJoin:
		exprs = append(exprs, p.Condition)
	case *Filter:
		exprs = append(exprs, p.Condition)
	case *Extend:
		exprs = append(exprs, p.Expr)
	case *Group:
		for _, aggregate := range p.Aggregates {
			exprs = append(exprs, aggregate.Arg)
		}
	case *OrderBy:
		for _, key := range p.Keys {
			exprs = append(exprs, key.Expr)
		}
	}
	return slices.DeleteFunc(exprs, func(e Expr) bool { return e == nil })
}

// Walk visits p and every pattern below it, those inside EXISTS too.
func Walk(p Pattern, visit func(Pattern)) {
	visit(p)
	for _, input := range Inputs(p) {
		Walk(input, visit)
	}
	for _, e := range Exprs(p) {
		WalkExpr(e, func(e Expr) {
			if exists, ok := e.(*Exists); ok {
				Walk(exists.Pattern, visit)
			}
		})
	}
}

// WalkExpr visits e and its arguments. It does not enter EXISTS.
func WalkExpr(e Expr, visit func(Expr)) {
	visit(e)
	if call, ok := e.(*Call); ok {
		for _, arg := range call.Args {
			WalkExpr(arg, visit)
		}
	}
}

// InScope returns the variables that p may bind, hidden ones too, in the order
// of their first mention.
func InScope(p Pattern) []Var {
	var vars []Var
	add := func(nodes ...Node) {
		for _, node := range nodes {
			if v, ok := node.(Var); ok && !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		}
	}
	var visit func(Pattern)
	visit = func(p Pattern) {
		switch p.(type) {
		case *Group, *Project:
		case *Minus:
			visit(Inputs(p)[0])
		case *NamedGraph:
			add(OwnNodes(p)...)
			visit(Inputs(p)[0])
		default:
			for _, input := range Inputs(p) {
				visit(input)
			}
		}
		add(OwnNodes(p)...)
	}
	visit(p)
	return vars
}

// OwnNodes returns the variables and constants that p itself names outside
// expressions.
func OwnNodes(p Pattern) []Node {
	var nodes []Node
	var vars []Var
	switch p := p.(type) {
	case *BGP:
		for _, t := range p.Triples {
			nodes = append(nodes, t.S, t.P, t.O)
		}
		for _, path := range p.Paths {
			nodes = append(nodes, path.S, path.O)
		}
	case *NamedGraph:
		nodes = []Node{p.Name}
	case *Closure:
		vars = slices.DeleteFunc([]Var{p.From.Var, p.To.Var, p.Shared}, func(v Var) bool { return v == "" })
	case *Extend:
		vars = []Var{p.Var}
	case *Values:
		vars = p.Vars
	case *Project:
		vars = p.Vars
	case *Group:
		vars = slices.Clone(p.Keys)
		for _, aggregate := range p.Aggregates {
			vars = append(vars, aggregate.Var)
		}
	}
	for _, v := range vars {
		nodes = append(nodes, v)
	}
	return nodes
}
