package server

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// connectTimeout applies where the user's connection string sets none.
const connectTimeout = 10 * time.Second

var (
	startsWithKeyword = regexp.MustCompile(`^\s*\w+\s*=`)
	// strayPassword finds a password that a missing space or an empty value has
	// made part of another parameter, which messages would repeat.
	strayPassword = regexp.MustCompile(`(?i)password\s*=`)
)

// A conninfo is a connection string in one of libpq's two forms.
type conninfo string

func (c conninfo) isURL() bool {
	return strings.HasPrefix(string(c), "postgres://") || strings.HasPrefix(string(c), "postgresql://")
}

func (c conninfo) hasKnownForm() bool { return c.isURL() || startsWithKeyword.MatchString(string(c)) }

// with overrides a parameter with a value that needs no quotes.
func (c conninfo) with(name, value string) conninfo {
	separator := " "
	if c.isURL() {
		separator, value = "?", url.QueryEscape(value)
		if strings.Contains(string(c), "?") {
			separator = "&"
		}
	}
	return c + conninfo(separator+name+"="+value)
}

// malformed quotes neither the string nor the parser: no one can tell which part
// of a malformed one is the password.
func (c conninfo) malformed() error {
	if c.isURL() {
		return fmt.Errorf("%s is not a usable URL (not shown, as it may hold a password): "+
			"want postgres://USER:PASSWORD@HOST:PORT/DATABASE, with any @ / ? # %% within a part percent-encoded", SourceVariable)
	}
	return fmt.Errorf("%s is not a usable connection string (not shown, as it may hold a password): "+
		"want KEY=VALUE pairs with spaces between them, and single quotes around a value that is empty or has spaces", SourceVariable)
}

// config returns the means to connect as libpq would.
func (c conninfo) config() (*pgx.ConnConfig, error) {
	config, err := c.parse()
	if err != nil {
		return nil, err
	}
	params := takeClientParameters(config)
	// These two bear on the TLS configuration, which only parsing makes.
	amended := c
	if params["requiressl"] == "1" && slices.ContainsFunc(targets(config), func(t *pgconn.FallbackConfig) bool { return t.TLSConfig == nil }) {
		amended = amended.with("sslmode", "require")
	}
	if network, _ := pgconn.NetworkAddress(config.Host, config.Port); network == "unix" && params["hostaddr"] != "" {
		amended = amended.with("host", params["hostaddr"])
	}
	if amended != c {
		if config, err = amended.parse(); err != nil {
			return nil, err
		}
		takeClientParameters(config)
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	if err := params.apply(config); err != nil {
		return nil, fmt.Errorf("%s: %w", SourceVariable, err)
	}
	return config, nil
}

func (c conninfo) parse() (*pgx.ConnConfig, error) {
	// A stray delimiter would move part of the password into the host or the
	// database, which messages do name.
	_, rest, _ := strings.Cut(string(c), "://")
	if at := strings.LastIndex(rest, "@"); c.isURL() && at >= 0 && strings.Contains(rest[:at], ":") && strings.ContainsAny(rest[:at], "@/?#") {
		return nil, c.malformed()
	}
	config, err := pgx.ParseConfig(string(c))
	if err != nil {
		return nil, c.explain(err)
	}
	values := slices.AppendSeq([]string{config.User, config.Database}, maps.Values(config.RuntimeParams))
	for _, target := range targets(config) {
		values = append(values, target.Host)
	}
	if slices.ContainsFunc(values, strayPassword.MatchString) {
		return nil, c.malformed()
	}
	return config, nil
}

// explain gives pgx's reason for refusing a parameter, without the string itself.
func (c conninfo) explain(err error) error {
	refusal, ok := errors.AsType[*pgconn.ParseConfigError](err)
	if !ok {
		return c.malformed()
	}
	bare := *refusal
	bare.ConnString = ""
	_, reason, _ := strings.Cut(bare.Error(), ": ")
	if strings.HasPrefix(reason, "failed to parse as") || strayPassword.MatchString(reason) {
		return c.malformed()
	}
	if file, ok := errors.AsType[*fs.PathError](err); ok {
		for phrase, parameter := range map[string]string{"read CA file": "sslrootcert", "read cert": "sslcert", "read sslkey": "sslkey"} {
			if strings.Contains(reason, phrase) {
				return fmt.Errorf("%s: cannot read the %s file %s: %w", SourceVariable, parameter, file.Path, file.Err)
			}
		}
	}
	if strings.Contains(reason, "add CA") {
		reason = "the sslrootcert file holds no certificate in PEM form"
	}
	return fmt.Errorf("%s: %s", SourceVariable, reason)
}

// targets returns the attempts that a connection makes, in order.
func targets(config *pgx.ConnConfig) []*pgconn.FallbackConfig {
	return append([]*pgconn.FallbackConfig{{Host: config.Host, Port: config.Port, TLSConfig: config.TLSConfig}}, config.Fallbacks...)
}
