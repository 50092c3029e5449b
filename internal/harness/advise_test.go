package harness

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorkMemIsReadWithoutAServer(t *testing.T) {
	for text, want := range map[string]int64{"": 0, "64kB": 64 << 10, "4096": 4 << 20, "1.5 GB": 3 << 29} {
		got, err := parseWorkMem(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"lots", "4mb", "-1MB", "1kB", "9999TB"} {
		_, err := parseWorkMem(text)
		assert.ErrorContains(t, err, "-work-mem", text)
	}
}
