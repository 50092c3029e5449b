package check

import "github.com/layoutbench/layoutbench/internal/memory"

// A matching pairs as many returned rows as it can with expected ones.
type matching struct {
	*Checker
	placed bool // whether a row must also lie in its partner's span

	memberOf []int32 // by returned row; -1 for none
	rowOf    []int32 // by member; -1 for none
	size     int

	cursors []int32      // by class: no member before it can be taken any more
	visited []int32      // by member: the size at which a search last tried it
	taken   map[clue]int // the number of likely members, from the first, that are paired
}

func (c *Checker) match(placed bool) *matching {
	x := c.index
	m := &matching{
		Checker: c, placed: placed,
		memberOf: unset(c.rows()), rowOf: unset(len(x.candidates)), cursors: memory.Make[int32](x.classes.Len()),
	}
	for class := range m.cursors {
		m.cursors[class] = int32(x.classes.First(class))
	}
	if x.open {
		m.visited, m.taken = unset(len(x.candidates)), map[clue]int{}
	}
	for row := range c.rows() {
		// Members come by their last place, so without open values the first that
		// fits is the best.
		if x.open && m.takeLikely(row) || m.takeFree(row) || x.open && m.displace(row) {
			m.size++
		} else if placed {
			break
		}
	}
	return m
}

func unset(n int) []int32 {
	numbers := memory.Make[int32](n)
	for i := range numbers {
		numbers[i] = -1
	}
	return numbers
}

func (m *matching) fits(row, member int) bool {
	x := m.index
	if span, place := x.spans[x.candidates[member]], x.start+row; m.placed && (place < int(span.First) || place > int(span.Last)) {
		return false
	}
	return !x.open || x.allows(member, m.kept[row])
}

func (m *matching) pair(row, member int) {
	m.memberOf[row], m.rowOf[member] = int32(member), int32(row)
}

func (m *matching) takeLikely(row int) bool {
	x := m.index
	class := m.onlyClass(row)
	if class < 0 || x.firstOpenColumn(class) < 0 {
		return false
	}
	c := newClue(class, m.kept[row][x.firstOpenColumn(class)])
	members := x.likely[c]
	for m.taken[c] < len(members) && m.rowOf[members[m.taken[c]]] >= 0 {
		m.taken[c]++
	}
	for _, member := range members[m.taken[c]:] {
		if m.rowOf[member] < 0 && m.fits(row, int(member)) {
			m.pair(row, int(member))
			return true
		}
	}
	return false
}

func (m *matching) takeFree(row int) bool {
	x := m.index
	for _, class := range m.classesOf(row) {
		if class < 0 {
			continue
		}
		for member := int(m.cursors[class]); member >= 0; member = x.classes.Next(member) {
			gone := m.rowOf[member] >= 0 || m.placed && int(x.spans[x.candidates[member]].Last) < x.start+row
			if gone && member == int(m.cursors[class]) {
				m.cursors[class] = int32(x.classes.Next(member))
			} else if !gone && m.fits(row, member) {
				m.pair(row, member)
				return true
			}
		}
	}
	return false
}

// displace looks for an augmenting path: a member whose row can move to another.
func (m *matching) displace(row int) bool {
	x := m.index
	for _, class := range m.classesOf(row) {
		for member := x.classes.First(int(class)); member >= 0; member = x.classes.Next(member) {
			if int(m.visited[member]) == m.size || !m.fits(row, member) {
				continue
			}
			m.visited[member] = int32(m.size)
			if holder := int(m.rowOf[member]); holder < 0 || m.displace(holder) {
				m.pair(row, member)
				return true
			}
		}
	}
	return false
}
