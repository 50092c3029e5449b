package rdfio

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// An input is a file or stream that is yet to be opened.
type input struct {
	name   string
	size   int64
	folder string // the folder that the user named, if the file was found in one
	open   func() (io.ReadCloser, error)
}

type lister struct {
	inputs   []input
	filesMet int // listed, or found to be listed already
	// seen holds real paths. Reading a file twice would double its blank
	// nodes, and a link to a parent folder would never end.
	seen map[string]bool
}

func listInputs(paths []string) ([]input, error) {
	l := lister{seen: map[string]bool{}}
	for _, path := range paths {
		if scheme, _, found := strings.Cut(path, "://"); found && (scheme == "http" || scheme == "https" || scheme == "ftp") {
			return nil, fmt.Errorf("%s: addresses are never fetched; download the file and give its path", path)
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		folder := ""
		if info.IsDir() {
			folder = path
		}
		met := l.filesMet
		if err := l.add(path, info, folder); err != nil {
			return nil, err
		}
		if l.filesMet == met {
			return nil, noRDFIn(path)
		}
	}
	return l.inputs, nil
}

func (l *lister) add(path string, info os.FileInfo, folder string) error {
	if !l.firstVisit(path) {
		l.filesMet++
		return nil
	}
	if !info.IsDir() {
		l.filesMet++
		l.inputs = append(l.inputs, input{path, info.Size(), folder, func() (io.ReadCloser, error) { return os.Open(path) }})
		return nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if err := l.addEntry(filepath.Join(path, entry.Name()), folder); err != nil {
			return err
		}
	}
	return nil
}

func (l *lister) addEntry(path, folder string) error {
	info, err := os.Stat(path)
	switch {
	case isHiddenOrBackup(filepath.Base(path)):
	case err != nil && formatByName(path).holdsRDF():
		return err
	case err == nil && (info.IsDir() || info.Mode().IsRegular()):
		return l.add(path, info, folder)
	}
	l.inputs = append(l.inputs, input{name: path, folder: folder, open: func() (io.ReadCloser, error) { return nil, errNotData }})
	return nil
}

func (l *lister) firstVisit(path string) bool {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	first := !l.seen[path]
	l.seen[path] = true
	return first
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
