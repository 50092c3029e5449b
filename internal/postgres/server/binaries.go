package server

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// installFolders are where packages put the server's programs, off the PATH.
// scripts/ensure-postgres has the same list.
var installFolders = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/usr/libexec/postgresql*",
	"/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}

var majorVersion = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// findBinaries returns the folder of initdb and postgres: the one on the PATH
// if it is recent enough, else the newest installed.
func findBinaries(ctx context.Context) (string, error) {
	var best string
	var newest int
	if program, err := exec.LookPath("postgres"); err == nil {
		if program, err = filepath.EvalSymlinks(program); err == nil {
			best = filepath.Dir(program)
			if newest = versionIn(ctx, best); newest >= oldestVersion {
				return best, nil
			}
		}
	}
	for _, pattern := range installFolders {
		folders, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		for _, folder := range slices.Backward(folders) {
			if version := versionIn(ctx, folder); version > newest {
				best, newest = folder, version
			}
		}
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case newest == 0:
		return "", fmt.Errorf("initdb and postgres (version %d or later) are neither on the PATH nor in the usual folders", oldestVersion)
	case newest < oldestVersion:
		return "", fmt.Errorf("%s holds PostgreSQL %d, and layoutbench needs %d or later", best, newest, oldestVersion)
	}
	return best, nil
}

// versionIn returns the major version of the server in a folder, or 0.
func versionIn(ctx context.Context, folder string) int {
	if _, err := exec.LookPath(filepath.Join(folder, "initdb")); err != nil {
		return 0
	}
	output, _ := exec.CommandContext(ctx, filepath.Join(folder, "postgres"), "--version").Output()
	match := majorVersion.FindSubmatch(output)
	if match == nil {
		return 0
	}
	version, _ := strconv.Atoi(string(match[1]))
	return version
}

const installAdvice = `install the server ("apt-get install postgresql", "dnf install postgresql-server" or "brew install postgresql@15")`
