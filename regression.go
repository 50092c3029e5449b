package layoutbench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/layoutbench/layoutbench/internal/report/gate"
)

// TestRegression fails where an answer differs from that of -baseline, or pages,
// rows handled or disk size exceed its own by more than -tolerance. It prints both
// figures and the change of plan, and adds them as Markdown to the file that the
// variable GITHUB_STEP_SUMMARY names. It times nothing.
//
// With -record it writes a baseline, and under -out results.json, which will serve
// as one too. With none of the three flags it is skipped.
func TestRegression(t *testing.T) {
	t.Helper()
	s := enter(t)
	if c := s.Config(); c.Baseline == "" && c.Record == "" && c.Out == "" {
		t.Skip("skipped: give -baseline to compare with one, or -record to write one")
	}
	s.do(t, func(ctx context.Context) error {
		outcome, err := s.Regression(ctx)
		if outcome != nil {
			fmt.Println(outcome)
			if !outcome.Passed() {
				t.Fail()
			}
		} else if err != nil {
			outcome = &gate.Outcome{Mismatch: err.Error()}
		}
		return errors.Join(err, summarise(outcome))
	})
}

// summarise appends, since other steps and packages share the file.
func summarise(outcome *gate.Outcome) error {
	const variable = "GITHUB_STEP_SUMMARY"
	path := os.Getenv(variable)
	if path == "" || outcome == nil {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err == nil {
		_, err = file.WriteString(outcome.Markdown())
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", variable, err)
	}
	return nil
}
