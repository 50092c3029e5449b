package accesslog

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// A Template stands for the queries of one shape.
type Template struct {
	Name  string
	Count int
	// FirstFile and FirstLine say where the log first has the shape.
	FirstFile string
	FirstLine int
	// Text has a placeholder for each constant that varies. Constants that were
	// always equal share one.
	Text   string
	Names  []string
	Values [][]graph.Term // a uniform sample of the queries, so frequent values repeat
}

// Files returns the template as files that [template.Read] takes back, by name.
func (t Template) Files() (map[string]string, error) {
	files := map[string]string{t.Name + ".rq": fmt.Sprintf("# First seen on line %d of %q.\n#weight %d\n%s", t.FirstLine, filepath.Base(t.FirstFile), t.Count, t.Text)}
	if len(t.Names) == 0 {
		return files, nil
	}
	var values bytes.Buffer
	err := template.WriteValues(&values, t.Names, t.Values)
	files[t.Name+sparql.ValuesSuffix] = values.String()
	return files, err
}

// Parse returns what [template.Read] would make of the template's files.
func (t Template) Parse() (*template.Template, error) {
	entries, err := sparql.ReadText(t.Name+".rq", t.Text, nil)
	if err != nil {
		return nil, err
	}
	entries[0].Name = t.Name // whatever the query's comments say
	parsed := template.Of(entries[0])
	parsed.Weight = float64(t.Count)
	for _, row := range t.Values {
		var values []graph.Term
		for _, name := range parsed.Names() {
			column := slices.Index(t.Names, name)
			if column < 0 {
				return nil, fmt.Errorf("%s:%d: the query has a placeholder, %s", t.FirstFile, t.FirstLine, name)
			}
			values = append(values, row[column])
		}
		parsed.Values = append(parsed.Values, values)
	}
	return parsed, nil
}

// A shape gathers queries that differ only in constants.
type shape struct {
	first     *sparql.Outline
	firstFile string
	firstLine int
	count     int
	varies    []bool // by constant
	sameAs    []int  // by constant: the first that has always been equal to it
	sample    [][]graph.Term
}

func newShape(first *sparql.Outline, file string, line int) *shape {
	width := len(first.Constants)
	return &shape{first: first, firstFile: file, firstLine: line, varies: make([]bool, width), sameAs: make([]int, width)}
}

func (s *shape) add(constants []graph.Term, instances int, random *rand.Rand) {
	type class struct {
		sameAs int
		term   graph.Term
	}
	firsts := make(map[class]int, len(constants))
	for i, term := range constants {
		s.varies[i] = s.varies[i] || term != s.first.Constants[i]
		c := class{s.sameAs[i], term}
		if _, seen := firsts[c]; !seen {
			firsts[c] = i
		}
		s.sameAs[i] = firsts[c]
	}
	if s.count++; len(s.sample) < instances {
		s.sample = append(s.sample, constants)
	} else if i := random.IntN(s.count); i < instances {
		s.sample[i] = constants
	}
}

func (s *shape) template(name string) Template {
	t := Template{Name: name, Count: s.count, FirstFile: s.firstFile, FirstLine: s.firstLine}
	// A string that looks like one of the placeholders would become one.
	stem := "v"
	for text := strings.ReplaceAll(s.first.Text(nil), " ", ""); strings.Contains(text, "%"+stem) || strings.Contains(text, "{{"+stem); {
		stem += "v"
	}
	placeholders := map[int]string{}
	var columns []int
	for i, varies := range s.varies {
		if varies && s.sameAs[i] == i {
			columns, t.Names = append(columns, i), append(t.Names, fmt.Sprint(stem, len(columns)+1))
		}
		if varies {
			placeholders[i] = "%" + t.Names[slices.Index(columns, s.sameAs[i])] + "%"
		}
	}
	t.Text = s.first.Text(placeholders)
	for i := 0; columns != nil && i < len(s.sample); i++ {
		row := make([]graph.Term, len(columns))
		for j, column := range columns {
			row[j] = s.sample[i][column]
		}
		t.Values = append(t.Values, row)
	}
	return t
}
