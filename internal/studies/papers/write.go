package papers

import (
	"embed"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/page"
)

//go:embed papers.html
var files embed.FS

var templates = page.Parse(files, nil)

// findingsHeading starts the Markdown, and the last part of a page that records it.
const findingsHeading = "## Findings\n"

// HTML writes the study as one page that needs no other file.
func (s *Study) HTML(w io.Writer) error { return templates.ExecuteTemplate(w, "papers.html", s) }

// Summary counts each paper's verdicts.
func (s *Study) Summary() Table {
	verdicts := []Verdict{Holds, InDirection, Fails, NotMeasured}
	table := Table{Title: "Claims", Head: []string{"paper"}}
	for _, verdict := range verdicts {
		table.Head = append(table.Head, string(verdict))
	}
	for _, f := range s.Findings {
		counts := map[Verdict]int{}
		for _, claim := range f.Claims {
			counts[claim.Verdict]++
		}
		cells := []string{f.Name}
		for _, verdict := range verdicts {
			cells = append(cells, fmt.Sprint(counts[verdict]))
		}
		table.add(cells...)
	}
	return table
}

// Markdown returns the study without its plots.
func (s *Study) Markdown() string {
	var text strings.Builder
	text.WriteString(findingsHeading + "\n")
	for _, fact := range s.Setup {
		fmt.Fprintf(&text, "- %s: %s\n", fact.Name, escape(fact.Value))
	}
	text.WriteString(s.Summary().Markdown())
	for _, f := range s.Findings {
		fmt.Fprintf(&text, "\n### %s\n\nAfter %s. %s\n", f.Title, f.Source, escape(f.Method))
		claims := Table{Head: []string{"published", "measured", "verdict"}}
		for _, claim := range f.Claims {
			claims.add(claim.Published, claim.Measured, string(claim.Verdict))
		}
		text.WriteString(claims.Markdown())
		for _, table := range f.Tables {
			text.WriteString(table.Markdown())
		}
		if len(f.Gaps) > 0 {
			fmt.Fprintf(&text, "\nLeft out: %s.\n", escape(strings.Join(f.Gaps, "; ")))
		}
	}
	return text.String()
}

// Markdown returns the table after a blank line.
func (t Table) Markdown() string {
	var text strings.Builder
	if t.Title != "" {
		text.WriteString("\n" + t.Title + ":\n")
	}
	line := func(cells []string) {
		for _, cell := range cells {
			text.WriteString("| " + escape(cell) + " ")
		}
		text.WriteString("|\n")
	}
	text.WriteString("\n")
	line(t.Head)
	text.WriteString(strings.Repeat("| --- ", len(t.Head)) + "|\n")
	for _, cells := range t.Rows {
		line(cells)
	}
	return text.String()
}

var escape = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "[", `\[`, "*", `\*`, "`", "\\`", "\n", " ", "\u00a0", " ").Replace

// Record replaces everything from the heading "Findings" on in a Markdown file,
// or adds the findings if it has no such heading.
func (s *Study) Record(path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, _, _ := strings.Cut(string(content), "\n"+findingsHeading)
	return atomicfile.WriteString(path, strings.TrimRight(before, "\n")+"\n\n"+s.Markdown())
}
