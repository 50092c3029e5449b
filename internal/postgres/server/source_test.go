//go:build linux

package server

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func refusal(t *testing.T, source string) string {
	t.Helper()
	s, err := Start(t.Context(), Options{Source: source})
	if err == nil {
		_ = s.Close()
	}
	require.Error(t, err)
	return err.Error()
}

// rudeAddress is that of a listener that hangs up on every caller.
func rudeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_ = conn.Close()
		}
	}()
	return listener.Addr().String()
}

func TestBadSourcesAreRefusedWithoutThePassword(t *testing.T) {
	address := rudeAddress(t)
	for source, want := range map[string]string{
		"docker":                                                                     `is "docker": want container, local, a postgres:// URL or KEY=VALUE pairs`,
		"mysql://u:hunter2@ADDRESS/db":                                               "unknown value",
		"postgres://u:hunter2@ADDRESS/db":                                            "cannot reach",
		"postgresql://u@ADDRESS/db?password=hunter2":                                 "cannot reach",
		"postgres://u:hunter2@ADDRESS/db?sslmode=x":                                  "sslmode is invalid",
		"postgres://u:hunter2%zz@ADDRESS/db":                                         "not a usable URL",
		"postgres://u:x@hunter2@ADDRESS/db":                                          "not a usable URL",
		"postgres://u:12/hunter2@ADDRESS/db":                                         "not a usable URL",
		"postgres://u:12?hunter2@ADDRESS/db":                                         "not a usable URL",
		"postgres://ADDRESS/db?password=hunter2&sslmode=x":                           "sslmode is invalid",
		"PAIRS password=hunter2":                                                     "cannot reach",
		"PAIRS password='hunter2":                                                    "not a usable connection string",
		"PAIRS password=my hunter2 user=u":                                           "not a usable connection string",
		"PAIRS user= password=hunter2":                                               "not a usable connection string",
		"PAIRS dbname=db;Password=hunter2":                                           "not a usable connection string",
		"PAIRS connect_timeout=5,password=hunter2":                                   "not a usable connection string",
		"PAIRS password=hunter2 gssencmode=require":                                  "gssencmode=require is not supported: want disable or prefer",
		"PAIRS oauth_client_secret=hunter2":                                          "oauth_client_secret is not supported",
		"PAIRS keepalives_idle=soon":                                                 "keepalives_idle=soon is not a whole number",
		"PAIRS ssl_min_protocol_version=3":                                           "not a version of TLS",
		"PAIRS hostaddr=localhost":                                                   "not an IP address",
		"PAIRS hostaddr=127.0.0.1,127.0.0.1":                                         "2 addresses for 1 hosts",
		"postgres://u:hunter2@ADDRESS/db?sslmode=verify-full&sslrootcert=absent.crt": "cannot read the sslrootcert file absent.crt: no such file",
		"PAIRS password=hunter2 sslrootcert=source.go":                               "the sslrootcert file holds no certificate",
		"PAIRS password=hunter2 sslcert=absent.crt sslkey=absent.key":                "cannot read the sslkey file",
	} {
		message := refusal(t, strings.NewReplacer("ADDRESS", address, "PAIRS", "host="+strings.Replace(address, ":", " port=", 1)).Replace(source))
		assert.Contains(t, message, want, source)
		assert.Contains(t, message, SourceVariable, source)
		assert.NotContains(t, message, "hunter2", source)
	}
}

func TestSourceDefaultsToTheVariable(t *testing.T) {
	t.Setenv(SourceVariable, "elsewhere")
	assert.Contains(t, refusal(t, ""), `"elsewhere"`)
}

func TestSilentServerIsGivenUpOn(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	url := "postgres://u@" + listener.Addr().String() + "/db?sslmode=disable"
	assert.Contains(t, refusal(t, url+"&connect_timeout=1"), "timeout")

	config, err := conninfo(url).config()
	require.NoError(t, err)
	assert.Equal(t, connectTimeout, config.ConnectTimeout)
}

func TestUnfitDatabasesAreRefused(t *testing.T) {
	host := anyKeptServer(t)
	assert.Contains(t, refusal(t, newUserDatabase(t, host, "TEMPLATE template0 ENCODING 'LATIN1'").url), "encoding LATIN1: layoutbench needs UTF8")

	db, admin := newUserDatabase(t, host, ""), connect(t, host)
	wrong := refusal(t, strings.Replace(db.url, db.password, "hunter2", 1))
	assert.Contains(t, wrong, "password authentication failed")
	assert.NotContains(t, wrong, "hunter2")

	execute(t, admin, "REVOKE CREATE ON DATABASE %[1]s FROM %[1]s", db.name)
	assert.Contains(t, refusal(t, db.url), "GRANT CREATE ON DATABASE")

	execute(t, admin, "ALTER ROLE %s SET default_transaction_read_only = on", db.name)
	assert.Contains(t, refusal(t, db.url), "read-only")
}

func TestOldVersionsAreRefused(t *testing.T) {
	f := facts{version: "14.12", versionNumber: 140012, encoding: "UTF8", mayCreate: true}
	require.EqualError(t, f.refusal(), "the server is PostgreSQL 14.12: layoutbench needs 15 or later")
	f.versionNumber = 150000
	require.NoError(t, f.refusal())

	installFake(t, "14.12", "exit 0")
	assert.Contains(t, refusal(t, "local"), "holds PostgreSQL 14, and layoutbench needs 15 or later")
}

