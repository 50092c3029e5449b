package rdfio

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
)

// scopeMark begins the label of every blank node, before the number of its file.
const scopeMark = "_:f"

// blankScopes gives each file a prefix for its blank nodes.
type blankScopes struct {
	last    int
	checked int // terms of the dictionary that are known not to clash
}

// next steps over the prefixes of blank nodes that others put in the dictionary.
func (s *blankScopes) next(terms *graph.Dictionary) []byte {
	for ; s.checked < terms.Len(); s.checked++ {
		if label, found := strings.CutPrefix(string(terms.Term(graph.ID(s.checked+1))), scopeMark); found {
			if number, err := strconv.ParseInt(label[:max(0, strings.IndexAny(label, "_-"))], 10, 31); err == nil {
				s.last = max(s.last, int(number))
			}
		}
	}
	s.last++
	return strconv.AppendInt([]byte(scopeMark), int64(s.last), 10)
}

// A merger takes the batches of one call into the reader's dictionary.
type merger struct {
	*Reader
	lists                 [][]graph.Triple
	arena                 memory.Arena[graph.Triple]
	notices               notices
	bytesDone, bytesTotal int64

	scope    []byte     // of the current file; nil until it has a blank node
	spelling []byte     // scratch space for a blank node
	ids      []graph.ID // by the current batch's ids
}

func (r *Reader) newMerger(inputs []input) *merger {
	m := &merger{Reader: r}
	for _, in := range inputs {
		m.bytesTotal += in.size
	}
	return m
}

func (m *merger) mergeFile(j *job) error {
	m.scope = nil
	var tally lineTally
	for promised := range j.parts {
		part := <-promised
		if part.err != nil {
			return part.err
		}
		if part.member != nil {
			if err := m.mergeFile(part.member); err != nil {
				return err
			}
			continue
		}
		m.merge(j.name, part.batch)
		tally.add(part.batch)
		m.options.Progress(m.bytesDone+min(j.volume.bytesRead(), j.volume.size), m.bytesTotal)
	}
	if j.err == nil {
		m.imports.settle(iri.FromPath(j.name))
	}
	if j.depth == 0 {
		m.bytesDone += j.size
		m.options.Progress(m.bytesDone, m.bytesTotal)
	}
	return m.notices.endFile(j, tally)
}

// merge renumbers a batch's triples in place. A term gets its id when a triple
// first uses it, so the ids do not depend on where batches begin.
func (m *merger) merge(file string, batch *syntax.Batch) {
	m.ids = slices.Grow(m.ids[:0], batch.Terms.Len()+1)[:batch.Terms.Len()+1]
	clear(m.ids)
	m.imports.record(file, batch)
	global := func(local graph.ID) graph.ID {
		if m.ids[local] == 0 {
			m.ids[local] = m.intern(batch.Terms.Term(local))
		}
		return m.ids[local]
	}
	for i, t := range batch.Triples {
		batch.Triples[i] = graph.Triple{S: global(t.S), P: global(t.P), O: global(t.O)}
	}
	if len(batch.Triples) > 0 {
		// The copy sheds spare capacity, which adds up over a large file.
		m.lists = append(m.lists, append(m.arena.Make(len(batch.Triples))[:0], batch.Triples...))
	}
	if dataset := m.options.Dataset; dataset != nil {
		dataset.add(batch.Triples, func(i int) graph.ID {
			if i >= len(batch.Graphs) || batch.Graphs[i] == 0 {
				return 0
			}
			return global(batch.Graphs[i])
		})
		for _, name := range batch.Opened {
			dataset.declare(global(name))
		}
		batch.Remarks = slices.DeleteFunc(batch.Remarks, func(r syntax.Remark) bool { return r.Kind == syntax.NamedGraph })
	}
	m.notices.addRemarks(file, batch.Remarks)
}

func (m *merger) intern(term graph.Term) graph.ID {
	if term.Kind() == graph.KindBlank {
		if m.scope == nil {
			m.scope = m.scopes.next(m.terms)
		}
		m.spelling = syntax.ScopeBlank(append(m.spelling[:0], m.scope...), term)
		term = graph.Term(unsafe.String(&m.spelling[0], len(m.spelling)))
	}
	return m.terms.Intern(term)
}

func (m *merger) finish() ([][]graph.Triple, error) {
	for _, notice := range append(m.notices.list(), m.imports.list()...) {
		m.options.Notice(notice)
	}
	if err := m.notices.emptyFolder(); err != nil {
		return nil, err
	}
	return m.lists, nil
}
