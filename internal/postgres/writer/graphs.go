package writer

import (
	_ "embed"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

//go:embed sql/graphs.sql
var graphViews string

// GraphViews returns the script, after [View], for an open store that keeps named graphs, and ""
// for any other. It takes the record of the graphs out of the view statements, and adds the view
// quads. Both keep that record as package membership makes it.
func GraphViews(placed *placement.Placement, queriesInfer bool) string {
	graphs := placed.Summary.Graphs
	if graphs == nil {
		return ""
	}
	text := func(t graph.Term) string { return sqlprint.Text(string(t)) }
	defaults := "'{}'"
	if graphs.DefaultApart {
		defaults = "ARRAY[" + text(catalog.DefaultGraph) + "]"
	}
	return strings.NewReplacer(
		"{terms}", newGenerator(placed).terms(), "{infers}", strconv.FormatBool(queriesInfer),
		"{hidden}", texts(catalog.GraphProperties), "{default}", text(catalog.DefaultGraph), "{defaults}", defaults+"::text[]",
		"{graph}", text(graph.InGraph), "{name}", text(catalog.GraphName), "{in}", text(catalog.StatedIn),
		"{subject}", text(catalog.StatedSubject), "{predicate}", text(catalog.StatedPredicate), "{object}", text(catalog.StatedObject),
	).Replace(graphViews)
}