func TestUsersSettingsAreOverriddenOrRecorded(t *testing.T) {
	db := newUserDatabase(t, anyKeptServer(t), "")
	user := db.session(t)
	for _, setting := range []string{"statement_timeout = '1h'", "idle_session_timeout = '1h'", "jit = on", "enable_hashjoin = off"} {
		execute(t, user, "ALTER ROLE %s SET %s", db.name, setting)
	}
	t.Setenv("PGTZ", "Asia/Tokyo")
	s := start(t, db.url+"&options=-c%20work_mem%3D1MB&datestyle=German")
	conn := connect(t, s)
	for name, want := range map[string]string{
		"statement_timeout": "0", "idle_session_timeout": "0", "jit": "off", "work_mem": "64MB", "TimeZone": "UTC", "DateStyle": "ISO, MDY",
	} {
		assert.Equal(t, want, scalar[string](t, conn, "SELECT current_setting($1)", name), name)
	}
	assert.Contains(t, s.Info().Settings, Setting{"enable_hashjoin", "off"})
	assert.NotContains(t, fmt.Sprintf("%+v", s.Info()), db.password)
	assert.ErrorContains(t, s.EmptyBuffers(t.Context()), "never restarts your server")
	require.NoError(t, conn.Ping(t.Context()))
}

// hideBinaries leaves no PostgreSQL to be found.
func hideBinaries(t *testing.T) {
	t.Helper()
	folders := installFolders
	installFolders = nil
	t.Cleanup(func() { installFolders = folders })
	t.Setenv("PATH", t.TempDir())
}

// installFake makes the only PostgreSQL one whose initdb is the given script.
func installFake(t *testing.T, version, initdb string) {
	t.Helper()
	hideBinaries(t)
	bin := openFolder(t)
	require.NoError(t, os.WriteFile(filepath.Join(bin, "postgres"), []byte("#!/bin/sh\necho 'postgres (PostgreSQL) "+version+"'"), 0o755))
	require.NoError(t, os.WriteFile(filepath.Join(bin, "initdb"), []byte("#!/bin/sh\n"+initdb), 0o755))
	t.Setenv("PATH", bin)
}

// openFolder is a temporary folder that the server's account may enter.
func openFolder(t *testing.T) string {
	t.Helper()
	path, err := os.MkdirTemp(fallbackRoot, "layoutbench-test ")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(path) })
	require.NoError(t, os.Chmod(path, 0o777|os.ModeSticky))
	return path
}

// hideImage names an image that Docker lacks, at a registry that has nothing.
func hideImage(t *testing.T) {
	t.Helper()
	registry := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(registry.Close)
	t.Setenv(ImageVariable, registry.Listener.Addr().String()+"/absent")
}

func TestUnsetSourceTakesWhatIsAtHand(t *testing.T) {
	t.Setenv(SourceVariable, "")
	t.Run("image", func(t *testing.T) {
		need(t, Container)
		assert.Equal(t, Container, start(t, "").Info().Source)
	})
	t.Run("binaries", func(t *testing.T) {
		need(t, Local)
		hideImage(t)
		assert.Equal(t, Local, start(t, "").Info().Source)
	})
	t.Run("neither", func(t *testing.T) {
		need(t, Container)
		hideImage(t)
		hideBinaries(t)
		message := refusal(t, "")
		assert.Contains(t, message, "apt-get install postgresql")
		assert.Contains(t, message, "cannot pull the image")
		assert.Contains(t, refusal(t, "container"), "cannot pull the image")
	})
}

func TestFailedStartSaysWhyAndLeavesNothing(t *testing.T) {
	installFake(t, "15.0", "echo 'initdb: something is amiss' >&2; exit 1")
	root := openFolder(t)
	t.Setenv("TMPDIR", root)
	assert.Contains(t, refusal(t, "local"), "something is amiss")
	assertEmpty(t, root)
}

func TestCancelledStartLeavesNothing(t *testing.T) {
	need(t, Local)
	root := openFolder(t)
	t.Setenv("TMPDIR", root)
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Start(ctx, Options{Source: "local", Notice: func(string) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
	assertEmpty(t, root)
}

func assertEmpty(t *testing.T, folder string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

func TestLocalServerIgnoresAnAwkwardEnvironment(t *testing.T) {
	need(t, Local)
	long := filepath.Join(openFolder(t), strings.Repeat("x", 100))
	require.NoError(t, os.Mkdir(long, 0o755))
	t.Setenv("TMPDIR", long)
	t.Setenv("LC_ALL", "xx_XX.UTF-8")
	t.Setenv("PGDATA", long)
	t.Setenv("PGPORT", "1")
	t.Setenv("PGSSLMODE", "verify-full")
	t.Setenv("PGOPTIONS", "-c enable_seqscan=off")
	assert.Equal(t, "on", scalar[string](t, connect(t, start(t, "local")), "SHOW enable_seqscan"))
	assertEmpty(t, long)
}

func TestRootAvoidsAFolderThatTheServerCannotEnter(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("skipped: this test needs root")
	}
	owner, err := serverAccount()
	require.NoError(t, err)
	root := openFolder(t)
	t.Setenv("TMPDIR", root)
	assert.Equal(t, root, temporaryRoot(t.Context(), owner, func(string) {}))
	require.NoError(t, os.Chmod(root, 0o700))
	assert.Equal(t, fallbackRoot, temporaryRoot(t.Context(), owner, func(string) {}))
}

func TestOnlyAnEngineOnThisMachineServes(t *testing.T) {
	for daemon, want := range map[string]bool{
		"unix:///run/docker.sock": true, "npipe:////./pipe/docker_engine": true, "tcp://127.0.0.1:2375": true,
		"tcp://localhost:2375": true, "tcp://docker.example:2375": false, "ssh://me@docker.example": false,
	} {
		assert.Equal(t, want, onThisMachine(daemon), daemon)
	}
}
