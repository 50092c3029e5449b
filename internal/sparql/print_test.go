package sparql_test

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

const prologue = "PREFIX : <urn:x:> PREFIX xsd: <" + vocab.XSD + ">\n"

var abbreviations = strings.NewReplacer("<urn:x:", ":", "<"+vocab.XSD, "", "<"+vocab.RDF, "rdf:", ">", "")

// show writes any part of the algebra as nested lists, without positions and
// without empty fields.
func show(part any) string {
	switch part := part.(type) {
	case algebra.Var:
		return "?" + string(part)
	case algebra.Const:
		return show(part.Term)
	case *algebra.Link:
		return show(part.Property)
	case graph.Term:
		if part == "" {
			return "UNDEF"
		}
		return abbreviations.Replace(string(part))
	case *algebra.Call:
		return "(" + string(part.Func) + " " + strings.Trim(show(part.Args), "[]") + ")"
	case algebra.Triple:
		return "(" + show(part.S) + " " + show(part.P) + " " + show(part.O) + ")"
	}
	var items []string
	switch value := reflect.Indirect(reflect.ValueOf(part)); value.Kind() {
	case reflect.Slice:
		for _, item := range value.Seq2() {
			items = append(items, show(item.Interface()))
		}
		return "[" + strings.Join(items, " ") + "]"
	case reflect.Struct:
		items = append(items, value.Type().Name())
		for field, content := range value.Fields() {
			switch {
			case content.IsZero() && field.Name != "Limit", field.Name == "At":
			case content.Kind() == reflect.Bool:
				items = append(items, field.Name)
			case content.Kind() == reflect.Int64, field.Name == "Separator":
				items = append(items, fmt.Sprintf("%s=%#v", field.Name, content))
			default:
				items = append(items, show(content.Interface()))
			}
		}
		return "(" + strings.Join(items, " ") + ")"
	}
	return fmt.Sprint(part)
}

func showQuery(q *algebra.Query) string {
	switch q.Form {
	case algebra.Construct:
		return show(q.Template) + " of " + show(q.Root)
	case algebra.Describe:
		return show(q.Resources) + " of " + show(q.Root)
	}
	return show(q.Root)
}
