package xpathregex_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/planner/scalar/pgtext"
	"github.com/layoutbench/layoutbench/internal/planner/scalar/xpathregex"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
)

var cases = flag.Int("cases", 1000, "random patterns")

func TestMain(m *testing.M) { servertest.Main(m) }

func matches(t *testing.T, conn *pgx.Conn, text, pattern, flags string) (matched bool) {
	t.Helper()
	p, err := xpathregex.Parse(pattern, flags)
	require.NoError(t, err, pattern)
	require.NoError(t, conn.QueryRow(t.Context(), "SELECT $1::text ~ $2", pgtext.Encode(text), p.ForMatching()).Scan(&matched), pattern)
	return matched
}

func replace(t *testing.T, conn *pgx.Conn, text, pattern, replacement, flags string) (result string, err error) {
	t.Helper()
	p, err := xpathregex.Parse(pattern, flags)
	if err != nil {
		return "", err
	}
	translated, replacement, err := p.ForReplacing(replacement)
	if err != nil {
		return "", err
	}
	row := conn.QueryRow(t.Context(), "SELECT regexp_replace($1::text, $2, $3, 'g')", pgtext.Encode(text), translated, replacement)
	require.NoError(t, row.Scan(&result), "%s as %s", pattern, translated)
	return result, nil
}

func TestMatching(t *testing.T) {
	conn := servertest.Connect(t)
	for _, c := range []struct{ pattern, flags, yes, no string }{
		{`^\d+$`, "", "1٣", "1x"},
		{`^\w+$`, "", "é+9", "a_b"},
		{`\s`, "", "a\r", "\f\u00A0"},
		{`^\p{Lu}\P{L}`, "", "É1", "é1"},
		{`\p{Lu}`, "i", "A", "a"},
		{`\p{Cn}`, "", "\U000E0080", "a\x00"},
		{`^\p{C}+$`, "", "\U000E0080\x00", "a"},
		{`^\i\c*$`, "", "_a-1", "1a"},
		{`^[a-z-[aeiou]]+$`, "", "xyz", "xaz"},
		{`^[^a-[b]]$`, "", "c", "b"},
		{`^[-a][a-]$`, "", "--", "b-"},
		{`[.a.]`, "", ".", "b"},
		{`^.$`, "", "\x00", "\r"},
		{`^a.b$`, "s", "a\nb", "ab"},
		{`a$`, "", "a", "a\n"},
		{`^b$`, "m", "a\nb\nc", "ab"},
		{`^[^x]$`, "m", "\n", "x"},
		{`^éK$`, "i", "É\u212A", "ek"},
		{`[^q]`, "i", "a", "Q"},
		{` a b [ ] c{ 2 }`, "x", "ab cc", "abcc"},
		{`a.(`, "qi", "A.(", "ab("},
		{`***:`, "q", "***:", ":"},
		{"^\x01$", "", "\x01", "\x00"},
		{"\x02", "", "a\x02", "\x00\x01"},
		{`^a{300,600}$`, "", strings.Repeat("a", 600), strings.Repeat("a", 601)},
		{`^a{300,}$`, "", strings.Repeat("a", 700), strings.Repeat("a", 299)},
		{`^[a-[a]]?$`, "", "", "a"},
	} {
		assert.True(t, matches(t, conn, c.yes, c.pattern, c.flags), "%q in %q", c.pattern, c.yes)
		assert.False(t, matches(t, conn, c.no, c.pattern, c.flags), "%q in %q", c.pattern, c.no)
	}
}

// The patterns are near the limit, in ways that cost PostgreSQL the most.
func TestLargePatternsCompile(t *testing.T) {
	conn := servertest.Connect(t)
	for _, pattern := range []string{`.{0,1000}`, `(.?){120}`, `(\w*\d*\p{Lu}*){95}`, `(^|$|.){8}`, `((.{1,9}){1,9}){0,9}`, strings.Repeat(`.*`, 300)} {
		assert.True(t, matches(t, conn, "abc", pattern, "m"))
	}
}

