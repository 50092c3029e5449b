package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/transform"
)

// An Encoding is a way to write text as bytes.
type Encoding struct {
	Name       string
	SingleByte bool                         // any bytes at all may pass for text
	decoder    func() transform.Transformer // nil for UTF-8
}

// UTF8 is the encoding of a file that shows no sign of another.
var UTF8 = Encoding{Name: "UTF-8"}

// invalid stands in for bytes that a decoder cannot read. No UTF-8 holds it, so
// whoever counts the lines finds it and can say where it is.
const invalid = 0xFF

// Detect returns the encoding of a file that begins with head, and the length
// of its byte-order mark. Without a mark it goes by the zero bytes of the first
// character, which is ASCII in every format that is read.
func Detect(head []byte) (encoding Encoding, markLength int) {
	const mark = '\uFEFF'
	if bytes.HasPrefix(head, []byte(string(mark))) {
		return UTF8, utf8.RuneLen(mark)
	}
	for _, form := range []wideForm{
		{width: 4, order: binary.LittleEndian}, {width: 4, order: binary.BigEndian},
		{width: 2, order: binary.LittleEndian}, {width: 2, order: binary.BigEndian},
	} {
		if len(head) < form.width {
			continue
		}
		encoding = Encoding{Name: fmt.Sprintf("UTF-%d", 8*form.width), decoder: func() transform.Transformer { return form }}
		switch first := form.unit(head); {
		case first == mark:
			return encoding, form.width
		case '\t' <= first && first < utf8.RuneSelf:
			return encoding, 0
		}
	}
	return UTF8, 0
}

// Declared returns the encoding that a file names in its own text. The name was
// legible as ASCII, so a claim of UTF-16 or UTF-32 is left over from before the
// file was saved again, and means UTF-8.
func Declared(name string) (Encoding, error) {
	for _, family := range []string{"UTF8", "UTF-8", "UTF-16", "UTF-32", "UNICODE", "ASCII", "US-ASCII"} {
		if strings.HasPrefix(strings.ToUpper(name), family) {
			return UTF8, nil
		}
	}
	found, err := ianaindex.IANA.Encoding(name)
	if err != nil {
		found, err = htmlindex.Get(name)
	}
	if err != nil || found == nil {
		return Encoding{}, fmt.Errorf("the encoding %q is not supported; save the file as UTF-8", name)
	}
	_, singleByte := found.(*charmap.Charmap)
	return Encoding{name, singleByte, func() transform.Transformer { return strictDecoder{found.NewDecoder()} }}, nil
}

// NewReader returns the text of in as UTF-8, in which what was invalid is still
// invalid.
func (e Encoding) NewReader(in io.Reader) io.Reader {
	if e.decoder == nil {
		return in
	}
	return transform.NewReader(in, e.decoder())
}

// Invalid describes a byte from [Encoding.NewReader] that is not valid UTF-8.
func (e Encoding) Invalid(c byte) error {
	if e.decoder == nil {
		return fmt.Errorf("byte 0x%02X is not valid UTF-8; if the file has another encoding, convert it, as with: iconv -f WINDOWS-1252 -t UTF-8", c)
	}
	return fmt.Errorf("the bytes here are not valid %s", e.Name)
}

// A strictDecoder undoes the replacement characters that the library writes for
// what it cannot read.
type strictDecoder struct{ transform.Transformer }

func (d strictDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = d.Transformer.Transform(dst, src, atEOF)
	for rest := dst[:written]; ; {
		i := bytes.Index(rest, []byte(string(utf8.RuneError)))
		if i < 0 {
			return written, read, err
		}
		rest[i] = invalid
		rest = rest[i:]
	}
}

// A wideForm decodes UTF-16 or UTF-32. The library's decoders will not do: after
// them a lone surrogate looks like a replacement character that the file holds.
type wideForm struct {
	transform.NopResetter
	width int
	order binary.ByteOrder
}

func (f wideForm) unit(src []byte) rune {
	if f.width == 2 {
		return rune(f.order.Uint16(src))
	}
	return rune(f.order.Uint32(src))
}

// next returns the first character, which may be invalid, and its length.
func (f wideForm) next(src []byte) (rune, int) {
	if len(src) < f.width {
		return -1, len(src)
	}
	r := f.unit(src)
	if f.width == 2 && utf16.IsSurrogate(r) && len(src) >= 4 {
		if pair := utf16.DecodeRune(r, f.unit(src[2:])); pair != utf8.RuneError {
			return pair, 4
		}
	}
	return r, f.width
}

func (f wideForm) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longest = 4 // in any of the forms
	for read < len(src) {
		if len(src)-read < longest && !atEOF {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < longest {
			return written, read, transform.ErrShortDst
		}
		r, width := f.next(src[read:])
		read += width
		if utf8.ValidRune(r) {
			written += utf8.EncodeRune(dst[written:], r)
		} else {
			dst[written] = invalid
			written++
		}
	}
	return written, read, nil
}
