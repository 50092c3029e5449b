package layoutbench

import (
	"context"
	"fmt"
	"testing"

	"github.com/layoutbench/layoutbench/internal/harness/output"
)

// TestAdvise prints the cost model's ranking of the layouts, with its reasons.
// Under -out it writes advice.json and model.txt. It needs no server.
func TestAdvise(t *testing.T) {
	t.Helper()
	s := enter(t)
	var text string
	s.do(t, func(ctx context.Context) error {
		advice, err := s.Advise(ctx)
		if err == nil {
			text = output.Advice(advice)
		}
		return err
	})
	fmt.Println(text)
}
