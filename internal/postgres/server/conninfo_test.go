//go:build linux

package server

import (
	"crypto/tls"
	"fmt"
	"net"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatLibpqAcceptsLogsIn(t *testing.T) {
	host := anyKeptServer(t)
	db := newUserDatabase(t, host, "")
	const password = `it's a://b:c@d\`
	execute(t, connect(t, host), "ALTER ROLE %s PASSWORD $$%s$$", db.name, password)
	const extras = "keepalives=1 keepalives_idle=30 keepalives_interval=10 keepalives_count=3 tcp_user_timeout=9000 gssencmode=prefer gsslib=gssapi " +
		"gssdelegation=0 sslcompression=0 fallback_application_name=x load_balance_hosts=random ssl_min_protocol_version=TLSv1.2 replication=off requiressl=0"
	for _, source := range []string{
		fmt.Sprintf(` host = '%s' port=%d user=%[3]s dbname=%[3]s password='it\'s a://b:c@d\\' %s`, host.config.Host, host.config.Port, db.name, extras),
		strings.Replace(db.url, db.password, "it%27s%20a%3A%2F%2Fb%3Ac%40d%5C", 1) + "&" + strings.ReplaceAll(extras, " ", "&"),
	} {
		s := start(t, source)
		assert.Equal(t, URL, s.Info().Source)
		assert.Equal(t, db.name, scalar[string](t, connect(t, s), "SELECT current_database()"))
	}
}

func TestKeepalivesReachTheSocket(t *testing.T) {
	address := rudeAddress(t)
	option := func(parameters string, level, name int) (value int) {
		conn := must(must(conninfo("postgres://"+address+"?"+parameters).config()).DialFunc(t.Context(), "tcp", address))
		defer conn.Close()
		require.NoError(t, must(conn.(*net.TCPConn).SyscallConn()).Control(func(fd uintptr) { value = must(syscall.GetsockoptInt(int(fd), level, name)) }))
		return value
	}
	assert.Equal(t, 1, option("", syscall.SOL_SOCKET, syscall.SO_KEEPALIVE))
	assert.Equal(t, 0, option("keepalives=0", syscall.SOL_SOCKET, syscall.SO_KEEPALIVE))
	assert.Equal(t, 31, option("keepalives_idle=31", syscall.IPPROTO_TCP, syscall.TCP_KEEPIDLE))
	assert.Equal(t, 11, option("keepalives_interval=11", syscall.IPPROTO_TCP, syscall.TCP_KEEPINTVL))
	assert.Equal(t, 4, option("keepalives_count=4", syscall.IPPROTO_TCP, syscall.TCP_KEEPCNT))
}

func TestAddressAndTLSParameters(t *testing.T) {
	config := must(conninfo("host=db.example hostaddr=127.0.0.1 sslmode=verify-full ssl_min_protocol_version=TLSv1.3").config())
	assert.Equal(t, []string{"127.0.0.1"}, must(config.LookupFunc(t.Context(), config.Host)))
	assert.Equal(t, "db.example", config.TLSConfig.ServerName)
	assert.EqualValues(t, tls.VersionTLS13, config.TLSConfig.MinVersion)

	t.Setenv("PGHOST", t.TempDir())
	t.Setenv("PGSSLMODE", "")
	for _, source := range []conninfo{"hostaddr=127.0.0.1 requiressl=1", "postgres:///db?hostaddr=127.0.0.1&requiressl=1"} {
		config = must(source.config())
		assert.Equal(t, "127.0.0.1", config.Host)
		assert.NotNil(t, config.TLSConfig)
		assert.Empty(t, config.Fallbacks, "none without TLS")
		assert.NotContains(t, config.RuntimeParams, "hostaddr")
	}

	t.Setenv("PGGSSENCMODE", "require")
	_, err := conninfo("dbname=db").config()
	require.ErrorContains(t, err, "PGGSSENCMODE=require is not supported")
	_, err = conninfo("dbname=db gssencmode=disable").config()
	require.NoError(t, err)
}
