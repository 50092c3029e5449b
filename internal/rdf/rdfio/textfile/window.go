package textfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// MaxToken is the most text, in bytes, that a parser may need to see at once.
const MaxToken = 64 << 20

// ErrTooLong is the cause of refusing what is longer than [MaxToken].
var ErrTooLong = fmt.Errorf("a term or line is longer than the limit of %d MiB", MaxToken>>20)

// A Source is text on its way to a parser.
type Source struct {
	Name     string
	Encoding Encoding  // of the file, for messages
	Text     io.Reader // from Encoding.NewReader
}

// PieceSize returns the size for a piece that begins with kept bytes and has
// room for at least as many more as usual. Doubling keeps a long token's cost linear.
func PieceSize(kept, usual int) int { return kept + max(usual, min(kept, MaxToken-kept)) }

// Fill puts kept in a buffer and fills the rest from the source. The text shares
// the buffer's memory. The error is io.EOF when the source has ended as it should.
func (s *Source) Fill(buffer []byte, kept string) (text string, err error) {
	filled := copy(buffer, kept)
	// io.ReadFull would pass off a compressed file that is cut short as a
	// short last piece.
	for filled < len(buffer) && err == nil {
		var n int
		n, err = s.Text.Read(buffer[filled:])
		filled += n
	}
	return unsafe.String(unsafe.SliceData(buffer), filled), err
}

// A Window shows a parser the valid text that lies ahead of its position.
// Offsets count from that position. The strings it returns never change, but
// one that is kept for long should be cloned, since it pins its whole piece.
type Window struct {
	source  *Source
	piece   string  // the text read and not yet dropped
	rest    string  // piece[position:valid]
	valid   int     // the length of the piece's valid prefix
	line    int     // on which the piece begins
	dropped int64   // bytes before the piece
	size    int     // of the next read
	stop    error   // what lies past the valid text; nil while there is more
	starved bool    // the parser has asked for text past the stop
	extent  string  // what the window ranges over, for messages
	outer   *Window // the one that this is an inset of

	tolerant bool
	invalid  []invalidRun // that the window has let through, and Passed has not reported
}

// An invalidRun is the first invalid byte of a run.
type invalidRun struct {
	offset int64
	line   int
	first  byte
}

// Tolerate makes the window show invalid bytes too. The parser then has to ask
// [Window.Passed] whether what it has read was valid.
func (w *Window) Tolerate() { w.tolerant = true }

// Passed returns an error for the first invalid byte that was passed since the last call.
func (w *Window) Passed() error {
	if len(w.invalid) == 0 || w.invalid[0].offset >= w.Offset() {
		return nil
	}
	first := w.invalid[0]
	for len(w.invalid) > 0 && w.invalid[0].offset < w.Offset() {
		w.invalid = w.invalid[1:]
	}
	return &SyntaxError{w.source.Name, first.line, w.source.Encoding.Invalid(first.first)}
}

// letThrough takes the piece as valid up to an end, and notes where it is not.
func (w *Window) letThrough(end int) {
	for line, counted := w.line, 0; w.valid < end; {
		line, counted = line+CountLineEnds(w.piece[counted:w.valid]), w.valid
		w.invalid = append(w.invalid, invalidRun{w.dropped + int64(w.valid), line, w.piece[w.valid]})
		for w.valid < end {
			r, width := utf8.DecodeRuneInString(w.piece[w.valid:end])
			if r == utf8.RuneError && width == 1 && w.valid > counted && w.piece[w.valid-1] < utf8.RuneSelf {
				break
			}
			w.valid += width
		}
	}
}

const (
	firstReadSize = 4 << 10
	readSize      = 256 << 10
)

// NewWindow returns a window at the start of a source.
func NewWindow(source *Source) *Window {
	return &Window{source: source, line: 1, size: firstReadSize, extent: "file"}
}

// ShowLine confines the window to one line that was read from its source.
func (w *Window) ShowLine(text string, number int) {
	w.valid = ValidLength(text)
	w.piece, w.rest, w.line, w.extent = text, text[:w.valid], number, "line"
	w.stop, w.starved = io.EOF, false
	if w.valid < len(text) {
		w.stop = w.source.Encoding.Invalid(text[w.valid])
	}
}

// Inset returns a window on the text of an entity that stands at w's position.
// Its errors name the place in w.
func (w *Window) Inset(text string) *Window {
	return &Window{source: w.source, piece: text, rest: text, valid: len(text), stop: io.EOF, extent: "entity", outer: w}
}

// Outer returns the window of which w is an inset, or nil.
func (w *Window) Outer() *Window { return w.outer }

// Rest returns the text in view.
func (w *Window) Rest() string { return w.rest }

// Skip moves the position on by n bytes that are in view.
func (w *Window) Skip(n int) { w.rest = w.rest[n:] }

// Take returns the next n bytes, which are in view, and skips them.
func (w *Window) Take(n int) string {
	taken := w.rest[:n]
	w.rest = w.rest[n:]
	return taken
}

// At returns the byte at an offset, or 0 past the end of the text.
func (w *Window) At(offset int) byte {
	if offset < len(w.rest) {
		return w.rest[offset]
	}
	return w.farAt(offset)
}

func (w *Window) farAt(offset int) byte {
	for offset >= len(w.rest) {
		if !w.More() {
			return 0
		}
	}
	return w.rest[offset]
}

// RuneAt returns the character at an offset and its length, or 0 and 0.
func (w *Window) RuneAt(offset int) (rune, int) {
	if w.At(offset); offset >= len(w.rest) {
		return 0, 0
	}
	return utf8.DecodeRuneInString(w.rest[offset:])
}

