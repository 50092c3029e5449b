package mix

import (
	"math/rand/v2"
	"sort"
)

// A Workload says what clients ask, and how often.
type Workload struct {
	Queries []Query
	// Writes is the share of operations that are updates, below 1.
	Writes float64
	Seed   uint64
}

// A Query is drawn by its weight, which is above 0, and then one of its instances evenly.
type Query struct {
	Name      string
	Weight    float64
	Instances int
}

// An Operation is an instance of a query, both counted from 0, or else an update.
type Operation struct {
	Update          bool
	Query, Instance int
}

// A sequence is one client's operations. They depend only on the workload and the
// client's number.
type sequence struct {
	Workload
	random     *rand.Rand
	cumulative []float64
}

func (w Workload) sequence(client int) *sequence {
	s := &sequence{Workload: w, random: rand.New(rand.NewPCG(w.Seed, uint64(client)))}
	heaviest, total := 0.0, 0.0
	for _, q := range w.Queries {
		heaviest = max(heaviest, q.Weight)
	}
	for _, q := range w.Queries {
		total += q.Weight / heaviest // so that the sum cannot overflow
		s.cumulative = append(s.cumulative, total)
	}
	return s
}

func (s *sequence) next() Operation {
	if s.random.Float64() < s.Writes {
		return Operation{Update: true}
	}
	query := sort.SearchFloat64s(s.cumulative, s.random.Float64()*s.cumulative[len(s.cumulative)-1])
	return Operation{Query: query, Instance: s.random.IntN(s.Queries[query].Instances)}
}
