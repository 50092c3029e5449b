package goal

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// A mask is a set of characteristic sets, [catalog.NoSet] among them. The zero value is
// empty. Only add changes one.
type mask struct {
	words []uint64
	// rest stands for every further word: no bits or all.
	rest uint64
}

const wordBits = 64

func allSets() mask { return mask{rest: math.MaxUint64} }

func (m mask) word(i int) uint64 {
	if i < len(m.words) {
		return m.words[i]
	}
	return m.rest
}

func (m mask) combined(other mask, operator func(a, b uint64) uint64) mask {
	result := mask{words: make([]uint64, max(len(m.words), len(other.words))), rest: operator(m.rest, other.rest)}
	for i := range result.words {
		result.words[i] = operator(m.word(i), other.word(i))
	}
	return result
}

func (m mask) and(other mask) mask {
	return m.combined(other, func(a, b uint64) uint64 { return a & b })
}
func (m mask) or(other mask) mask {
	return m.combined(other, func(a, b uint64) uint64 { return a | b })
}
func (m mask) minus(other mask) mask {
	return m.combined(other, func(a, b uint64) uint64 { return a &^ b })
}

func (m mask) empty() bool {
	return m.rest == 0 && !slices.ContainsFunc(m.words, func(word uint64) bool { return word != 0 })
}

func (m mask) equal(other mask) bool {
	return m.combined(other, func(a, b uint64) uint64 { return a ^ b }).empty()
}

func (m mask) has(set int) bool {
	bit := set - catalog.NoSet
	return m.word(bit/wordBits)>>(bit%wordBits)&1 == 1
}

func (m mask) hasAny(sets []int32) bool {
	return slices.ContainsFunc(sets, func(set int32) bool { return m.has(int(set)) })
}

func (m *mask) add(set int) {
	bit := set - catalog.NoSet
	for len(m.words) <= bit/wordBits {
		m.words = append(m.words, m.rest)
	}
	m.words[bit/wordBits] |= 1 << (bit % wordBits)
}
