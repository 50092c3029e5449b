package server

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// Source is the way in which a server was obtained.
type Source string

// The three sources.
const (
	Container Source = "container"
	Local     Source = "local"
	URL       Source = "url"
)

// connectTimeout applies where the user's URL sets none.
const connectTimeout = 10 * time.Second

// plainWord matches values that can be repeated without giving a password away.
var plainWord = regexp.MustCompile(`^[A-Za-z -]{1,20}$`)

// open obtains the server that opts name and the means to connect to it.
func (s *Server) open(ctx context.Context, opts Options) (err error) {
	switch source := opts.Source; {
	case strings.HasPrefix(source, "postgres://"), strings.HasPrefix(source, "postgresql://"):
		s.info.Source = URL
		s.config, err = parseURL(source)
		return err
	case source == string(Local):
		s.instance, err = startLocal(ctx, opts.Notice)
	case source == string(Container):
		s.instance, err = startContainer(ctx, opts.Notice)
	case source == "":
		s.instance, err = startAny(ctx, opts.Notice)
	case plainWord.MatchString(source):
		return fmt.Errorf("%s is %q: want %s, %s or a postgres:// URL", SourceVariable, source, Container, Local)
	default:
		return fmt.Errorf("%s has an unknown value (not shown, as it may hold a password): want %s, %s or a postgres:// URL",
			SourceVariable, Container, Local)
	}
	if err != nil {
		return err
	}
	s.config = s.instance.config.Copy()
	s.info.Source, s.info.Image = s.instance.source, s.instance.image
	return nil
}

// startAny takes what is at hand before it downloads anything.
func startAny(ctx context.Context, notice func(string)) (*instance, error) {
	engine, noContainer := openDocker(ctx, notice)
	if noContainer == nil {
		defer engine.Close()
		if engine.hasImage(ctx) {
			return engine.start(ctx)
		}
	}
	noLocal := errNoLocal
	if noLocal == nil {
		if _, noLocal = findBinaries(ctx); noLocal == nil {
			return startLocal(ctx, notice)
		}
	}
	if noContainer == nil {
		if noContainer = engine.pull(ctx); noContainer == nil {
			return engine.start(ctx)
		}
	}
	return nil, fmt.Errorf("no PostgreSQL to run on: %s, or set %s to a postgres:// URL\n\tlocal: %w\n\tcontainer: %w",
		installAdvice, SourceVariable, noLocal, noContainer)
}

// parseURL never quotes the URL or the parser's error: in a malformed URL no
// one can tell which part is the password.
func parseURL(url string) (*pgx.ConnConfig, error) {
	malformed := fmt.Errorf("%s is not a usable URL (not shown, as it may hold a password): "+
		"want postgres://USER:PASSWORD@HOST:PORT/DATABASE with valid parameters, and any @ / ? # %% within a part percent-encoded",
		SourceVariable)
	_, rest, _ := strings.Cut(url, "://")
	// A stray delimiter would move part of the password into the host or the
	// database, which messages do name.
	if at := strings.LastIndex(rest, "@"); at >= 0 && strings.Contains(rest[:at], ":") && strings.ContainsAny(rest[:at], "@/?#") {
		return nil, malformed
	}
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, malformed
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	return config, nil
}
