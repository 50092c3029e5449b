package page

import (
	"slices"
	"unicode/utf8"
)

// A Limit is a dashed line across a plot at a value of its X axis.
type Limit struct {
	X    float64
	Text string
}

// A PointText is the Text of a point, placed in per cent of the plot.
type PointText struct {
	X, Y float64
	Text string
}

// PointTexts puts each point's Text above it, or else below or beside it. One that would
// cover another text or a mark wherever it stood is left out. Later series come first.
func (p Plot) PointTexts() (texts []PointText) {
	// These are shares, in per cent, of a plot about 400 by 320 pixels.
	const halfLetter, halfLine, halfMark = 0.75, 1.9, 1.2
	type box struct{ x, y, halfWidth, halfHeight float64 }
	var taken []box
	free := func(b box) bool {
		for _, t := range taken {
			if max(b.x-t.x, t.x-b.x) < b.halfWidth+t.halfWidth && max(b.y-t.y, t.y-b.y) < b.halfHeight+t.halfHeight {
				return false
			}
		}
		return b.halfWidth <= b.x && b.x+b.halfWidth <= 100+halfMark
	}
	var named []Point
	for _, s := range p.Series {
		for _, point := range s.Points {
			if taken = append(taken, box{p.X.At(point.X), p.Y.Down(point.Y), halfMark, halfMark}); point.Text != "" {
				named = append(named, point)
			}
		}
	}
	for _, point := range slices.Backward(named) {
		x, y, half := p.X.At(point.X), p.Y.Down(point.Y), halfLetter*float64(utf8.RuneCountInString(point.Text))
		up, aside := halfLine+1.5*halfMark, half+1.5*halfMark
		for _, shift := range [][2]float64{{0, -up}, {0, up}, {aside, 0}, {-aside, 0}, {half, -up}, {-half, -up}, {half, up}, {-half, up}} {
			if b := (box{x + shift[0], y + shift[1], half, halfLine}); free(b) {
				taken, texts = append(taken, b), append(texts, PointText{b.x, b.y, point.Text})
				break
			}
		}
	}
	return texts
}
