package accesslog

import (
	"fmt"
	"strings"
)

// A reason is why a line is left out.
type reason uint8

const (
	noQuery reason = iota
	badEncoding
	badSyntax
	notSupported
	overlong
	tooManyShapes
	reasonCount
)

var reasons = [reasonCount]string{
	noQuery:       "without a query= parameter",
	badEncoding:   "not URL-encoded",
	badSyntax:     "not SPARQL",
	notSupported:  "not supported",
	overlong:      fmt.Sprintf("over %d MiB long", MaxLineLength>>20),
	tooManyShapes: fmt.Sprintf("of shapes after the first %d", MaxTemplates),
}

// Junk counts the lines that gave no query.
type Junk struct {
	log      string
	lines    int    // of the log
	file     string // the part of it that is being read
	line     int    // of that file
	byReason [reasonCount]struct {
		count int
		first string
	}
}

func (j *Junk) add(why reason, detail string) {
	tally := &j.byReason[why]
	if tally.count++; tally.count == 1 {
		place := fmt.Sprint("line ", j.line)
		if j.file != j.log {
			place += " of " + j.file
		}
		tally.first = strings.TrimSuffix(place+": "+detail, ": ")
	}
}

// Summary says what was left out and why, in one sentence, or is empty.
func (j *Junk) Summary() string {
	var parts []string
	total := 0
	for why, tally := range j.byReason {
		if total += tally.count; tally.count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s (first at %s)", tally.count, reasons[why], tally.first))
		}
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("%s: %d of %d lines are left out: %s", j.log, total, j.lines, strings.Join(parts, "; "))
}
