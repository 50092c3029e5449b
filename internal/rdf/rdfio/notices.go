package rdfio

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
)

// namesShown is how many files or IRIs one notice lists.
const namesShown = 5

var remarkTexts = map[syntax.RemarkKind]string{
	syntax.NamedGraph:     "named graphs, such as %s, are merged into one graph",
	syntax.RelativeIRI:    "relative IRIs, such as %s, are not valid in N-Triples, and are read against the file's address",
	syntax.OddIRI:         "IRIs such as %s hold characters that IRIs may not, and are kept as they are",
	syntax.CarriageReturn: "strings that span lines, such as %s, keep the file's CR or CRLF line ends, and so differ from the same strings with LF",
	syntax.UndefinedKey:   "keys that the context does not define give no triples, as in the object %s",
	syntax.NoIRI:          "names that the context does not make into IRIs, such as %s, give no triples",
	syntax.UnderscoreTag:  "language tags such as %s are read with a hyphen for the underscore",
}

// notices gathers what one call has to tell, so that many files with the same
// trait give one notice.
type notices struct {
	remarks     []remarkRecord
	empty       []string // files
	misdeclared []string // files
	read        []string // real paths, since a folder's files may have been named before it
	folders     []folderRecord
	skipped     lineTally
}

type remarkRecord struct {
	syntax.Remark
	files []string
}

type folderRecord struct {
	name    string
	read    int
	others  []string // files that are not RDF
	refused []string // files that may be, in a format that is not read
	reason  error    // for the first of those
}

// A lineTally counts triples, and the bad lines between them.
type lineTally struct {
	good, bad int
	first     []error
}

func (t *lineTally) add(batch *syntax.Batch) {
	t.include(lineTally{len(batch.Triples), batch.Skipped, batch.BadLines})
}

func (t *lineTally) include(more lineTally) {
	t.good += more.good
	t.bad += more.bad
	t.first = append(t.first, more.first[:min(len(more.first), syntax.BadLinesShown-len(t.first))]...)
}

func (n *notices) addRemarks(file string, remarks []syntax.Remark) {
	for _, remark := range remarks {
		i := slices.IndexFunc(n.remarks, func(r remarkRecord) bool { return r.Kind == remark.Kind })
		if i < 0 {
			n.remarks = append(n.remarks, remarkRecord{remark, []string{file}})
		} else if files := &n.remarks[i].files; (*files)[len(*files)-1] != file {
			*files = append(*files, file)
		}
	}
}

// endFile records how a file went, and returns its error unless it is one that a
// folder's other files are expected to give.
func (n *notices) endFile(j *job, lines lineTally) error {
	if j.archive && j.err == nil {
		n.folder(cmp.Or(j.folder, j.name)) // its members have had their say, if it has any
		return nil
	}
	n.skipped.include(lines)
	if j.misdeclared {
		n.misdeclared = append(n.misdeclared, j.name)
	}
	err := j.err
	if errors.Is(err, errEmpty) && (j.folder == "" || formatByName(j.name).holdsRDF()) {
		err = nil
	}
	if err == nil {
		n.read = append(n.read, realPath(j.name))
		if lines.good == 0 {
			n.empty = append(n.empty, j.name)
		}
	}
	switch {
	case err == nil && lines.good == 0 && lines.bad > 0:
		return fmt.Errorf("%w (and no line of the file is good, so skipping bad ones leaves nothing)", lines.first[0])
	case j.folder != "":
		return n.folder(j.folder).add(j.name, err)
	}
	return err
}

// folder returns the record of the folder or archive that is being read.
func (n *notices) folder(name string) *folderRecord {
	if len(n.folders) == 0 || n.folders[len(n.folders)-1].name != name {
		n.folders = append(n.folders, folderRecord{name: name})
	}
	return &n.folders[len(n.folders)-1]
}

func (f *folderRecord) add(path string, outcome error) error {
	name, err := filepath.Rel(f.name, path)
	if err != nil {
		name = path
	}
	refused, isRefusal := errors.AsType[*refusal](outcome)
	isRefusal = isRefusal && !formatByName(path).holdsRDF()
	switch {
	case outcome == nil:
		f.read++
	case isRefusal && refused.holdsData:
		if f.refused = append(f.refused, name); f.reason == nil {
			f.reason = outcome
		}
	case isRefusal, errors.Is(outcome, errNotData), errors.Is(outcome, errEmpty):
		f.others = append(f.others, name)
	default:
		return outcome
	}
	return nil
}

// emptyFolder returns an error if a folder gave nothing, which is more likely a
// mistake than a wish for an empty graph.
func (n *notices) emptyFolder() error {
	for _, f := range n.folders {
		inside := strings.TrimSuffix(realPath(f.name), string(filepath.Separator)) + string(filepath.Separator)
		switch {
		case f.read > 0, slices.ContainsFunc(n.read, func(file string) bool { return strings.HasPrefix(file, inside) }):
		case f.reason != nil:
			return f.reason
		default:
			return noRDFIn(f.name)
		}
	}
	return nil
}

func noRDFIn(folder string) error {
	return fmt.Errorf("%s: it holds no RDF file; %s", folder, errUnknownFormat.remedy)
}

func (n *notices) list() []string {
	var list []string
	for _, f := range n.folders {
		if len(f.others) > 0 {
			list = append(list, fmt.Sprintf("%s: skipped as hidden, backup or not RDF: %s", f.name, someOf(f.others)))
		}
		if len(f.refused) > 0 {
			list = append(list, fmt.Sprintf("%s: skipped for their format: %s\n\t%v", f.name, someOf(f.refused), f.reason))
		}
	}
	if len(n.empty) > 0 {
		list = append(list, "no triples in "+someOf(n.empty))
	}
	if len(n.misdeclared) > 0 {
		list = append(list, someOf(n.misdeclared)+": read as UTF-8, which the bytes are, although the XML declaration names another encoding")
	}
	for _, r := range n.remarks {
		text := fmt.Sprintf("%s:%d: "+remarkTexts[r.Kind], r.files[0], r.Line, r.Example)
		if len(r.files) > 1 {
			text += fmt.Sprintf(" (also in %s)", counted(len(r.files)-1, "other file"))
		}
		list = append(list, text)
	}
	if n.skipped.bad > 0 {
		list = append(list, n.skipped.String())
	}
	return list
}

func (t lineTally) String() string {
	lines := []string{"skipped " + counted(t.bad, "bad line") + ":"}
	for _, err := range t.first {
		lines = append(lines, err.Error())
	}
	if t.bad > len(t.first) {
		lines = append(lines, fmt.Sprintf("and %d more", t.bad-len(t.first)))
	}
	return strings.Join(lines, "\n\t")
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func someOf(names []string) string {
	if len(names) <= namesShown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:namesShown], ", "), len(names)-namesShown)
}
