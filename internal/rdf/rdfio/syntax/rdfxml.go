package syntax

import (
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/xmlscan"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A Root describes the root element of an XML document.
type Root struct {
	Space, Local     string
	RDFAttribute     bool // it has one in the RDF namespace
	StrangeAttribute bool // it has one without a namespace that RDF/XML does not know
	DeclaresRDF      bool
}

// An xmlParser follows section 7 of RDF 1.1 XML Syntax. Its methods for elements
// begin with the start tag as the scanner's token, and read to the end tag.
type xmlParser struct {
	builder
	scanner *xmlscan.Scanner
	ids     graph.Dictionary // the IRIs made from rdf:ID, which may not repeat
	text    []byte           // scratch space for an element's content
}

// ParseXML reads RDF/XML, and hands its batches over in order. Relative IRIs are
// read against base where no xml:base applies. If admit returns an error for the
// root element, ParseXML returns that.
func ParseXML(source *textfile.Source, base string, admit func(Root) error, deliver func(*Batch) error) error {
	in := textfile.NewWindow(source)
	p := xmlParser{builder: builder{in: in, batch: new(Batch), deliver: deliver}, scanner: xmlscan.New(in)}
	if _, err := p.nextChild(); err != nil {
		return err
	}
	if err := admit(p.describeRoot()); err != nil {
		return err
	}
	for name, space := range p.scanner.Prefixes() {
		p.batch.Prefixes = append(p.batch.Prefixes, Prefix{name, space, in.Line()})
	}
	if err := p.root(xmlScope{base: base}); err != nil {
		return err
	}
	if _, err := p.nextChild(); err != nil {
		return err
	}
	return deliver(p.batch)
}

func (p *xmlParser) describeRoot() Root {
	root := Root{Space: p.scanner.Name.Space, Local: p.scanner.Name.Local, DeclaresRDF: p.scanner.Declares(vocab.RDF)}
	for _, a := range p.scanner.Attributes {
		root.RDFAttribute = root.RDFAttribute || a.Space == vocab.RDF
		root.StrangeAttribute = root.StrangeAttribute || roleOf(a.Name) == unqualifiedRole
	}
	return root
}

// nextChild reads to the next start tag, or else to the end of the parent.
func (p *xmlParser) nextChild() (found bool, err error) {
	for {
		p.scanner.SkipSpace()
		switch kind, err := p.scanner.Next(); {
		case err != nil, kind == xmlscan.End, kind == xmlscan.EOF:
			return false, err
		case kind == xmlscan.Start:
			return true, nil
		case kind == xmlscan.Text && !xmlscan.IsSpace(p.scanner.Text):
			return false, p.in.Errorf("RDF/XML allows no text here, found %s", textfile.Excerpt(p.scanner.Text))
		}
	}
}

func (p *xmlParser) root(outer xmlScope) error {
	if rdfName(p.scanner.Name) != "RDF" {
		return p.nodeElement(outer, nil)
	}
	scope := p.enter(outer)
	for {
		if found, err := p.nextChild(); !found {
			return err
		}
		if err := p.nodeElement(scope, nil); err != nil {
			return err
		}
		if err := p.flushIfFull(); err != nil {
			return err
		}
	}
}

// An arc is a triple that waits for its object.
type arc struct {
	subject, predicate graph.ID
	statement          graph.ID // its name, if it is to be reified
}

func (p *xmlParser) complete(a *arc, object graph.ID) {
	p.add(a.subject, a.predicate, object)
	if a.statement != 0 {
		p.add(a.statement, p.intern(graph.RDFType), p.intern("<"+vocab.RDF+"Statement>"))
		p.add(a.statement, p.intern("<"+vocab.RDF+"subject>"), a.subject)
		p.add(a.statement, p.intern("<"+vocab.RDF+"predicate>"), a.predicate)
		p.add(a.statement, p.intern("<"+vocab.RDF+"object>"), object)
	}
}

// nodeElement completes the arc that leads to the node, if there is one.
func (p *xmlParser) nodeElement(outer xmlScope, from *arc) error {
	name := p.scanner.Name
	e, err := p.startElement(outer, nodeRoles)
	if err != nil {
		return err
	}
	node, err := p.namedNode(&e)
	if err != nil {
		return err
	}
	if from != nil {
		p.complete(from, node)
	}
	if rdfName(name) != "Description" {
		p.add(node, p.intern(graph.RDFType), p.iriID(e.base, name.Expanded))
	}
	if err := p.propertyAttributes(&e, node); err != nil {
		return err
	}
	return p.propertyElements(e.xmlScope, node)
}

func (p *xmlParser) propertyElements(scope xmlScope, subject graph.ID) error {
	for members := 0; ; {
		if found, err := p.nextChild(); !found {
			return err
		}
		predicate := p.scanner.Name.Expanded
		if rdfName(p.scanner.Name) == "li" {
			members++
			predicate = vocab.RDF + "_" + strconv.Itoa(members)
		}
		if err := p.propertyElement(scope, subject, predicate); err != nil {
			return err
		}
	}
}

func (p *xmlParser) propertyElement(outer xmlScope, subject graph.ID, predicate string) error {
	e, err := p.startElement(outer, propertyRoles)
	if err != nil {
		return err
	}
	a := &arc{subject: subject, predicate: p.iriID(e.base, predicate)}
	if e.roles&idRole != 0 {
		if a.statement, err = p.newID(&e); err != nil {
			return err
		}
	}
	switch roles := e.roles &^ idRole; {
	case roles == 0, roles == datatypeRole:
		return p.literalOrNode(&e, a)
	case roles == parseTypeRole:
		return p.parsedByType(&e, a)
	case roles&(datatypeRole|parseTypeRole) != 0:
		return p.in.Errorf("<%s> may have no attribute but rdf:ID beside rdf:datatype or rdf:parseType", e.name.Qualified)
	}
	e.roles &^= idRole
	return p.emptyProperty(&e, a)
}

func (p *xmlParser) emptyProperty(e *xmlElement, a *arc) error {
	object, err := p.namedNode(e)
	if err != nil {
		return err
	}
	p.complete(a, object)
	if err := p.propertyAttributes(e, object); err != nil {
		return err
	}
	found, err := p.nextChild()
	if found {
		return p.in.Errorf("<%s> gives its object in attributes, so it must be empty", e.name.Qualified)
	}
	return err
}

func (p *xmlParser) literalOrNode(e *xmlElement, a *arc) error {
	p.text = p.text[:0]
	for len(p.text) <= textfile.MaxToken {
		switch kind, err := p.scanner.Next(); {
		case err != nil:
			return err
		case kind == xmlscan.Text:
			p.text = append(p.text, p.scanner.Text...)
		case kind == xmlscan.Start:
			return p.nestedNode(e, a)
		case kind == xmlscan.End:
			literal, err := p.literalID(e, string(view(p.text)))
			p.complete(a, literal)
			return err
		}
	}
	return p.in.Fail(textfile.ErrTooLong)
}

func (p *xmlParser) nestedNode(e *xmlElement, a *arc) error {
	if e.roles&datatypeRole != 0 || !xmlscan.IsSpace(string(view(p.text))) {
		return p.in.Errorf(`<%s> is a literal but holds an element; markup needs rdf:parseType="Literal"`, e.name.Qualified)
	}
	if err := p.nodeElement(e.xmlScope, a); err != nil {
		return err
	}
	found, err := p.nextChild()
	if found {
		return p.in.Errorf("<%s> holds more than one node; repeat the property for each", e.name.Qualified)
	}
	return err
}

func (p *xmlParser) parsedByType(e *xmlElement, a *arc) error {
	switch e.parseType {
	case "Resource":
		node := p.freshBlank()
		p.complete(a, node)
		return p.propertyElements(e.xmlScope, node)
	case "Collection":
		return p.collection(e.xmlScope, *a)
	}
	markup, err := p.canonicalContent()
	p.complete(a, p.intern(graph.Literal(markup, "<"+vocab.RDF+"XMLLiteral>")))
	return err
}

func (p *xmlParser) collection(scope xmlScope, link arc) error {
	for {
		if found, err := p.nextChild(); !found {
			p.complete(&link, p.intern(vocab.Nil))
			return err
		}
		cell := p.freshBlank()
		p.complete(&link, cell)
		if err := p.nodeElement(scope, &arc{subject: cell, predicate: p.intern(vocab.First)}); err != nil {
			return err
		}
		link = arc{subject: cell, predicate: p.intern(vocab.Rest)}
	}
}
