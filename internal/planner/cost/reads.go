package cost

import "github.com/layoutbench/layoutbench/internal/postgres/geometry"

// reads returns the pages that a statement has to bring into the buffers. Its last
// execution has left them full of its pages, unless the cache is cold.
func (p *predictor) reads() float64 {
	switch {
	case p.options.ColdCache:
		return p.ColdPages
	case p.options.Buffers == 0:
		return 0
	}
	return max(0, p.ColdPages-float64(p.options.Buffers)/geometry.PageSize)
}
