package deploy

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/reason"
)

const readmeText = `# An RDF store for PostgreSQL

It has the layout %s, and is in layoutbench's format %d. Restore it from this folder, into a UTF8 database of
PostgreSQL 15 or later in which you may create a schema:

    psql -f load.sql

That makes the schema rdf, in one transaction, and stops if it exists. Add -v schema=NAME for another name.
Terms go in and out as text in N-Triples spelling, and an unbound variable is NULL.

## Queries

Each query is a function, with an argument for each placeholder and a column for each variable.

%s
## Changes

    INSERT INTO rdf.statements VALUES ('<http://example.org/a>', '<http://example.org/name>', '"Ann"@en');
    DELETE FROM rdf.statements WHERE s = '<http://example.org/a>';

A triple of any shape is taken, and one that is there already is passed over. A malformed term is an error that
changes nothing. Transactions that write take turns; readers never wait.

%s

## When to design again

    SELECT * FROM rdf.overflow();

This counts the triples that have no place of their own in the layout, and gives their share of those deployed.
Answers stay right however many there are, but get slower. As a rule of thumb, deploy again from today's triples
when the share passes 0.1, or the store has grown tenfold:

    psql -Atc "SELECT concat_ws(' ', s, p, o, '.') FROM rdf.statements" > data.nt
`

func (d *Deployment) readme() string {
	var calls []string
	for _, f := range d.Functions {
		arguments := make([]string, len(f.arguments))
		for i, name := range f.arguments {
			arguments[i] = sqlprint.Name(name) + " => " + sqlprint.Text(string(f.Statement.Arguments[i]))
		}
		columns := make([]string, len(f.results))
		for i, name := range f.results {
			columns[i] = sqlprint.Name(name)
		}
		calls = append(calls, fmt.Sprintf("SELECT %s FROM rdf.%s(%s);", strings.Join(columns, ", "), sqlprint.Name(f.Identifier), strings.Join(arguments, ", ")))
		if len(f.UnsupportedAxioms) > 0 {
			calls = append(calls, "-- It may lack the rows that follow from: "+strings.Join(f.UnsupportedAxioms, "; "))
		}
	}
	queries := codeBlock(calls)
	if len(d.Omitted) > 0 {
		queries += "\nThese have no function:\n\n" + codeBlock(d.Omitted)
	}
	return fmt.Sprintf(readmeText, d.Layout, Format, queries, d.inference()+d.graphs())
}

// codeBlock keeps each text on a line, where Markdown takes it as it stands.
func codeBlock(lines []string) (block string) {
	for _, line := range lines {
		block += "    " + strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, line) + "\n"
	}
	return block
}

func (d *Deployment) inference() string {
	switch {
	case d.Reasoning == reason.None:
		return "Nothing is inferred: the functions see the triples as they are given."
	case d.AtQuery:
		return fmt.Sprintf("The functions reason over new triples too (-reasoning %s), and the view has the triples as given.\n"+
			"The ontology's axioms are written into the functions, so a change to them is refused.", d.Reasoning)
	}
	text := fmt.Sprintf("The store holds what the data entailed when it was deployed (-reasoning %s). New triples are stored as given:\n"+
		"nothing is inferred from them, and deleting a triple leaves what it entailed. To have new triples reasoned over,\n"+
		"deploy with -inference query.", d.Reasoning)
	if len(d.Placement.Implied) > 0 {
		text += "\n\nThis layout stores only the most specific classes, so there is one exception: a member of a class is always\n" +
			"one of the classes above it, and cannot be deleted from those alone."
	}
	return text
}

func (d *Deployment) graphs() string {
	if d.Placement.Summary.Graphs == nil {
		return ""
	}
	return `

## Named graphs

    INSERT INTO rdf.quads VALUES ('<http://example.org/a>', '<http://example.org/name>', '"Ann"@en', '<http://example.org/graph>');
    DELETE FROM rdf.quads WHERE g = '<http://example.org/graph>';

The view rdf.quads has a row for each graph of each triple, with NULL for the default graph. rdf.statements inserts into
the default graph, and deletes from all. Neither takes UPDATE. To deploy again, export rdf.quads with its column g, as data.nq.`
}
