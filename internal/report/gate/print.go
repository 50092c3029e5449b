package gate

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/layoutbench/layoutbench/internal/report/page"
)

// The limits keep a summary within the mebibyte that GitHub shows.
const (
	mostDetailBytes = 8000
	mostDetails     = 50
	mostRows        = 1000
)

// planChange returns the two plans as a unified diff.
func planChange(before, after string) string {
	if before == after {
		return "the plan is the same"
	}
	return udiff.Unified("baseline's plan", "this run's plan", strings.TrimSpace(before)+"\n", strings.TrimSpace(after)+"\n")
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return page.Count(float64(n)) + " " + noun
}

func (o *Outcome) headline() string {
	scope := fmt.Sprintf("%s of a query and a layout, tolerance %s%%", counted(o.Compared, "pair"), strconv.FormatFloat(100*o.Tolerance, 'g', 6, 64))
	switch {
	case o.Mismatch != "":
		return "Not compared: " + o.Mismatch
	case o.Passed():
		return "No regression (" + scope + ")"
	}
	return counted(len(o.Regressions), "regression") + " (" + scope + ")"
}

func (o *Outcome) advice() string {
	switch {
	case !o.Passed():
		return "If this is meant, record the baseline again."
	case len(o.Improvements) > 0:
		return "Record the baseline again to keep these gains."
	}
	return ""
}

func (c Change) subject() string {
	if c.Query == "" {
		return c.Layout
	}
	return c.Query + " on " + c.Layout
}

// String gives the change in one line.
func (c Change) String() string {
	text := fmt.Sprintf("%s: %s %s → %s", c.subject(), c.What, c.Before, c.After)
	if c.Relative != "" {
		text += " (" + c.Relative + ")"
	}
	return text
}

func (c Change) clippedDetail() string {
	if len(c.Detail) > mostDetailBytes {
		return strings.ToValidUTF8(c.Detail[:mostDetailBytes], "") + "\n…"
	}
	return strings.TrimRight(c.Detail, "\n")
}

// String gives the outcome for a terminal: the details first, so that the summary
// is what stays on the screen.
func (o *Outcome) String() string {
	var text strings.Builder
	for _, c := range o.Regressions {
		if c.Detail != "" {
			fmt.Fprintf(&text, "%s\n    %s\n\n", c, strings.ReplaceAll(c.clippedDetail(), "\n", "\n    "))
		}
	}
	fmt.Fprintln(&text, o.headline())
	for _, c := range o.Regressions {
		fmt.Fprintln(&text, "  worse: ", c)
	}
	for _, c := range o.Improvements {
		fmt.Fprintln(&text, "  better:", c)
	}
	for _, note := range o.Notes {
		fmt.Fprintln(&text, "  note:  ", note)
	}
	return strings.TrimSpace(text.String() + o.advice())
}

// Markdown gives the outcome for the page of a CI job.
func (o *Outcome) Markdown() string {
	var text strings.Builder
	mark := "❌"
	if o.Passed() {
		mark = "✅"
	}
	fmt.Fprintf(&text, "### %s layoutbench: %s\n\n", mark, escape(o.headline()))
	for _, note := range o.Notes {
		fmt.Fprintf(&text, "- Note: %s\n", escape(note))
	}
	writeTable(&text, "Worse", o.Regressions)
	for _, c := range o.Regressions[:min(mostDetails, len(o.Regressions))] {
		if detail := c.clippedDetail(); detail != "" {
			fence := "```"
			for strings.Contains(detail, fence) {
				fence += "`"
			}
			fmt.Fprintf(&text, "\n<details><summary>%s</summary>\n\n%sdiff\n%s\n%[2]s\n\n</details>\n", escape(c.String()), fence, detail)
		}
	}
	writeTable(&text, "Better", o.Improvements)
	return strings.TrimSpace(text.String()+"\n"+o.advice()) + "\n\n"
}

func writeTable(text *strings.Builder, title string, changes []Change) {
	if len(changes) == 0 {
		return
	}
	fmt.Fprintf(text, "\n**%s**\n\n| query | layout | what | baseline | this run | change |\n| --- | --- | --- | ---: | ---: | ---: |\n", title)
	for _, c := range changes[:min(mostRows, len(changes))] {
		fmt.Fprintf(text, "| %s | %s | %s | %s | %s | %s |\n", escape(c.Query), escape(c.Layout), c.What, escape(c.Before), escape(c.After), c.Relative)
	}
	if len(changes) > mostRows {
		fmt.Fprintf(text, "\nThe log has the other %d.\n", len(changes)-mostRows)
	}
}

var markup = regexp.MustCompile("[\\\\`*_\\[\\]<>&|~$\r\n]")

// escape keeps text as text, both in Markdown and in the HTML inside it.
func escape(text string) string {
	return markup.ReplaceAllStringFunc(text, func(char string) string { return fmt.Sprintf("&#%d;", char[0]) })
}