// AtEnd reports whether no valid text is left.
func (w *Window) AtEnd() bool { return w.At(0) == 0 && w.rest == "" }

// Accept skips a text if it comes next, and reports whether it did.
func (w *Window) Accept(text string) bool {
	for i := range len(text) {
		if w.At(i) != text[i] {
			return false
		}
	}
	w.Skip(len(text))
	return true
}

// Index returns the offset of the first text at or after from, or -1.
func (w *Window) Index(from int, text string) int {
	for {
		if from <= len(w.rest) {
			if i := strings.Index(w.rest[from:], text); i >= 0 {
				return from + i
			}
			from = max(from, len(w.rest)-len(text)+1)
		}
		if !w.More() {
			return -1
		}
	}
}

// Span returns the offset of the first byte at or after from that is not in a
// set, or else of the end of the text.
func (w *Window) Span(from int, set *ByteSet) int {
	for {
		from += set.Span(w.rest[from:])
		if from < len(w.rest) || !w.More() {
			return from
		}
	}
}

// SkipAll skips the bytes of a set, however many there are.
func (w *Window) SkipAll(set *ByteSet) {
	for {
		if w.Skip(set.Span(w.rest)); w.rest != "" || !w.More() {
			return
		}
	}
}

// More brings more text into view, and reports whether there was any.
func (w *Window) More() bool {
	for seen := len(w.rest); len(w.rest) == seen; w.read() {
		if w.stop == nil && seen > MaxToken {
			w.stop = ErrTooLong
		}
		if w.stop != nil {
			w.starved = true
			return false
		}
	}
	return true
}

func (w *Window) read() {
	position := w.valid - len(w.rest)
	drop := position
	if drop > 0 && w.piece[drop-1] == '\r' {
		drop-- // a CRLF is counted whole
	}
	w.line += CountLineEnds(w.piece[:drop])
	w.dropped += int64(drop)
	checked := w.valid - drop
	w.piece, w.stop = w.source.Fill(make([]byte, PieceSize(len(w.piece)-drop, w.size)), w.piece[drop:])
	w.size = min(4*w.size, readSize)

	whole := len(w.piece)
	if !errors.Is(w.stop, io.EOF) {
		whole -= cutCharacterLength(w.piece[checked:])
	}
	w.valid = checked + ValidLength(w.piece[checked:whole])
	if w.tolerant {
		w.letThrough(whole)
	}
	if w.valid < whole {
		w.stop = w.source.Encoding.Invalid(w.piece[w.valid])
	}
	w.rest = w.piece[position-drop : w.valid]
}

// cutCharacterLength counts the bytes at the end that begin a character without
// finishing it.
func cutCharacterLength(text string) int {
	for n := 1; n < utf8.UTFMax && n <= len(text); n++ {
		if tail := text[len(text)-n:]; utf8.RuneStart(tail[0]) && !utf8.FullRuneInString(tail) {
			return n
		}
	}
	return 0
}

// Offset returns the number of bytes before the position.
func (w *Window) Offset() int64 { return w.dropped + int64(w.valid-len(w.rest)) }

// Line returns the line of the position. It counts, so it is not for every token.
func (w *Window) Line() int {
	if w.outer != nil {
		return w.outer.Line()
	}
	return w.line + CountLineEnds(w.piece[:w.valid-len(w.rest)])
}

// Err returns why the parser was refused text before the end of the file, if it was.
func (w *Window) Err() error {
	if !w.starved || errors.Is(w.stop, io.EOF) {
		return nil
	}
	line := w.Line()
	if !errors.Is(w.stop, ErrTooLong) {
		line = w.line + CountLineEnds(w.piece[:w.valid])
	}
	return &SyntaxError{w.source.Name, line, w.stop}
}

// Fail returns an error at the position. Where the parser only stumbled because
// it was refused text, the reason for that takes the place of the cause.
func (w *Window) Fail(cause error) error { return w.FailAt(0, cause) }

// FailAt is Fail for an offset that is in view.
func (w *Window) FailAt(offset int, cause error) error {
	if err := w.Err(); err != nil {
		return err
	}
	return &SyntaxError{w.source.Name, w.Line() + CountLineEnds(w.rest[:offset]), cause}
}

// Errorf is Fail with a formatted cause.
func (w *Window) Errorf(format string, arguments ...any) error {
	return w.Fail(fmt.Errorf(format, arguments...))
}

// Expected returns the error for finding something other than what was wanted.
func (w *Window) Expected(wanted string) error {
	if w.AtEnd() {
		return w.Errorf("expected %s, but the %s ends", wanted, w.extent)
	}
	return w.Errorf("expected %s, found %s", wanted, Excerpt(w.rest))
}

// Excerpt quotes the start of a text's first line for a message.
func Excerpt(text string) string {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	if text == "" {
		return "the end of the line"
	}
	return fmt.Sprintf("%#.60q", text)
}

// A ByteSet says which bytes belong to a class of characters.
type ByteSet [256]bool

// NewByteSet returns the set of the bytes that pass a test.
func NewByteSet(holds func(byte) bool) *ByteSet {
	set := new(ByteSet)
	for c := range set {
		set[c] = holds(byte(c))
	}
	return set
}

// Span returns the length of the longest prefix whose bytes are in the set.
func (set *ByteSet) Span(text string) int {
	for i := range len(text) {
		if !set[text[i]] {
			return i
		}
	}
	return len(text)
}
