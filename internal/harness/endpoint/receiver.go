package endpoint

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

// A receiver turns a service's results into the rows that a layout would give.
type receiver struct {
	query        *algebra.Query
	deliver      func([]graph.Term) error
	fromVirtuoso bool

	sources   []int // for each of the query's columns, the service's, or -1
	asked     bool  // the answer to an ASK, so far
	stopped   error // from deliver
	delivered int64
}

func (r *receiver) wantsGraph() bool {
	return r.query.Form == algebra.Construct || r.query.Form == algebra.Describe
}

// Vars allows an ASK a table of one cell, as in Jena's TSV, or of none for false,
// as from some versions of Virtuoso.
func (r *receiver) Vars(vars []algebra.Var) error {
	if r.query.Form == algebra.Ask && (len(vars) != 1 || vars[0] != "__ASK_RETVAL" && vars[0] != "_askResult") {
		return fmt.Errorf("the answer to an ASK is a table of %v", vars)
	}
	for _, v := range r.query.Vars {
		r.sources = append(r.sources, slices.Index(vars, v))
	}
	return nil
}

func (r *receiver) Row(given []graph.Term) (err error) {
	if r.query.Form == algebra.Ask {
		r.asked, err = strconv.ParseBool(given[0].Value())
		return err
	}
	row := make([]graph.Term, len(r.sources))
	for i, source := range r.sources {
		if source >= 0 {
			row[i] = given[source]
		}
	}
	return r.emit(row)
}

func (r *receiver) Boolean(value bool) error {
	if r.query.Form != algebra.Ask {
		return errors.New("the answer to a SELECT is a boolean")
	}
	r.asked = value
	return nil
}

// finish is called once the results have been read whole.
func (r *receiver) finish() error {
	if r.query.Form != algebra.Ask {
		return nil
	}
	return r.emit([]graph.Term{boolean(r.asked)})
}

func (r *receiver) emit(row []graph.Term) error {
	if r.fromVirtuoso {
		for i, term := range row {
			row[i] = undoVirtuoso(term)
		}
	}
	r.delivered++
	r.stopped = r.deliver(row)
	return r.stopped
}

func boolean(value bool) graph.Term { return graph.Literal(strconv.FormatBool(value), vocab.Boolean) }

// undoVirtuoso mends blank nodes passed off as IRIs, and the booleans that its
// JSON alone spells as digits.
func undoVirtuoso(term graph.Term) graph.Term {
	switch {
	case strings.HasPrefix(string(term), "<nodeID://"):
		return answers.BlankNode(term.Value())
	case term == `"1"^^`+vocab.Boolean:
		return boolean(true)
	case term == `"0"^^`+vocab.Boolean:
		return boolean(false)
	}
	return term
}
