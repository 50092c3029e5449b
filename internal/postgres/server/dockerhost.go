package server

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"

	"github.com/moby/moby/client"
	"github.com/testcontainers/testcontainers-go"
)

// selectEngine makes testcontainers use the engine that the docker command would.
// Left alone, it ignores contexts, and takes another engine if the chosen one is
// down. Its own tc.host comes first.
func selectEngine(ctx context.Context) error {
	if testcontainers.ReadConfig().Config.TestcontainersHost != "" {
		return nil
	}
	host, chosenBy, err := chosenEngine()
	if host == "" {
		return err
	}
	if err := requireThisMachine(host); err != nil {
		return fmt.Errorf("%s: %w", chosenBy, err)
	}
	api, err := client.New(client.FromEnv, client.WithHost(host))
	if err == nil {
		defer api.Close()
		_, err = api.Ping(ctx, client.PingOptions{})
	}
	if err != nil {
		return fmt.Errorf("%s: %w", chosenBy, unreachable(err))
	}
	return os.Setenv(client.EnvOverrideHost, host)
}

func unreachable(err error) error {
	return fmt.Errorf("cannot reach Docker (is it running, and may this user use it?): %w", err)
}

// chosenEngine returns the address that DOCKER_HOST or the current context gives,
// and nothing for the default one.
func chosenEngine() (host, chosenBy string, err error) {
	if host := os.Getenv(client.EnvOverrideHost); host != "" {
		return host, client.EnvOverrideHost, nil
	}
	home, _ := os.UserHomeDir()
	folder := cmp.Or(os.Getenv("DOCKER_CONFIG"), filepath.Join(home, ".docker"))
	var config struct{ CurrentContext string }
	_ = readJSON(filepath.Join(folder, "config.json"), &config) // docker too goes on without it
	name := cmp.Or(os.Getenv("DOCKER_CONTEXT"), config.CurrentContext, "default")
	if name == "default" {
		return "", "", nil
	}
	chosenBy = fmt.Sprintf("the Docker context %q", name)
	id := fmt.Sprintf("%x", sha256.Sum256([]byte(name)))
	var meta struct {
		Endpoints struct{ Docker struct{ Host string } }
	}
	if err := readJSON(filepath.Join(folder, "contexts", "meta", id, "meta.json"), &meta); errors.Is(err, fs.ErrNotExist) {
		return "", "", fmt.Errorf(`%s does not exist: see "docker context ls"`, chosenBy)
	} else if err != nil {
		return "", "", fmt.Errorf("reading %s: %w", chosenBy, err)
	}
	host = meta.Endpoints.Docker.Host
	if _, err := os.Stat(filepath.Join(folder, "contexts", "tls", id, "docker")); err == nil && onThisMachine(host) {
		return "", "", fmt.Errorf("%s has TLS keys, which are not supported: set DOCKER_HOST, DOCKER_CERT_PATH and DOCKER_TLS_VERIFY", chosenBy)
	}
	return host, chosenBy, nil
}

// readJSON ignores what follows the first value, as the docker command does.
func readJSON[T any](path string, into *T) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return json.NewDecoder(file).Decode(into)
}

func requireThisMachine(daemon string) error {
	if onThisMachine(daemon) {
		return nil
	}
	return fmt.Errorf("the Docker engine at %s is on another machine, and the server is published on loopback only", daemon)
}

func onThisMachine(daemon string) bool {
	address, err := url.Parse(daemon)
	if err != nil {
		return false
	}
	if address.Scheme == "unix" || address.Scheme == "npipe" || address.Hostname() == "localhost" {
		return true
	}
	ip, err := netip.ParseAddr(address.Hostname())
	return err == nil && ip.IsLoopback()
}
