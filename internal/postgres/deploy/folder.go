package deploy

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// What a deployment's folder holds.
const (
	ScriptFile = "load.sql"
	readmeFile = "README.md"
	dataFolder = "data"
)

var notPortable = regexp.MustCompile(`[^a-z0-9_]+`)

func dataFile(position int, t *placement.Table) string {
	return fmt.Sprintf("%d-%s.tsv", position+1, notPortable.ReplaceAllString(t.Name, "_"))
}

// Write makes the folder from the loaded store, whose triples must not have changed. It replaces an
// earlier deployment's files, and only once it has all the new ones. Other files stay.
func (d *Deployment) Write(ctx context.Context, loaded *store.Store, folder string) (err error) {
	if err := CheckFolder(folder); err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(folder, ".draft-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(draft)) }()
	if err := d.writeFiles(ctx, loaded, draft); err != nil {
		return fmt.Errorf("writing %s: %w", folder, err)
	}
	// The script goes first and comes last, so that none is ever beside another's rows.
	for _, name := range []string{ScriptFile, readmeFile, dataFolder} {
		if err := os.RemoveAll(filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	for _, name := range []string{dataFolder, readmeFile, ScriptFile} {
		if err := os.Rename(filepath.Join(draft, name), filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	return nil
}

// CheckFolder refuses a folder in which [Deployment.Write] would replace files of someone else's.
func CheckFolder(folder string) error {
	if script, _ := os.ReadFile(filepath.Join(folder, ScriptFile)); strings.HasPrefix(string(script), header) {
		return nil
	}
	for _, name := range []string{ScriptFile, readmeFile, dataFolder} {
		if _, err := os.Lstat(filepath.Join(folder, name)); !errors.Is(err, fs.ErrNotExist) {
			return errors.Join(fmt.Errorf("%s has a %s that is not from a deployment: move it, or choose another -out", folder, name), err)
		}
	}
	return nil
}

func (d *Deployment) writeFiles(ctx context.Context, loaded *store.Store, folder string) error {
	if err := os.Mkdir(filepath.Join(folder, dataFolder), 0o777); err != nil {
		return err
	}
	for i, t := range d.Placement.Tables {
		if t.Rows == 0 {
			continue
		}
		file, err := os.Create(filepath.Join(folder, dataFolder, dataFile(i, t)))
		if err != nil {
			return err
		}
		buffered := bufio.NewWriterSize(file, 64<<10)
		if err := errors.Join(loaded.CopyOut(ctx, t.Table, buffered), buffered.Flush(), file.Close()); err != nil {
			return err
		}
	}
	return errors.Join(
		os.WriteFile(filepath.Join(folder, readmeFile), []byte(d.readme()), 0o666),
		os.WriteFile(filepath.Join(folder, ScriptFile), []byte(d.script()), 0o666))
}
