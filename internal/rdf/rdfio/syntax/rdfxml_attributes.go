package syntax

import (
	"math/bits"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/xmlscan"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A role is what a name means to RDF/XML. Roles combine into sets.
type role uint16

const (
	aboutRole role = 1 << iota
	idRole
	nodeIDRole
	resourceRole
	datatypeRole
	parseTypeRole
	propertyRole    // any name that the syntax does not reserve
	xmlRole         // xml:lang and its like
	reservedRole    // never an attribute
	unqualifiedRole // has no namespace

	nodeRoles     = aboutRole | idRole | nodeIDRole | propertyRole
	propertyRoles = idRole | nodeIDRole | resourceRole | datatypeRole | parseTypeRole | propertyRole
)

// rdfName returns the local part of a name in the RDF namespace, or else "".
func rdfName(name *xmlscan.Name) string {
	if name.Space == vocab.RDF {
		return name.Local
	}
	return ""
}

func roleOfRDFName(local string) role {
	switch local {
	case "about":
		return aboutRole
	case "ID":
		return idRole
	case "nodeID":
		return nodeIDRole
	case "resource":
		return resourceRole
	case "datatype":
		return datatypeRole
	case "parseType":
		return parseTypeRole
	case "RDF", "Description", "li", "aboutEach", "aboutEachPrefix", "bagID":
		return reservedRole
	}
	return propertyRole
}

func roleOf(attribute *xmlscan.Name) role {
	const reserved = "xml"
	switch name := attribute.Qualified; {
	case len(name) >= len(reserved) && name[0]|0x20 == 'x' && strings.EqualFold(name[:len(reserved)], reserved):
		return xmlRole
	case attribute.Space != "":
		return roleOfRDFName(rdfName(attribute))
	case name == "about", name == "ID", name == "resource", name == "parseType", name == "type":
		return roleOfRDFName(name) // as the RDF of 1999 wrote them
	}
	return unqualifiedRole
}

// An xmlScope is what an element inherits.
type xmlScope struct{ base, language string }

func (p *xmlParser) enter(scope xmlScope) xmlScope {
	for _, a := range p.scanner.Attributes {
		switch a.Qualified {
		case "xml:base":
			scope.base = iri.Resolve(scope.base, a.Value)
		case "xml:lang":
			scope.language = a.Value
		}
	}
	return scope
}

// An xmlElement is what a start tag says.
type xmlElement struct {
	xmlScope
	name                                     *xmlscan.Name
	roles                                    role // of its attributes
	address, id, nodeID, datatype, parseType string
}

func (p *xmlParser) startElement(outer xmlScope, allowed role) (xmlElement, error) {
	e := xmlElement{xmlScope: p.enter(outer), name: p.scanner.Name}
	if err := p.checkElement(allowed == nodeRoles); err != nil {
		return e, err
	}
	for _, a := range p.scanner.Attributes {
		switch r := roleOf(a.Name); {
		case r == xmlRole:
		case r == unqualifiedRole:
			return e, p.in.Errorf("the attribute %s has no namespace, which RDF/XML needs", textfile.Excerpt(a.Qualified))
		case r&allowed == 0, r&e.roles&^propertyRole != 0:
			return e, p.in.Errorf("RDF/XML does not allow the attribute %s on <%s> here", a.Qualified, e.name.Qualified)
		default:
			e.set(r, a.Value)
		}
	}
	return e, nil
}

func (e *xmlElement) set(r role, value string) {
	e.roles |= r
	switch r {
	case aboutRole, resourceRole:
		e.address = value
	case idRole:
		e.id = value
	case nodeIDRole:
		e.nodeID = value
	case datatypeRole:
		e.datatype = value
	case parseTypeRole:
		e.parseType = value
	}
}

func (p *xmlParser) checkElement(isNode bool) error {
	name, position, special := p.scanner.Name, "property", "li"
	if isNode {
		position, special = "node", "Description"
	}
	switch local := rdfName(name); {
	case p.scanner.Depth() > MaxNesting:
		return p.in.Fail(errTooDeep)
	case name.Space == "":
		return p.in.Errorf("the element <%s> has no namespace, which RDF/XML needs", name.Qualified)
	case local != special && roleOfRDFName(local) != propertyRole:
		return p.in.Errorf("RDF/XML does not allow <%s> in the place of a %s", name.Qualified, position)
	}
	return nil
}

// namedNode returns the node that an element's attributes name, or a new one.
func (p *xmlParser) namedNode(e *xmlElement) (graph.ID, error) {
	switch naming := e.roles &^ propertyRole; {
	case bits.OnesCount(uint(naming)) > 1:
		return 0, p.in.Errorf("<%s> names its node in more than one attribute", e.name.Qualified)
	case naming == 0:
		return p.freshBlank(), nil
	case naming == idRole:
		return p.newID(e)
	case naming != nodeIDRole:
		return p.iriID(e.base, e.address), nil
	case !xmlscan.IsLocalName(e.nodeID):
		return 0, p.in.Errorf("rdf:nodeID %#.60q is not an XML name", e.nodeID)
	case strings.HasSuffix(e.nodeID, "."):
		// No label of N-Triples ends in a full stop, and no XML name begins with one.
		return p.intern(p.spell("_:.", e.nodeID, "_")), nil
	}
	return p.intern(p.spell("_:", e.nodeID, "")), nil
}

func (p *xmlParser) newID(e *xmlElement) (graph.ID, error) {
	if !xmlscan.IsLocalName(e.id) {
		return 0, p.in.Errorf(`rdf:ID %#.60q is not an XML name; rdf:about="#..." takes any text`, e.id)
	}
	id := p.iriID(e.base, "#"+e.id)
	if known := p.ids.Len(); int(p.ids.Intern(p.batch.Terms.Term(id))) <= known {
		return 0, p.in.Errorf(`rdf:ID %#.60q is used twice; rdf:about="#..." may be repeated`, e.id)
	}
	return id, nil
}

func (p *xmlParser) propertyAttributes(e *xmlElement, subject graph.ID) error {
	if e.roles&propertyRole == 0 {
		return nil
	}
	for _, a := range p.scanner.Attributes {
		switch {
		case roleOf(a.Name) != propertyRole:
		case a.Space == "", rdfName(a.Name) == "type":
			p.add(subject, p.intern(graph.RDFType), p.iriID(e.base, a.Value))
		default:
			literal, err := p.literalID(e, a.Value)
			if err != nil {
				return err
			}
			p.add(subject, p.iriID(e.base, a.Expanded), literal)
		}
	}
	return nil
}

func (p *xmlParser) iriID(base, reference string) graph.ID {
	// Most have been seen before. With a backslash, one could pass for another's
	// escaped spelling.
	if strings.IndexByte(reference, '\\') < 0 {
		if id := p.batch.Terms.Lookup(p.spell("<", reference, ">")); id != 0 {
			return id
		}
	}
	return p.intern(p.iriTerm(base, reference))
}

// iriTerm returns a term that lasts until the next is spelled.
func (p *xmlParser) iriTerm(base, reference string) graph.Term {
	address := iri.Resolve(base, reference)
	if plainInIRI.Span(address) == len(address) {
		return p.spell("<", address, ">")
	}
	p.remark(OddIRI, "<"+address+">")
	return graph.IRI(address)
}

func (p *xmlParser) literalID(e *xmlElement, text string) (graph.ID, error) {
	switch {
	case e.roles&datatypeRole != 0:
		return p.intern(graph.Literal(text, p.iriTerm(e.base, e.datatype))), nil
	case e.language == "" && plainInLiteral.Span(text) == len(text):
		return p.intern(p.spell(`"`, text, `"`)), nil
	case e.language == "":
		return p.intern(graph.Literal(text, "")), nil
	}
	tag := strings.ReplaceAll(e.language, "_", "-")
	if !isLanguageTag(tag) {
		return 0, p.in.Fail(badTag(e.language))
	}
	if tag != e.language {
		p.remark(UnderscoreTag, e.language)
	}
	return p.intern(graph.LangLiteral(text, tag)), nil
}
