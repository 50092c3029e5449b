package rdfio

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A refusal names a format that is not read, and says what to do about it.
type refusal struct {
	what, remedy string
	// holdsData marks what a user may well have meant to be read, so that a
	// folder's notice gives the remedy too.
	holdsData bool
}

func (r *refusal) Error() string { return "the file is " + r.what + "; " + r.remedy }

func convertible(what, command string) *refusal {
	return &refusal{what + ", which is not supported", "convert it first, as with: " + command, true}
}

func packed(what, command string) *refusal {
	return &refusal{what + ", which is not supported", "unpack it first, as with: " + command, true}
}

const (
	byJena  = "riot --output=nt FILE > data.nt (Apache Jena)"
	byROBOT = "robot convert --input FILE --output data.ttl (ROBOT)"
)

var (
	errHTML = &refusal{
		what:   "an HTML page, perhaps an error page from a failed download",
		remedy: "download it again from the address of the raw file, as with: curl -L -H 'Accept: text/turtle' ADDRESS",
	}
	errQuery = &refusal{what: "a SPARQL query, not data", remedy: "give it to -queries"}
)

var binaryRefusals = []struct {
	magic string
	*refusal
}{
	{"$HDT", convertible("HDT", "hdt2rdf FILE data.nt (hdt-cpp)")},
	{"\x04\x22\x4D\x18", packed("compressed with lz4", "lz4 -d FILE")},
	{"7z\xBC\xAF\x27\x1C", packed("a 7z archive", "7z x FILE")},
	{"Rar!\x1A\x07", packed("a RAR archive", "unrar x FILE")},
	{"version https://git-lfs", &refusal{"a Git LFS pointer, not the data", "fetch the data with: git lfs pull", true}},
	{"%PDF-", &refusal{what: "a PDF document", remedy: errUnknownFormat.remedy}},
}

func refuseBinary(head []byte) error {
	for _, r := range binaryRefusals {
		if bytes.HasPrefix(head, []byte(r.magic)) {
			return r.refusal
		}
	}
	return nil
}

var (
	htmlStart = regexp.MustCompile(`^(?:\s|<\?[^>]*>|<!--(?:-?[^-])*-->)*<(?i:!doctype\s+html|html[\s>]|head>|body>)`)
	jsonStart = regexp.MustCompile(`^\s*(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:`)
	jsonLDKey = regexp.MustCompile(`"@(?:context|id|graph|type)"\s*:`)

	textRefusals = []struct {
		start *regexp.Regexp
		*refusal
	}{
		{regexp.MustCompile(`^(?:Prefix|Ontology)\s*\(`), convertible("in OWL's functional syntax", byROBOT)},
		{regexp.MustCompile(`^(?:Prefix:\s+\S*:\s*<|Ontology:\s+<[^>]*>\s*(?:$|[A-Z]\w*:\s))`), convertible("in OWL's Manchester syntax", byROBOT)},
		{regexp.MustCompile(`^format-version:\s*\d`), convertible("in the OBO format", byROBOT)},
		{queryStart, errQuery},
	}
)

// refuseText looks at the start of a text, and at what follows its comments and
// directives.
func refuseText(head, body string) error {
	if jsonStart.MatchString(head) {
		return &refusal{what: "JSON, which has no keyword of JSON-LD near its start", remedy: "if it is JSON-LD, name it .jsonld; if it is RDF/JSON, convert it first, as with: " + byJena}
	}
	for _, r := range textRefusals {
		if r.start.MatchString(body) {
			return r.refusal
		}
	}
	return nil
}

// refuseRoot returns the refusal, if any, of an XML file with a root element.
// RDF/XML may do without rdf:RDF, but then only its name or its use of the RDF
// namespace tells it from any other XML.
func refuseRoot(root syntax.Root, named format) error {
	switch {
	case root.Space == vocab.RDF, root.RDFAttribute:
		return nil
	case strings.EqualFold(root.Local, "html"):
		return errHTML
	case root.Local == "Ontology" && root.Space == vocab.OWL:
		return convertible("OWL/XML", byROBOT)
	case strings.EqualFold(root.Local, "TriX"):
		return convertible("TriX", byJena)
	case root.Space == "http://www.w3.org/2005/sparql-results#":
		return &refusal{what: "a SPARQL result, not data", remedy: "give its folder to -answers"}
	case root.Local == "RDF":
		return &refusal{"XML whose root RDF is in the namespace " + strconv.Quote(root.Space), "RDF/XML has it in " + vocab.RDF, true}
	case root.Space != "" && !root.StrangeAttribute && (root.DeclaresRDF || named == xmlFormat):
		return nil
	}
	return &refusal{what: "XML with the root element <" + root.Local + ">, not RDF/XML", remedy: errUnknownFormat.remedy}
}
