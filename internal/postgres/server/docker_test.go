//go:build linux

package server

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/moby/moby/client"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writeFile(t *testing.T, text string, path ...string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Join(path[:len(path)-1]...), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(path...), []byte(text), 0o600))
}

func contextID(name string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(name))) }

// useContexts leaves the files that "docker context create" and "use" would.
func useContexts(t *testing.T, current string, hosts map[string]string) (folder string) {
	t.Helper()
	folder = t.TempDir()
	t.Setenv("DOCKER_CONFIG", folder)
	t.Setenv("DOCKER_CONTEXT", "")
	t.Setenv("DOCKER_HOST", "")
	writeFile(t, fmt.Sprintf(`{"auths": {}, "currentContext": %q}`, current), folder, "config.json")
	for name, host := range hosts {
		meta := fmt.Sprintf(`{"Name":%q,"Metadata":{},"Endpoints":{"docker":{"Host":%q,"SkipTLSVerify":false}}}`, name, host)
		writeFile(t, meta, folder, "contexts", "meta", contextID(name), "meta.json")
	}
	return folder
}

// lastWords returns what a child printed before it failed to start.
func (c *child) lastWords(t *testing.T) string {
	t.Helper()
	require.Empty(t, must(io.ReadAll(io.LimitReader(c.stdout, 1))), "it has started")
	require.Error(t, c.cmd.Wait())
	return c.stderr.String()
}

func TestEngineIsChosenAsByTheDockerCommand(t *testing.T) {
	stopped := "unix://" + filepath.Join(t.TempDir(), "stopped.sock")
	folder := useContexts(t, "colima", map[string]string{"colima": stopped, "far": "ssh://me@docker.example", "keyed": stopped})
	writeFile(t, "", folder, "contexts", "tls", contextID("keyed"), "docker", "ca.pem")
	for name, want := range map[string]string{
		"":      `the Docker context "colima": cannot reach Docker`,
		"far":   `the Docker context "far": the Docker engine at ssh://me@docker.example is on another machine`,
		"keyed": `the Docker context "keyed" has TLS keys`,
		"gone":  `the Docker context "gone" does not exist`,
	} {
		t.Setenv("DOCKER_CONTEXT", name)
		assert.Contains(t, refusal(t, "container"), want)
	}
	t.Setenv("DOCKER_CONTEXT", "")
	writeFile(t, `{"currentContext": "gone"}}`, folder, "config.json")
	assert.Contains(t, refusal(t, "container"), `"gone" does not exist`, "docker overlooks the stray brace")

	t.Setenv("DOCKER_CONTEXT", "default")
	host, _, err := chosenEngine()
	require.NoError(t, err)
	assert.Empty(t, host)

	t.Setenv("DOCKER_CONTEXT", "far")
	t.Setenv("DOCKER_HOST", stopped)
	assert.Contains(t, refusal(t, "container"), "DOCKER_HOST: cannot reach Docker")
}

// Testcontainers keeps its engine and prefix for the process, so these need children.

func TestImageIsPulledByTheContextsEngineFromTheMirror(t *testing.T) {
	engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Api-Version", client.MaxAPIVersion)
		if strings.Contains(r.URL.Path, "/images/") {
			w.WriteHeader(http.StatusNotFound)
		}
		fmt.Fprintf(w, `{"message": "the context's engine was asked for %s"}`, r.FormValue("fromImage"))
	}))
	defer engine.Close()
	useContexts(t, "colima", map[string]string{"colima": "tcp://" + engine.Listener.Addr().String()})
	t.Setenv(ImageVariable, "")
	t.Setenv("TESTCONTAINERS_HUB_IMAGE_NAME_PREFIX", "mirror.example/hub/")
	assert.Contains(t, spawn(t, "container").lastWords(t), "the context's engine was asked for mirror.example/hub/postgres")
}

func TestImageUnderTheMirrorsNameIsAtHand(t *testing.T) {
	need(t, Container)
	name := "layoutbench-" + strings.ToLower(rand.Text())
	registry := httptest.NewServer(http.NotFoundHandler())
	defer registry.Close()
	tag := registry.Listener.Addr().String() + "/hub/" + name
	must(testEngine().ImageTag(t.Context(), client.ImageTagOptions{Source: testEngine().image, Target: tag}))
	defer func() { must(testEngine().ImageRemove(t.Context(), tag, client.ImageRemoveOptions{Force: true})) }()
	t.Setenv(SourceVariable, "")
	t.Setenv(ImageVariable, name)
	t.Setenv("TESTCONTAINERS_HUB_IMAGE_NAME_PREFIX", strings.TrimSuffix(tag, name))
	c := startChild(t, anySource)
	require.NotEmpty(t, c.Container)
	assert.Equal(t, tag, must(testEngine().ContainerInspect(t.Context(), c.Container, client.ContainerInspectOptions{})).Container.Config.Image)
}

func TestOnlyImagesFromDockerHubAreMirrored(t *testing.T) {
	for name, want := range map[string]string{
		"postgres:15.4": "m.example/postgres:15.4", "citusdata/citus": "m.example/citusdata/citus",
		"r.example/postgres": "r.example/postgres", "localhost:5000/postgres": "localhost:5000/postgres",
	} {
		assert.Equal(t, want, mirrored(name, "m.example"))
		assert.Equal(t, name, mirrored(name, ""))
	}
}

// With a network of its own and Docker's socket, a child is as in a container.
func TestUnreachablePortIsNamedAndBinariesStandIn(t *testing.T) {
	need(t, Container)
	need(t, Local)
	isolate := func(cmd *exec.Cmd) { cmd.SysProcAttr.Cloneflags = syscall.CLONE_NEWNET }
	trial := exec.Command("true")
	trial.SysProcAttr = &syscall.SysProcAttr{}
	if isolate(trial); trial.Run() != nil || !strings.HasPrefix(testEngine().DaemonHost(), "unix:") {
		t.Skip("skipped: this test needs Docker's socket, and the right to make a network namespace")
	}
	t.Setenv(SourceVariable, "")
	chosen, free := spawn(t, "container", isolate), spawn(t, anySource, isolate)
	assert.Contains(t, chosen.lastWords(t), errPortUnreachable.Error())
	assert.NotEmpty(t, free.started(t).Folder)
	free.kill()
	assert.Contains(t, free.stderr.String(), errPortUnreachable.Error())
}
