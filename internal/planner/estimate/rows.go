package estimate

import (
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// MatchRows returns the sample of the join with the rows of a table, which has an arg for
// each column. A column that a row lacks matches only if it is optional.
func (e *Estimator) MatchRows(s Sample, table statistics.Rows, args []Arg, optional []bool) Sample {
	return e.remembered(s, fmt.Sprintf("%p %v %v", table, args, optional), func() Sample {
		joined := matchRows(s, table, args, optional)
		if len(joined.rows) > 0 || s.complete() {
			return joined
		}
		return s.missed(matchRows(One(), table, args, optional))
	})
}

// CountRows roughly estimates the rows of the join with one column of a table.
func CountRows(s Sample, table statistics.Rows, column int, arg Arg) (rows float64) {
	for _, r := range s.thinned(roughSize).rows {
		_, count := rowsWith(table, column, arg, r.at(s.column(arg.Var)))
		rows += r.weight * float64(count)
	}
	return rows
}

func matchRows(s Sample, table statistics.Rows, args []Arg, optional []bool) Sample {
	vars := make([]algebra.Var, len(args))
	for i, arg := range args {
		vars[i] = arg.Var
	}
	joined, columns := Sample{vars: withVars(s.vars, vars)}, make([]int, len(args))
	for i, v := range vars {
		columns[i] = joined.column(v)
	}
	candidates, counts := make([][]statistics.Run[int32], len(s.rows)), make([]int, len(s.rows))
	for i, r := range s.rows {
		counts[i] = table.Len()
		for column, arg := range args {
			if runs, count := rowsWith(table, column, arg, r.at(columns[column])); count < counts[i] && !optional[column] {
				candidates[i], counts[i] = runs, count
			}
		}
	}
	s.draw(counts, func(parent row, i, child int, weight float64) {
		if candidates[i] != nil {
			child = int(nth(candidates[i], child))
		}
		ids := parent.widened(len(joined.vars))
		for column, id := range table.Row(child) {
			arg, at := args[column], columns[column]
			switch {
			case optional[column] && (id == 0 || at < 0):
			case id == 0 || !arg.Admits(id) || at >= 0 && ids[at] != 0 && ids[at] != id:
				return
			case at >= 0:
				ids[at] = id
			}
		}
		joined.rows = append(joined.rows, row{ids, weight})
	})
	return joined
}

// rowsWith returns the rows that a known id or else an arg's list picks out, and their
// number. There are no runs if neither does.
func rowsWith(table statistics.Rows, column int, arg Arg, known graph.ID) (runs []statistics.Run[int32], count int) {
	ids := arg.IDs
	if known != 0 {
		ids = []graph.ID{known}
	} else if ids == nil {
		return nil, table.Len()
	}
	for _, id := range ids {
		runs = append(runs, table.Having(column, id))
	}
	return runs, lengthOf(runs)
}
