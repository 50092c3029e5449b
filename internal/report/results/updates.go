package results

import (
	"slices"
	"time"
)

// An Update is one kind of change on one layout.
type Update struct {
	Op string `json:"op"`
	// General says that the store was one for general SQL.
	General bool `json:"general,omitempty"`
	// Failure says why there are no figures. Refused says that the data allows no such change.
	Failure string `json:"failure,omitempty"`
	Refused bool   `json:"refused,omitempty"`
	// Times are the mean times of a transaction, one for each sample.
	Times []time.Duration `json:"time_ns,omitempty"`
	// Statements that wrote and Rows written or removed are means over the transactions.
	Statements float64 `json:"statements,omitempty"`
	Rows       float64 `json:"rows,omitempty"`
}

// An Append is the adding of the data's last tenth to a store of the rest.
type Append struct {
	// Failure says why there are no times.
	Failure string `json:"failure,omitempty"`
	// Triples counts those given, and Files the parts in which they come.
	Triples int             `json:"triples"`
	Files   int             `json:"files"`
	Times   []time.Duration `json:"time_ns,omitempty"`
}

// Update returns the layout's figures for a kind of change, or nil.
func (l *Layout) Update(op string) *Update {
	if i := slices.IndexFunc(l.Updates, func(u *Update) bool { return u.Op == op }); i >= 0 {
		return l.Updates[i]
	}
	return nil
}
