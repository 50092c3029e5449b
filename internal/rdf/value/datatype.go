package value

import (
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// TypesOfDatatype returns the kinds that literals of a datatype can have, ill-typed
// ones included.
func TypesOfDatatype(datatype graph.Term) Types {
	name, standard := strings.CutPrefix(datatype.Value(), vocab.XSD)
	moment, isMoment := momentTypes[name]
	_, isDuration := durationTypes[name]
	switch kind, _ := classify("", name); {
	case datatype == vocab.String:
		return String
	case datatype == vocab.LangString:
		return LangString | Other
	case standard && isMoment:
		return moment.kind | moment.distant | Other
	case standard && (kind != Duration || isDuration):
		return kind | Other
	}
	return Other
}
