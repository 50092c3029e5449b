package rdfio

import (
	"context"
	"errors"
	"fmt"
)

// A Prefix is a name for a namespace.
type Prefix struct {
	Name, Namespace string
	Origin          string // such as "data.ttl:3"
}

// ReadPrefixes returns the prefixes that files and folders declare, each meaning
// once. It parses Turtle and RDF/XML to their ends, and keeps no triple.
func ReadPrefixes(ctx context.Context, paths ...string) ([]Prefix, error) {
	inputs, err := listInputs(paths)
	if err != nil {
		return nil, err
	}
	var prefixes []Prefix
	seen := map[[2]string]bool{}
	err = (&pipeline{prefixesOnly: true}).each(ctx, inputs, func(j *job) error {
		for promised := range j.parts {
			for _, p := range (<-promised).batch.Prefixes {
				if meaning := [2]string{p.Name, p.Namespace}; !seen[meaning] {
					seen[meaning] = true
					prefixes = append(prefixes, Prefix{p.Name, p.Namespace, fmt.Sprintf("%s:%d", j.name, p.Line)})
				}
			}
		}
		// A file that is no RDF is left for the reading of the triples to report.
		if _, broken := errors.AsType[*SyntaxError](j.err); broken {
			return j.err
		}
		return nil
	})
	return prefixes, err
}
