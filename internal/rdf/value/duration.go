package value

import (
	"regexp"
	"strconv"
	"strings"
)

// secondsPerYear is the mean length of a Gregorian year.
const secondsPerYear = 365.2425 * 24 * 60 * 60

var (
	durationPattern = regexp.MustCompile(`^-?P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)
	durationUnits   = [...]float64{secondsPerYear, secondsPerYear / 12, 24 * 60 * 60, 60 * 60, 60, 1}
)

// durationTypes gives the first and the last of the units that each type may use.
var durationTypes = map[string][2]int{"duration": {0, 5}, "yearMonthDuration": {0, 1}, "dayTimeDuration": {2, 5}}

// parseDuration returns a duration in seconds, with months of the mean length.
func parseDuration(s, datatype string) (seconds float64, ok bool) {
	units, ok := durationTypes[datatype]
	if !ok || strings.HasSuffix(s, "P") || strings.HasSuffix(s, "T") {
		return 0, false
	}
	match := durationPattern.FindStringSubmatch(s)
	if match == nil {
		return 0, false
	}
	for unit, digits := range match[1:] {
		if digits == "" {
			continue
		}
		if unit < units[0] || unit > units[1] {
			return 0, false
		}
		count, _ := strconv.ParseFloat(digits, 64) // overflow gives infinity
		seconds += count * durationUnits[unit]
	}
	if s[0] == '-' {
		return -seconds, true
	}
	return seconds, true
}
