package isomorphism_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

type rows = [][]graph.Term

// parse reads rows such as "aB b-": a small letter is a blank node, a capital an
// IRI and a hyphen no term.
func parse(text string) (parsed rows) {
	for word := range strings.FieldsSeq(text) {
		row := make([]graph.Term, len(word))
		for i, c := range word {
			if c >= 'a' {
				row[i] = graph.Blank(string(c))
			} else if c != '-' {
				row[i] = graph.IRI("x:" + string(c))
			}
		}
		parsed = append(parsed, row)
	}
	return parsed
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		a, b  string
		equal bool
	}{
		{"", "", true},
		{"A B", "B A", true},
		{"A A B", "A B B", false},
		{"a- bA", "aA c-", true},
		{"a-", "ab", false},
		{"aa", "ab", false},
		{"a a b b", "a a a b", false},
		{"a", "A", false},
		{"a", "a-", false},
		// Colours cannot tell these apart.
		{"ab bc ca de ef fd", "ab bc cd de ef fa", false},
		{"ab bc ca de ef fd xa xb xc xd xe xf", "ab bc cd de ef fa xa xb xc xd xe xf", false},
		{"ab ba cd de ec xa xb xc xd xe", "ab bc ca de ed ya yb yc yd ye", true},
	} {
		assert.Equal(t, c.equal, isomorphism.Equal(parse(c.a), parse(c.b)), "%q and %q", c.a, c.b)
		assert.Equal(t, c.equal, isomorphism.Equal(parse(c.b), parse(c.a)), "%q and %q", c.b, c.a)
	}
}

func TestAgreesWithTryingEveryRenaming(t *testing.T) {
	const nodes = "abcd"
	sorted := func(text string) []string { return slices.Sorted(strings.FieldsSeq(text)) }
	var renames func(a, b, chosen string) bool
	renames = func(a, b, chosen string) bool {
		if len(chosen) == len(nodes) {
			renamed := strings.NewReplacer("a", chosen[:1], "b", chosen[1:2], "c", chosen[2:3], "d", chosen[3:]).Replace(a)
			return slices.Equal(sorted(renamed), sorted(b))
		}
		return slices.ContainsFunc([]rune(nodes), func(next rune) bool {
			return !strings.ContainsRune(chosen, next) && renames(a, b, chosen+string(next))
		})
	}
	rapid.Check(t, func(t *rapid.T) {
		tables := rapid.StringMatching(fmt.Sprintf(`([a-d][a-dA] ){%d}`, rapid.IntRange(1, 5).Draw(t, "rows")))
		a := tables.Draw(t, "a")
		for range 30 {
			b := tables.Draw(t, "b")
			require.Equal(t, renames(a, b, ""), isomorphism.Equal(parse(a), parse(b)))
		}
	})
}

func TestThousandsOfSymmetricNodes(t *testing.T) {
	const size = 3000
	for name, edge := range map[string]func(i int) (from, to int){
		"pairs": func(i int) (int, int) { return i, size + i },
		"star":  func(i int) (int, int) { return size, i },
		"chain": func(i int) (int, int) { return i, i + 1 },
		"ring":  func(i int) (int, int) { return i, (i + 1) % size },
		"tree":  func(i int) (int, int) { return i / 2, i + 1 },
		"cross": func(i int) (int, int) { return i % 50, size + i/50 },
	} {
		t.Run(name, func(t *testing.T) {
			build := func(seed uint64) (built rows) {
				random := rand.New(rand.NewPCG(seed, 0))
				labels := random.Perm(2 * size)
				for _, i := range random.Perm(size) {
					from, to := edge(i)
					built = append(built, []graph.Term{graph.Blank(fmt.Sprint(labels[from])), graph.Blank(fmt.Sprint(labels[to]))})
				}
				return built
			}
			a, b := build(1), build(2)
			assert.True(t, isomorphism.Equal(a, b))
			b[0][1] = b[0][0]
			assert.False(t, isomorphism.Equal(a, b))
		})
	}
}
