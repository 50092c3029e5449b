package answers

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// extensions are those of answer files, with the formats that keep terms whole first.
var extensions = []string{".tsv", ".srj", ".json", ".srx", ".xml", ".csv", ".txt", ""}

// numbered matches Q1, query01, answers_query1 and their like.
var numbered = regexp.MustCompile(`^(?:(?:answers?|results?|expected)[-_. ]?)?q(?:uery)?[-_ ]?0*(\d+[a-z]?)$`)

func looseName(name string) string {
	return numbered.ReplaceAllString(strings.ToLower(name), "q$1")
}

// Find returns the file in a folder that holds a query's answer: the one named
// after the query, or else one whose name differs only in case or in how it
// spells a number. If there is none, the error wraps [fs.ErrNotExist].
func Find(folder, queryName string) (path string, err error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return "", fmt.Errorf("reading answers: %w", err)
	}
	var stems, paths []string // of the loose matches
	for _, extension := range extensions {
		for _, file := range files {
			actual := filepath.Ext(file.Name())
			if file.IsDir() || !strings.EqualFold(actual, extension) {
				continue
			}
			stem, path := strings.TrimSuffix(file.Name(), actual), filepath.Join(folder, file.Name())
			if stem == queryName {
				return path, nil
			}
			if looseName(stem) == looseName(queryName) && !slices.Contains(stems, stem) {
				stems, paths = append(stems, stem), append(paths, path)
			}
		}
	}
	switch len(paths) {
	case 0:
		return "", fmt.Errorf("%s: no answer for the query %s, such as %[2]s.tsv: %w", folder, queryName, fs.ErrNotExist)
	case 1:
		return paths[0], nil
	}
	return "", fmt.Errorf("both %s and %s could be the answer to the query %s: name one after it", paths[0], paths[1], queryName)
}
