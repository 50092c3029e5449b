package rdfio

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// A format chooses a parser. Each parser reads the form with named graphs too.
type format uint8

const (
	unknownFormat format = iota
	lineFormat           // N-Triples, N-Quads
	turtleFormat         // Turtle, TriG
	xmlFormat            // RDF/XML
	jsonFormat           // JSON-LD
	otherFormat          // a name for what is known not to be data
)

func (f format) holdsRDF() bool { return f != unknownFormat && f != otherFormat }

var formatsByExtension = map[string]format{
	".nt": lineFormat, ".ntriples": lineFormat, ".nq": lineFormat, ".nquads": lineFormat,
	".ttl": turtleFormat, ".turtle": turtleFormat, ".n3": turtleFormat, ".trig": turtleFormat,
	".rdf": xmlFormat, ".owl": xmlFormat, ".rdfs": xmlFormat, // .xml leaves open whether it is RDF
	".jsonld": jsonFormat,
	// These may begin just as RDF does.
	".rq": otherFormat, ".ru": otherFormat, ".sparql": otherFormat, ".md": otherFormat,
	".csv": otherFormat, ".tsv": otherFormat, ".shex": otherFormat, ".obda": otherFormat,
}

func formatByName(name string) format {
	name = strings.ToLower(name)
	for {
		switch extension := filepath.Ext(name); extension {
		case ".gz", ".gzip", ".bz2", ".zst", ".zstd", ".xz", ".lz4", ".zip":
			name = strings.TrimSuffix(name, extension)
		default:
			return formatsByExtension[extension]
		}
	}
}

const (
	filler    = `(?:\s|#[^\r\n]*(?:[\r\n]|$))*`
	directive = `(?:@?(?i:prefix)\s+[^\s:]*:\s*|@?(?i:base)\s*)<[^>\s]*>`
	xmlName   = `[\pL_][\pL\pN_.-]*(?::[\pL_][\pL\pN_.-]*)?`
)

var (
	// An IRI holds no space, and RDF/XML cannot do without an attribute.
	xmlStart        = regexp.MustCompile(`^\s*<(?:\?xml[\s-]|!--|!(?i:doctype)\s|` + xmlName + `\s+` + xmlName + `\s*=)`)
	bareXMLStart    = regexp.MustCompile(`^\s*<[A-Za-z_][\w.-]*/?>`)
	bareJSONStart   = regexp.MustCompile(`^\s*(?:\[[\s\[]*(?:[{"]|\]\s*$)|\{\s*[^\s<_])`)
	leadingFiller   = regexp.MustCompile(`^` + filler)
	leadingPrologue = regexp.MustCompile(`^(?:` + filler + directive + filler + `\.?)+` + filler)
	queryStart      = regexp.MustCompile(`^(?i:select|construct|describe|ask|insert|delete)[\s{*(?]`)
	turtleStart     = regexp.MustCompile(`^(?:(?i:graph)\s+)?(?:<[a-zA-Z][\w+.-]*:[^>\s]*>|<[^>\s]*>\s*(?:<[^/]|a\s)|_:|\[\s*(?:\]\s*[<a]|<|a\s)|\(\s*[<_]|\{\s*(?:<|_:))`)
	turtleLine      = regexp.MustCompile(`(?m)(?:^|\r)[ \t]*` + directive + `|[;,\[{][ \t]*(?:\r|$)`)
)

var (
	errUnknownFormat = &refusal{
		what:   "in no format that is known",
		remedy: "the formats read are N-Triples, N-Quads, Turtle, TriG, RDF/XML and JSON-LD",
	}
	errNotData = errors.New("not a data file")
	errEmpty   = errors.New("the file is empty")
)

// chooseFormat tells the format from a file's name and the start of its text.
// The text decides where it is clear, and the name where it is not.
func chooseFormat(name, head string, skipBadLines bool) (format, error) {
	named := formatByName(name)
	if htmlStart.MatchString(head) {
		return unknownFormat, errHTML
	}
	if xmlStart.MatchString(head) {
		return xmlFormat, nil
	}
	if jsonStart.MatchString(head) && (named == jsonFormat || jsonLDKey.MatchString(head)) || named == jsonFormat && bareJSONStart.MatchString(head) {
		return jsonFormat, nil
	}
	body := head[len(leadingFiller.FindString(head)):]
	prologue := leadingPrologue.FindString(body)
	if err := refuseText(head, body[len(prologue):]); err != nil {
		return unknownFormat, err
	}
	switch {
	case prologue == "":
		return formatByLines(named, head, body, skipBadLines)
	case prologue == body && named == lineFormat:
		return lineFormat, nil // directives that nothing uses are no evidence against the name
	}
	return turtleFormat, nil
}

func formatByLines(named format, head, body string, skipBadLines bool) (format, error) {
	lines := sampleLines(head)
	mostlyLines := lines.good > lines.bad && !lines.turtle
	switch {
	case turtleLine.MatchString(head) && (lines.turtle || skipBadLines && turtleTriples(head) > lines.good):
		return turtleFormat, nil
	// DBpedia, for one, publishes its lines as .ttl, so those can be skipped too.
	case named == lineFormat, mostlyLines && (lines.quads || skipBadLines || named != turtleFormat):
		return lineFormat, nil
	case named == turtleFormat, turtleStart.MatchString(body):
		return turtleFormat, nil
	case bareXMLStart.MatchString(head):
		return xmlFormat, nil
	case body == "" && mayBeCut(head):
		return turtleFormat, nil // nothing but comments so far
	case body == "":
		return unknownFormat, errEmpty
	}
	return unknownFormat, errUnknownFormat
}

// mayBeCut allows for encodings that take four bytes a character.
func mayBeCut(head string) bool { return len(head) >= headSize/4-1 }

const sampleBase = "sample:"

// turtleTriples counts what the start of a file gives as Turtle with bad statements.
func turtleTriples(head string) (triples int) {
	source := &textfile.Source{Encoding: textfile.UTF8, Text: strings.NewReader(head)}
	_ = syntax.ParseTurtle(source, sampleBase, true, func(batch *syntax.Batch) error { // an error leaves the count short
		triples += len(batch.Triples)
		return nil
	})
	return triples
}

// A lineSample says how the start of a file fares as N-Quads.
type lineSample struct {
	good, bad int
	quads     bool
	turtle    bool // the bad lines are good Turtle
}

func sampleLines(head string) lineSample {
	if end := strings.LastIndexAny(head, "\r\n"); end >= 0 && mayBeCut(head) {
		head = head[:end]
	}
	source := &textfile.Source{Encoding: textfile.UTF8, Text: strings.NewReader(head)}
	batch, _ := syntax.Chunk{Source: source, Text: head, FirstLine: 1}.Parse(sampleBase, true) // cannot fail when it skips
	sample := lineSample{good: len(batch.Triples), bad: batch.Skipped}
	sample.quads = slices.ContainsFunc(batch.Remarks, func(r syntax.Remark) bool { return r.Kind == syntax.NamedGraph })
	if sample.bad > 0 {
		fault, failed := errors.AsType[*SyntaxError](syntax.ParseTurtle(source, sampleBase, false, func(*syntax.Batch) error { return nil }))
		sample.turtle = !failed || mayBeCut(head) && fault.Line > textfile.CountLineEnds(head)
	}
	return sample
}
