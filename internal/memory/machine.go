package memory

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// Total returns the machine's memory, or the limit of the process's cgroup if that is
// less. It is 0 where the system does not say.
func Total() int64 { return withinCgroup(os.DirFS("/"), "MemTotal") }

// Available is like [Total], without what other processes hold.
func Available() int64 { return withinCgroup(os.DirFS("/"), "MemAvailable") }

// Anonymous returns the process's resident memory that no file backs, or 0 where the
// system does not say.
func Anonymous() int64 { return kilobytes(os.DirFS("/"), "proc/self/status", "RssAnon") }

func withinCgroup(root fs.FS, field string) int64 {
	bytes := kilobytes(root, "proc/meminfo", field)
	for _, file := range cgroupLimits(root) {
		text, _ := fs.ReadFile(root, file)
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			bytes = min(bytes, limit)
		}
	}
	return bytes
}

var cgroupLine = regexp.MustCompile(`(?m)^\d+:(|(?:.*,)?memory(?:,.*)?):(/.*)$`)

// cgroupLimits names the files that may limit the process's group and those above it,
// in either version of cgroups.
func cgroupLimits(root fs.FS) (files []string) {
	text, _ := fs.ReadFile(root, "proc/self/cgroup")
	for _, match := range cgroupLine.FindAllStringSubmatch(string(text), -1) {
		mount, name := "sys/fs/cgroup", "memory.max"
		if match[1] != "" {
			mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for group := path.Clean(match[2]); ; group = path.Dir(group) {
			if files = append(files, path.Join(mount, group, name)); group == "/" {
				break
			}
		}
	}
	return files
}

func kilobytes(root fs.FS, file, field string) int64 {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == field+":" {
			number, _ := strconv.ParseInt(words[1], 10, 64)
			return number << 10
		}
	}
	return 0
}
