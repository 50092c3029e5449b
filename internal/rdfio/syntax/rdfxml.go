package syntax

import (
	"errors"

	"github.com/layoutbench/layoutbench/internal/rdfio/textfile"
)

// A Root describes the root element of an XML document.
type Root struct {
	Space, Local    string
	UsesRDF, OWLXML bool
}

// ParseXML refuses RDF/XML.
func ParseXML(*textfile.Source, string, func(Root) error, func(*Batch) error) error {
	return errors.New("RDF/XML is not supported")
}
