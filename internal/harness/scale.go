package harness

import (
	"context"
	"fmt"

	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
)

// extrapolate works out, once, how the data's terms grow under -scale.
func (r *Run) extrapolate(ctx context.Context) error {
	if r.config.Scale == 1 || r.growth != nil {
		return nil
	}
	dataset, err := r.readDataset(ctx) // the run's own graphs may be saturated by now
	if err != nil {
		return err
	}
	all, ontology := dataset.Merged()
	if r.growth, err = growth.Estimate(all, ontology, r.config.Scale); err != nil {
		return fmt.Errorf("-scale: %w", err)
	}
	r.Notice(fmt.Sprintf("-scale %d: TestAdvise and the design of tailored are for data that many times as large; whatever is loaded has the %d triples given",
		r.config.Scale, r.results.Data.Triples))
	return nil
}

// scaled returns a design that is placed, for pricing alone, at the size that -scale asks for.
func (r *Run) scaled(design pipeline.Design) pipeline.Design {
	design.Growth = r.growth
	return design
}
