package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// A clientParameter is one of libpq's that pgx does not know, and would send to
// the server as a setting.
type clientParameter struct {
	name     string
	variable string // in the environment, if it has one
	// accepted lists the values that can be served. Nil stands for all.
	accepted []string
}

// unsupported is for what pgx cannot do, and the user must not think done.
var unsupported = []string{}

var tlsVersions = map[string]uint16{"tlsv1": tls.VersionTLS10, "tlsv1.1": tls.VersionTLS11, "tlsv1.2": tls.VersionTLS12, "tlsv1.3": tls.VersionTLS13}

var clientParameterTable = []clientParameter{
	{"hostaddr", "PGHOSTADDR", nil},
	{"keepalives", "", nil},
	{"keepalives_count", "", nil},
	{"keepalives_idle", "", nil},
	{"keepalives_interval", "", nil},
	{"requiressl", "", []string{"0", "1"}},
	{"ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", nil},
	{"ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", nil},

	// These have no effect. A run keeps to one host, and names its sessions itself.
	{"fallback_application_name", "", nil},
	{"gssdelegation", "", nil},
	{"gssencmode", "PGGSSENCMODE", []string{"disable", "prefer"}},
	{"gsslib", "", nil},
	{"load_balance_hosts", "", []string{"disable", "random"}},
	{"replication", "", []string{"0", "false", "no", "off"}},
	{"sslcompression", "", nil},

	{"oauth_client_id", "", unsupported},
	{"oauth_client_secret", "", unsupported},
	{"oauth_issuer", "", unsupported},
	{"oauth_scope", "", unsupported},
	{"requirepeer", "PGREQUIREPEER", unsupported},
	{"scram_client_key", "", unsupported},
	{"scram_server_key", "", unsupported},
	{"sslcrl", "PGSSLCRL", unsupported},
	{"sslcrldir", "PGSSLCRLDIR", unsupported},
	{"sslkeylogfile", "", unsupported},
}

// clientParameters are values by name. An empty one is not set.
type clientParameters map[string]string

// takeClientParameters removes them from those that go to the server.
func takeClientParameters(config *pgx.ConnConfig) clientParameters {
	params := clientParameters{}
	for _, parameter := range clientParameterTable {
		value, given := config.RuntimeParams[parameter.name]
		if !given {
			value = os.Getenv(parameter.variable)
		}
		params[parameter.name] = value
		delete(config.RuntimeParams, parameter.name)
	}
	return params
}

func (p clientParameters) apply(config *pgx.ConnConfig) error {
	for _, parameter := range clientParameterTable {
		if err := parameter.refusal(p[parameter.name]); err != nil {
			return err
		}
	}
	return errors.Join(p.keepAlive(config), p.boundTLS(config), p.useAddresses(config))
}

func (c clientParameter) refusal(value string) error {
	if value == "" || c.accepted == nil || slices.Contains(c.accepted, value) {
		return nil
	}
	name := c.name
	if os.Getenv(c.variable) == value {
		name = c.variable
	}
	if len(c.accepted) == 0 {
		return fmt.Errorf("%s is not supported", name)
	}
	return fmt.Errorf("%s=%s is not supported: want %s", name, value, strings.Join(c.accepted, " or "))
}

func (p clientParameters) keepAlive(config *pgx.ConnConfig) error {
	var failures []error
	// To libpq 0 is the system's default. To Go that is -1, and 0 its own.
	number := func(name string) int {
		if p[name] == "" {
			return 0
		}
		n, err := strconv.ParseInt(strings.TrimSpace(p[name]), 10, 32)
		if err != nil {
			failures = append(failures, fmt.Errorf("%s=%s is not a whole number", name, p[name]))
		}
		return int(cmp.Or(n, -1))
	}
	dialer := &net.Dialer{Timeout: config.ConnectTimeout, KeepAlive: -1, KeepAliveConfig: net.KeepAliveConfig{
		Enable:   number("keepalives") >= 0,
		Idle:     time.Duration(number("keepalives_idle")) * time.Second,
		Interval: time.Duration(number("keepalives_interval")) * time.Second,
		Count:    number("keepalives_count"),
	}}
	config.DialFunc = dialer.DialContext
	return errors.Join(failures...)
}

func (p clientParameters) boundTLS(config *pgx.ConnConfig) error {
	var bounds [2]uint16
	for i, name := range []string{"ssl_min_protocol_version", "ssl_max_protocol_version"} {
		if bounds[i] = tlsVersions[strings.ToLower(p[name])]; bounds[i] == 0 && p[name] != "" {
			return fmt.Errorf("%s=%s is not a version of TLS, such as TLSv1.3", name, p[name])
		}
	}
	for _, target := range targets(config) {
		if target.TLSConfig != nil {
			target.TLSConfig.MinVersion, target.TLSConfig.MaxVersion = bounds[0], bounds[1]
		}
	}
	return nil
}

// useAddresses connects to hostaddr, and leaves the hosts' names to the check of
// certificates and to the password file.
func (p clientParameters) useAddresses(config *pgx.ConnConfig) error {
	if p["hostaddr"] == "" {
		return nil
	}
	addresses := strings.Split(p["hostaddr"], ",")
	hosts := slices.CompactFunc(targets(config), func(a, b *pgconn.FallbackConfig) bool { return a.Host == b.Host && a.Port == b.Port })
	if len(addresses) != len(hosts) {
		return fmt.Errorf("hostaddr has %d addresses for %d hosts", len(addresses), len(hosts))
	}
	byHost := map[string][]string{}
	for i, address := range addresses {
		if address == "" {
			continue
		}
		if _, err := netip.ParseAddr(address); err != nil {
			return fmt.Errorf("hostaddr=%s is not an IP address", address)
		}
		byHost[hosts[i].Host] = append(byHost[hosts[i].Host], address)
	}
	lookUp := config.LookupFunc
	config.LookupFunc = func(ctx context.Context, host string) ([]string, error) {
		if known := byHost[host]; known != nil {
			return known, nil
		}
		return lookUp(ctx, host)
	}
	return nil
}
