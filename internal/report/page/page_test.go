package page

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFiguresAreSpeltForPeople(t *testing.T) {
	for want, got := range map[string]string{
		"1,234,568": Count(1234567.8), "-123": Count(-123), "12.3k": Short(12345), "0": Short(0),
		"1\u00a0ms": Duration(999_700), "3,600\u00a0s": Duration(3600e9), "8.19\u00a0kB": Bytes(8192),
		"1.00×": Factor(1), "10.0×": Factor(9.999), "1,237×": Factor(1237),
		"100%": Percent(1), ">99.9%": Percent(0.99999), "<0.1%": Percent(1e-6), "89.2%": Percent(0.8924),
	} {
		assert.Equal(t, want, got)
	}
}

func TestAxesCoverTheirValues(t *testing.T) {
	linear := LinearAxis([]float64{3, 57, math.Inf(1), math.NaN()}, Short)
	assert.Equal(t, []Tick{{0, "0"}, {33.3, "20"}, {66.7, "40"}, {100, "60"}}, linear.Ticks)
	log := LogAxis([]float64{0, 12, 900}, Short)
	assert.Equal(t, []Tick{{0, "10"}, {50, "100"}, {100, "1k"}}, log.Ticks)
	assert.Equal(t, []float64{0, 0, 100}, []float64{log.At(0), log.At(math.NaN()), log.At(1e9)})
	assert.Len(t, LogAxis([]float64{10}, Short).Ticks, 2)
	assert.NotEmpty(t, LinearAxis(nil, Short).Ticks)
}
