package report

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

var (
	pictured = flag.String("results", "", "the results.json `file` that TestPicture shows")
	picture  = flag.String("picture", "", "the PNG `file` that TestPicture writes")
)

// A tab shows a report in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context

	mu     sync.Mutex
	events []string // requests for anything else, and console messages
}

func open(t *testing.T, r *results.Results) *tab {
	browsers := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(browsers, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		t.Skip("skipped: Chromium is not installed")
	}
	path := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, atomicfile.Write(path, func(w io.Writer) error { return HTML(w, r) }))

	ctx, cancel := context.WithTimeout(context.Background(), 8*time.Minute)
	t.Cleanup(cancel)
	// No name resolves, so the browser cannot reach a network even on its own account.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browsers[found]), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)

	b := &tab{T: t, ctx: ctx}
	require.NoError(t, chromedp.Listen(ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; url != "file://"+path && url != "data:," {
				b.events = append(b.events, "request "+url)
			}
		case *log.EventEntryAdded:
			b.events = append(b.events, "log "+event.Entry.Text)
		case *runtime.EventConsoleAPICalled:
			b.events = append(b.events, fmt.Sprint("console ", event.Type))
		case *runtime.EventExceptionThrown:
			b.events = append(b.events, "exception "+event.ExceptionDetails.Exception.Description)
		}
	}))
	b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate("file://"+path))
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

func (b *tab) seen() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.events)
}

func (b *tab) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	require.NoError(b, err)
}

func evaluate[T any](b *tab, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	require.NoError(b, err, expression)
	return value
}

func (b *tab) shows(selector string) bool {
	return evaluate[bool](b, fmt.Sprintf("document.querySelector(%q).checkVisibility()", selector))
}

func (b *tab) text(selector string) string {
	return evaluate[string](b, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

func TestReportInABrowser(t *testing.T) {
	r := awkward()
	b := open(t, r)
	assert.Equal(t, view{r}.Verdict().Headline, b.text("h1"))
	assert.Less(t, evaluate[float64](b, "document.querySelector('nav').getBoundingClientRect().top"), 800.0, "the verdict fits the first screen")

	// The heat map switches to pages, and a cell leads to its SQL.
	assert.False(t, b.shows("#heat-pages"))
	b.do(chromedp.Click(chromedp.CSS("input[value=heat-pages]")))
	assert.False(t, b.shows("#heat-time") || b.shows("#query-1-2 pre"))
	b.do(chromedp.Click(chromedp.CSS("#heat-pages a[href='#query-1-2']")))
	assert.True(t, b.shows("#query-1-2 pre"))

	// Text stays text.
	for _, selector := range []string{"#query-1-2 pre", "#query-1 > pre", "#query-1 b", "#heat-time tbody th"} {
		assert.Equal(t, markup, b.text(selector))
	}
	assert.Equal(t, "layoutbench: my data.ttl", evaluate[string](b, "document.title"))
	assert.Equal(t, 2, evaluate[int](b, "document.querySelectorAll('script, img').length"))

	// The page scores as package metrics does.
	scoring := view{r}.Scoring()
	scoring.A, scoring.B, scoring.Alpha, scoring.Beta, scoring.Weights[0] = 50, 2, 3, 4, 70
	b.do(chromedp.Click(chromedp.CSS("#scoring summary")))
	for _, field := range [][2]string{{"a", "50"}, {"b", "2"}, {"alpha", "3"}, {"beta", "4"}, {"weight", "70"}} {
		input := "#scoring [name=" + field[0] + "]"
		b.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("document.querySelector(%q).select()", input)), chromedp.SendKeys(chromedp.CSS(input), field[1]))
	}
	for _, i := range []int{0, 1, 4} {
		want, _ := scoring.combine(r.Layouts[i])
		assert.Greater(t, want, 0.1)
		assert.Equal(t, fmt.Sprintf("%.4f", want), b.text(fmt.Sprintf("output[data-layout='%d']", i)))
	}

	const background = "getComputedStyle(document.body).backgroundColor"
	b.prefer("light")
	light := evaluate[string](b, background)
	b.prefer("dark")
	assert.NotEqual(t, light, evaluate[string](b, background))
	b.do(chromedp.EmulateViewport(360, 700))
	assert.LessOrEqual(t, evaluate[int](b, "document.documentElement.scrollWidth"), 360, "only tables scroll sideways")

	assert.Empty(t, b.seen())
	b.do(chromedp.Evaluate[chromedp.Void]("console.error(1); new Image().src = 'absent.png'"))
	assert.Eventually(t, func() bool { return len(b.seen()) >= 2 }, time.Minute, 10*time.Millisecond, "an error or a request would have been seen")
}

// TestPicture takes the README's picture: the page down to the end of the heat map.
func TestPicture(t *testing.T) {
	if *picture == "" {
		t.Skip("skipped: give -results and -picture to take a picture")
	}
	r, err := results.Read(*pictured)
	require.NoError(t, err)
	b := open(t, r)
	b.prefer("light")
	b.do(chromedp.EmulateViewport(1280, evaluate[int64](b, "Math.ceil(document.querySelector('#heat-time').getBoundingClientRect().bottom) + 12")))
	shot, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	require.NoError(t, err)
	full, err := png.Decode(bytes.NewReader(shot))
	require.NoError(t, err)
	var small bytes.Buffer
	require.NoError(t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&small, withCommonestColours(full)))
	require.NoError(t, os.WriteFile(*picture, small.Bytes(), 0o666))
}

func withCommonestColours(full image.Image) *image.Paletted {
	counts, bounds := map[color.Color]int{}, full.Bounds()
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			counts[full.At(x, y)]++
		}
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.Color) int { return counts[b] - counts[a] })
	reduced := image.NewPaletted(bounds, colours[:min(256, len(colours))])
	draw.Draw(reduced, bounds, full, image.Point{}, draw.Src)
	return reduced
}
