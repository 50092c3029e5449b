package syntax

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/knakk/rdf"

	"github.com/layoutbench/layoutbench/graph"
)

type converter struct {
	builder
	labels graph.Dictionary // numbers blank nodes, whose labels may be any text
}

// Convert hands over in batches the triples that a decoder of knakk/rdf yields.
func Convert(ctx context.Context, decoder rdf.TripleDecoder, deliver func(*Batch) error) error {
	c := converter{builder: builder{batch: new(Batch), deliver: deliver}}
	for number := 1; ctx.Err() == nil; number++ {
		err := c.convertNext(decoder)
		if errors.Is(err, io.EOF) {
			return deliver(c.batch)
		}
		if err != nil {
			return fmt.Errorf("triple %d: %w", number, err)
		}
	}
	return ctx.Err()
}

func (c *converter) convertNext(decoder rdf.TripleDecoder) (err error) {
	// The decoders panic on some bad input.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the decoder failed: %v", cause)
		}
	}()
	triple, err := decoder.Decode()
	if err != nil {
		return err
	}
	var ids [3]graph.ID
	for i, foreign := range []rdf.Term{triple.Subj, triple.Pred, triple.Obj} {
		term, err := c.term(foreign)
		if err != nil {
			return err
		}
		if !utf8.ValidString(string(term)) {
			return fmt.Errorf("%.60q is not valid UTF-8", term)
		}
		ids[i] = c.intern(term)
	}
	c.add(ids[0], ids[1], ids[2])
	return c.flushIfFull()
}

func (c *converter) term(foreign rdf.Term) (graph.Term, error) {
	switch t := foreign.(type) {
	case rdf.IRI:
		return graph.IRI(t.String()), nil
	case rdf.Blank:
		return graph.Blank("-" + strconv.Itoa(int(c.labels.Intern(graph.Blank(t.String()))))), nil
	case rdf.Literal:
		switch {
		case t.Lang() != "" && !isLanguageTag(t.Lang()):
			return "", badTag(t.Lang())
		case t.Lang() != "":
			return graph.LangLiteral(t.String(), t.Lang()), nil
		case t.DataType.String() == "":
			return graph.Literal(t.String(), ""), nil
		}
		return graph.Literal(t.String(), graph.IRI(t.DataType.String())), nil
	}
	return "", errors.New("a term is missing")
}
