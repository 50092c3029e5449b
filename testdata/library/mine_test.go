package mine

import "testing"
import lb "github.com/layoutbench/layoutbench"

func TestMain(m *testing.M)       { lb.Main(m, lb.Config{Data: "zoo.ttl", Queries: "zoo.rq", Layouts: mine}) }
func TestAnswers(t *testing.T)    { lb.TestAnswers(t) }
func TestMetrics(t *testing.T)    { lb.TestMetrics(t) }
func TestExport(t *testing.T)     { lb.TestExport(t) }
func TestAdvise(t *testing.T)     { lb.TestAdvise(t) }
func TestRegression(t *testing.T) { lb.TestRegression(t) }
func BenchmarkLoad(b *testing.B)  { lb.BenchmarkLoad(b) }
func BenchmarkQuery(b *testing.B) { lb.BenchmarkQuery(b) }
