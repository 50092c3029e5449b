package harness

import (
	"github.com/layoutbench/layoutbench/internal/report"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// explainDesign describes the designed layout by predictions alone, and says where its
// file is. It is empty if there is no such layout.
func (r *Run) explainDesign(predicted *results.Results) string {
	if r.results.Tailoring == nil {
		return ""
	}
	predicted.Tailoring, predicted.Advice = r.results.Tailoring, r.results.Advice
	for _, t := range r.Stored() {
		predicted.Layout(t.Name).Design = t.result.Design
	}
	text := report.Design(predicted)
	if path, ok := r.OutPath(designFile); ok {
		return text + "The design is in " + path + ", which -design takes.\n"
	}
	if r.config.Out == "" {
		return text + "Give -out to keep the design as " + designFile + ".\n"
	}
	return text
}
