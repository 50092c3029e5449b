package graph_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
)

func TestHierarchy(t *testing.T) {
	type terms = []graph.Term
	// d has two parents, and b and c are equivalent.
	h := graph.NewHierarchy([]graph.Link{{"d", "x"}, {"d", "c"}, {"d", "c"}, {"c", "b"}, {"b", "c"}, {"b", "a"}, {"a", "a"}})

	assert.Equal(t, []graph.Link{{"b", "a"}, {"b", "c"}, {"c", "b"}, {"d", "c"}, {"d", "x"}}, h.Links())
	assert.Equal(t, terms{"c", "x"}, h.Parents("d"))
	assert.Equal(t, terms{"a", "b", "c", "x"}, h.Ancestors("d"))
	assert.Equal(t, terms{"a", "c"}, h.Ancestors("b"))
	assert.Empty(t, h.Ancestors("a"))

	assert.True(t, h.Below("d", "a"))
	assert.True(t, h.Below("b", "c") && h.Below("c", "b"))
	assert.True(t, h.Below("unknown", "unknown"))
	assert.False(t, h.Below("a", "d"))
	assert.False(t, h.Below("x", "a"))

	assert.Equal(t, terms{"d"}, h.MostSpecific(terms{"a", "d", "x"}))
	assert.Equal(t, terms{"x", "b"}, h.MostSpecific(terms{"x", "c", "b", "a"}))
	assert.Equal(t, terms{"d", "a"}, graph.Hierarchy{}.MostSpecific(terms{"d", "a"}))
}
