package cost

import "github.com/layoutbench/layoutbench/internal/postgres/geometry"

// reads returns the pages that a statement has to bring into the buffers. One that needs
// more pages than they hold has evicted its first ones by the time that it runs again.
func (p *predictor) reads() float64 {
	buffers := float64(p.options.Buffers) / geometry.PageSize
	if p.options.ColdCache || 0 < buffers && buffers < p.ColdPages {
		return p.ColdPages
	}
	return 0
}
