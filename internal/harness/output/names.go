// Package output spells a run's results for other programs: the names of files
// and benchmarks, and Go's benchmark format. Results go in and text comes out; it
// measures nothing.
package output

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestFileName leaves room for an extension within the usual 255 bytes.
const longestFileName = 200

var escapeAhead = regexp.MustCompile(`^%[0-9A-F]{2}`)

// FileName returns a name as one element of a path, to which an extension is yet
// to be added. Different names stay different.
func FileName(name string) string { return shorten(name, escape(name, splitsPath)) }

func splitsPath(r rune) bool { return r == '/' || r == '\\' || unicode.IsControl(r) }

func shorten(name, escaped string) string {
	if len(escaped) <= longestFileName {
		return escaped
	}
	sum := sha256.Sum256([]byte(name))
	return fmt.Sprintf("%s-%x", strings.ToValidUTF8(escaped[:longestFileName-17], ""), sum[:8])
}

// FolderName is [FileName] without dots, so that it is neither ".." nor a file's name.
func FolderName(name string) string {
	return shorten(name, escape(name, func(r rune) bool { return r == '.' || splitsPath(r) }))
}

// LayoutName returns the part of a test's or a benchmark's name for a layout.
func LayoutName(layout string) string { return "layout=" + benchmarkValue(layout) }

// CaseName returns the part of such a name for a query on a layout.
func CaseName(query, layout string) string {
	return "query=" + benchmarkValue(query) + "/" + LayoutName(layout)
}

// MixName returns the part of such a name for a mix on a layout.
func MixName(clients int, layout string) string {
	return fmt.Sprintf("clients=%d/%s", clients, LayoutName(layout))
}

var endsLikeProcs = regexp.MustCompile(`-\d+$`)

// WithOneProc returns a name for a line that will not end in GOMAXPROCS. Benchstat
// would take the 16 of hash-16 for that, so such a name gets its -1 spelt out.
func WithOneProc(name string) string {
	if endsLikeProcs.MatchString(name) {
		return name + "-1"
	}
	return name
}

// benchmarkValue returns text that neither package testing nor benchstat will
// change or split.
func benchmarkValue(text string) string {
	return escape(text, func(r rune) bool { return r == '/' || unicode.IsSpace(r) || !unicode.IsPrint(r) })
}

// escape percent-encodes some characters, bytes that are not UTF-8, and a per
// cent sign that would look like an escape.
func escape(text string, unsafe func(rune) bool) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if unsafe(r) || r == utf8.RuneError || escapeAhead.MatchString(text) {
			for _, b := range []byte(text[:size]) {
				fmt.Fprintf(&out, "%%%02X", b)
			}
		} else {
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}
