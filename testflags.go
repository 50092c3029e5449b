package layoutbench

import (
	"flag"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
)

// testFlag returns one of package testing's flags, which it has checked already.
func testFlag(name string) string { return flag.Lookup("test." + name).Value.String() }

// benchmarkPace returns what -count, -benchtime and -benchmem ask for.
func benchmarkPace() turns.Pace {
	pace := turns.Pace{CountAllocations: testFlag("benchmem") == "true"}
	pace.Samples, _ = strconv.Atoi(testFlag("count"))
	if ops, counted := strings.CutSuffix(testFlag("benchtime"), "x"); counted {
		pace.Ops, _ = strconv.Atoi(ops)
	} else {
		pace.Length, _ = time.ParseDuration(testFlag("benchtime"))
	}
	return pace
}

// benchmarkProcs returns the values of GOMAXPROCS that each benchmark runs under.
func benchmarkProcs() (procs []int) {
	for text := range strings.SplitSeq(testFlag("cpu"), ",") {
		if n, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
			procs = append(procs, n)
		}
	}
	if procs == nil {
		return []int{runtime.GOMAXPROCS(0)}
	}
	return procs
}

func selected(fullName string) bool {
	return output.Selects(testFlag("bench"), testFlag("skip"), fullName)
}
