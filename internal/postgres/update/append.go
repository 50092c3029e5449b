package update

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/reason"
)

// A Tail is the last tenth of some data, to be appended to a store of the rest.
type Tail struct {
	// Base is the rest, with the ontology.
	Base *Base
	// Triples counts those given, as often as the files have them, and Share is their part of all.
	Triples int
	Share   float64

	files [][]Triple
	// whole has the graph with the tail, and some of the tail's subjects to ask for.
	whole *History
}

// SplitTail takes the triples of the data in the order of its files, and those of the ontology.
// Triples that would change the ontology stay with the rest. The error may be a [*RefusedError].
func SplitTail(ctx context.Context, files [][]graph.Triple, ontology *graph.Graph, level reason.Level, atQuery bool) (*Tail, error) {
	terms, total := ontology.Dictionary(), 0
	for _, file := range files {
		total += len(file)
	}
	spell := func(t graph.Triple) Triple { return Triple{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)} }
	tail, guard := &Tail{}, &Base{terms: terms, ontology: ontology, level: level}
	own, left := new(graph.Dictionary), total-total/10 // the store must lack the tail's terms
	var rest, axioms []graph.Triple
	for _, t := range ontology.Triples() {
		axioms = append(axioms, intern(own, []Triple{spell(t)})...)
	}
	for _, file := range files {
		var late []Triple
		for _, t := range file {
			if left--; left >= 0 || guard.checkOntology([]Triple{spell(t)}) != nil {
				rest = append(rest, graph.Triple{S: own.Intern(terms.Term(t.S)), P: own.Intern(terms.Term(t.P)), O: own.Intern(terms.Term(t.O))})
			} else {
				late = append(late, spell(t))
			}
		}
		if len(late) > 0 {
			tail.files, tail.Triples = append(tail.files, late), tail.Triples+len(late)
		}
	}
	if tail.Triples == 0 {
		return nil, refuse(NothingToDraw, "the last tenth of the data has no triple but the ontology's")
	}
	tail.Share = float64(tail.Triples) / float64(total)
	var err error
	if tail.Base, err = NewBase(ctx, graph.New(own, rest, axioms), graph.New(own, axioms), level, atQuery); err != nil {
		return nil, err
	}
	tail.whole = NewHistory(tail.Base, AnyShape)
	if err := tail.whole.Apply(ctx, Change{Add: slices.Concat(tail.files...)}); err != nil {
		return nil, err
	}
	for i, s := range tail.whole.steps {
		tail.whole.steps[i].edits = spread(s.edits, drawnChanges)
	}
	return tail, nil
}

// spread returns about so many of some edits, at even steps.
func spread(edits []edit, count int) (some []edit) {
	for chunk := range slices.Chunk(edits, max(1, len(edits)/count)) {
		some = append(some, chunk[0])
	}
	return some
}

// Files returns the number of files that the tail is from.
func (t *Tail) Files() int { return len(t.files) }

// mostLanes bounds the connections that write triples at once.
const mostLanes = 8

// An appender knows what a store holds while files are added to it.
type appender struct {
	*Database
	terms    *graph.Dictionary
	reasoner *reason.Increment           // nil unless inference is at load
	changed  map[graph.ID][]graph.Triple // all the stored triples of those subjects
}

// Append adds a tail and what it entails to an open store of its base, file by file.
// With checks, it then holds the answers of statements prepared before against the reference
// evaluator's, and also returns the names of those that are refused or cannot be checked.
func (db *Database) Append(ctx context.Context, tail *Tail, checks *Checks) (elapsed time.Duration, unchecked []string, err error) {
	a := &appender{Database: db, terms: copyOf(db.base.shapes.Graph.Dictionary()), changed: map[graph.ID][]graph.Triple{}}
	if !db.base.atQuery && db.base.level != reason.None {
		if a.reasoner, err = reason.NewIncrement(ctx, graph.New(a.terms, db.base.given.Triples()), db.base.axioms.Rules); err != nil {
			return 0, nil, err
		}
	}
	if err := db.store.Extend(ctx, writer.DictionaryIndexes(db.placed)); err != nil {
		return 0, nil, err
	}
	writers := make([]*store.Writer, 1+min(runtime.GOMAXPROCS(0), mostLanes))
	for i := range writers {
		connection := db.store.Client()
		defer connection.Disconnect()
		if writers[i], err = connection.NewWriter(ctx); err != nil {
			return 0, nil, err
		}
	}
	add := func(ctx context.Context) error {
		start := time.Now()
		err := a.append(ctx, tail.files, writers)
		elapsed = time.Since(start)
		return err
	}
	if checks == nil {
		err = add(ctx)
	} else {
		unchecked, err = db.checkAfter(ctx, add, tail.whole, *checks)
	}
	return elapsed, unchecked, err
}

// append has a connection for each core, as a load has. While they write one file's triples, each
// those of its own subjects, the next file's terms are committed and its entailments worked out.
func (a *appender) append(ctx context.Context, files [][]Triple, writers []*store.Writer) error {
	stages, ctx := errgroup.WithContext(ctx)
	lanes := make([]chan transaction, len(writers)-1)
	for i := range lanes {
		lanes[i] = make(chan transaction, len(files))
		stages.Go(func() error {
			for t := range lanes[i] {
				if _, err := t.commit(ctx, writers[1+i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	stages.Go(func() error {
		for _, lane := range lanes {
			defer close(lane)
		}
		placer := writer.NewPlacer(a.placed, a.terms)
		for _, file := range files {
			s, err := a.stepOf(ctx, file)
			if err == nil {
				_, err = step{terms: s.terms}.transaction(a.terms, nil).commit(ctx, writers[0])
			}
			if err != nil {
				return err
			}
			parts := make([]step, len(lanes))
			for _, e := range s.edits {
				part := &parts[int(e.Subject)%len(parts)]
				part.edits = append(part.edits, e)
			}
			for i, part := range parts {
				lanes[i] <- a.stored(part, a.terms).transaction(a.terms, placer)
			}
		}
		return nil
	})
	return stages.Wait()
}

func (a *appender) stepOf(ctx context.Context, file []Triple) (s step, err error) {
	known := a.terms.Len()
	triples := intern(a.terms, file)
	for id := known + 1; id <= a.terms.Len(); id++ {
		s.terms = append(s.terms, graph.ID(id))
	}
	if a.reasoner != nil {
		entailed, err := a.reasoner.Add(ctx, triples)
		if err != nil {
			return s, err
		}
		triples = append(triples, entailed...)
	}
	slices.SortFunc(triples, compareTriples)
	for len(triples) > 0 {
		e, n := edit{Subject: triples[0].S}, 1
		for n < len(triples) && triples[n].S == e.Subject {
			n++
		}
		if e.Before = a.changed[e.Subject]; e.Before == nil {
			e.Before = a.base.shapes.Graph.Match(e.Subject, 0, 0)
		}
		e.After, triples = slices.Concat(e.Before, triples[:n]), triples[n:]
		slices.SortFunc(e.After, compareTriples)
		if e.After = slices.Compact(e.After); len(e.After) > len(e.Before) {
			s.edits, a.changed[e.Subject] = append(s.edits, e), e.After
		}
	}
	return s, nil
}

func compareTriples(a, b graph.Triple) int {
	return cmp.Or(cmp.Compare(a.S, b.S), cmp.Compare(a.P, b.P), cmp.Compare(a.O, b.O))
}
