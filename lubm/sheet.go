package lubm

import (
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
)

type statement struct{ subject, predicate, object node }

// A sheet holds the statements of one department, and spells each of its own
// terms once however often they use it. No term here needs an escape, in
// N-Triples or in XML.
type sheet struct {
	statements []statement
	spellings  []byte
	ends       []int // in spellings, by node-firstLocal
}

func (s *sheet) reset() {
	s.statements, s.spellings, s.ends = s.statements[:0], s.spellings[:0], s.ends[:0]
}

func (s *sheet) state(subject, predicate, object node) {
	s.statements = append(s.statements, statement{subject, predicate, object})
}

// write, writeLabel and end spell a new term piece by piece.
func (s *sheet) write(text string) *sheet {
	s.spellings = append(s.spellings, text...)
	return s
}

func (s *sheet) writeLabel(class node, number int) *sheet {
	s.spellings = strconv.AppendInt(append(s.spellings, localNames[class]...), int64(number), 10)
	return s
}

func (s *sheet) end() node {
	s.ends = append(s.ends, len(s.spellings))
	return firstLocal + node(len(s.ends)-1)
}

// child returns the IRI of an instance that lies below one of the sheet's own.
func (s *sheet) child(parent, class node, number int) node {
	start, end := s.span(parent)
	s.spellings = append(s.spellings, s.spellings[start:end-len(">")]...)
	return s.write("/").writeLabel(class, number).write(">").end()
}

func (s *sheet) span(n node) (start, end int) {
	if n > firstLocal {
		start = s.ends[n-firstLocal-1]
	}
	return start, s.ends[n-firstLocal]
}

// terms returns the term of every node, in a buffer that it reuses.
func (s *sheet) terms(buffer []graph.Term) []graph.Term {
	buffer = append(buffer[:0], sharedTerms()...)
	spellings, start := graph.Term(s.spellings), 0
	for _, end := range s.ends {
		buffer = append(buffer, spellings[start:end])
		start = end
	}
	return buffer
}
