package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// A pattern is the drawing of a join table. Each node has a row, and hangs from the node
// by which a depth-first walk came to it. An edge that closes a cycle has a row too, and
// goes round to the right, so that no line meets a label.
type pattern struct {
	Width, Height int
	Nodes         []*patternNode
	Edges         []patternEdge

	table results.TailoredTable
	nodes map[string]*patternNode // by column
	drawn []bool                  // by edge
}

// A patternNode is a box. Title spells out what Text shortens.
type patternNode struct {
	X, Y, Width, Height int
	Text, Title         string
	Indexed             bool
}

// A patternEdge is a Path from subject to object, with Text at X and Y.
type patternEdge struct {
	X, Y              int
	Path, Text, Title string
	Optional          bool
}

// The measures are in pixels, for a monospaced font of 11.
const (
	letterWidth = 7
	rowHeight   = 26
	nodeHeight  = 20
	inset       = 10
	mostLetters = 36
)

func drawPattern(t results.TailoredTable) *pattern {
	p := &pattern{table: t, nodes: map[string]*patternNode{}, drawn: make([]bool, len(t.Edges))}
	for _, e := range t.Edges {
		if p.nodes[e.Subject] == nil {
			p.walk(e.Subject, 1)
		}
	}
	return p
}

// walk draws a column's node, and all that hangs from it.
func (p *pattern) walk(column string, x int) {
	text, title := column, column
	var classes, spelled []string
	for i, e := range p.table.Edges {
		if e.Subject == column && e.Object == "" && e.Repeat == "" && !e.Optional && slices.Equal(e.Properties, []string{string(graph.RDFType)}) {
			p.drawn[i], classes, spelled = true, append(classes, localNames(e.Classes)), append(spelled, strings.Join(e.Classes, " | "))
		}
		if e.Object == column && len(e.Classes) > 0 {
			text, title = column+" = "+localNames(e.Classes), column+" = "+strings.Join(e.Classes, " | ")
		}
	}
	if len(classes) > 0 {
		text, title = text+": "+strings.Join(classes, ", "), title+": "+strings.Join(spelled, ", ")
	}
	node := p.addNode(x, text, title)
	p.nodes[column], node.Indexed = node, leadsAnIndex(p.table, column)
	for i, e := range p.table.Edges {
		other := e.Object
		if e.Subject != column {
			other = e.Subject
		}
		// An edge to a node above is left to that node.
		if !p.drawn[i] && (e.Subject == column || e.Object == column) && (p.nodes[other] == nil || p.nodes[other].Y >= node.Y) {
			p.drawn[i] = true
			p.addEdge(e, column, other)
		}
	}
}

func (p *pattern) addNode(x int, text, title string) *patternNode {
	text = clipTo(text, mostLetters)
	node := &patternNode{X: x, Y: p.Height + rowHeight - nodeHeight - 1, Width: textWidth(text) + inset, Height: nodeHeight, Text: text, Title: title}
	p.Nodes, p.Height, p.Width = append(p.Nodes, node), p.Height+rowHeight, max(p.Width, x+node.Width+1)
	return node
}

// addEdge draws an edge on a new row under a column's node, and its other end if that is new.
func (p *pattern) addEdge(e results.Edge, column, other string) {
	from, text := p.nodes[column], edgeText(e)
	x, y := from.X+inset, p.Height+rowHeight-nodeHeight/2-1
	end := x + textWidth(text) + 2*inset
	corners := [][2]int{{x, from.Y + nodeHeight}, {x, y}, {end, y}}
	if e.Subject != column { // it leaves the trunk that the outgoing edges share, to end in a head of its own
		corners[0][0], corners[1][0] = x-inset/2, x-inset/2
	}
	switch to := p.nodes[other]; {
	case other == "":
		p.addNode(end, localNames(e.Classes), strings.Join(e.Classes, " | "))
	case to == nil:
		p.walk(other, end)
	default:
		end = max(end, p.Width+inset+inset/2)
		corners = append(corners[:2], [2]int{end, y}, [2]int{end, to.Y + nodeHeight/2}, [2]int{to.X + to.Width, to.Y + nodeHeight/2})
		p.Height, p.Width = p.Height+rowHeight, end+1
	}
	if e.Subject != column {
		slices.Reverse(corners)
	}
	path := "M"
	for _, corner := range corners {
		path += fmt.Sprintf(" %d %d", corner[0], corner[1])
	}
	p.Edges = append(p.Edges, patternEdge{X: x + inset/2, Y: y - 4, Path: path, Text: text, Title: strings.Join(e.Properties, " | "), Optional: e.Optional})
}

func edgeText(e results.Edge) string {
	text := localNames(e.Properties)
	switch {
	case e.Predicate != "":
		text = e.Predicate + " = " + text
	case e.Repeat != "" && len(e.Properties) > 1:
		text = "(" + text + ")"
	}
	return clipTo(text, mostLetters) + e.Repeat
}

// localNames spells terms of which any may match.
func localNames(terms []string) string {
	if len(terms) == 0 {
		return "any"
	}
	names := slices.Clone(terms)
	for i, term := range terms {
		if name := layouts.LocalName(graph.Term(term)); name != "" {
			names[i] = name
		}
	}
	return strings.Join(names, "|")
}

// textWidth allows two letters' room for those of the East Asian scripts.
func textWidth(text string) (width int) {
	for _, r := range text {
		if width += letterWidth; r >= 0x1100 && r != '…' {
			width += letterWidth
		}
	}
	return width
}

func leadsAnIndex(t results.TailoredTable, column string) bool {
	return slices.ContainsFunc(t.Indexes, func(index results.TailoredIndex) bool { return slices.Index(index.Columns, column) == 0 })
}
