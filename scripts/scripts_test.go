//go:build linux

// Package scripts_test runs the shell scripts on pretend machines.
package scripts_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// machine maps the programs on its PATH to the shell scripts that play them.
type machine map[string]string

const (
	recent       = "echo 'postgres (PostgreSQL) 16.2'"
	old          = "echo 'postgres (PostgreSQL) 13.9'"
	root, anyone = "echo 0", "echo 1000"
	noImage      = `[ "$1" != image ]`
	noRegistry   = `[ "$1" = info ]`
	// installs plays scripts/apt-install.
	installs = `echo "installed $*"; cd "${0%/*}"; cp packaged postgres; cp packaged initdb`
)

// ensurePostgres runs a copy of the script that sees only the machine's programs.
func (m machine) ensurePostgres(t *testing.T, source string, environment ...string) (string, error) {
	t.Helper()
	bin := t.TempDir()
	script, err := os.ReadFile("ensure-postgres")
	require.NoError(t, err)
	blind := strings.ReplaceAll(string(script), "\n\t\t/", "\n\t\t"+bin+"/nowhere/")
	require.NoError(t, os.WriteFile(filepath.Join(bin, "ensure-postgres"), []byte(blind), 0o755))
	for name, body := range m {
		require.NoError(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755))
	}
	for _, name := range []string{"cp", "dirname", "readlink", "sed"} {
		program, err := exec.LookPath(name)
		require.NoError(t, err)
		require.NoError(t, os.Symlink(program, filepath.Join(bin, name)))
	}
	cmd := exec.Command(filepath.Join(bin, "ensure-postgres"))
	cmd.Env = append([]string{"PATH=" + bin, "LAYOUTBENCH_POSTGRES=" + source}, environment...)
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func TestEnsurePostgresPullsFromTheMirror(t *testing.T) {
	for image, want := range map[string]string{"": "mirror.example/postgres:15", "own.example/postgres": "own.example/postgres"} {
		output, err := machine{"docker": noImage}.ensurePostgres(t, "", "LAYOUTBENCH_IMAGE="+image, "TESTCONTAINERS_HUB_IMAGE_NAME_PREFIX=mirror.example/")
		require.NoError(t, err)
		assert.Equal(t, "layoutbench: pulling the image "+want+"\n", output)
	}
}

func TestEnsurePostgres(t *testing.T) {
	debian := func(user, docker, packaged string) machine {
		return machine{"apt-get": "", "apt-install": installs, "id": user, "docker": docker, "packaged": packaged}
	}
	for name, c := range map[string]struct {
		machine machine
		source  string
		want    string // the end of the output
		fails   bool
	}{
		"a URL":               {source: "postgres://me:secret@db.example/db"},
		"binaries":            {machine: machine{"postgres": recent, "initdb": ""}},
		"the image":           {machine: machine{"docker": ""}},
		"a registry":          {machine: debian(root, noImage, recent), want: "pulling the image postgres:15\n"},
		"no registry":         {machine: debian(root, noRegistry, recent), want: "installed postgresql\n"},
		"Docker is down":      {machine: debian(root, "exit 1", recent), want: "installed postgresql\n"},
		"local is asked for":  {machine: debian(root, "", recent), source: "local", want: "installed postgresql\n"},
		"an old distribution": {machine: debian(root, "exit 1", old), want: "to a postgres:// URL.\n", fails: true},
		"not root":            {machine: debian(anyone, noRegistry, recent), want: "sudo apt-get install postgresql\n", fails: true},
		"old binaries":        {machine: machine{"postgres": old, "initdb": "", "brew": ""}, want: "brew install postgresql@15\n", fails: true},
		"nothing":             {want: "to a postgres:// URL.\n", fails: true},
	} {
		t.Run(name, func(t *testing.T) {
			output, err := c.machine.ensurePostgres(t, c.source)
			assert.Equal(t, c.fails, err != nil, output)
			assert.Equal(t, c.want == "", output == "", output)
			assert.True(t, strings.HasSuffix(output, c.want), output)
		})
	}
}
