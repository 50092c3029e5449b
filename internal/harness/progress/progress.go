// Package progress tells a user how a run is getting on: with a bar on a
// terminal, and with plain lines elsewhere. Labels and counts go in. No line
// that it writes can be taken for a result or a setting in Go's benchmark format.
package progress

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barInterval  = 200 * time.Millisecond
	lineInterval = 5 * time.Second
	labelWidth   = 40
)

// A Reporter writes notices and the state of tasks. It is safe for concurrent use.
type Reporter struct {
	out      io.Writer
	terminal bool
	started  time.Time

	mu     sync.Mutex
	tasks  []*Task // outermost first
	drawn  *progressbar.ProgressBar
	shown  time.Time // when the last line was written
	paused bool
	held   []string
	ticker *time.Timer
}

// New returns a reporter that writes to out.
func New(out io.Writer) *Reporter {
	file, ok := out.(*os.File)
	terminal := ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	return &Reporter{out: out, terminal: terminal, started: time.Now(), shown: time.Now()}
}

// Notice writes a message that stays.
func (r *Reporter) Notice(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.line(text)
}

// Pause clears the bar and holds back all output until [Reporter.Resume], for
// the time that something else is part way through a line.
func (r *Reporter) Pause() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.clear()
	r.paused = true
}

// Resume writes the notices that were held back, and carries on.
func (r *Reporter) Resume() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.paused = false
	for _, line := range r.held {
		fmt.Fprintln(r.out, line)
	}
	r.held = nil
	r.refresh()
}

// A Task is work in progress. Tasks nest.
type Task struct {
	reporter    *Reporter
	label, step string
	started     time.Time
	done, total int64
	bar         *progressbar.ProgressBar
	setup       bool
}

// Begin starts a task, which is shown only if it lasts.
func (r *Reporter) Begin(label string) *Task {
	r.mu.Lock()
	defer r.mu.Unlock()
	task := &Task{reporter: r, label: label, started: time.Now()}
	r.tasks = append(r.tasks, task)
	if r.ticker == nil {
		r.ticker = time.AfterFunc(barInterval, r.tick)
	}
	return task
}

// BeginSetup starts a task that the one around it has to do only once, and that
// is therefore left out of its estimate.
func (r *Reporter) BeginSetup(label string) *Task {
	task := r.Begin(label)
	r.mu.Lock()
	defer r.mu.Unlock()
	task.setup = true
	return task
}

// Set says how much of the task is done.
func (t *Task) Set(done, total int64) { t.Step("", done, total) }

// Step is [Task.Set] with the name of the part that comes next.
func (t *Task) Step(step string, done, total int64) {
	t.reporter.mu.Lock()
	defer t.reporter.mu.Unlock()
	t.step, t.done, t.total = step, done, total
}

// End ends the task.
func (t *Task) End() {
	r := t.reporter
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.drawn == t.bar {
		r.clear()
	}
	r.tasks = slices.DeleteFunc(r.tasks, func(other *Task) bool { return other == t })
	if t.setup {
		for _, outer := range r.tasks {
			outer.started = outer.started.Add(time.Since(t.started))
		}
	}
}

// state describes the task, with an estimate if there is one.
func (t *Task) state(estimate bool) string {
	text := t.label
	if t.step != "" {
		text += ", " + t.step
	}
	if !estimate || t.done <= 0 || t.total <= 0 {
		return text
	}
	share := float64(t.done) / float64(t.total)
	left := time.Duration(float64(time.Since(t.started)) * (1 - share) / share)
	return fmt.Sprintf("%s (%.0f%%, about %s left)", text, 100*share, left.Round(time.Second))
}

func (r *Reporter) tick() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.tasks) == 0 {
		r.ticker = nil
		return
	}
	r.refresh()
	r.ticker.Reset(barInterval)
}

func (r *Reporter) refresh() {
	switch {
	case r.paused || len(r.tasks) == 0:
	case r.terminal:
		r.draw()
	case time.Since(r.shown) >= lineInterval:
		states := make([]string, len(r.tasks))
		for i, task := range r.tasks {
			states[i] = task.state(!slices.ContainsFunc(r.tasks[i+1:], func(t *Task) bool { return t.setup }))
		}
		r.line(strings.Join(states, "; "))
	}
}

// draw shows the outermost task that knows its size, or else the outermost.
func (r *Reporter) draw() {
	task := r.tasks[max(0, slices.IndexFunc(r.tasks, func(t *Task) bool { return t.total > 0 }))]
	total := task.total
	if total <= 0 {
		total = -1 // a spinner
	}
	if task.bar == nil || task.total > 0 && task.bar.GetMax64() != total {
		task.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(r.out), progressbar.OptionSetWidth(15),
			progressbar.OptionSetPredictTime(total > 0), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if r.drawn != task.bar {
		r.clear()
	}
	r.drawn = task.bar
	label := strings.TrimSuffix(task.label+", "+task.step, ", ")
	task.bar.Describe(fmt.Sprintf("%-*.*s", labelWidth, labelWidth, printable(label)))
	_ = task.bar.Set64(min(task.done, max(0, total-1))) // a full bar would end its line
}

func (r *Reporter) clear() {
	if r.drawn != nil {
		_ = r.drawn.Clear()
		r.drawn = nil
	}
}

func (r *Reporter) line(text string) {
	stamp := fmt.Sprintf("[%4.0fs] ", time.Since(r.started).Seconds())
	for line := range strings.Lines(text) {
		line = stamp + printable(strings.TrimSuffix(line, "\n"))
		if r.paused {
			r.held = append(r.held, line)
			continue
		}
		r.clear()
		fmt.Fprintln(r.out, line)
		r.shown = time.Now()
	}
}

// printable keeps users' text from steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
