// Package page is what layoutbench's HTML pages share: the stylesheet, plots in
// inline SVG, and the spelling of figures. Numbers and labels go in, and one
// self-contained file comes out. It knows nothing of layouts or results.
//
// A page's templates may call "head" with its title, "bars" with a [Bars],
// "plot" with a [Plot] and "facts" with a slice of [Fact]. No meaning rests on
// colour alone.
package page

import (
	"embed"
	"html/template"
	"io/fs"
)

//go:embed page.html
var shared embed.FS

//go:embed style.css
var style string

// A Fact is a name and its value.
type Fact struct{ Name, Value string }

// Parse returns the shared templates together with the *.html files of a page.
// They may call count, duration, bytes, factor and percent, and the page's own
// functions. It panics on a fault in a template.
func Parse(files fs.FS, own template.FuncMap) *template.Template {
	functions := template.FuncMap{
		"style":    func() template.CSS { return template.CSS(style) },
		"count":    Count,
		"duration": Duration,
		"bytes":    Bytes,
		"factor":   Factor,
		"percent":  Percent,
	}
	base := template.Must(template.New("").Funcs(functions).Funcs(own).ParseFS(shared, "page.html"))
	return template.Must(base.ParseFS(files, "*.html"))
}
