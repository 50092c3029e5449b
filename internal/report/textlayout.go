package report

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// align sets a table's first column left and the others right. It keeps the columns
// that fit the screen, two at least, and says how many those are.
func align(rows [][]string) (lines []string, columns int) {
	lines = make([]string, len(rows))
	for used := 0; columns < len(rows[0]); columns++ {
		width := 0
		for _, cells := range rows {
			width = max(width, 1+utf8.RuneCountInString(cells[columns]))
		}
		if used += width; used > screenWidth && columns >= 2 {
			break
		}
		if columns == 0 {
			width = -width
		}
		for i, cells := range rows {
			lines[i] += fmt.Sprintf("%*s", width, cells[columns])
		}
	}
	return lines, columns
}

// wrap breaks a text at spaces, and hangs it from a prefix. An empty text has no line.
func wrap(prefix, text string) (lines []string) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' }) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < screenWidth {
			lines[last] += " " + word
			continue
		}
		lines, prefix = append(lines, prefix+word), strings.Repeat(" ", len(prefix))
	}
	return lines
}

func clipTo(text string, width int) string {
	if runes := []rune(text); len(runes) > width {
		return string(runes[:width-1]) + "…"
	}
	return text
}

// printable keeps users' text from steering a terminal, and makes all spaces plain.
func printable(r rune) rune {
	if !unicode.IsPrint(r) {
		return ' '
	}
	return r
}
