package writer_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

// pieces are what a careless or an unusual writer may put in a term.
var pieces = []string{
	`\u0041`, `\u00e9`, `\U0001F600`, `\uD83D\uDE00`, `\uD83D`, `\uDE00`, `\U00110000`, `\UFFFFFFFF`, `\u0000`, `\u0001`, `\u0002`, `\u007F`,
	`\u005C`, `\u0022`, `\u0020`, `\u003E`, `\u12`, `\t`, `\b`, `\f`, `\'`, `\"`, `\\`, `\x`, `\`, `"`, `'`, "<", ">", "{", "|", "^", "`", "^^", "@", "@EN", "-",
	"--ltr", "_:", " ", "\t", "\n", "\r", "\x01", "\x02", "\x1F", "\x7F", "é", "×", "·", "😀", "\u0301", "\uFFFE", "%", ".", ":", "$$", "0", "00", "9", "+", "e", "Z", "T",
	"^^<http://www.w3.org/2001/XMLSchema#string>",
}

// someSpelling returns a term, often with some characters changed.
func someSpelling(random *rand.Rand) string {
	text := []rune(string(randomcase.Term(random)))
	for range random.IntN(3) {
		at := random.IntN(len(text) + 1)
		if quote := strings.LastIndexByte(string(text), '"'); quote > 0 && random.IntN(2) == 0 {
			at = min(len(text), 1+random.IntN(quote))
		}
		piece := pieces[random.IntN(len(pieces))]
		if random.IntN(3) == 0 {
			piece = string(rune('0' + random.IntN(10)))
		}
		text = []rune(string(text[:at]) + piece + string(text[min(len(text), at+random.IntN(2)):]))
	}
	return string(text)
}

// asLoaded returns the term that the loader reads, or none. A relative IRI has no base in a store.
func asLoaded(t *testing.T, spelling string) graph.Term {
	terms, relative := new(graph.Dictionary), false
	reader := rdfio.NewReader(terms, rdfio.Options{Notice: func(notice string) {
		relative = relative || strings.Contains(notice, "relative") || strings.Contains(notice, "graph")
	}})
	lists, err := reader.ReadFrom(t.Context(), "term.nt", strings.NewReader("<a:s> <a:p> "+spelling+" .\n"))
	if triples := graph.New(terms, lists...).Triples(); err == nil && !relative && len(triples) == 1 {
		term := terms.Term(triples[0].O)
		if term.Kind() == graph.KindBlank { // the loader puts its file's number first
			_, label, _ := strings.Cut(term.Value(), "_")
			return graph.Blank(label)
		}
		return term
	}
	return ""
}

func TestTermsAreAsTheLoaderHasThem(t *testing.T) {
	random := rand.New(rand.NewPCG(*firstSeed, 0))
	spellings := make([]string, *termCount)
	for i := range spellings {
		spellings[i] = someSpelling(random)
	}
	s := open(t, placement.Input{}, nil, placement.Design{Layout: layouts.Vertical()})
	var canonical []string
	require.NoError(t, s.conn.QueryRow(t.Context(), "SELECT array_agg(coalesce(rdf__canonical(t), '')) FROM unnest($1::text[]) t", spellings).Scan(&canonical))
	var valid, wanted []string
	var triples []randomcase.Triple
	for i, spelling := range spellings {
		want := asLoaded(t, spelling)
		if assert.Equal(t, string(want), canonical[i], "%q", spelling); want != "" {
			valid, wanted, triples = append(valid, spelling), append(wanted, string(want)), append(triples, randomcase.Triple{"<a:s>", "<a:p>", want})
		}
	}
	assert.InDelta(t, 0.7, float64(len(valid))/float64(len(spellings)), 0.2, "both good and bad terms must be common")

	var quick []string
	var kinds []int
	require.NoError(t, s.conn.QueryRow(t.Context(),
		"SELECT array_agg(rdf__term(t)), array_agg(rdf__kind(rdf__term(t))) FROM unnest($1::text[]) t", valid).Scan(&quick, &kinds))
	for i, want := range wanted {
		assert.Equal(t, want, quick[i], "%q", valid[i])
		assert.Equal(t, value.TypeOf(graph.Term(want)), value.Types(1)<<kinds[i], "%q", want)
	}

	_, err := s.conn.Exec(t.Context(), "INSERT INTO statements SELECT '<a:s>', '<a:p>', unnest($1::text[])", valid)
	require.NoError(t, err)
	const facets = "SELECT concat_ws(' | ', term, exact, approx, instant, num_nulls(exact, approx, instant)) FROM terms ORDER BY term"
	loaded := open(t, placement.Input{}, triples, placement.Design{Layout: layouts.Vertical()})
	assert.Equal(t, loaded.column(t, facets), s.column(t, facets))
}
