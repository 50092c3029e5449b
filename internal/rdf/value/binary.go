package value

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// postgresEpoch is the year 2000 in microseconds since 1970.
const postgresEpoch = 946_684_800_000_000

// AppendBinary appends a facet of a term in the binary format of COPY, without
// the length word. If the facet is NULL it appends nothing and reports false.
func AppendBinary(buf []byte, f Facet, t graph.Term) (out []byte, ok bool) {
	if f == Spelling {
		return append(buf, t...), t != ""
	}
	kind := TypeOf(t)
	if kind&f.Types() == 0 {
		return buf, false
	}
	lexical, _ := split(t)
	switch f {
	case Exact:
		return appendNumeric(buf, lexical, kind), true
	case Approx:
		return binary.BigEndian.AppendUint64(buf, math.Float64bits(parseFloating(lexical, kind))), true
	default:
		instant, _ := InstantOf(t)
		return binary.BigEndian.AppendUint64(buf, uint64(instant.UnixMicro()-postgresEpoch)), true
	}
}

// appendNumeric writes four 16-bit words (the count of digits, the weight of the
// first, the sign and the scale), and then digits in base 10,000.
func appendNumeric(buf []byte, decimal string, kind Types) []byte {
	const width, negative = 4, 0x4000
	whole, fraction, _ := strings.Cut(unsigned(decimal), ".")
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	padding := func(digits string) string { return "000"[:(width-len(digits)%width)%width] }
	digits := padding(whole) + whole + fraction + padding(fraction)
	weight, sign := (len(whole)+width-1)/width-1, 0
	if decimal[0] == '-' && digits != "" {
		sign = negative
	}
	scale := 0
	if kind == Decimal {
		scale = max(len(fraction), 1)
	}
	for _, word := range [...]int{len(digits) / width, weight, sign, scale} {
		buf = binary.BigEndian.AppendUint16(buf, uint16(word))
	}
	for ; digits != ""; digits = digits[width:] {
		buf = binary.BigEndian.AppendUint16(buf, uint16(numberOf(digits[:width])))
	}
	return buf
}
