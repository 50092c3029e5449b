package plan

import "fmt"

// MapOperands returns e with each of its [Operands] replaced.
func MapOperands(e Expr, change func(Expr) Expr) Expr {
	switch e := e.(type) {
	case *Binary:
		return &Binary{change(e.Left), e.Op, change(e.Right)}
	case *Logical:
		return &Logical{e.All, MapExprs(e.Terms, change)}
	case *Negation:
		return &Negation{change(e.Operand)}
	case *NullTest:
		return &NullTest{change(e.Operand), e.Not}
	case *In:
		return &In{change(e.Operand), MapExprs(e.List, change)}
	case *Call:
		call := *e
		call.Args, call.OrderBy, call.Filter = MapExprs(e.Args, change), MapSortKeys(e.OrderBy, change), mapIfSet(e.Filter, change)
		return &call
	case *Case:
		changed := &Case{Else: mapIfSet(e.Else, change)}
		for _, when := range e.Whens {
			changed.Whens = append(changed.Whens, When{change(when.Condition), change(when.Result)})
		}
		return changed
	case *Cast:
		return &Cast{change(e.Operand), e.Type}
	case *Collate:
		return &Collate{change(e.Operand), e.Collation}
	case *Array:
		return &Array{MapExprs(e.Elements, change)}
	case *Row:
		return &Row{MapExprs(e.Fields, change)}
	case *Rank:
		return &Rank{MapSortKeys(e.OrderBy, change)}
	case *Element:
		return &Element{change(e.Array), e.Index}
	case *Lookup:
		return &Lookup{e.Table, e.Column, e.By, change(e.Key)}
	case *InQuery:
		return &InQuery{MapExprs(e.Operands, change), e.Query}
	case *OneRowHint:
		return &OneRowHint{MapExprs(e.Columns, change)}
	}
	if len(Operands(e)) > 0 {
		panic(fmt.Sprintf("plan: cannot replace the operands of %T", e))
	}
	return e
}

// MapExprs returns a new list with each expression replaced.
func MapExprs(exprs []Expr, change func(Expr) Expr) []Expr {
	var changed []Expr
	for _, e := range exprs {
		changed = append(changed, change(e))
	}
	return changed
}

// MapSortKeys returns new keys with each expression replaced.
func MapSortKeys(keys []SortKey, change func(Expr) Expr) []SortKey {
	var changed []SortKey
	for _, key := range keys {
		changed = append(changed, SortKey{change(key.Expr), key.Descending})
	}
	return changed
}

func mapIfSet(e Expr, change func(Expr) Expr) Expr {
	if e == nil {
		return nil
	}
	return change(e)
}
