package graph

import (
	"hash/maphash"
	"unsafe"

	"github.com/layoutbench/layoutbench/internal/memory"
)

// An ID is a term's number in a [Dictionary]. Numbers start at 1; 0 is no term.
type ID uint32

// A Dictionary numbers terms in the order in which it first meets them. The
// zero value is empty and ready to use. Any number of goroutines may read it
// while none calls Intern.
type Dictionary struct {
	// Spellings lie in large blocks and nothing else holds a pointer, so the
	// garbage collector has little to scan however many terms there are.
	blocks [][]byte
	spans  []span // by id-1
	slots  []slot // open addressing; the length is a power of two
}

type span struct{ block, start, length uint32 }

type slot struct {
	hash uint32
	id   ID
}

const (
	firstBlockSize = 1 << 10
	maxBlockSize   = 1 << 23
	firstSlotCount = 1 << 6
)

var hashSeed = maphash.MakeSeed()

// Len returns the number of terms, which is also the highest id.
func (d *Dictionary) Len() int { return len(d.spans) }

// Term returns the term with an id, and the empty Term for id 0.
func (d *Dictionary) Term(id ID) Term {
	if id == 0 {
		return ""
	}
	s := d.spans[id-1]
	// Blocks are only ever appended to, so the bytes never change.
	return Term(unsafe.String(&d.blocks[s.block][s.start], s.length))
}

// Lookup returns a term's id, or 0 if the dictionary lacks it.
func (d *Dictionary) Lookup(t Term) ID {
	if len(d.slots) == 0 {
		return 0
	}
	return d.find(t, hashTerm(t)).id
}

// Intern returns a term's id, adding a copy of the term if it is new. The empty
// Term has id 0.
func (d *Dictionary) Intern(t Term) ID {
	if t == "" {
		return 0
	}
	if 2*len(d.spans) >= len(d.slots) {
		d.grow()
	}
	hash := hashTerm(t)
	found := d.find(t, hash)
	if found.id == 0 {
		d.store(t)
		*found = slot{hash, ID(len(d.spans))}
	}
	return found.id
}

func hashTerm(t Term) uint32 { return uint32(maphash.String(hashSeed, string(t))) }

// find returns the slot that holds t, or the free one where it belongs.
func (d *Dictionary) find(t Term, hash uint32) *slot {
	mask := uint32(len(d.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if s := &d.slots[i]; s.id == 0 || s.hash == hash && d.Term(s.id) == t {
			return s
		}
	}
}

func (d *Dictionary) store(t Term) {
	last := len(d.blocks) - 1
	if last < 0 || len(d.blocks[last])+len(t) > cap(d.blocks[last]) {
		size := firstBlockSize
		if last >= 0 {
			size = min(2*cap(d.blocks[last]), maxBlockSize)
		}
		d.blocks = append(d.blocks, memory.Make[byte](max(size, len(t)))[:0])
		last++
	}
	d.spans = append(d.spans, span{uint32(last), uint32(len(d.blocks[last])), uint32(len(t))})
	d.blocks[last] = append(d.blocks[last], t...)
}

func (d *Dictionary) grow() {
	old := d.slots
	d.slots = memory.Make[slot](max(firstSlotCount, 2*len(old)))
	// Left to append, a long list grows by quarters, and is copied five times over.
	d.spans = memory.Grow(d.spans, len(d.slots)/2-len(d.spans))
	mask := uint32(len(d.slots) - 1)
	for _, s := range old {
		if s.id == 0 {
			continue
		}
		i := s.hash & mask
		for d.slots[i].id != 0 {
			i = (i + 1) & mask
		}
		d.slots[i] = s
	}
}
