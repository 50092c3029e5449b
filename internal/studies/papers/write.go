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
	text.WriteString("## Findings\n" + s.Summary().Markdown())
	for _, f := range s.Findings {
		text.WriteString("\n" + f.verdicts())
		for _, table := range f.Tables {
			text.WriteString(table.Markdown())
		}
	}
	return text.String()
}

func (f *Finding) heading() string { return "### " + f.Title + "\n" }

// verdicts returns a section of Markdown with all but the tables of figures.
func (f *Finding) verdicts() string {
	claims := Table{Head: []string{"published", "measured", "verdict"}}
	for _, claim := range f.Claims {
		claims.add(claim.Published, claim.Measured, string(claim.Verdict))
	}
	text := fmt.Sprintf("%s\nAfter %s. %s\n%s\n", f.heading(), f.Source, escape(f.Method), claims.Markdown())
	for _, note := range f.Notes {
		text += escape(note) + "\n\n"
	}
	if len(f.Gaps) > 0 {
		text += "Left out: " + escape(strings.Join(f.Gaps, "; ")) + ".\n\n"
	}
	return text + escape(f.Conditions) + "\n"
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

// Record replaces, in a Markdown file, the section of each paper that was repeated with its
// verdicts. One that the file lacks is added at the end.
func (s *Study) Record(path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := string(content)
	for _, f := range s.Findings {
		before, section, _ := strings.Cut(text, "\n"+f.heading())
		after := ""
		if end := strings.Index(section, "\n#"); end >= 0 {
			after = section[end:]
		}
		text = strings.TrimRight(before, "\n") + "\n\n" + f.verdicts() + after
	}
	return atomicfile.WriteString(path, text)
}
