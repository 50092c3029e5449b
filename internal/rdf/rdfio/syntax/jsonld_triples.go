package syntax

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/piprate/json-gold/ld"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// firstDouble is the magnitude from which JSON-LD reads a whole number as a double.
const firstDouble = 1e21

// A jsonConverter turns expanded JSON-LD into triples. The library's own way
// takes quadratic time on a property with many values, has no fixed order, and
// drops what it does not like without a word.
type jsonConverter struct {
	builder
	line   int
	labels map[string]graph.Term // a blank node's label may be any text
}

func items(value any) []any {
	if value == nil {
		return nil
	}
	return ld.Arrayify(value)
}

func (c *jsonConverter) nodes(value any) error {
	for _, item := range items(value) {
		if object, ok := item.(jsonObject); ok && !ld.IsValue(object) && !ld.IsList(object) {
			if _, err := c.node(object); err != nil {
				return err
			}
		}
	}
	return nil
}

// resource returns 0 for what is no IRI or blank node, whose triples are dropped.
func (c *jsonConverter) resource(value any) graph.ID {
	name, _ := value.(string)
	switch {
	case strings.HasPrefix(name, "_:"):
		if c.labels == nil {
			c.labels = map[string]graph.Term{}
		}
		if c.labels[name] == "" {
			c.labels[name] = graph.Term(strings.Clone(string(c.batch.Terms.Term(c.freshBlank()))))
		}
		return c.intern(c.labels[name])
	case !iri.IsAbsolute(name):
		c.remarkAt(c.line, NoIRI, name)
		return 0
	case plainInIRI.Span(name) < len(name):
		c.remarkAt(c.line, OddIRI, "<"+name+">")
	}
	return c.intern(graph.IRI(name))
}

func (c *jsonConverter) state(s, p, o graph.ID) {
	if s != 0 && p != 0 && o != 0 {
		c.add(s, p, o)
	}
}

func (c *jsonConverter) node(object jsonObject) (subject graph.ID, err error) {
	if name, ok := object["@id"]; ok {
		subject = c.resource(name)
	} else {
		subject = c.freshBlank()
	}
	for _, key := range ld.GetOrderedKeys(object) {
		switch value := object[key]; key {
		case "@type":
			for _, class := range items(value) {
				c.state(subject, c.intern(graph.RDFType), c.resource(class))
			}
		case "@reverse":
			reversed, _ := value.(jsonObject)
			for _, property := range ld.GetOrderedKeys(reversed) {
				if err := c.values(property, reversed[property], func(p, o graph.ID) { c.state(o, p, subject) }); err != nil {
					return 0, err
				}
			}
		case "@graph":
			if outer := c.graph; subject != 0 {
				c.graph, c.batch.Opened = subject, append(c.batch.Opened, subject)
				c.remarkAt(c.line, NamedGraph, c.graphName())
				err = c.nodes(value)
				c.graph = outer
			}
		case "@included":
			err = c.nodes(value)
		default:
			if !ld.IsKeyword(key) {
				err = c.values(key, value, func(p, o graph.ID) { c.state(subject, p, o) })
			}
		}
		if err != nil {
			return 0, err
		}
	}
	return subject, nil
}

func (c *jsonConverter) values(property string, values any, state func(p, o graph.ID)) error {
	var predicate graph.ID
	if strings.HasPrefix(property, "_:") {
		c.remarkAt(c.line, NoIRI, property)
	} else {
		predicate = c.resource(property)
	}
	for _, value := range items(values) {
		object, err := c.value(value)
		if err != nil {
			return err
		}
		state(predicate, object)
	}
	return nil
}

func (c *jsonConverter) value(value any) (graph.ID, error) {
	switch object, _ := value.(jsonObject); {
	case object == nil:
		return 0, nil
	case ld.IsValue(object):
		term, err := jsonLiteral(object)
		return c.intern(term), err
	case ld.IsList(object):
		return c.list(items(object["@list"]))
	default:
		return c.node(object)
	}
}

func (c *jsonConverter) list(members []any) (graph.ID, error) {
	cells := make([]graph.ID, len(members), len(members)+1)
	for i := range cells {
		cells[i] = c.freshBlank()
	}
	cells = append(cells, c.intern(vocab.Nil))
	for i, member := range members {
		first, err := c.value(member)
		if err != nil {
			return 0, err
		}
		c.state(cells[i], c.intern(vocab.First), first)
		c.state(cells[i], c.intern(vocab.Rest), cells[i+1])
	}
	return cells[0], nil
}

func jsonLiteral(object jsonObject) (graph.Term, error) {
	var datatype graph.Term
	switch name, _ := object["@type"].(string); name {
	case "":
	case "@json":
		text, err := json.Marshal(object["@value"])
		if err == nil {
			err = (*jsontext.Value)(&text).Canonicalize()
		}
		return graph.Literal(string(text), graph.IRI(vocab.RDF+"JSON")), err
	default:
		datatype = graph.IRI(name)
	}
	typed := func(lexical string, usual graph.Term) (graph.Term, error) {
		if datatype == "" {
			datatype = usual
		}
		return graph.Literal(lexical, datatype), nil
	}
	switch value := object["@value"].(type) {
	case bool:
		return typed(strconv.FormatBool(value), vocab.Boolean)
	case json.Number:
		number, err := value.Float64()
		if err != nil {
			return "", fmt.Errorf("the number %.60s is out of range", value)
		}
		if math.Abs(number) < firstDouble && datatype != vocab.Double {
			return typed(string(value), vocab.Integer)
		}
		return typed(canonicalDouble(number), vocab.Double)
	case float64:
		if value == math.Trunc(value) && math.Abs(value) < firstDouble && datatype != vocab.Double {
			return typed(strconv.FormatFloat(value+0, 'f', 0, 64), vocab.Integer) // the sum makes -0 into 0
		}
		return typed(canonicalDouble(value), vocab.Double)
	case string:
		tag, tagged := object["@language"].(string)
		if !tagged {
			return typed(value, vocab.String)
		}
		if tag = strings.ReplaceAll(tag, "_", "-"); !isLanguageTag(tag) {
			return "", badTag(tag)
		}
		return graph.LangLiteral(value, tag), nil
	}
	return "", fmt.Errorf("%.60v is not the value of a literal", object["@value"])
}

// canonicalDouble spells a number as 1.5E3, in the fewest digits that keep it.
func canonicalDouble(number float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'E', -1, 64), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}
