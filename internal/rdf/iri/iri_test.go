package iri_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
)

func TestResolve(t *testing.T) {
	const base = "HTTP://Host/one/two?query#fragment"
	for _, c := range []struct{ base, ref, want string }{
		{base, "", "HTTP://Host/one/two?query"},
		{base, "#", "HTTP://Host/one/two?query#"},
		{base, "?", "HTTP://Host/one/two?"},
		{base, "é%7e", "HTTP://Host/one/é%7e"},
		{base, "../../../x?a/../b", "HTTP://Host/x?a/../b"},
		{base, "a//b/..", "HTTP://Host/one/a//"},
		{base, "//other/./x", "HTTP://other/x"},
		{base, "x:a/../b", "x:a/../b"},
		{"http://host", "x", "http://host/x"},
		{"urn:a:b", "#c", "urn:a:b#c"},
		{"file:///a/b", "c", "file:///a/c"},
		{"", "../x", "../x"},
	} {
		assert.Equal(t, c.want, iri.Resolve(c.base, c.ref), "%q against %q", c.ref, c.base)
	}
}

func TestResolveAgreesWithNetURL(t *testing.T) {
	base, err := url.Parse("http://host/one/two/three?query")
	require.NoError(t, err)
	rapid.Check(t, func(t *rapid.T) {
		ref := rapid.StringMatching(`/?((a|\.|\.\.|\.a)/){0,5}(b|\.|\.\.)?(\?q)?(#f)?`).Draw(t, "ref")
		want, err := base.Parse(ref)
		require.NoError(t, err)
		require.Equal(t, want.String(), iri.Resolve(base.String(), ref))
	})
}

func TestIsAbsolute(t *testing.T) {
	for s, want := range map[string]bool{"a:": true, "a+1.-:x": true, "": false, ":a": false, "1a:b": false, "a/b:c": false, "a": false} {
		assert.Equal(t, want, iri.IsAbsolute(s), s)
	}
}

func TestFromPath(t *testing.T) {
	address := iri.FromPath("data/é 1#%.ttl")
	assert.True(t, strings.HasPrefix(address, "file:///"), address)
	assert.True(t, strings.HasSuffix(address, "/iri/data/é%201%23%25.ttl"), address)
}
