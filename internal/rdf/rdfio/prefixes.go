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
// once. It parses the formats that have them to their ends, and keeps no triple.
func ReadPrefixes(ctx context.Context, options Options, paths ...string) ([]Prefix, error) {
	inputs, err := listInputs(paths)
	if err != nil {
		return nil, err
	}
	var prefixes []Prefix
	seen := map[[2]string]bool{}
	var take func(*job) error
	take = func(j *job) error {
		for promised := range j.parts {
			part := <-promised
			if part.member != nil {
				if err := take(part.member); err != nil {
					return err
				}
				continue
			}
			for _, p := range part.batch.Prefixes {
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
	}
	err = (&pipeline{options: options, prefixesOnly: true}).each(ctx, inputs, take)
	return prefixes, err
}
