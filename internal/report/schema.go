package report

import (
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A tableCard is a table in the drawing of the schema. Only a join table has a Pattern.
type tableCard struct {
	Name, Figures, Serves string
	Pattern               *pattern
	Columns, Indexes      string
}

// The limits keep the drawing of a large schema to a few screens.
const (
	shownJoinTables = 12
	shownBaseTables = 9
	mostColumnText  = 200
)

func cardOf(t results.TailoredTable) tableCard {
	var indexes []string
	for _, index := range t.Indexes {
		indexes = append(indexes, "("+strings.Join(index.Columns, ", ")+")")
	}
	return tableCard{
		Name: t.Name, Figures: counted(t.Rows, "row", "rows") + " · " + size(t.Bytes),
		Columns: clipTo(strings.Join(t.Columns, ", "), mostColumnText), Indexes: strings.Join(indexes, ", "),
	}
}

// JoinCards are by falling size.
func (e *explanation) JoinCards() fold[tableCard] {
	var cards []tableCard
	for _, s := range e.Structures {
		if s.table.Kind == results.JoinTable {
			card := cardOf(s.table)
			card.Pattern, card.Serves = drawPattern(s.table), s.Serves()
			cards = append(cards, card)
		}
	}
	return folded(cards, shownJoinTables)
}

// BaseCards are by falling size.
func (e *explanation) BaseCards() fold[tableCard] {
	var cards []tableCard
	for _, t := range e.Base {
		cards = append(cards, cardOf(t))
	}
	return folded(cards, shownBaseTables)
}
