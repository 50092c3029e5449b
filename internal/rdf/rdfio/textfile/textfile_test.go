package textfile_test

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"":                                 "",
		"a\r\nb\r":                         "a\r\nb\r",
		"\xEF\xBB\xBFé":                    "é",
		"\xFF\xFE\xE9\x00\xFD\xFF":         "é\uFFFD",
		"\xFE\xFF\xD8\x3D\xDE\x00":         "😀",
		"a\x00\xE9\x00":                    "aé",
		"\x00a\x00\xE9":                    "aé",
		"\xFF\xFE\x00\x00\x00\xF6\x01\x00": "😀",
	} {
		text, err := textfile.Decode("q.rq", []byte(data))
		require.NoError(t, err, "%q", data)
		assert.Equal(t, want, text)
	}
}

func TestInvalidBytesGiveTheirLine(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\nb\rc\n\xE9":             "q.rq:4: byte 0xE9 is not valid UTF-8",
		"\xFF\xFE\n\x00\x3D\xD8a\x00": "q.rq:2: the bytes here are not valid UTF-16",
		"a\x00b":                      "q.rq:1: the bytes here are not valid UTF-16",
	} {
		_, err := textfile.Decode("q.rq", []byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add("a\r\né😀")
	f.Add("\xFF\xFE\x3D\xD8\x00\xDE")
	f.Fuzz(func(t *testing.T, data string) {
		text, err := textfile.Decode("q.rq", []byte(data))
		if err != nil {
			require.ErrorAs(t, err, new(*textfile.SyntaxError))
			return
		}
		require.True(t, utf8.ValidString(text))
		wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(text))
		require.NoError(t, err)
		again, err := textfile.Decode("q.rq", wide)
		require.NoError(t, err)
		require.Equal(t, text, again)
	})
}
