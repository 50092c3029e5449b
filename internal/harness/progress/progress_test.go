package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestPlainLinesComeSeldomWithAnEstimate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		r := New(&out)
		outer, inner := r.Begin("timing"), r.Begin("loading")
		outer.Step("Q2", 1, 4)
		time.Sleep(lineInterval + time.Second)
		inner.End()
		outer.End()
		assert.Equal(t, "[   5s] timing, Q2 (25%, about 15s left); loading\n", out.String())
	})
}

func TestSetupIsLeftOutOfTheEstimate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		r := New(&out)
		outer, setup := r.Begin("timing"), r.BeginSetup("loading")
		outer.Set(1, 2)
		time.Sleep(8 * time.Second)
		setup.End()
		time.Sleep(3 * time.Second)
		outer.End()
		assert.Equal(t, "[   5s] timing; loading\n[  10s] timing (50%, about 2s left)\n", out.String())
	})
}

func TestPauseHoldsNoticesBack(t *testing.T) {
	var out strings.Builder
	r := New(&out)
	r.Pause()
	r.Notice("key: value\nBenchmark\x1b")
	assert.Empty(t, out.String())
	r.Resume()
	assert.Regexp(t, `^\[ +\d+s\] key: value\n\[ +\d+s\] Benchmark \n$`, out.String())
}

func TestTerminalGetsABarThatIsCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		r := New(&out)
		r.terminal = true
		task := r.Begin("reading")
		time.Sleep(time.Second)
		task.Set(1, 2)
		time.Sleep(time.Second)
		task.End()
		assert.Contains(t, out.String(), "50%")
		assert.NotContains(t, out.String(), "\n")
		assert.Regexp(t, ` \r$`, out.String())
	})
}
