//go:build linux || darwin || freebsd

package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
)

const (
	folderPrefix = "layoutbench-postgres-"
	fallbackRoot = "/tmp"
	// longestRoot leaves room for the folder and its socket within the 103
	// bytes that every platform allows a socket's path.
	longestRoot = 103 - len("/"+folderPrefix+"4294967295/.s.PGSQL.5432")
)

var folderName = regexp.MustCompile(`^` + folderPrefix + `\d+$`)

// account is who a local server runs as.
type account struct {
	uid        int
	credential *syscall.Credential // nil for ourselves
}

// serverAccount is the current user or, as PostgreSQL refuses to run as root,
// an unprivileged one.
func serverAccount() (account, error) {
	if os.Geteuid() != 0 {
		return account{uid: os.Geteuid()}, nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.Atoi(found.Uid)
		gid, gidErr := strconv.Atoi(found.Gid)
		if uidErr == nil && gidErr == nil {
			return account{uid: uid, credential: &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}, nil
		}
	}
	return account{}, errors.New(`PostgreSQL does not run as root, and there is no user "postgres" or "nobody" to run it as`)
}

// temporaryRoot returns the temporary folder, or /tmp if a server cannot use it.
func temporaryRoot(ctx context.Context, owner account, notice func(string)) string {
	root, err := filepath.Abs(os.TempDir())
	if err != nil {
		return fallbackRoot
	}
	if _, err := os.Stat(root); err != nil {
		return root // a mistake to report, not to work round
	}
	if len(root) > longestRoot {
		notice(fmt.Sprintf("%s is too long a path for a socket, so PostgreSQL's data go to %s", root, fallbackRoot))
		return fallbackRoot
	}
	if owner.credential != nil {
		enter := exec.CommandContext(ctx, "/bin/sh", "-c", `cd "$0"`, root)
		enter.SysProcAttr = &syscall.SysProcAttr{Credential: owner.credential}
		if enter.Run() != nil {
			notice(fmt.Sprintf("PostgreSQL's user may not enter %s, so its data go to %s", root, fallbackRoot))
			return fallbackRoot
		}
	}
	return root
}

// folder is a private folder whose lock shows that its run lives. The kernel
// releases the lock when the process ends.
type folder struct {
	path string
	lock *os.File
}

var errTaken = errors.New("another run has the folder")

func newFolder(parent string) (*folder, error) {
	for {
		path, err := os.MkdirTemp(parent, folderPrefix)
		if err != nil {
			return nil, err
		}
		dir, err := lockFolder(path)
		if errors.Is(err, errTaken) {
			continue // swept before it was locked
		}
		if err != nil {
			_ = os.Remove(path)
		}
		return dir, err
	}
}

func lockFolder(path string) (*folder, error) {
	lock, err := os.OpenFile(path, os.O_RDONLY|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if err == nil {
		if err = syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
			_, err = os.Lstat(path) // the last holder may have removed it
		}
		if err == nil {
			return &folder{path: path, lock: lock}, nil
		}
		_ = lock.Close()
	}
	if errors.Is(err, syscall.EWOULDBLOCK) || errors.Is(err, os.ErrNotExist) {
		return nil, errTaken
	}
	return nil, fmt.Errorf("locking %s: %w", path, err)
}

// handOver gives the folder to the server's account, with the password for initdb.
func (f *folder) handOver(owner account, password string) error {
	file := filepath.Join(f.path, "password")
	if err := os.WriteFile(file, []byte(password), 0o600); err != nil {
		return err
	}
	if owner.credential == nil {
		return nil
	}
	gid := int(owner.credential.Gid)
	return errors.Join(os.Chown(file, owner.uid, gid), f.lock.Chown(owner.uid, gid))
}

func (f *folder) remove() error {
	defer f.lock.Close()
	return os.RemoveAll(f.path)
}

func (f *folder) belongsTo(owner account) bool {
	var stat syscall.Stat_t
	if err := syscall.Fstat(int(f.lock.Fd()), &stat); err != nil {
		return false
	}
	return int(stat.Uid) == owner.uid || int(stat.Uid) == os.Geteuid()
}

// sweepFolders removes the folders of this user's dead runs. A server that has
// outlived even its supervisor stops within a minute of losing its folder.
func sweepFolders(parent string, owner account, notice func(string)) {
	entries, _ := os.ReadDir(parent) // newFolder reports an unusable parent
	for _, entry := range entries {
		if !folderName.MatchString(entry.Name()) {
			continue
		}
		dir, err := lockFolder(filepath.Join(parent, entry.Name()))
		if err != nil {
			continue
		}
		if !dir.belongsTo(owner) {
			_ = dir.lock.Close()
		} else if err := dir.remove(); err != nil {
			notice(fmt.Sprintf("cannot clear what an earlier run left: %v", err))
		} else {
			notice("removed " + dir.path + ", left by an earlier run")
		}
	}
}
