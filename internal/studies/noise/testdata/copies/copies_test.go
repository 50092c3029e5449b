// Package copies benchmarks four copies of one layout, between which every difference is noise.
package copies

import (
	"testing"

	"github.com/layoutbench/layoutbench"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMain(m *testing.M) {
	config := layoutbench.Config{Flags: []string{"-layouts=a,b,c,d"}}
	for _, name := range []string{"a", "b", "c", "d"} {
		layout := layouts.Binary()
		layout.Name = name
		config.Layouts = append(config.Layouts, layout)
	}
	layoutbench.Main(m, config)
}

func BenchmarkQuery(b *testing.B) { layoutbench.BenchmarkQuery(b) }
