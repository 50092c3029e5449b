package layoutbench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"testing"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// A session ties the process's run to package testing.
type session struct {
	*harness.Run
	ctx context.Context // ends at an interrupt, or when scratch files fill the disk
	// oneStream says that progress goes where package testing writes, as it does
	// under go test.
	oneStream    bool
	failed       bool
	stopReported bool
	// unsaved says that the disk had no room for the results.
	unsaved bool
}

// current is set by Main.
var current *session

func serve(m *testing.M, run *harness.Run) int {
	harness.TuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop()                         // a second interrupt kills
		signal.Ignore(syscall.SIGPIPE) // the reader of our output may have been interrupted too
	})
	watched, unwatch := memory.Watch(ctx)
	defer unwatch()
	current = &session{Run: run, ctx: watched, oneStream: sameFile(os.Stdout, os.Stderr)}
	current.hush()
	code := m.Run()
	run.Progress().Resume()
	if err := run.Close(); err != nil {
		fmt.Fprintln(os.Stderr, "layoutbench:", err)
		current.failed = true
	}
	current.saveAgain()
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case code == 0 && current.failed: // package testing overlooks a failure in a benchmark's later samples
		return 1
	}
	return code
}

func sameFile(a, b *os.File) bool {
	first, errFirst := a.Stat()
	second, errSecond := b.Stat()
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// enter begins an entry point.
func enter(tb testing.TB) *session {
	tb.Helper()
	if current == nil {
		tb.Fatal("layoutbench: TestMain must call layoutbench.Main")
	}
	return current
}

// hush holds progress back while package testing may be part way through a line.
func (s *session) hush() {
	if s.oneStream {
		s.Progress().Pause()
	}
}

// do runs a step with its progress shown, and fails tb if it fails.
func (s *session) do(tb testing.TB, step func(context.Context) error) {
	tb.Helper()
	s.Progress().Resume()
	err := step(s.ctx)
	s.hush()
	s.require(tb, err)
}

// require fails tb on an error. What has stopped the run is told only once.
func (s *session) require(tb testing.TB, err error) {
	tb.Helper()
	if err == nil {
		return
	}
	s.failed = true
	if errors.Is(err, s.Stopped()) {
		if s.stopReported {
			tb.FailNow()
		}
		s.stopReported = true
	}
	if !s.oneStream && isBenchmark(tb) { // its output is likely going to a file
		s.Progress().Notice("FAIL: " + err.Error())
	}
	tb.Fatal(err)
}

// save writes the results and the report.
func (s *session) save(tb testing.TB) {
	tb.Helper()
	s.do(tb, func(ctx context.Context) error {
		err := s.SaveWithReport(ctx)
		if s.unsaved = errors.Is(err, syscall.ENOSPC); s.unsaved {
			return fmt.Errorf("the disk is full: %w", err)
		}
		return err
	})
}

// saveAgain uses the room that the server has left, if it lay on the same disk.
func (s *session) saveAgain() {
	if s.unsaved && s.SaveWithReport(s.ctx) == nil {
		fmt.Fprintln(os.Stderr, "layoutbench: with the stores removed there was room, and the results are in", s.Config().Out)
	}
}

func isBenchmark(tb testing.TB) bool {
	_, ok := tb.(*testing.B)
	return ok
}

// cases starts the run, and returns each query on each layout.
func (s *session) cases(tb testing.TB) (cases []*harness.Case) {
	tb.Helper()
	s.do(tb, func(ctx context.Context) (err error) {
		cases, err = s.Cases(ctx)
		return err
	})
	return cases
}

// each visits items until the run stops, and shows how far it has come.
func each[T fmt.Stringer](s *session, label string, items []T, visit func(T)) {
	s.Progress().Notice(label)
	task := s.Progress().Begin(label)
	defer task.End()
	for i, item := range items {
		if s.Stopped() != nil {
			return
		}
		task.Step(item.String(), int64(i), int64(len(items)))
		visit(item)
	}
}
