package layoutbench

import (
	"context"
	"fmt"
	"testing"
)

// TestDeploy writes under -out a folder store/LAYOUT that psql restores: the tables, a view of the
// triples that takes changes, and a function for each query, checked first. It does so for each of
// -layouts or, without that flag, for the advised layout. The SQL is general whatever -sql says.
func TestDeploy(t *testing.T) {
	t.Helper()
	s := enter(t)
	if s.Config().Out == "" {
		t.Skip("give -out to have a store written")
	}
	s.do(t, func(ctx context.Context) error {
		folders, err := s.Deploy(ctx, !layoutsNamed)
		for _, folder := range folders {
			fmt.Printf("deployed: in %s, run psql -f load.sql\n", folder)
		}
		return err
	})
}

// layoutsNamed is set by Main if a flag or the Config has -layouts.
var layoutsNamed bool
