package scalar

import (
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// The files' names give the order in which they depend on each other.
//
//go:embed sql/*.sql
var sources embed.FS

// Library returns the script that creates the functions which compiled SQL
// calls. Run it once, in a schema that is on every connection's search_path.
func Library() string { return library() }

var library = sync.OnceValue(func() string {
	var script strings.Builder
	names, _ := fs.Glob(sources, "sql/*.sql") // embedded files cannot fail to be read
	for _, name := range names {
		source, _ := sources.ReadFile(name)
		script.Write(source)
		script.WriteString("\n")
	}
	return strings.NewReplacer(
		"{upper case}", caseTable(unicode.ToUpper),
		"{lower case}", caseTable(unicode.ToLower),
	).Replace(script.String())
})

// caseTable returns a JSON object that maps each character that changes.
func caseTable(to func(rune) rune) string {
	var pairs []string
	for _, span := range unicode.CaseRanges {
		for r := rune(span.Lo); r <= rune(span.Hi); r++ {
			if to(r) != r {
				pairs = append(pairs, fmt.Sprintf(`"%c":"%c"`, r, to(r)))
			}
		}
	}
	return "{" + strings.Join(pairs, ",") + "}"
}

var libraryCall = regexp.MustCompile(`\brdf_\w+\(`)

// UsesLibrary reports whether SQL may need [Library] to have run.
func UsesLibrary(sql string) bool { return libraryCall.MatchString(sql) }
