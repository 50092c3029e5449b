package value

import (
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
)

// InstantOf returns a dateTime, or the first instant of a date, cut to
// microseconds. One without a time zone is in UTC.
func InstantOf(t graph.Term) (time.Time, bool) {
	switch lexical, datatype := split(t); datatype {
	case "dateTime":
		return parseDateTime(lexical)
	case "date":
		return parseDate(lexical)
	}
	return time.Time{}, false
}

func parseDate(s string) (time.Time, bool) {
	day, zone, ok := cutDay(s)
	offset, zoneOK := parseZone(zone)
	return day.Add(-offset), ok && zoneOK
}

func parseDateTime(s string) (time.Time, bool) {
	day, rest, ok := cutDay(s)
	clock, zone, clockOK := cutClock(rest)
	offset, zoneOK := parseZone(zone)
	return day.Add(clock - offset), ok && clockOK && zoneOK
}

// hasShape reports whether s begins like shape, in which 9 stands for any digit.
func hasShape(s, shape string) bool {
	if len(s) < len(shape) {
		return false
	}
	for i := range len(shape) {
		if s[i] != shape[i] && (shape[i] != '9' || !isDigits(s[i:i+1])) {
			return false
		}
	}
	return true
}

func numberOf(digits string) (n int) {
	for i := range len(digits) {
		n = 10*n + int(digits[i]-'0')
	}
	return n
}

func cutDay(s string) (day time.Time, rest string, ok bool) {
	const shape = "9999-99-99"
	if !hasShape(s, shape) {
		return day, "", false
	}
	year, month, date := numberOf(s[:4]), time.Month(numberOf(s[5:7])), numberOf(s[8:10])
	day = time.Date(year, month, date, 0, 0, 0, 0, time.UTC)
	return day, s[len(shape):], year > 0 && day.Month() == month && day.Day() == date
}

func cutClock(s string) (clock time.Duration, rest string, ok bool) {
	const shape = "T99:99:99"
	if !hasShape(s, shape) {
		return 0, "", false
	}
	hour, minute, second := numberOf(s[1:3]), numberOf(s[4:6]), numberOf(s[7:9])
	rest = s[len(shape):]
	var fraction string
	if hasShape(rest, ".9") {
		zone := strings.TrimLeft(rest[1:], "0123456789")
		fraction, rest = rest[1:len(rest)-len(zone)], zone
	}
	micros := numberOf((fraction[:min(len(fraction), 6)] + "000000")[:6])
	clock = time.Duration((hour*60+minute)*60+second)*time.Second + time.Duration(micros)*time.Microsecond
	midnight := clock == 24*time.Hour && strings.Trim(fraction, "0") == ""
	return clock, rest, (hour < 24 || midnight) && minute < 60 && second < 60
}

func parseZone(s string) (offset time.Duration, ok bool) {
	if s == "" || s == "Z" {
		return 0, true
	}
	if len(s) != len("+99:99") || !hasShape(s, "+99:99") && !hasShape(s, "-99:99") {
		return 0, false
	}
	hours, minutes := numberOf(s[1:3]), numberOf(s[4:6])
	offset = time.Duration(hours*60+minutes) * time.Minute
	ok = minutes < 60 && offset <= 14*time.Hour
	if s[0] == '-' {
		offset = -offset
	}
	return offset, ok
}
