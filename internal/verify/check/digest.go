package check

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// hashRow serves counts and digests. Whether an answer is right never rests on it.
func hashRow(row []graph.Term) uint64 {
	var hash uint64
	for _, t := range row {
		hash = (hash^hash>>31)*0x9E3779B97F4A7C15 + xxhash.Sum64String(string(t))
	}
	return hash
}

// digest sorts the hashes, so that the order of the rows does not count.
func digest(heading string, hashes []uint64) string {
	const length = 16
	slices.Sort(hashes)
	sum := sha256.New()
	buffer := []byte(heading)
	for _, hash := range hashes {
		buffer = binary.BigEndian.AppendUint64(buffer, hash)
		sum.Write(buffer)
		buffer = buffer[:0]
	}
	sum.Write(buffer)
	return hex.EncodeToString(sum.Sum(nil)[:length])
}

// rightDigest describes the set of right answers, and none of its members.
func (e *Expectation) rightDigest() string {
	hashes := memory.Make[uint64](len(e.candidates))
	row := make([]graph.Term, e.width)
	for member := range hashes {
		for column, id := range e.row(member) {
			row[column] = lasting(e.Terms.Cell(id))
		}
		hashes[member] = hashRow(row)
	}
	return digest(fmt.Sprint(e.end-e.start, " of"), hashes)
}

// lasting spells the part of a value that is the same on every run.
func lasting(c leeway.Cell) graph.Term {
	switch {
	case c.Is(leeway.Fresh):
		return leeway.WithoutUUIDs(c.Term)
	case c.Leeway != nil && c.Leeway.Cause == string(algebra.Now):
		return graph.Term(c.Leeway.Cause)
	case c.Leeway != nil:
		return graph.Term(fmt.Sprint(*c.Leeway))
	case c.Term.Kind() == graph.KindBlank:
		return "_:"
	}
	return c.Term
}

func (e *Expectation) distinctCandidates() int {
	var distinct rowset.Set
	for member := range e.candidates {
		distinct.Add(e.row(member))
	}
	return distinct.Len()
}
