package rdfio

import (
	"context"
	"fmt"

	"github.com/knakk/rdf"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
)

// decoderName stands for the file in messages about a decoder.
const decoderName = "the decoder's data"

// ReadDecoder returns the triples that a decoder of knakk/rdf yields, as if they
// were a file's. It cannot know of any that the decoder misreads or drops.
func (r *Reader) ReadDecoder(ctx context.Context, decoder rdf.TripleDecoder) ([][]graph.Triple, error) {
	m := r.newMerger(nil)
	err := syntax.Convert(ctx, decoder, func(batch *syntax.Batch) error {
		m.merge(decoderName, batch)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", decoderName, err)
	}
	return m.finish()
}
