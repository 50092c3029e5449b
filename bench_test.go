package layoutbench_test

import (
	"testing"

	"github.com/layoutbench/layoutbench"
)

func BenchmarkLoad(b *testing.B) { layoutbench.BenchmarkLoad(b) }

func BenchmarkQuery(b *testing.B) { layoutbench.BenchmarkQuery(b) }

func BenchmarkMix(b *testing.B) { layoutbench.BenchmarkMix(b) }

func BenchmarkUpdate(b *testing.B) { layoutbench.BenchmarkUpdate(b) }

func BenchmarkAppend(b *testing.B) { layoutbench.BenchmarkAppend(b) }
