package server

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBuffersSuitTheStoreAndTheMachine(t *testing.T) {
	const mb, gb = 1 << 20, 1 << 30
	for _, c := range []struct{ store, machine, want int64 }{
		{0, 24 * gb, gb}, {300 * mb, 3900 * mb, gb}, {2600 * mb, 24 * gb, 4 * gb}, {100 * gb, 15800 * mb, 4 * gb},
		{gb, 2 * gb, 512 * mb}, {gb, 100 * mb, 128 * mb}, {100 * gb, 0, gb},
	} {
		assert.Equal(t, c.want, suitableBuffers(c.store, c.machine), "%+v", c)
	}
}
