package rdfio

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

const (
	// headSize is how much of a file its format is told from.
	headSize = 64 << 10
	// maxPackings allows for a web server that compresses what is compressed.
	maxPackings = 3
)

// A stream is a reader whose first bytes can be looked at.
type stream struct {
	*bufio.Reader
	head     []byte // until the first Read
	unpacked bool   // it has lost a compression
}

func newStream(in io.Reader) stream {
	buffered := bufio.NewReaderSize(&steadyReader{in: in}, headSize)
	head, _ := buffered.Peek(headSize) // the error comes again when reading gets there
	return stream{Reader: buffered, head: head}
}

// A steadyReader repeats its first error, which bufio reports only once.
type steadyReader struct {
	in  io.Reader
	err error
}

func (s *steadyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.in.Read(p)
	}
	return n, s.err
}

// fault returns the error, if any, that kept the head short.
func (s stream) fault() error {
	if _, err := s.Peek(headSize); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

type packing struct {
	name   string
	magic  func(head []byte) bool
	unpack func(io.Reader) (io.Reader, error)
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

var packings = []packing{
	{"gzip", startsWith("\x1F\x8B"), func(in io.Reader) (io.Reader, error) { return gzip.NewReader(in) }},
	{"bzip2", bzip2Magic.Match, func(in io.Reader) (io.Reader, error) { return bzip2.NewReader(in), nil }},
	{"xz", startsWith("\xFD7zXZ\x00"), func(in io.Reader) (io.Reader, error) { return xz.NewReader(bufio.NewReader(in)) }},
	// The second magic is a skippable frame, with which pzstd begins. A decoder
	// without concurrency starts no goroutine, so it needs no closing.
	{"zstd", startsWith("\x28\xB5\x2F\xFD", "\x50\x2A\x4D\x18"), func(in io.Reader) (io.Reader, error) {
		return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	}},
}

func startsWith(magics ...string) func([]byte) bool {
	return func(head []byte) bool {
		for _, magic := range magics {
			if bytes.HasPrefix(head, []byte(magic)) {
				return true
			}
		}
		return false
	}
}

// Unpack returns a reader's content, without whatever compression it has.
func Unpack(in io.Reader) (io.Reader, error) { return unpack(in, nil) }

// unpack removes whatever compression the first bytes show.
func unpack(in io.Reader, v *volume) (stream, error) {
	s := newStream(in)
	for range maxPackings {
		for _, p := range packings {
			if !p.magic(s.head) {
				continue
			}
			if p.name == "xz" {
				v.limit()
			}
			unpacked, err := p.unpack(s)
			if err != nil {
				return stream{}, damaged(p.name, err)
			}
			s = newStream(unpackedReader{unpacked, p.name, v})
			s.unpacked = true
			break
		}
	}
	return s, s.fault()
}

// An unpackedReader names the compression in its errors, and keeps to the limit on expansion.
type unpackedReader struct {
	in      io.Reader
	packing string
	volume  *volume
}

func (u unpackedReader) Read(p []byte) (int, error) {
	n, err := u.in.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(u.packing, err)
	}
	return n, cmp.Or(u.volume.expand(n), err)
}

func damaged(packing string, err error) error {
	if errors.Is(err, errExpansion) {
		return err
	}
	return fmt.Errorf("the %s data is damaged or cut short: %w", packing, err)
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']*)["']`)

// decode returns the text of a stream and the start of that text. A mark, or the
// zero bytes of UTF-16, overrule an XML declaration: editors that save a file in
// another encoding leave the declaration as it was.
func decode(name string, s stream) (*textfile.Source, string, error) {
	encoding, markLength := textfile.Detect(s.head)
	if declared := xmlEncoding.FindSubmatch(s.head[:min(len(s.head), 1<<10)]); declared != nil {
		var err error
		if encoding, err = textfile.Declared(string(declared[1])); err != nil {
			return nil, "", &SyntaxError{File: name, Line: 1, Cause: err}
		}
	}
	head, err := io.ReadAll(encoding.NewReader(bytes.NewReader(s.head[markLength:])))
	if err == nil {
		_, err = s.Discard(markLength)
	}
	source := &textfile.Source{Name: name, Encoding: encoding, Text: encoding.NewReader(s)}
	if encoding.SingleByte {
		source.Text = &doubtfulText{in: s.Reader, source: source}
	}
	return source, string(head), err
}

// A doubtfulText is declared to have one byte a character, in which any bytes
// pass for text. If those that follow its ASCII start are valid UTF-8, the file
// was saved again as that, and obeying the declaration would garble it.
type doubtfulText struct {
	in          *bufio.Reader
	source      *textfile.Source
	decided     io.Reader
	misdeclared bool
}

func (d *doubtfulText) Read(p []byte) (int, error) {
	if d.decided != nil {
		return d.decided.Read(p)
	}
	ahead, _ := d.in.Peek(headSize) // an error comes again
	ascii := bytes.IndexFunc(ahead, func(r rune) bool { return r >= utf8.RuneSelf })
	if ascii < 0 {
		ascii = len(ahead)
	}
	if ascii > 0 || len(ahead) == 0 {
		return d.in.Read(p[:min(len(p), max(ascii, 1))])
	}
	if valid := textfile.ValidLength(string(ahead)); valid == len(ahead) || valid > headSize-utf8.UTFMax {
		d.misdeclared, d.source.Encoding = true, textfile.UTF8
	}
	d.decided = d.source.Encoding.NewReader(d.in)
	return d.decided.Read(p)
}
