package graph_test

import (
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
)

func TestDictionaryAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var d graph.Dictionary
		ids := map[graph.Term]graph.ID{}
		// The longer terms outgrow the first blocks.
		lengths := rapid.OneOf(rapid.IntRange(0, 9), rapid.IntRange(0, 5000))
		for _, length := range rapid.SliceOfN(lengths, 0, 300).Draw(t, "lengths") {
			term := graph.Literal(strings.Repeat("a", length), "")
			require.Equal(t, ids[term], d.Lookup(term))
			if ids[term] == 0 {
				ids[term] = graph.ID(len(ids) + 1)
			}
			require.Equal(t, ids[term], d.Intern(term))
		}
		require.Equal(t, len(ids), d.Len())
		for term, id := range ids {
			require.Equal(t, term, d.Term(id))
		}
	})
}

// Among this many terms, some are all but sure to share their 32-bit hash.
func TestDictionaryTellsTermsWithOneHashApart(t *testing.T) {
	const count = 400_000
	var d graph.Dictionary
	for range 2 {
		for i := 1; i <= count; i++ {
			if id := d.Intern(graph.Blank(strconv.Itoa(i))); id != graph.ID(i) {
				require.Equal(t, graph.ID(i), id)
			}
		}
	}
}

func TestDictionaryCopiesWhatItInterns(t *testing.T) {
	var d graph.Dictionary
	buffer := []byte("<x:a>")
	id := d.Intern(graph.Term(unsafe.String(&buffer[0], len(buffer))))
	copy(buffer, "<x:b>")
	assert.Equal(t, graph.IRI("x:a"), d.Term(id))
}

func TestDictionaryGivesNoTermNoID(t *testing.T) {
	var d graph.Dictionary
	assert.Zero(t, d.Intern(""))
	assert.Zero(t, d.Lookup(""))
	assert.Empty(t, d.Term(0))
	assert.Zero(t, d.Len())
}
