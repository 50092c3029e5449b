package rdfio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// An input is a file or stream that is yet to be opened.
type input struct {
	name   string
	size   int64
	folder string                        // the folder that the user named, if the file was found in one
	open   func() (io.ReadCloser, error) // nil for what is skipped unread
}

// listInputs lists each file once, since a second reading would double its blank
// nodes. A file that is named on its own is not treated as one of a folder's.
func listInputs(paths []string) ([]input, error) {
	var inputs []input
	places := map[string]int{} // by real path
	for _, path := range paths {
		found, err := listPath(path)
		if err != nil {
			return nil, err
		}
		for _, in := range found {
			key := realPath(in.name)
			place, listed := places[key]
			switch {
			case !listed:
				places[key] = len(inputs)
				inputs = append(inputs, in)
			case in.folder == "", inputs[place].open == nil:
				inputs[place] = in
			}
		}
	}
	return inputs, nil
}

func listPath(path string) ([]input, error) {
	if scheme, _, found := strings.Cut(path, "://"); found && (scheme == "http" || scheme == "https" || scheme == "ftp") {
		return nil, fmt.Errorf("%s: addresses are never fetched; download the file and give its path", path)
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []input{fileInput(path, info, "")}, nil
	}
	w := walker{top: path, visited: map[string]bool{}}
	if err := w.walk(path); err != nil {
		return nil, err
	}
	if len(w.inputs) == 0 {
		return nil, noRDFIn(path)
	}
	return w.inputs, nil
}

func fileInput(path string, info os.FileInfo, folder string) input {
	return input{path, info.Size(), folder, func() (io.ReadCloser, error) { return os.Open(path) }}
}

// A walker lists a folder. Unlike filepath.WalkDir, it follows links.
type walker struct {
	top     string
	inputs  []input
	visited map[string]bool // folders by real path, since a link may lead to a parent
}

func (w *walker) walk(folder string) error {
	key := realPath(folder)
	if w.visited[key] {
		return nil
	}
	w.visited[key] = true
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if err := w.visit(filepath.Join(folder, entry.Name())); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) visit(path string) error {
	in := input{name: path, folder: w.top}
	switch info, err := os.Stat(path); {
	case isHiddenOrBackup(filepath.Base(path)):
	case errors.Is(err, fs.ErrNotExist) && !formatByName(path).holdsRDF(): // a dangling link
	case err != nil:
		return err
	case info.IsDir():
		return w.walk(path)
	case info.Mode().IsRegular() && formatByName(path) != otherFormat:
		in = fileInput(path, info, w.top)
	}
	w.inputs = append(w.inputs, in)
	return nil
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path
}

// isHiddenOrBackup tells the files that may well hold RDF, but not the data:
// those that editors, archivers and version control leave beside it.
func isHiddenOrBackup(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".bak", ".orig", ".old", ".tmp", ".swp":
		return true
	}
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__MACOSX"
}
