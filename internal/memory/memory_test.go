package memory

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func limit(t *testing.T, bytes int64) {
	t.Helper()
	if !Spills {
		t.Skip("this platform has no scratch files")
	}
	previous := SetLimit(bytes)
	t.Cleanup(func() { SetLimit(previous) })
}

func awaitFiles(t *testing.T, bytes int64) {
	t.Helper()
	require.Eventually(t, func() bool {
		runtime.GC()
		now := InFiles()
		return now == bytes
	}, 20*time.Second, time.Millisecond)
}

func TestArraysBeyondTheLimitTakeNoAnonymousMemoryAndLeaveNoFile(t *testing.T) {
	const size = 64 << 20
	limit(t, size/2)
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	for round := range 3 { // later rounds reuse addresses, which make would clear
		before := Anonymous()
		numbers := Make[uint64](size / 8)
		require.Zero(t, slices.Max(numbers))
		for i := range numbers {
			numbers[i] = uint64(i + round)
		}
		awaitFiles(t, size)
		assert.Less(t, Anonymous()-before, int64(size/4))
		assert.EqualValues(t, len(numbers)-1+round, numbers[len(numbers)-1])
		names, err := os.ReadDir(folder)
		require.NoError(t, err)
		assert.Empty(t, names)
		awaitFiles(t, 0)
	}
	mappings, err := os.ReadFile("/proc/self/maps")
	require.NoError(t, err)
	assert.NotContains(t, string(mappings), folder)
}

func TestAStringIntoAFileKeepsItMapped(t *testing.T) {
	const size = 8 << 20
	limit(t, 2*size)
	text := func() string {
		block := Make[byte](size)
		return unsafe.String(&block[size-4], copy(block[size-4:], "last"))
	}()
	for range 5 {
		clear(Make[byte](size))
		awaitFiles(t, size)
	}
	assert.Equal(t, "last", strings.Clone(text))
	awaitFiles(t, 0)
}

func TestListsKeepTheirContentsAsTheyMoveToFiles(t *testing.T) {
	limit(t, 16<<20)
	var arena Arena[int]
	var list, want []int
	var pieces [][]int
	for i := range 1000 {
		piece := arena.Make(1 + i*2)
		for j := range piece {
			piece[j] = i * j
		}
		list, pieces = Append(list, piece...), append(pieces, piece)
	}
	now := InFiles()
	assert.Positive(t, now)
	SetLimit(0)
	for i := range 1000 {
		for j := range 1 + i*2 {
			want = append(want, i*j)
		}
	}
	assert.True(t, slices.Equal(want, Clone(list)))
	assert.True(t, slices.Equal(want, slices.Concat(pieces...)))
}

func TestAFileThatCannotBeMadeEndsTheWatchersContext(t *testing.T) {
	limit(t, 16<<20)
	folder := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", folder)
	ctx, stop := Watch(t.Context())
	defer stop()
	assert.Len(t, Make[byte](8<<20), 8<<20)
	assert.EqualError(t, context.Cause(ctx), "a scratch file of 8.39MB cannot be made in "+folder+" (TMPDIR says where): no such file or directory")
	awaitFiles(t, 0)
}

func TestPointersAreRefused(t *testing.T) {
	assert.Panics(t, func() { Make[struct{ names [2]string }](smallestFile) })
	assert.NotPanics(t, func() { Make[struct{ numbers [2]float64 }](smallestFile) })
}

func TestTheTightestCgroupCounts(t *testing.T) {
	for name, files := range map[string]map[string]string{
		"version 2, above the process": {
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "4096\n",
		},
		"version 1, in a container": {
			"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "4096\n",
		},
		"the machine": {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "9000\n", "proc/meminfo": "MemTotal: 4 kB\n"},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemFree: 1 kB\nMemTotal:  100 kB\n")}}
		for file, text := range files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.EqualValues(t, 4096, withinCgroup(root, "MemTotal"), name)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{"400MB": "400MB", "1.5 gb": "1.5GB", "4GiB": "4.29GB", "1000kB": "1MB", "999.9MB": "1GB"} {
		var size Size
		require.NoError(t, size.Set(text))
		assert.Equal(t, want, size.String())
	}
	for _, text := range []string{"", "400", "MB", "-1GB", "0MB", "NaNMB", "infGB", "4XB"} {
		assert.Error(t, new(Size).Set(text), text)
	}
}
