package plans

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/harness/source"
)

// A randomGraph has classes of very different sizes. Each has links to the popular
// members of other classes, a few values, and a forest.
type randomGraph struct {
	*rand.Rand
	sizes []int // by class
	links []link
}

// A link is a property from one class to another.
type link struct {
	from, to int
	// share of the subjects have it, with up to fanOut objects, of which skew says how
	// much the first are preferred.
	share, skew float64
	fanOut      uint64
}

const (
	randomClasses     = 8
	linksPerClass     = 3
	triplesPerSubject = 9 // roughly
	randomPrologue    = "PREFIX : <http://example.org/>\n"
)

// Random writes a skewed graph of about so many triples, and queries on it.
func Random(folder string, triples int, seed uint64) (Source, error) {
	g := &randomGraph{Rand: rand.New(rand.NewPCG(seed, uint64(triples)))}
	for class := range randomClasses {
		share := math.Pow(2, -float64(class+1))
		g.sizes = append(g.sizes, max(3, int(share*float64(triples)/triplesPerSubject)))
		for range linksPerClass {
			g.links = append(g.links, link{
				from: class, to: g.IntN(randomClasses), share: 1 - 0.9*g.Float64()*g.Float64(),
				skew: 1.01 + g.Float64()*g.Float64(), fanOut: []uint64{1, 1, 3, 30}[g.IntN(4)],
			})
		}
	}
	name := fmt.Sprintf("random-%d-%d", triples, seed)
	data, queries := filepath.Join(folder, name+".ttl"), filepath.Join(folder, name+".rq")
	err := errors.Join(os.WriteFile(data, g.turtle(), 0o600), os.WriteFile(queries, []byte(g.queries()), 0o600))
	return Source{name, source.Spec{Data: []string{data}, Queries: []string{queries}}}, err
}

func member(class int, n uint64) string { return fmt.Sprintf(":c%dn%d", class, n) }

func (g *randomGraph) turtle() []byte {
	text := []byte(randomPrologue)
	for class, size := range g.sizes {
		words := rand.NewZipf(g.Rand, 1.2, 1, uint64(size))
		for n := range size {
			subject := member(class, uint64(n))
			text = fmt.Appendf(text, "%s a :C%d ; :size %d ; :word 'w%d' .\n", subject, class, g.IntN(1000), words.Uint64())
			if g.IntN(3) == 0 {
				text = fmt.Appendf(text, "%s :note 'note %d' .\n", subject, n)
			}
			if n > 0 && g.IntN(20) > 0 {
				text = fmt.Appendf(text, "%s :in%d %s .\n", subject, class, member(class, g.Uint64N(uint64(n))))
			}
		}
	}
	for p, l := range g.links {
		objects, degrees := rand.NewZipf(g.Rand, l.skew, 2, uint64(g.sizes[l.to]-1)), rand.NewZipf(g.Rand, 2, 1, l.fanOut-1)
		for n := range g.sizes[l.from] {
			for range (1 + degrees.Uint64()) * uint64(l.share+g.Float64()) {
				text = fmt.Appendf(text, "%s :p%d %s .\n", member(l.from, uint64(n)), p, member(l.to, objects.Uint64()))
			}
		}
	}
	return text
}

// chain returns patterns that follow links from ?v0 in a class, and the last class.
func (g *randomGraph) chain(class, length int) (patterns string, end int) {
	for i := range length {
		p := class*linksPerClass + g.IntN(linksPerClass)
		patterns, class = patterns+fmt.Sprintf("?v%d :p%d ?v%d . ", i, p, i+1), g.links[p].to
	}
	return patterns, class
}

// someMember returns one of a class's first members, or as often any.
func (g *randomGraph) someMember(class int) string {
	return member(class, g.Uint64N(uint64(min(g.sizes[class], []int{4, math.MaxInt}[g.IntN(2)]))))
}

func (g *randomGraph) queries() string {
	var text strings.Builder
	add := func(name, format string, args ...string) {
		query := format
		for i, arg := range args {
			query = strings.ReplaceAll(query, "$"+strconv.Itoa(i+1), arg)
		}
		fmt.Fprintf(&text, "# %s\n%s%s\n\n", name, randomPrologue, query)
	}
	class := func() (n int, digit string) { n = g.IntN(randomClasses / 2); return n, strconv.Itoa(n) }
	arm := func(class, i int) string { return ":p" + strconv.Itoa(class*linksPerClass+i) }

	c, digit := class()
	chain, _ := g.chain(c, 4)
	add("chain-from", "SELECT * { ?v0 :in$1 $2 . $3 }", digit, g.someMember(c), chain)
	c, _ = class()
	chain, end := g.chain(c, 3)
	add("chain-to", "SELECT DISTINCT ?v0 { $1 }", strings.ReplaceAll(chain, "?v3", g.someMember(end)))
	c, digit = class()
	chain, _ = g.chain(c, 3)
	add("chain-count", "SELECT (COUNT(*) AS ?n) { ?v0 a :C$1 . $2 ?v3 :size ?s FILTER (?s < 300) }", digit, chain)
	c, digit = class()
	add("star", "SELECT * { ?s a :C$1 ; $2 ?a ; $3 $4 ; :word ?w ; :size ?n FILTER (?n > 800) }",
		digit, arm(c, 0), arm(c, 1), g.someMember(g.links[c*linksPerClass+1].to))
	c, _ = class()
	add("star-top", "SELECT ?s ?n ?w { ?s $1 ?a ; :size ?n ; :word ?w ; :note ?t } ORDER BY DESC(?n) ?s ?w LIMIT 10", arm(c, 2))
	c, digit = class()
	add("path-down", "SELECT ?s ?w { ?s :in$1+ $2 ; :word ?w }", digit, g.someMember(c))
	c, digit = class()
	add("path-up", "SELECT DISTINCT ?top { ?s a :C$1 ; :word 'w7' ; :in$1* ?top . ?top $2 ?a }", digit, arm(c, 0))
	add("path-all", "SELECT (COUNT(*) AS ?n) { ?s :in$1+ ?o }", strconv.Itoa(2+g.IntN(3)))
	c, digit = class()
	add("optional", "SELECT * { ?s a :C$1 ; :word 'w3' OPTIONAL { ?s :note ?t } OPTIONAL { ?s $2 ?o . ?o :size ?n FILTER (?n < 500) } }", digit, arm(c, 1))
	c, digit = class()
	add("absent", "SELECT ?s { ?s a :C$1 ; :note ?t FILTER NOT EXISTS { ?s $2 ?o . ?o :note ?u } }", digit, arm(c, 2))
	c, _ = class()
	chain, _ = g.chain(c, 2)
	add("group", "SELECT ?v2 (COUNT(*) AS ?k) (AVG(?n) AS ?mean) { $1 ?v0 :size ?n } GROUP BY ?v2", chain)
	c, digit = class()
	add("siblings", "SELECT (COUNT(DISTINCT ?t) AS ?n) { ?s :in$1 ?p . ?t :in$1 ?p . ?s $2 ?o . ?t $2 ?o FILTER (?s != ?t) }", digit, arm(c, 0))
	return text.String()
}
