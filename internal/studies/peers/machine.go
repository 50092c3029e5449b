package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)

// need makes sure that a baseline's program is installed, and notes its version.
func (l *lab) need(ctx context.Context, program, versionFlag string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("the baseline needs %s, which is not on PATH", program)
	}
	output, _ := exec.CommandContext(ctx, program, versionFlag).CombinedOutput() // some fail after printing it
	if version := program + " " + string(versionNumber.Find(output)); !slices.Contains(l.programs, version) {
		l.programs = append(l.programs, version)
	}
	return nil
}

// execute runs a command, and gives what it complained of with its failure.
func execute(cmd *exec.Cmd) error {
	var complaint strings.Builder
	cmd.Stderr = &complaint
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w: %s", cmd.Args[0], err, strings.TrimSpace(complaint.String()))
	}
	return nil
}

// conditions says on what the rows were measured.
func (l *lab) conditions() string {
	machine := fmt.Sprintf("%d cores of %s", runtime.GOMAXPROCS(0), cmp.Or(procField("/proc/cpuinfo", "model name"), runtime.GOARCH))
	if memory, known := procBytes("/proc/meminfo", "MemTotal"); known {
		machine += fmt.Sprintf(" with %.0f GB of memory", memory/1e9)
	}
	info := l.server.Info()
	versions := append([]string{runtime.Version(), fmt.Sprintf("PostgreSQL %s (%s)", versionNumber.FindString(info.Version), info.Source)}, l.programs...)
	return fmt.Sprintf("Measured with `lubm:%d` as the base size and %d turns a side, on %s, under %s.\nVersions: %s.",
		l.universities, l.repeats, machine, runtime.GOOS, strings.Join(versions, ", "))
}

// procField returns a field of one of Linux's status files, or "".
func procField(path, name string) string {
	content, _ := os.ReadFile(path)
	for line := range strings.Lines(string(content)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func procBytes(path, name string) (bytes float64, known bool) {
	kilobytes, err := strconv.ParseFloat(strings.TrimSuffix(procField(path, name), " kB"), 64)
	return kilobytes * 1024, err == nil
}
