package reason

import (
	"encoding/binary"
	"math"
)

// A setID is the number of a set of classes in a setTable.
type setID uint32

const (
	noClasses setID = 0
	// literalMark stands in the place of a literal's classes: it can have none.
	literalMark setID = math.MaxUint32
)

// A setTable numbers closed sets of classes. Millions of individuals share a
// few sets, so each holds a number and the rules run once for each set.
type setTable struct {
	logic   *classLogic
	members [][]class // by setID, sorted
	numbers map[string]setID
	sums    map[sum]setID
}

type sum struct {
	set   setID
	class class
}

func newSetTable(logic *classLogic) *setTable {
	return &setTable{logic: logic, members: [][]class{noClasses: nil}, numbers: map[string]setID{}, sums: map[sum]setID{}}
}

// with returns the set that follows from a set and one more class.
func (t *setTable) with(set setID, c class) setID {
	result, known := t.sums[sum{set, c}]
	if known {
		return result
	}
	if result = set; !holds(t.members[set], c) {
		result = t.number(t.logic.closure(t.members[set], c))
	}
	t.sums[sum{set, c}] = result
	return result
}

func (t *setTable) number(members []class) setID {
	var key []byte
	for _, c := range members {
		key = binary.AppendUvarint(key, uint64(c))
	}
	set, known := t.numbers[string(key)]
	if !known {
		set = setID(len(t.members))
		t.numbers[string(key)], t.members = set, append(t.members, members)
	}
	return set
}
