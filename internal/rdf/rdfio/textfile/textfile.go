// Package textfile turns the bytes of a text file into valid UTF-8, whole with
// [Decode] or piece by piece with a [Window]. Bytes that are not valid in the
// file's encoding give a [SyntaxError] with their line, never a replacement
// character. It knows nothing of what the text says.
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// A SyntaxError says where a file is wrong, and why.
type SyntaxError struct {
	File  string
	Line  int // from 1
	Cause error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause) }

// Unwrap returns the cause.
func (e *SyntaxError) Unwrap() error { return e.Cause }

// Decode returns the text of a small file in UTF-8, UTF-16 or UTF-32, without
// its byte-order mark if it has one. Line ends stay as they are.
func Decode(name string, data []byte) (string, error) {
	encoding, markLength := Detect(data)
	decoded, err := io.ReadAll(encoding.NewReader(bytes.NewReader(data[markLength:])))
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	text := string(decoded)
	if valid := ValidLength(text); valid < len(text) {
		return "", &SyntaxError{name, 1 + CountLineEnds(text[:valid]), encoding.Invalid(text[valid])}
	}
	return text, nil
}

// ValidLength returns the length of the longest prefix that is valid UTF-8.
func ValidLength(text string) int {
	if utf8.ValidString(text) {
		return len(text)
	}
	valid := 0
	for {
		r, width := utf8.DecodeRuneInString(text[valid:])
		if r == utf8.RuneError && width <= 1 {
			return valid
		}
		valid += width
	}
}

// CountLineEnds counts the line ends in a text: LF, CRLF and CR alone.
func CountLineEnds(text string) int {
	count := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		count += returns - strings.Count(text, "\r\n")
	}
	return count
}
