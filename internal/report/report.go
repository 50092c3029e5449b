// Package report presents a run to people. Results go in, and out come
// report.html, which needs no other file and no network, and results.xlsx, which
// has the same figures as numbers, and a summary for the terminal. The same results
// give the same page. It measures nothing, and knows no layout or query by name.
package report

import (
	"embed"
	"html/template"
	"io"
	"sync"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

//go:embed *.html
var files embed.FS

//go:embed report.js
var script string

var templates = sync.OnceValue(func() *template.Template {
	return page.Parse(files, template.FuncMap{
		"script": func() template.JS { return template.JS(script) },
		"int":    func(n int) string { return page.Count(float64(n)) },
		"time":   func(d time.Duration) string { return page.Duration(float64(d)) },
		"short":  page.Short,
		"clip":   clip,
		"size":   size,
	})
})

// A view gives the templates each part of the page.
type view struct{ *results.Results }

// HTML writes the report.
func HTML(w io.Writer, r *results.Results) error {
	return templates().ExecuteTemplate(w, "report.html", view{r})
}
