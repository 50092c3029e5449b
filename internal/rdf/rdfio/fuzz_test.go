package rdfio_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

// FuzzRead covers what comes before the parsers: unpacking, decoding and the
// choice of a format.
func FuzzRead(f *testing.F) {
	names := []string{"a", "a.nt", "a.ttl", "a.rdf"}
	for i, text := range []string{
		samples["nq"], samples["trig"], samples["rdf"], gzipped(f, samples["nt"]), "\xFF\xFE#\x00\n\x00",
		`<?xml version="1.0" encoding="latin1"?>` + aboutS("<x:p>\xE9</x:p>"), `{"@id": ""}`, "<!DOCTYPE html>",
	} {
		f.Add(text, uint8(i), i%3 == 0)
	}
	f.Fuzz(func(t *testing.T, text string, name uint8, skip bool) {
		file := names[int(name)%len(names)]
		got := readTextWith(t, rdfio.Options{SkipBadLines: skip}, file, text)
		if got.err != nil {
			require.Regexp(t, "^"+file+":", got.err.Error())
			return
		}
		g := got.graph(t)
		require.True(t, isomorphism.Equal(rowsOf(g), rowsOf(readText(t, "again.nt", exported(t, g)).graph(t))))
	})
}
