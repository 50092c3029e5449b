package harness

import (
	"context"
	"strings"

	"github.com/layoutbench/layoutbench/metrics"
)

// Metrics is the content of metrics.json.
type Metrics struct {
	metrics.Structure
	Ontology metrics.OntologyShape `json:"ontology"`
	Queries  metrics.QueryShapes   `json:"queries"`
}

// String returns the metrics as tables for people.
func (m *Metrics) String() string {
	return strings.Join([]string{m.Structure.String(), m.Ontology.String(), m.Queries.String()}, "\n")
}

// Metrics describes the data as given, the ontology and the queries, and writes
// metrics.json. It needs no server.
func (r *Run) Metrics(ctx context.Context) (*Metrics, error) {
	if err := r.Read(ctx); err != nil {
		return nil, err
	}
	m := &Metrics{Structure: r.results.Structure, Ontology: r.inputs.ontology}
	for _, entry := range r.inputs.queries {
		if entry.Refused != nil {
			r.Notice("query " + entry.Name + " is not described: " + entry.Refused.Error())
			continue
		}
		shape, err := metrics.DescribeQuery(entry.Name, entry.Text)
		if err != nil {
			return nil, err
		}
		m.Queries = append(m.Queries, shape)
	}
	return m, r.stop(ctx, writeJSON(r, m, metricsFile))
}
