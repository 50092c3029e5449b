// Package golden holds a test's output against a file, or against a part of a
// page of the manual, and rewrites that under the flag -update. Only tests
// import it.
package golden

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// File checks that a file holds just the text.
func File(tb testing.TB, path, text string) {
	tb.Helper()
	if *update {
		require.NoError(tb, os.WriteFile(path, []byte(text), 0o644))
	}
	assert.Equal(tb, read(tb, path), text, "%s is out of date; -update rewrites it", path)
}

// Section checks that a Markdown file has the text between the lines
// <!-- begin NAME --> and <!-- end NAME -->.
func Section(tb testing.TB, path, name, text string) {
	tb.Helper()
	begin, end := "<!-- begin "+name+" -->\n", "<!-- end "+name+" -->\n"
	before, rest, _ := strings.Cut(read(tb, path), begin)
	_, after, found := strings.Cut(rest, end)
	require.True(tb, found, "%s has no section %q", path, name)
	File(tb, path, before+begin+text+end+after)
}

func read(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(content)
}
