package harness

import (
	"context"

	"github.com/layoutbench/layoutbench/internal/geometry"
	"github.com/layoutbench/layoutbench/internal/placement"
)

func predictDiskBytes(placed *placement.Store) int64 {
	pages := 0.0
	for _, t := range placed.Schema() {
		pages += geometry.HeapPages(t)
		for i := range t.Indexes {
			pages += geometry.IndexTree(t, &t.Indexes[i]).Pages
		}
	}
	return int64(pages) * geometry.PageSize
}

func (c *Case) predict() {}

func (r *Run) adviseIfPossible(context.Context) {}
