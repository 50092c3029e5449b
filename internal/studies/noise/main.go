// Noise shows whether comparisons hold on a busy machine. It runs BenchmarkQuery on
// four copies of one layout while busy loops come and go, and prints how many
// differences benchstat would report, as a Markdown table. `make noise` runs it, and
// docs/performance.md has the method.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
)

const copies = "./internal/studies/noise/testdata/copies"

func main() {
	runs := flag.Int("runs", 3, "how often to repeat the experiment")
	loops := flag.Int("loops", runtime.NumCPU()+1, "busy loops")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := study(ctx, *runs, *loops, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "noise:", err)
		os.Exit(1)
	}
}

// study gives the flags to the test binary.
func study(ctx context.Context, runs, loops int, flags []string) error {
	if runs < 1 || loops < 0 {
		return errors.New("want -runs of at least 1, and -loops of at least 0")
	}
	folder, err := os.MkdirTemp("", "layoutbench-noise-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "copies.test")
	if output, err := exec.CommandContext(ctx, "go", "test", "-c", "-o", binary, copies).CombinedOutput(); err != nil {
		return fmt.Errorf("compiling the benchmarks: %w\n%s", err, output)
	}
	fmt.Printf("| run | false alarms | the largest | a difference of %.0f%% found | result |\n| --- | ---: | ---: | ---: | --- |\n", 100*trueDifference)
	var missed error
	for run := 1; run <= runs; run++ {
		t, err := experiment(ctx, binary, loops, flags)
		if err != nil {
			return err
		}
		result := "met"
		if !t.met() {
			result, missed = "**missed**", fmt.Errorf("want at most one false alarm in %d comparisons, and most true differences found", alarmsOneIn)
		}
		fmt.Printf("| %d | %s | %s |\n", run, t, result)
	}
	return missed
}

func experiment(ctx context.Context, binary string, loops int, flags []string) (tally, error) {
	var disturbing sync.WaitGroup
	defer disturbing.Wait()
	ctx, calm := context.WithCancel(ctx)
	defer calm()
	disturbing.Go(func() { disturb(ctx, loops) })

	var benchmarks, progress bytes.Buffer
	command := exec.CommandContext(ctx, binary, append([]string{"-test.run=^$", "-test.bench=Query"}, flags...)...)
	command.Stdout, command.Stderr = &benchmarks, &progress
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) } // so that it stops its server
	if err := command.Run(); err != nil {
		return tally{}, fmt.Errorf("the benchmarks failed: %w\n%s", err, &progress)
	}
	return tallyOf(&benchmarks)
}
