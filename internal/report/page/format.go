package page

import (
	"math"
	"strconv"
	"strings"
)

// Missing stands for a figure that was not measured.
const Missing = "–"

// Count spells a number whole, with its thousands apart.
func Count(x float64) string {
	digits := strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Short spells a count to three figures, as 12.3k.
func Short(x float64) string { return scaled(x, "", "k", "M", "G", "T") }

// Duration spells nanoseconds to three figures.
func Duration(nanoseconds float64) string {
	return scaled(nanoseconds, "\u00a0ns", "\u00a0µs", "\u00a0ms", "\u00a0s")
}

// Bytes spells a size to three figures, in powers of 1,000.
func Bytes(x float64) string {
	return scaled(x, "\u00a0B", "\u00a0kB", "\u00a0MB", "\u00a0GB", "\u00a0TB")
}

// Factor spells a ratio, as 1.25×.
func Factor(x float64) string {
	switch {
	case x >= 99.95:
		return Count(x) + "×"
	case x >= 9.995:
		return strconv.FormatFloat(x, 'f', 1, 64) + "×"
	}
	return strconv.FormatFloat(x, 'f', 2, 64) + "×"
}

// Percent spells a share, and keeps 0% and 100% for none and all.
func Percent(share float64) string {
	switch {
	case 0 < share && share < 0.001:
		return "<0.1%"
	case 0.999 < share && share < 1:
		return ">99.9%"
	}
	return strings.TrimSuffix(strconv.FormatFloat(100*share, 'f', 1, 64), ".0") + "%"
}

// scaled takes units that are each 1,000 of the one before.
func scaled(x float64, units ...string) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	for ; x >= 1000 && len(units) > 1; units = units[1:] {
		x /= 1000
	}
	if x >= 100 {
		return Count(x) + units[0]
	}
	return strconv.FormatFloat(x, 'g', 3, 64) + units[0]
}
