package layoutbench

import (
	"context"
	"fmt"
	"testing"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
)

// TestAnswers checks each query on each layout, in subtests named
// query=Q/layout=L. Under -out it writes the answers and the SQL.
func TestAnswers(t *testing.T) {
	t.Helper()
	s := enter(t)
	each(s, "checking answers", s.cases(t), func(c *harness.Case) {
		t.Run(output.CaseName(c.Query.Name, c.Target.Name), func(t *testing.T) {
			s.do(t, c.CheckAndWrite)
			t.Log(output.Scores(c.Result()))
		})
	})
}

// TestMetrics prints how structured the data is, and the shapes of the ontology
// and the queries. Under -out it writes metrics.json. It needs no server.
func TestMetrics(t *testing.T) {
	t.Helper()
	s := enter(t)
	var metrics *harness.Metrics
	s.do(t, func(ctx context.Context) (err error) {
		metrics, err = s.Metrics(ctx)
		return err
	})
	fmt.Println(metrics)
}

// TestExport writes the data as given, as distinct triples, to data.nt under
// -out. With -saturated it writes saturated.nt too. It needs no server.
func TestExport(t *testing.T) {
	t.Helper()
	s := enter(t)
	s.do(t, s.Export)
	if s.Config().Out == "" {
		t.Log("the data can be read; give -out to have it written")
	}
}
