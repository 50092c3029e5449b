package operator

import (
	"cmp"
	"math/big"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

var (
	anyDuration       = xsd("duration")
	yearMonthDuration = xsd("yearMonthDuration")
	dayTimeDuration   = xsd("dayTimeDuration")

	durationSyntax = regexp.MustCompile(`^-?P(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?(\d+(?:\.\d+)?S)?)?$`)
)

func (v *Value) parseDuration(datatype graph.Term) {
	if datatype != anyDuration && datatype != yearMonthDuration && datatype != dayTimeDuration {
		return
	}
	parts := durationSyntax.FindStringSubmatch(v.text)
	if parts == nil {
		return
	}
	ofMonths, ofSeconds := parts[1]+parts[2], parts[3]+parts[4]
	if ofMonths+ofSeconds == "" || parts[4] == "T" ||
		datatype == yearMonthDuration && ofSeconds != "" || datatype == dayTimeDuration && ofMonths != "" {
		return
	}
	total := func(units map[int]int64) *big.Rat {
		sum := new(big.Rat)
		for i, unit := range units {
			amount := microseconds("0" + strings.TrimRight(parts[i], "YMDHS"))
			sum.Add(sum, amount.Mul(amount, big.NewRat(unit, 1)))
		}
		if v.text[0] == '-' {
			sum.Neg(sum)
		}
		return sum
	}
	v.Family, v.months = Duration, total(map[int]int64{1: 12, 2: 1}).Num()
	v.exact = total(map[int]int64{3: secondsPerDay, 5: 60 * 60, 6: 60, 7: 1})
}

// durationTerm spells a duration canonically. Its parts cannot differ in sign.
func durationTerm(months *big.Int, seconds *big.Rat, datatype graph.Term) graph.Term {
	if months.Sign()*seconds.Sign() < 0 {
		return ""
	}
	part := func(amount, letter string) string {
		if amount == "0" {
			return ""
		}
		return amount + letter
	}
	years, month := floorDiv(new(big.Int).Abs(months), 12)
	days, clock := cutSeconds(new(big.Rat).Abs(seconds), secondsPerDay)
	hour, minute, second := moment{clock: clock}.timeOfDay()
	text := part(years.String(), "Y") + part(Integer(month).Value(), "M") + part(days.String(), "D")
	switch {
	case clock.Sign() != 0:
		text += "T" + part(Integer(hour).Value(), "H") + part(Integer(minute).Value(), "M") + part(plainDigits(second), "S")
	case datatype == yearMonthDuration:
		text = cmp.Or(text, "0M")
	default:
		text = cmp.Or(text, "T0S")
	}
	if months.Sign() < 0 || seconds.Sign() < 0 {
		return bounded("-P"+text, datatype)
	}
	return bounded("P"+text, datatype)
}

// HasMonths reports whether the value is a duration with years or months.
func (v Value) HasMonths() bool { return v.Family == Duration && v.months.Sign() != 0 }

// commensurable reports whether < applies to two durations: a month has no fixed
// number of seconds.
func commensurable(a, b Value) bool {
	return !a.HasMonths() && !b.HasMonths() || a.exact.Sign() == 0 && b.exact.Sign() == 0
}

// meanSeconds takes each month as a 4,800th of 400 years.
func (v Value) meanSeconds() *big.Rat {
	const secondsPerMonth = (400*365 + 97) * secondsPerDay / 4800
	total := new(big.Rat).SetInt(times(v.months, secondsPerMonth))
	return total.Add(total, v.exact)
}

// addTimes is + where an operand is no number.
func addTimes(a, b Value) graph.Term {
	switch {
	case a.Family == Duration && b.Family == Duration:
		datatype := a.Term.Datatype()
		if datatype != b.Term.Datatype() {
			datatype = anyDuration
		}
		return durationTerm(new(big.Int).Add(a.months, b.months), new(big.Rat).Add(a.exact, b.exact), datatype)
	case b.Family == Duration:
		return shift(a, b)
	case a.Family == Duration:
		return shift(b, a)
	}
	return ""
}

// subtractTimes is - where an operand is no number.
func subtractTimes(a, b Value) graph.Term {
	switch {
	case b.Family == Duration:
		b.months, b.exact = new(big.Int).Neg(b.months), new(big.Rat).Neg(b.exact)
		return addTimes(a, b)
	case a.Family == b.Family && movable[a.Family] != "":
		return durationTerm(new(big.Int), new(big.Rat).Sub(a.exact, b.exact), dayTimeDuration)
	}
	return ""
}
