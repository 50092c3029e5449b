package sparql

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An Entry is one query of a workload.
type Entry struct {
	Name    string // distinct in the workload, even without regard to case
	Text    string // standard SPARQL that stands alone
	Query   *algebra.Query
	Refused error // an [*algebra.UnsupportedError], and then Query is nil
}

// ReadFiles reads query files, and folders of them in natural order. An
// unsupported query comes back as a refused entry; a syntax error ends the
// reading. Warnings go to notice, which may be nil.
func ReadFiles(paths []string, notice func(string)) ([]Entry, error) {
	w := workload{notice: notice}
	for _, path := range paths {
		if err := w.addPath(path); err != nil {
			return nil, err
		}
	}
	return w.entries, nil
}

// ReadText reads the text of a query file that has this name.
func ReadText(name, text string, notice func(string)) ([]Entry, error) {
	w := workload{notice: notice}
	if err := w.addText(name, text, ""); err != nil {
		return nil, err
	}
	return w.entries, nil
}

// A workload gathers entries.
type workload struct {
	entries      []Entry
	taken        map[string]bool // names, in lower case
	notice       func(string)
	warnedLehigh bool
}

func (w *workload) notify(format string, args ...any) {
	if w.notice != nil {
		w.notice(fmt.Sprintf(format, args...))
	}
}

func (w *workload) addPath(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return fmt.Errorf("reading queries: %w", err)
	}
	if !info.IsDir() {
		return w.addFile(path)
	}
	before := len(w.entries)
	if err := w.addFolder(path); err != nil {
		return err
	}
	if len(w.entries) == before {
		return fmt.Errorf("%s: the folder holds no query file (.rq or .sparql)", path)
	}
	return nil
}

func (w *workload) addFolder(folder string) error {
	files, err := os.ReadDir(folder)
	if err != nil {
		return fmt.Errorf("reading queries: %w", err)
	}
	slices.SortStableFunc(files, func(a, b os.DirEntry) int {
		return cmp.Compare(naturalKey(stem(a.Name())), naturalKey(stem(b.Name())))
	})
	for _, file := range files {
		path := filepath.Join(folder, file.Name())
		switch {
		case strings.HasPrefix(file.Name(), "."):
		case file.IsDir():
			err = w.addFolder(path)
		case isQueryFile(path):
			err = w.addFile(path)
		default:
			w.notify("%s: skipped, since it is not a query file", path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var digitRuns = regexp.MustCompile(`\d+`)

// naturalKey sorts q2 before q10, by putting each number's length before it.
func naturalKey(name string) string {
	return digitRuns.ReplaceAllStringFunc(strings.ToLower(name), func(digits string) string {
		digits = strings.TrimLeft(digits, "0")
		return fmt.Sprintf("%03d%s", len(digits), digits)
	})
}

func stem(path string) string {
	name := filepath.Base(path)
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}

// isQueryFile goes by the extension, and by the content where that says nothing.
func isQueryFile(path string) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".rq", ".sparql":
		return true
	case "", ".txt", ".q", ".qry", ".query", ".spq", ".sq", ".rql", ".arq":
		text, err := readFile(path)
		return err == nil && startsLikeQuery(text)
	}
	return false
}

func startsLikeQuery(text string) (starts bool) {
	var err error
	defer catch(&err)
	return newParser(&lexer{text: text}, "").at(queryKeywords...)
}

func readFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", fmt.Errorf("reading queries: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return "", fmt.Errorf("reading queries: %w", err)
	}
	if len(data) > maxBytes {
		return "", fmt.Errorf("%s: a query file may hold at most %d MiB", path, maxBytes>>20)
	}
	return textfile.Decode(path, data)
}

func (w *workload) addFile(path string) error {
	text, err := readFile(path)
	if err != nil {
		return err
	}
	return w.addText(path, text, iri.FromPath(path))
}

func (w *workload) addText(file, text, base string) error {
	lex := &lexer{file: file, text: text, lehigh: true}
	entries, err := split(lex, base)
	if err != nil {
		return err
	}
	if lex.firstLehigh.Line > 0 && !w.warnedLehigh {
		w.warnedLehigh = true
		w.notify("%s: commas between terms and IRIs without angle brackets are not SPARQL; they are read as in Lehigh's queries", lex.firstLehigh)
	}
	for _, entry := range entries {
		entry.Name = w.distinctName(file, entry.Name)
		if entry.Query != nil {
			entry.Query.Name, entry.Query.Text = entry.Name, entry.Text
		}
		w.entries = append(w.entries, entry)
	}
	return nil
}

// distinctName ignores case, because names become file names.
func (w *workload) distinctName(file, wanted string) string {
	name := wanted
	for n := 2; w.taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s-%d", wanted, n)
	}
	if name != wanted {
		w.notify("%s: an earlier query is named %s, so this one is named %s", file, wanted, name)
	}
	if w.taken == nil {
		w.taken = map[string]bool{}
	}
	w.taken[strings.ToLower(name)] = true
	return name
}
