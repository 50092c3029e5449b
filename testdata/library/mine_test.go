package mine

import (
	"github.com/layoutbench/layoutbench"
	"testing"
)

func TestMain(m *testing.M) {
	layoutbench.Main(m, layoutbench.Config{Data: "zoo.ttl", Queries: "zoo.rq", Layouts: mine})
}
func TestAnswers(t *testing.T)    { layoutbench.TestAnswers(t) }
func TestMetrics(t *testing.T)    { layoutbench.TestMetrics(t) }
func TestExport(t *testing.T)     { layoutbench.TestExport(t) }
func BenchmarkLoad(b *testing.B)  { layoutbench.BenchmarkLoad(b) }
func BenchmarkQuery(b *testing.B) { layoutbench.BenchmarkQuery(b) }
