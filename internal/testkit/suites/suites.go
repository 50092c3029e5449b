// Package suites finds the public test data that is kept outside the
// repository: the W3C suites, Lehigh's files, DBpedia and SP2Bench.
package suites

import (
	"os"
	"path/filepath"
	"testing"
)

// Variable names the environment variable that holds the data's folder.
const Variable = "LAYOUTBENCH_SUITES"

// Path returns the path of a file or folder of the data. It skips the test
// when [Variable] is unset, and fails it when the path does not exist.
func Path(tb testing.TB, elements ...string) string {
	tb.Helper()
	root := os.Getenv(Variable)
	if root == "" {
		tb.Skipf("skipped: this test reads public data, and %s does not name its folder", Variable)
	}
	path := filepath.Join(append([]string{root}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("%s: %v", Variable, err)
	}
	return path
}
