package server

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/moby/moby/api/pkg/stdcopy"
	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/api/types/network"
	"github.com/moby/moby/client"
	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/exec"
	"github.com/testcontainers/testcontainers-go/modules/postgres"
)

const (
	containerPort = "5432/tcp"
	loopback      = "127.0.0.1"
	// sharedMemory is for parallel hash joins and index builds, which overrun
	// Docker's 64 MB. It is a limit, and takes no memory until used.
	sharedMemory = 4 << 30
	// containerPrelude lets "docker stop" work: process 1 has no default handlers.
	containerPrelude = "trap exit INT TERM\n"
	// forwardingGrace is for an engine in a virtual machine, whose ports reach the
	// host a moment later.
	forwardingGrace = 5 * time.Second
)

var errPortUnreachable = errors.New("PostgreSQL runs in its container, but cannot be reached on the port that Docker publishes on " + loopback +
	"; if layoutbench is in a container itself, give that the host's network, or set " + SourceVariable + " to local or a URL")

// box is a container that holds a server of ours.
type box struct {
	engine    *docker
	container testcontainers.Container
	stream    net.Conn
}

func startContainer(ctx context.Context, opts Options) (*instance, error) {
	engine, err := openDocker(ctx, opts.Notice)
	if err == nil {
		defer engine.Close()
		if engine.hasImage(ctx) {
			return engine.start(ctx, opts.Buffers)
		}
		if err = engine.pull(ctx); err == nil {
			return engine.start(ctx, opts.Buffers)
		}
	}
	return nil, fmt.Errorf("%s=%s: %w", SourceVariable, Container, err)
}

func (d *docker) start(ctx context.Context, buffers int64) (*instance, error) {
	d.sweep(ctx)
	d.notice("starting PostgreSQL in a container of " + d.image)
	password := rand.Text()
	config, err := ownConfig(loopback, 0, password)
	if err != nil {
		return nil, err
	}
	in := &instance{source: Container, image: d.image, config: config, exited: make(chan struct{})}
	b := &box{engine: d}
	in.host = b
	_, err = postgres.Run(ctx, d.name, containerOptions(password, buffers, func(ctx context.Context, created testcontainers.Container) error {
		b.container = created
		return b.attach(ctx, in)
	})...)
	if err == nil {
		config.Port, err = b.port(ctx)
	}
	if err != nil {
		// A container that stopped at once is gone by now, and only its log says why.
		if b.stream != nil && in.hasExited(time.Second) && in.log.String() != "" {
			err = fmt.Errorf("%w%s", errExited, quoteLog(in.log.String()))
		}
		return nil, errors.Join(fmt.Errorf("starting a container of %s (%s): %w", d.image, ImageVariable, err), b.remove())
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	go watchPort(ctx, &in.log, giveUp)
	if err := in.awaitStart(ctx); err != nil {
		return nil, err
	}
	return in, nil
}

// watchPort gives up on a server that takes logins and yet has not been reached.
// A failed connection alone proves nothing, as it may still be starting.
func watchPort(ctx context.Context, log *logTail, giveUp context.CancelCauseFunc) {
	passes := func(d time.Duration) bool {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(d):
			return true
		}
	}
	for !log.servesTCP() {
		if !passes(10 * pollInterval) {
			return
		}
	}
	if passes(forwardingGrace) {
		giveUp(errPortUnreachable)
	}
}

// containerOptions run the image's own entry point under the supervisor.
func containerOptions(password string, buffers int64, created testcontainers.ContainerHook) []testcontainers.ContainerCustomizer {
	return []testcontainers.ContainerCustomizer{
		postgres.WithUsername(superuser),
		postgres.WithPassword(password),
		postgres.WithDatabase(database),
		testcontainers.WithEnv(map[string]string{
			"POSTGRES_INITDB_ARGS": strings.Join(initdbArguments, " "),
			"LC_ALL":               "C",
			"TZ":                   "UTC",
		}),
		testcontainers.WithEntrypoint("/bin/sh", "-c", containerPrelude+supervisor, "layoutbench", "docker-entrypoint.sh"),
		testcontainers.WithCmd(append([]string{"postgres"}, serverArguments(buffers)...)...),
		testcontainers.WithLabels(map[string]string{containerLabel: strconv.Itoa(os.Getpid())}),
		testcontainers.WithAdditionalLifecycleHooks(testcontainers.ContainerLifecycleHooks{PostCreates: []testcontainers.ContainerHook{created}}),
		testcontainers.WithConfigModifier(func(config *container.Config) {
			// As root, the entry point would visit every data file at each restart.
			config.User = "postgres"
			// The engine closes standard input when our attachment to it ends.
			config.OpenStdin, config.StdinOnce = true, true
		}),
		testcontainers.WithHostConfigModifier(func(config *container.HostConfig) {
			config.AutoRemove = true
			config.ShmSize = sharedMemory
			config.PortBindings = network.PortMap{network.MustParsePort(containerPort): {{HostIP: netip.MustParseAddr(loopback)}}}
		}),
	}
}

// attach ties the lifeline before the container starts, so that it never runs
// without one.
func (b *box) attach(ctx context.Context, in *instance) error {
	attached, err := b.engine.ContainerAttach(ctx, b.container.GetContainerID(),
		client.ContainerAttachOptions{Stream: true, Stdin: true, Stdout: true, Stderr: true})
	if err != nil {
		return err
	}
	b.stream, in.lifeline = attached.Conn, attached.Conn
	go func() {
		_, _ = stdcopy.StdCopy(&in.log, &in.log, attached.Reader)
		close(in.exited)
	}()
	return nil
}

func (b *box) port(ctx context.Context) (uint16, error) {
	port, err := b.container.MappedPort(ctx, containerPort)
	return port.Num(), err
}

func (b *box) freeDiskBytes() (int64, bool) {
	ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
	defer cancel()
	status, reader, err := b.container.Exec(ctx, []string{"/bin/sh", "-c", `stat -f -c '%a %S' "$PGDATA"`}, exec.Multiplexed())
	if err != nil || status != 0 {
		return 0, false
	}
	var blocks, size int64
	_, err = fmt.Fscan(reader, &blocks, &size)
	return blocks * size, err == nil
}

func (b *box) remove() error {
	if b.stream != nil {
		_ = b.stream.Close()
	}
	if b.container == nil {
		return nil
	}
	defer b.engine.Close()
	return b.engine.removeContainer(context.Background(), b.container.GetContainerID())
}
