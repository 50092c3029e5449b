package sqlprint

import (
	"slices"
	"strings"
	"unicode"

	"github.com/layoutbench/layoutbench/graph"
)

// keywords cannot stand bare as the name of a table or a column in some
// PostgreSQL from 15 on.
var keywords = strings.Fields(`all analyse analyze and any array as asc asymmetric
	authorization between bigint binary bit boolean both case cast char character
	check coalesce collate collation column concurrently constraint create cross
	current_catalog current_date current_role current_schema current_time
	current_timestamp current_user dec decimal default deferrable desc distinct do
	else end except exclude exists extract false fetch float for foreign freeze
	from full grant greatest group grouping having if ilike in initially inner
	inout int integer intersect interval into is isnull join lateral leading least
	left like limit localtime localtimestamp national natural nchar none normalize
	not notnull null nullif numeric offset on only or order out outer overlaps
	overlay placing position precision primary real references returning right row
	select session_user setof similar smallint some substring symmetric system_user
	table tablesample then time timestamp to trailing treat trim true union unique
	user using values varchar variadic verbose when where window with`)

// Name returns a name, in quotes where it needs them.
func Name(name string) string {
	plain := name != "" && !slices.Contains(keywords, name)
	for i, r := range name {
		plain = plain && (r == '_' || 'a' <= r && r <= 'z' || i > 0 && '0' <= r && r <= '9')
	}
	if plain {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

func names(list []string) string { return joined(list, Name, ", ") }

func joined[T any](list []T, text func(T) string, separator string) string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}

// lineBreaks keeps a constant on one line, so that indenting cannot change it.
var lineBreaks = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)

// quote returns a string constant that means the same whatever
// standard_conforming_strings is.
func quote(text string) string {
	text = strings.ReplaceAll(text, "'", "''")
	if strings.ContainsAny(text, "\\\n\r") {
		return "E'" + lineBreaks.Replace(text) + "'"
	}
	return "'" + text + "'"
}

// comment returns a short comment that text cannot end or nest.
func comment(text string) string {
	const longest = 100
	runes := []rune(text)
	if len(runes) > longest {
		runes = append(runes[:longest], '…')
	}
	for i, r := range runes {
		if r == '*' {
			runes[i] = '∗'
		} else if unicode.IsControl(r) {
			runes[i] = ' '
		}
	}
	return "/* " + string(runes) + " */"
}

// termComment shows a term; of an IRI with a fragment, the fragment says enough.
func termComment(term graph.Term) string {
	if term.Kind() == graph.KindIRI {
		if _, fragment, _ := strings.Cut(term.Value(), "#"); fragment != "" {
			return comment("#" + fragment)
		}
	}
	return comment(string(term))
}

func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }

// parenthesised puts a query in parentheses, on lines of its own if it is long.
func parenthesised(query string) string {
	if strings.Contains(query, "\n") {
		return "(\n" + indent(query) + "\n)"
	}
	return "(" + query + ")"
}
