package page

// Bars is a table with a bar in each row.
type Bars struct {
	Title string
	// Link, if set, is where the title leads.
	Link string
	Rows []Bar
	Axis Axis
}

// A Bar is one row of [Bars].
type Bar struct {
	Label string
	Value float64
	// Low and High are the ends of an interval, drawn if High is above 0.
	Low, High float64
	// Text stands beside the bar and Note, more quietly, after it. A row with no
	// Text has no bar, and its Note says why.
	Text, Note string
	// Strong marks the best.
	Strong bool
}

// NewBars puts rows on a linear axis whose ticks spell labels.
func NewBars(title string, rows []Bar, spell func(float64) string) Bars {
	var values []float64
	for _, row := range rows {
		values = append(values, row.Value, row.High)
	}
	return Bars{Title: title, Rows: rows, Axis: LinearAxis(values, spell)}
}

// A Plot has points on two axes.
type Plot struct {
	Title, Caption string
	XLabel, YLabel string
	X, Y           Axis
	// Diagonal draws the line from corner to corner, for axes that are alike.
	Diagonal bool
	Limit    *Limit
	// Series differ in the shape of their marks, of which there are four.
	Series []Series
}

// A Series is points of one kind. Those with a Name are in the plot's key.
type Series struct {
	Name   string
	Points []Point
	// Joined draws a line through the points.
	Joined bool
}

// A Point has a Label that shows when it is pointed at, and may have a Text that always does.
type Point struct {
	X, Y        float64
	Label, Text string
}

// Steps returns each pair of neighbours on a joined series' line.
func (s Series) Steps() (steps [][2]Point) {
	for i := 1; s.Joined && i < len(s.Points); i++ {
		steps = append(steps, [2]Point{s.Points[i-1], s.Points[i]})
	}
	return steps
}

// Mark returns the SVG path of the marks of a series, by its index: a disc, a
// cross, a square or a triangle.
func (Plot) Mark(series int) string {
	marks := [...]string{"M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "M-3-3l6 6m0-6l-6 6", "M-3-3h6v6h-6z", "M0-4l4 7h-8z"}
	return marks[series%len(marks)]
}
