package server

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/containerd/errdefs"
	"github.com/moby/moby/api/pkg/authconfig"
	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/client"
	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/log"
)

const (
	defaultImage = "postgres:15"
	// containerLabel marks our containers. Its value is the process's id.
	containerLabel = "layoutbench.server"
	reaperVariable = "TESTCONTAINERS_RYUK_DISABLED"
	// unstartedGrace is how long a live run may take from creating a container
	// to starting it.
	unstartedGrace = time.Minute
)

// docker is a Docker engine on this machine, and the image to run on it.
type docker struct {
	*testcontainers.DockerClient
	name   string // of the image, as the user gives it
	image  string // as Docker knows it
	notice func(string)
}

// configureTestcontainers sets what can only be set for the whole process. The
// supervisor does the reaper's job without a second image or an open port, and
// the library's log would land among the benchmark's lines.
var configureTestcontainers = sync.OnceFunc(func() {
	if os.Getenv(reaperVariable) == "" {
		_ = os.Setenv(reaperVariable, "true")
	}
	log.SetDefault(log.NewNoopLogger())
})

func openDocker(ctx context.Context, notice func(string)) (*docker, error) {
	configureTestcontainers()
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	api, err := dockerClient(ctx)
	if err != nil {
		return nil, err
	}
	if err := requireThisMachine(api.DaemonHost()); err != nil {
		_ = api.Close()
		return nil, err
	}
	name := cmp.Or(os.Getenv(ImageVariable), defaultImage)
	return &docker{DockerClient: api, name: name, image: mirrored(name, testcontainers.ReadConfig().Config.HubImageNamePrefix), notice: notice}, nil
}

// mirrored returns the image that testcontainers will run for a name: one from
// Docker Hub gets the prefix of the user's mirror.
func mirrored(name, prefix string) string {
	registry, _, nested := strings.Cut(name, "/")
	if prefix == "" || nested && strings.ContainsAny(registry, ".:") && !strings.EqualFold(registry, "docker.io") {
		return name
	}
	return path.Join(prefix, name)
}

func dockerClient(ctx context.Context) (api *testcontainers.DockerClient, err error) {
	defer func() { // testcontainers panics on some failures to find an engine
		if cause := recover(); cause != nil {
			err = unreachable(fmt.Errorf("%v", cause))
		}
	}()
	if err := selectEngine(ctx); err != nil {
		return nil, err
	}
	if api, err = testcontainers.NewDockerClientWithOpts(ctx); err != nil {
		return nil, unreachable(err)
	}
	if _, err := api.Ping(ctx, client.PingOptions{}); err != nil {
		_ = api.Close()
		return nil, unreachable(err)
	}
	return api, nil
}

func (d *docker) hasImage(ctx context.Context) bool {
	_, err := d.ImageInspect(ctx, d.image)
	return err == nil
}

// pull tries once. Left to testcontainers, a registry that cannot be reached
// would be tried again for a quarter of an hour.
func (d *docker) pull(ctx context.Context) error {
	d.notice("pulling the image " + d.image)
	var options client.ImagePullOptions
	if _, login, err := testcontainers.DockerImageAuth(ctx, d.image); err == nil {
		options.RegistryAuth, _ = authconfig.Encode(login) // a public image needs none
	}
	progress, err := d.ImagePull(ctx, d.image, options)
	if err == nil {
		defer progress.Close()
		err = progress.Wait(ctx)
	}
	if err != nil {
		return fmt.Errorf("cannot pull the image %s (%s), which Docker does not have: %w", d.image, ImageVariable, err)
	}
	return nil
}

// sweep removes the containers of runs that died before starting them, or with
// the engine. One that runs has a live owner, or it would have stopped.
func (d *docker) sweep(ctx context.Context) {
	list, err := d.ContainerList(ctx, client.ContainerListOptions{All: true, Filters: client.Filters{}.Add("label", containerLabel)})
	if err != nil {
		d.notice(fmt.Sprintf("cannot look for what earlier runs left: %v", err))
		return
	}
	for _, found := range list.Items {
		if !abandoned(found.State, time.Since(time.Unix(found.Created, 0))) {
			continue
		}
		if err := d.removeContainer(ctx, found.ID); err != nil {
			d.notice(fmt.Sprintf("cannot clear what an earlier run left: %v", err))
		} else {
			d.notice(fmt.Sprintf("removed container %.12s, left by an earlier run", found.ID))
		}
	}
}

func abandoned(state container.ContainerState, age time.Duration) bool {
	return state == container.StateExited || state == container.StateDead || state == container.StateCreated && age > unstartedGrace
}

// removeContainer returns once the container and its volume are gone, whether
// by this call or by the engine, which removes ours when they stop.
func (d *docker) removeContainer(ctx context.Context, id string) error {
	ctx, cancel := context.WithTimeout(ctx, stopTimeout)
	defer cancel()
	for {
		_, err := d.ContainerRemove(ctx, id, client.ContainerRemoveOptions{Force: true, RemoveVolumes: true})
		switch {
		case errdefs.IsNotFound(err):
			return nil
		case !errdefs.IsConflict(err):
			return err
		}
		time.Sleep(10 * pollInterval)
	}
}
