package sparql

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An Entry is one query of a workload.
type Entry struct {
	Name  string // distinct in the workload, even without regard to case
	Text  string // standard SPARQL that stands alone
	Query *algebra.Query
	// Refused is a [*SyntaxError] or an [*algebra.UnsupportedError]. If it is set,
	// Query is nil and Text may not be SPARQL.
	Refused error
	// Source is nil if the query does not parse or is not supported. If it has
	// placeholders, the entry is refused until they have values.
	Source *Source
	File   string

	ownName string // before it was made distinct
}

// ValuesFile returns the path of the file with the values of the query's placeholders.
func (e Entry) ValuesFile() string {
	return filepath.Join(filepath.Dir(e.File), strings.NewReplacer("/", "_", `\`, "_").Replace(e.ownName)+ValuesSuffix)
}

// ValuesSuffix follows a query's name in that of its values file.
const ValuesSuffix = ".params.tsv"

// A Reader reads workloads as people publish them. A query that is unsupported or
// does not parse comes back as a refused entry, so that the others can run.
type Reader struct {
	// Prefixes are where to seek, in turn, a prefix that a query does not declare.
	// Each is called at most once in a reading. Well-known prefixes come last.
	Prefixes []func() ([]rdfio.Prefix, error)
	// Notice, if not nil, receives warnings.
	Notice func(string)
	// Ignore, if not nil, picks the files of a folder to pass over without a notice.
	Ignore func(path string) bool
	// Claim, if not nil, is offered each file that is not known to hold queries, and
	// reports whether the caller will read it.
	Claim func(path string) bool
}

// ReadFiles reads query files, and folders of them in natural order.
func (r Reader) ReadFiles(paths []string) ([]Entry, error) {
	w := r.newWorkload()
	for _, path := range paths {
		if err := w.addPath(path); err != nil {
			return nil, err
		}
	}
	return w.finish()
}

// ReadText reads the text of a query file that has this name.
func (r Reader) ReadText(name, text string) ([]Entry, error) {
	w := r.newWorkload()
	if err := w.addText(name, text, ""); err != nil {
		return nil, err
	}
	return w.finish()
}

// ReadFiles is [Reader.ReadFiles] with no prefixes but the well-known ones.
func ReadFiles(paths []string, notice func(string)) ([]Entry, error) {
	return Reader{Notice: notice}.ReadFiles(paths)
}

// ReadText is [Reader.ReadText] with no prefixes but the well-known ones.
func ReadText(name, text string, notice func(string)) ([]Entry, error) {
	return Reader{Notice: notice}.ReadText(name, text)
}

// A workload gathers entries.
type workload struct {
	entries  []Entry
	taken    map[string]bool // names, in lower case
	notice   func(string)
	ignore   func(path string) bool
	claim    func(path string) bool
	claimed  int
	warned   [dialectCount]bool
	prefixes outsidePrefixes
}

func (r Reader) newWorkload() *workload {
	w := &workload{notice: r.Notice, ignore: r.Ignore, claim: r.Claim, taken: map[string]bool{}}
	for _, source := range r.Prefixes {
		w.prefixes.sources = append(w.prefixes.sources, sync.OnceValues(source))
	}
	return w
}

func (w *workload) finish() ([]Entry, error) {
	if w.prefixes.err != nil {
		return nil, w.prefixes.err
	}
	if notice := w.prefixes.notice(); notice != "" {
		w.notify("%s", notice)
	}
	return w.entries, nil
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
		if info.Mode().IsRegular() && !isQueryFile(path) && w.offer(path) { // a pipe can be read only once
			return nil
		}
		return w.addFile(path)
	}
	before := len(w.entries) + w.claimed
	if err := w.addFolder(path); err != nil {
		return err
	}
	if len(w.entries)+w.claimed == before {
		return fmt.Errorf("%s: the folder holds no query file (.rq or .sparql)", path)
	}
	return nil
}

// offer reports whether the caller takes a file.
func (w *workload) offer(path string) bool {
	taken := w.claim != nil && w.claim(path)
	if taken {
		w.claimed++
	}
	return taken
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
		case strings.HasPrefix(file.Name(), "."), w.ignore != nil && w.ignore(path):
		case file.IsDir():
			err = w.addFolder(path)
		case isQueryFile(path):
			err = w.addFile(path)
		case !w.offer(path):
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
	case "", ".txt", ".tsv", ".q", ".qry", ".query", ".spq", ".sq", ".rql", ".arq":
		text, err := ReadFile(path)
		return err == nil && (startsLikeQuery(text) || namedLines(text) != nil)
	}
	return false
}

func startsLikeQuery(text string) bool {
	p := newParser(&lexer{text: text, lenient: true}, "")
	return attempt(p.begin) == nil && p.at(queryKeywords...)
}

// ReadFile returns the text of a query file, or of one that goes with it.
func ReadFile(path string) (string, error) {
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
	text, err := ReadFile(path)
	if bad, ok := errors.AsType[*textfile.SyntaxError](err); ok {
		at := algebra.Position{File: path, Line: bad.Line, Column: 1}
		w.add(path, Entry{Name: stem(path), Refused: &SyntaxError{At: at, Message: bad.Cause.Error()}})
		return nil
	}
	if err != nil {
		return err
	}
	return w.addText(path, text, iri.FromPath(path))
}

func (w *workload) addText(file, text, base string) error {
	if lines := namedLines(text); lines != nil {
		return w.addLines(file, lines, base)
	}
	entries, labelled, err := w.split(&lexer{file: file, text: text}, base)
	for i, entry := range entries {
		if len(entries) == 1 && (!labelled || entry.Name == "") {
			entry.Name = stem(file)
		}
		entry.Name = cmp.Or(entry.Name, fmt.Sprintf("%s-%d", stem(file), i+1))
		w.add(file, entry)
	}
	return err
}

func (w *workload) split(lex *lexer, base string) (entries []Entry, labelled bool, err error) {
	p := newParser(lex, base)
	lex.lenient, p.outside = true, &w.prefixes
	entries, labelled, err = p.split()
	for d, at := range lex.dialects {
		if at.Line > 0 && !w.warned[d] {
			w.warned[d] = true
			w.notify("%s: %s", at, dialectNotices[d])
		}
	}
	return entries, labelled, err
}

func (w *workload) add(file string, entry Entry) {
	entry.Name, entry.File, entry.ownName = w.distinctName(file, entry.Name), file, entry.Name
	if entry.Source != nil && len(entry.Source.Placeholders) > 0 {
		first := entry.Source.Placeholders[0]
		entry.Query, entry.Refused = nil, &SyntaxError{At: first.At, Message: fmt.Sprintf(
			"the placeholder %s has no values: write them in %s", first.Name, entry.ValuesFile())}
	}
	if entry.Query != nil {
		entry.Query.Name, entry.Query.Text = entry.Name, entry.Text
	}
	w.entries = append(w.entries, entry)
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
	w.taken[strings.ToLower(name)] = true
	return name
}
