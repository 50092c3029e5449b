package template

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/sparql"
)

// The files that BSBM's driver keeps beside query1.txt, query2.txt and so on.
const (
	descriptionSuffix = "desc.txt"
	mixFile           = "querymix.txt"
	ignoredFile       = "ignoreQueries.txt"
)

var numberedQuery = regexp.MustCompile(`^query(\d+)\.\w+$`)

func isCompanion(path string) bool {
	name := filepath.Base(path)
	described, isDescription := strings.CutSuffix(name, descriptionSuffix)
	return name == mixFile || name == ignoredFile || strings.HasSuffix(name, sparql.ValuesSuffix) ||
		isDescription && numberedQuery.MatchString(described+".txt")
}

// readLines returns none for a file that is not there.
func readLines(path string) ([]string, error) {
	text, err := sparql.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n"), err
}

// readDescription reads lines such as "ProductXYZ=ProductURI". As published, they
// also name placeholders that their query lacks.
func (t *Template) readDescription() error {
	if !numberedQuery.MatchString(filepath.Base(t.File)) {
		return nil
	}
	path := strings.TrimSuffix(t.File, filepath.Ext(t.File)) + descriptionSuffix
	lines, err := readLines(path)
	if err != nil {
		return &ValuesError{Place: "the description of " + t.Name, Cause: err}
	}
	for i, line := range lines {
		name, kind, ok := strings.Cut(line, "=")
		if !ok && strings.TrimSpace(line) != "" {
			return &ValuesError{Place: fmt.Sprintf("%s:%d", path, i+1), Cause: errors.New("want placeholder=Kind")}
		}
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		if p := t.named(name); p != nil {
			if class, _, isResource := strings.Cut(strings.TrimSpace(kind), "URI"); isResource {
				p.ClassName = strings.TrimSuffix(class, "Range") // the range of levels that follows is not kept to
			}
		}
	}
	return nil
}

// weighByMixes gives each numbered query of a folder with a mix the number of
// times that the mix lists it, or 0 if it is to be ignored.
func weighByMixes(templates []*Template) error {
	type counts struct{ mix, ignored map[string]int }
	folders := map[string]counts{}
	for _, t := range templates {
		match, folder := numberedQuery.FindStringSubmatch(filepath.Base(t.File)), filepath.Dir(t.File)
		if match == nil {
			continue
		}
		c, known := folders[folder]
		if !known {
			var mixErr, ignoredErr error
			c.mix, mixErr = countNumbers(folder, mixFile)
			c.ignored, ignoredErr = countNumbers(folder, ignoredFile)
			if err := errors.Join(mixErr, ignoredErr); err != nil {
				return err
			}
			folders[folder] = c
		}
		if c.ignored[match[1]] > 0 {
			t.Weight = 0
		} else if len(c.mix) > 0 {
			t.Weight = float64(c.mix[match[1]])
		}
	}
	return nil
}

func countNumbers(folder, name string) (map[string]int, error) {
	path := filepath.Join(folder, name)
	lines, err := readLines(path)
	if err != nil {
		return nil, err
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("reading queries: %w", err)
	}
	counts := map[string]int{}
	for i, line := range lines {
		for number := range strings.FieldsSeq(line) {
			if counts[number] == 0 && !slices.ContainsFunc(files, func(f fs.DirEntry) bool {
				match := numberedQuery.FindStringSubmatch(f.Name())
				return match != nil && match[1] == number
			}) {
				return nil, fmt.Errorf("%s:%d: %.40q is not the number of a query in that folder", path, i+1, number)
			}
			counts[number]++
		}
	}
	return counts, nil
}
