// Package xmlscan reads XML with namespaces, token by token. Text goes in, and
// tags and character data come out with their entities expanded. It stands in
// for encoding/xml, which knows no DOCTYPE entities and is several times slower.
// It fetches nothing, and knows nothing of RDF.
package xmlscan

import (
	"strings"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// A Kind is a kind of token.
type Kind uint8

// The kinds of token. An empty element gives a Start and an End, and one run of
// character data may come as many a Text.
const (
	EOF Kind = iota
	Start
	End
	Text
	Comment
	Instruction
)

// An Attribute is one that does not declare a namespace.
type Attribute struct {
	*Name
	Value string
}

// A Scanner holds the latest token of a document.
type Scanner struct {
	Name       *Name       // of a Start or End
	Attributes []Attribute // of a Start, until the next one
	Text       string      // of a Text, Comment or Instruction

	in       *textfile.Window // the document, or an entity in it
	document *textfile.Window
	names    namespaces
	entities entities
	open     []element
	raw      []rawAttribute
	closing  bool // the latest Start was that of an empty element
	hasRoot  bool
}

type element struct {
	name     *Name
	bindings int // how many there were before it
}

type rawAttribute struct{ name, value string }

var (
	spaces = textfile.NewByteSet(func(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' })
	inName = textfile.NewByteSet(func(c byte) bool {
		return c >= 0x80 || c == ':' || IsNameCharacter(rune(c))
	})
	plainInText  = textfile.NewByteSet(func(c byte) bool { return c >= ' ' && c != '<' && c != '&' || c == '\t' || c == '\n' })
	plainInValue = textfile.NewByteSet(func(c byte) bool { return c >= ' ' && plainInText[c] && c != '"' && c != '\'' })
)

// New returns a scanner at the start of a document.
func New(document *textfile.Window) *Scanner {
	return &Scanner{in: document, document: document, names: newNamespaces(), entities: entities{declared: map[string]entity{}}}
}

// Depth returns the number of open elements.
func (s *Scanner) Depth() int { return len(s.open) }

// IsSpace reports whether a text is only white space.
func IsSpace(text string) bool { return spaces.Span(text) == len(text) }

// SkipSpace passes over white space that would otherwise come as a Text.
func (s *Scanner) SkipSpace() {
	if !s.closing {
		s.in.SkipAll(spaces)
	}
}

// Next reads a token.
func (s *Scanner) Next() (Kind, error) {
	if s.closing {
		s.closing = false
		return s.closeElement(), nil
	}
	for s.in.AtEnd() && s.in != s.document {
		s.leaveEntity()
	}
	if len(s.open) == 0 {
		return s.outsideRoot()
	}
	if s.in.At(0) == '<' {
		return s.markup()
	}
	return Text, s.characters()
}

func (s *Scanner) outsideRoot() (Kind, error) {
	for {
		s.in.SkipAll(spaces)
		switch {
		case s.hasRoot && s.in.AtEnd():
			return EOF, s.in.Err()
		case !s.hasRoot && s.in.Accept("<!DOCTYPE"):
			if err := s.doctype(); err != nil {
				return EOF, err
			}
		case s.in.Accept("<!--"):
			return Comment, s.textUpTo("-->")
		case s.in.Accept("<?"):
			return Instruction, s.textUpTo("?>")
		case s.hasRoot:
			return EOF, s.in.Expected("nothing after the root element")
		case s.in.At(0) == '<':
			s.hasRoot = true
			return Start, s.startTag()
		default:
			return EOF, s.in.Expected("the root element")
		}
	}
}

func (s *Scanner) markup() (Kind, error) {
	switch c := s.in.At(1); {
	case c == '/':
		return s.endTag()
	case inName[c]:
		return Start, s.startTag()
	case s.in.Accept("<!--"):
		return Comment, s.textUpTo("-->")
	case s.in.Accept("<?"):
		return Instruction, s.textUpTo("?>")
	case s.in.Accept("<![CDATA["):
		return Text, s.textUpTo("]]>")
	}
	return EOF, s.in.Expected("a tag (in text, write < as &lt;)")
}

func (s *Scanner) textUpTo(delimiter string) error {
	end := s.in.Index(0, delimiter)
	if end < 0 {
		return s.in.Errorf("what begins here has no closing %s", delimiter)
	}
	s.Text = s.withLineFeeds(s.in.Take(end))
	s.in.Skip(len(delimiter))
	return nil
}

// withLineFeeds makes the document's line ends LF. In an entity that has been
// done, and any CR that is left was written as a reference.
func (s *Scanner) withLineFeeds(text string) string {
	if s.in != s.document {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func (s *Scanner) characters() (err error) {
	switch c := s.in.At(0); {
	case plainInText[c]:
		s.Text = s.in.Take(plainInText.Span(s.in.Rest()))
	case c == '&':
		s.Text, err = s.reference()
	case s.in == s.document && s.in.Accept("\r\n"):
		s.Text = "\n"
	case c == '\r':
		s.Text = s.withLineFeeds(s.in.Take(1))
	case s.in.AtEnd():
		err = s.in.Expected("</" + s.open[len(s.open)-1].name.Qualified + ">")
	default:
		err = s.in.Errorf("XML may not hold the control character %U", c)
	}
	return err
}

func (s *Scanner) word() string { return s.in.Take(s.in.Span(0, inName)) }

func (s *Scanner) startTag() error {
	s.in.Skip(len("<"))
	qualified, bindings := s.word(), len(s.names.undo)
	if qualified == "" {
		return s.in.Expected("the name of an element")
	}
	s.raw = s.raw[:0]
	for {
		s.in.SkipAll(spaces)
		if s.closing = s.in.Accept("/>"); s.closing || s.in.Accept(">") {
			break
		}
		if err := s.attribute(); err != nil {
			return err
		}
	}
	if err := s.resolveNames(qualified); err != nil {
		return s.in.Fail(err)
	}
	s.open = append(s.open, element{s.Name, bindings})
	return nil
}

func (s *Scanner) attribute() error {
	name := s.word()
	if name == "" {
		return s.in.Expected("an attribute or the end of the tag")
	}
	if s.in.SkipAll(spaces); !s.in.Accept("=") {
		return s.in.Expected("= after the attribute " + textfile.Excerpt(name))
	}
	s.in.SkipAll(spaces)
	value, err := s.attributeValue()
	if err != nil {
		return err
	}
	if rest, found := strings.CutPrefix(name, "xmlns"); found && (rest == "" || rest[0] == ':') {
		s.names.bind(strings.TrimPrefix(rest, ":"), value)
	} else {
		s.raw = append(s.raw, rawAttribute{name, value})
	}
	return nil
}

func (s *Scanner) attributeValue() (string, error) {
	quote := s.in.At(0)
	if quote != '"' && quote != '\'' {
		return "", s.in.Expected("a value in quotes")
	}
	if end := s.in.Span(1, plainInValue); s.in.At(end) == quote {
		return s.in.Take(end + 1)[1:end], nil
	}
	s.in.Skip(1)
	return s.normalisedValue(quote)
}

// normalisedValue expands references, and makes spaces of tabs and line ends.
func (s *Scanner) normalisedValue(quote byte) (string, error) {
	var value strings.Builder
	for home := s.in; value.Len() <= textfile.MaxToken; {
		value.WriteString(s.in.Take(s.in.Span(0, plainInValue)))
		switch c := s.in.At(0); {
		case c == quote && s.in == home:
			s.in.Skip(1)
			return value.String(), nil
		case c == '"', c == '\'':
			value.WriteString(s.in.Take(1))
		case c == '&':
			text, err := s.reference()
			if err != nil {
				return "", err
			}
			value.WriteString(text)
		case s.in == s.document && s.in.Accept("\r\n"):
			value.WriteByte(' ')
		case spaces[c]:
			s.in.Skip(1)
			value.WriteByte(' ')
		case s.in != home && s.in.AtEnd():
			s.leaveEntity()
		default:
			return "", s.in.Expected("the closing quote of a value")
		}
	}
	return "", s.in.Fail(textfile.ErrTooLong)
}

func (s *Scanner) endTag() (Kind, error) {
	wanted := s.open[len(s.open)-1].name.Qualified
	if end := s.in.Span(len("</"), inName); s.in.Rest()[len("</"):end] != wanted {
		return EOF, s.in.Expected("</" + wanted + ">")
	}
	s.in.Skip(len("</") + len(wanted))
	if s.in.SkipAll(spaces); !s.in.Accept(">") {
		return EOF, s.in.Expected(">")
	}
	return s.closeElement(), nil
}

func (s *Scanner) closeElement() Kind {
	closed := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	s.names.restore(closed.bindings)
	s.Name = closed.name
	return End
}