func TestReplacing(t *testing.T) {
	conn := servertest.Connect(t)
	for _, c := range []struct{ text, pattern, replacement, flags, want string }{
		{"abcd", "a|ab", "-", "", "-bcd"},
		{"abac", "(ab)|(a)", "[$1,$2]", "", "[ab,][,a]c"},
		{"<a><b> ", `<(.*?)>\s*`, "$1", "", "ab"},
		{" a b ", `^\s+|\s+$`, "", "", "a b"},
		{"x/y/z", `^.*/`, "", "", "z"},
		{"ab", "(a)", `$0$12$2\$\\&`, "", `aa2$\&b`},
		{"a.b", ".", `$1\`, "q", `a$1\b`},
		{"abcdefghij", "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)", "$10$1", "", "ja"},
		{"a\x00b", "[^a]", "\x00", "", "a\x00\x00"},
	} {
		got, err := replace(t, conn, c.text, c.pattern, c.replacement, c.flags)
		require.NoError(t, err, c.pattern)
		assert.Equal(t, pgtext.Encode(c.want), got, c.pattern)
	}
}

func TestInvalid(t *testing.T) {
	for _, pattern := range []string{
		"(", ")", "[", "]", "[]", "[^]", "a**", "*", "a{", "a{2,1}", "a{,1}", "}", `\`, `\b`, `\1`, `\x41`, "[b-a]", `[a-\d]`, "[[a]]", "(?i)a", "(?=a)", `\p{Greek}`, `\pL`,
	} {
		_, err := xpathregex.Parse(pattern, "")
		assert.ErrorIs(t, err, xpathregex.ErrInvalid, pattern)
	}
	_, err := xpathregex.Parse("a", "ig")
	require.ErrorIs(t, err, xpathregex.ErrInvalid)
	for _, c := range [][2]string{{"a*", "x"}, {"^", "x"}, {"a", "$"}, {"a", `\n`}} {
		_, err := replace(t, nil, "", c[0], c[1], "")
		assert.ErrorIs(t, err, xpathregex.ErrInvalid, c)
	}
}

func TestRefused(t *testing.T) {
	for pattern, feature := range map[string]string{
		`(a)\1`:                     "back-reference",
		`\p{IsGreek}`:               "Unicode block",
		`(a{1000}){1000}`:           "repeats or nests",
		`a{1,99999999999999999999}`: "repeats or nests",
		strings.Repeat("(", 1e6):    "repeats or nests",
		`(^|$|.){16}`:               "repeats or nests",
		`(a|b)+`:                    "repeated group",
		`(x)(a*)*`:                  "may be empty",
	} {
		_, err := replace(t, nil, "", pattern, "$1", "")
		var unsupported *xpathregex.UnsupportedError
		require.ErrorAs(t, err, &unsupported, feature)
		assert.Contains(t, unsupported.Feature, feature)
	}
}

func pick(r *rand.Rand, options ...string) string { return options[r.IntN(len(options))] }

func randomPattern(r *rand.Rand, depth int) string {
	var pattern strings.Builder
	for range 1 + r.IntN(3) {
		switch n := r.IntN(12); {
		case n == 0:
			pattern.WriteString(pick(r, "^", "$"))
			continue
		case n < 5 && depth > 0:
			pattern.WriteString(pick(r, "(", "(", "(?:") + randomPattern(r, depth-1) + ")")
		default:
			pattern.WriteString(pick(r, "a", "a", "b", "c", ".", "[ab]", "[^a]", `\n`, "\x00", "\x02"))
		}
		pattern.WriteString(pick(r, "", "", "", "", "", "", "*", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?", "{2,}"))
	}
	if r.IntN(4) == 0 {
		return pattern.String() + "|" + randomPattern(r, depth)
	}
	return pattern.String()
}

// Go's regexp prefers the same matches as XPath, and these patterns mean the
// same in both.
func TestAgreesWithGo(t *testing.T) {
	conn, r := servertest.Connect(t), rand.New(rand.NewPCG(1, 2))
	replaced := 0
	for range *cases {
		pattern, flags := randomPattern(r, r.IntN(3)), pick(r, "", "s", "m", "i")
		oracle := regexp.MustCompile("(?" + flags + ":" + pattern + ")")
		if _, err := xpathregex.Parse(pattern, flags); errors.As(err, new(*xpathregex.UnsupportedError)) {
			continue
		}
		for range 3 {
			var text string
			for range r.IntN(10) {
				text += pick(r, "a", "a", "a", "b", "b", "c", "A", "\n", "\x00", "\x01", "\x02")
			}
			require.Equal(t, oracle.MatchString(text), matches(t, conn, text, pattern, flags), "%q %q in %q", pattern, flags, text)
			replacement := pick(r, "<$0>", "<$1>", "<$1,$2,$3>")
			got, err := replace(t, conn, text, pattern, replacement, flags)
			require.Equal(t, oracle.MatchString(""), errors.Is(err, xpathregex.ErrInvalid), pattern)
			if err == nil {
				replaced++
				require.Equal(t, pgtext.Encode(oracle.ReplaceAllString(text, replacement)), got, "%q %q in %q by %s", pattern, flags, text, replacement)
			}
		}
	}
	assert.Greater(t, replaced, *cases)
}
