// Summary prints the last screen of make bench from a results.json or, with -leaders,
// the two fastest layouts as benchstat's -col takes them.
package main

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func main() {
	leaders := flag.Bool("leaders", false, "print the two fastest layouts, quoted, fastest first")
	lines := flag.Int("lines", 60, "the most lines to print")
	flag.Parse()
	r, err := results.Read(flag.Arg(0))
	if err != nil {
		fmt.Fprintln(os.Stderr, "summary:", err)
		os.Exit(1)
	}
	if !*leaders {
		fmt.Print(report.Terminal(r, *lines))
		return
	}
	var quoted []string
	for _, name := range report.Leaders(r) {
		quoted = append(quoted, strconv.Quote(name))
	}
	fmt.Println(strings.Join(quoted, " "))
}
