package xmlscan

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

// Entities may add expansionAllowance bytes, and expansionFactor times the bytes
// read so far. Each use counts for some more, so that empty ones are not free.
const (
	maxEntityDepth     = 32
	expansionAllowance = 16 << 20
	expansionFactor    = 20
	expansionOverhead  = 16
)

var (
	errEntityDepth = fmt.Errorf("entities refer to themselves, or are nested deeper than the limit of %d levels", maxEntityDepth)
	errExpansion   = fmt.Errorf("entities expand beyond the limit of %d MiB plus %d times the text read", expansionAllowance>>20, expansionFactor)

	predefined = map[string]string{"lt": "<", "gt": ">", "amp": "&", "apos": "'", "quot": `"`}

	inDeclaration = textfile.NewByteSet(func(c byte) bool { return strings.IndexByte(`"'[>`, c) < 0 })
)

type entity struct {
	text     string
	external bool
}

type entities struct {
	declared map[string]entity // by name; that of a parameter entity begins with %
	depth    int
	expanded int64
}

// reference reads from & to the semicolon. It returns the character, or else
// moves into the entity's text and returns nothing.
func (s *Scanner) reference() (string, error) {
	if s.in.At(1) == '#' {
		return s.characterReference()
	}
	end := s.in.Span(1, inName)
	if end == 1 || s.in.At(end) != ';' {
		return "", s.in.Expected("an entity (write & as &amp;)")
	}
	name := s.in.Take(end + 1)[1:end]
	if text, found := predefined[name]; found {
		return text, nil
	}
	return "", s.enterEntity(name)
}

func (s *Scanner) characterReference() (string, error) {
	start, base := len("&#"), 10
	if s.in.At(start) == 'x' {
		start, base = start+1, 16
	}
	end := s.in.Span(start, inName)
	code, err := strconv.ParseUint(s.in.Rest()[start:end], base, 31)
	if err != nil || s.in.At(end) != ';' || !utf8.ValidRune(rune(code)) {
		return "", s.in.Expected("a reference to a character")
	}
	s.in.Skip(end + 1)
	return string(rune(code)), nil
}

func (s *Scanner) enterEntity(name string) error {
	e, found := s.entities.declared[name]
	s.entities.expanded += int64(len(e.text)) + expansionOverhead
	switch {
	case !found:
		return s.in.Errorf("the entity %s is not declared in the file (an external DTD is never fetched)", textfile.Excerpt(name))
	case e.external:
		return s.in.Errorf("the entity %s is external, and those are never fetched; put its text in the file", textfile.Excerpt(name))
	case s.entities.depth == maxEntityDepth:
		return s.in.Fail(errEntityDepth)
	case s.entities.expanded > expansionAllowance+expansionFactor*s.document.Offset():
		return s.in.Fail(errExpansion)
	}
	s.entities.depth++
	s.in = s.in.Inset(e.text)
	return nil
}

func (s *Scanner) leaveEntity() {
	s.entities.depth--
	s.in = s.in.Outer()
}

func (s *Scanner) doctype() error {
	if _, err := s.skipDeclaration(); err != nil {
		return err
	}
	if s.in.Accept("[") {
		if err := s.internalSubset(); err != nil {
			return err
		}
	}
	return s.declarationEnd()
}

func (s *Scanner) declarationEnd() error {
	if s.in.SkipAll(spaces); !s.in.Accept(">") {
		return s.in.Expected("> to end the declaration")
	}
	return nil
}

// skipDeclaration stops before > or [, and reports whether it passed any quotes.
func (s *Scanner) skipDeclaration() (quotes bool, err error) {
	for ; ; quotes = true {
		s.in.SkipAll(inDeclaration)
		if c := s.in.At(0); c != '"' && c != '\'' {
			return quotes, nil
		}
		if err := s.textUpTo(s.in.Take(1)); err != nil {
			return quotes, err
		}
	}
}

func (s *Scanner) internalSubset() (err error) {
	for err == nil {
		switch s.in.SkipAll(spaces); {
		case s.in != s.document && s.in.AtEnd():
			s.leaveEntity()
		case s.in == s.document && s.in.Accept("]"):
			return nil
		case s.in.Accept("<!--"):
			err = s.textUpTo("-->")
		case s.in.Accept("<?"):
			err = s.textUpTo("?>")
		case s.in.Accept("<!ENTITY"):
			err = s.entityDeclaration()
		case s.in.Accept("<!"):
			err = s.otherDeclaration()
		case s.in.Accept("%"):
			err = s.parameterReference()
		default:
			err = s.in.Expected("a declaration or ] in the DOCTYPE")
		}
	}
	return err
}

func (s *Scanner) parameterReference() error {
	name := "%" + s.word()
	if !s.in.Accept(";") {
		return s.in.Expected("a semicolon")
	}
	// Whatever it would have declared is reported where it is used.
	if s.entities.declared[name].external {
		return nil
	}
	return s.enterEntity(name)
}

func (s *Scanner) otherDeclaration() error {
	keyword := s.word()
	quotes, err := s.skipDeclaration()
	switch {
	case err != nil:
		return err
	case keyword == "ATTLIST" && quotes:
		return s.in.Errorf("default values of attributes (ATTLIST) are not supported; write them out, as with: xmllint --dtdattr --dropdtd FILE")
	}
	return s.declarationEnd()
}

func (s *Scanner) entityDeclaration() (err error) {
	name := ""
	if s.in.SkipAll(spaces); s.in.Accept("%") {
		name = "%"
		s.in.SkipAll(spaces)
	}
	name += strings.Clone(s.word())
	var e entity
	switch s.in.SkipAll(spaces); {
	case s.in.At(0) == '"', s.in.At(0) == '\'':
		e.text, err = s.entityValue()
	case s.in.Accept("SYSTEM"), s.in.Accept("PUBLIC"):
		e.external = true
		_, err = s.skipDeclaration()
	default:
		err = s.in.Expected("the value of an entity")
	}
	if err != nil {
		return err
	}
	if _, found := s.entities.declared[name]; !found { // the first declaration binds
		s.entities.declared[name] = e
	}
	return s.declarationEnd()
}

// entityValue expands references to characters. Those to entities wait for a use.
func (s *Scanner) entityValue() (string, error) {
	if err := s.textUpTo(s.in.Take(1)); err != nil {
		return "", err
	}
	s.in = s.in.Inset(s.Text)
	defer func() { s.in = s.in.Outer() }()
	var value strings.Builder
	for next := s.in.Index(0, "&#"); next >= 0; next = s.in.Index(0, "&#") {
		value.WriteString(s.in.Take(next))
		character, err := s.characterReference()
		if err != nil {
			return "", err
		}
		value.WriteString(character)
	}
	value.WriteString(s.in.Rest())
	return value.String(), nil
}
