package rdfio_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
)

func zipped(tb testing.TB, files map[string]string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.Create(name)
		require.NoError(tb, err)
		_, err = w.Write([]byte(files[name]))
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return packed.String()
}

func tarred(tb testing.TB, files map[string]string) string {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	require.NoError(tb, archive.WriteHeader(&tar.Header{Name: "./", Typeflag: tar.TypeDir}))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		require.NoError(tb, archive.WriteHeader(&tar.Header{Name: "./" + name, Size: int64(len(files[name]))}))
		_, err := archive.Write([]byte(files[name]))
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return packed.String()
}

func xzed(tb testing.TB, text string) string {
	var packed bytes.Buffer
	w, err := xz.NewWriter(&packed)
	require.NoError(tb, err)
	_, err = w.Write([]byte(text))
	require.NoError(tb, err)
	require.NoError(tb, w.Close())
	return packed.String()
}

func TestArchivesReadAsIfUnpacked(t *testing.T) {
	files := map[string]string{
		"a.nt": "_:n <x:p> <x:a> .", "b/c.ttl.gz": gzipped(t, "@prefix x: <x:> . _:n x:p x:c ."), "d.jsonld": `{"@id": "_:n", "x:p": 1}`,
		"README": "About the data", "q.rq": "BASE <x:>", "__MACOSX/._a.nt": "\x00\x05", "e.nt.xz": xzed(t, numbered("<x:s%d> <x:p%d> <x:o%d> .\n", 9000)),
	}
	want := readPaths(t, folderOf(t, files)).lines(t)
	require.Len(t, want, 9003)
	for name, packed := range map[string]string{
		"a.zip": zipped(t, files), "a.tar": tarred(t, files), "a.tgz": gzipped(t, tarred(t, files)), "a.tar.xz": xzed(t, tarred(t, files)),
		"a.zip.gz": gzipped(t, zipped(t, files)), "nested": tarred(t, map[string]string{"in.zip": zipped(t, files)}),
	} {
		folder := folderOf(t, map[string]string{name: packed})
		for _, got := range []*outcome{readPaths(t, folder), readPaths(t, filepath.Join(folder, name)), readText(t, name, packed)} {
			assert.True(t, slices.Equal(want, got.lines(t)), name)
			require.Len(t, got.notices, 1, name)
			assert.Regexp(t, `skipped as hidden, backup or not RDF: \S*README, \S*__MACOSX/._a.nt, \S*q.rq$`, got.notices[0])
		}
		prefixes, err := rdfio.ReadPrefixes(t.Context(), rdfio.Options{}, folder)
		require.NoError(t, err)
		assert.Len(t, prefixes, 1, name)
		assert.ErrorContains(t, readText(t, name, packed[:len(packed)*2/3]).err, "damaged or cut short", name)
	}
}

func TestArchiveFaults(t *testing.T) {
	nested := map[string]string{"a.nt": samples["nt"]}
	for range 3 {
		nested = map[string]string{"in.zip": zipped(t, nested)}
	}
	assert.Equal(t, sampleTriples, readText(t, "a", nested["in.zip"]).lines(t))
	whole := gzipped(t, tarred(t, map[string]string{"a.nt": samples["nt"]}))
	for want, packed := range map[string]string{
		"deeper than the limit of 3":    zipped(t, nested),
		"a/b/c.nt:2: expected a predic": zipped(t, map[string]string{"b/c.nt": samples["nt"] + "<x:s> ."}),
		"a: it holds no RDF file":       zipped(t, nil),
		"a: it holds no RDF file; ":     tarred(t, map[string]string{"README": "About the data"}),
		"gzip data is damaged":          whole[:len(whole)-8] + "checksum",
	} {
		assert.ErrorContains(t, readText(t, "a", packed).err, want)
	}
	beside := folderOf(t, map[string]string{"a.nt": samples["nt"], "notes.zip": zipped(t, map[string]string{"README": "About the data"})})
	assert.Equal(t, sampleTriples, readPaths(t, beside).lines(t))
}

// bomb returns a zip archive whose members each unpack to so many MiB of valid lines.
func bomb(tb testing.TB, members, mebibytes int) string {
	const line = "<x:s> <x:p> <x:o> ."
	text := []byte(line + strings.Repeat(" ", 1<<20-len(line)-1) + "\n")
	var block, packed bytes.Buffer
	w, err := flate.NewWriter(&block, flate.BestCompression)
	require.NoError(tb, err)
	_, err = w.Write(text)
	require.NoError(tb, err)
	require.NoError(tb, w.Flush())
	const lastBlock = "\x01\x00\x00\xFF\xFF"
	data := append(bytes.Repeat(block.Bytes(), mebibytes), lastBlock...)
	var sum uint32
	for range mebibytes {
		sum = crc32.Update(sum, crc32.IEEETable, text)
	}
	archive := zip.NewWriter(&packed)
	for i := range members {
		member, err := archive.CreateRaw(&zip.FileHeader{
			Name: fmt.Sprintf("%d.nt", i), Method: zip.Deflate, CRC32: sum,
			CompressedSize64: uint64(len(data)), UncompressedSize64: uint64(mebibytes * len(text)),
		})
		require.NoError(tb, err)
		_, err = member.Write(data)
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return packed.String()
}

func TestGzipAloneMayExpandWithoutLimit(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte("<x:s> <x:p> <x:o> ." + strings.Repeat(" ", 1<<20) + "\n"))
	require.NoError(t, errors.Join(err, w.Close()))
	assert.NoError(t, readText(t, "long.nt.gz", strings.Repeat(packed.String(), 200)).err)
}

func TestZipBombsAreRefusedEarly(t *testing.T) {
	assert.Len(t, readText(t, "small.zip", bomb(t, 2, 2)).lines(t), 4)
	for name, packed := range map[string]string{"flat.zip": bomb(t, 1, 2000), "nested.zip": zipped(t, map[string]string{"in.zip": bomb(t, 500, 4)})} {
		var read int64
		got := observe(rdfio.Options{Progress: func(bytesRead, total int64) {
			if bytesRead < total {
				read = bytesRead
			}
		}}, func(r *rdfio.Reader) ([][]graph.Triple, error) {
			return r.Read(t.Context(), filepath.Join(folderOf(t, map[string]string{name: packed}), name))
		})
		assert.ErrorContains(t, got.err, "as a zip bomb does", name)
		assert.Less(t, read, int64(len(packed)/4), name)
	}
}
