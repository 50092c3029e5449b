package server

import (
	"context"
	"errors"
	"fmt"
	"regexp"
)

// Source is the way in which a server was obtained.
type Source string

// The three sources.
const (
	Container Source = "container"
	Local     Source = "local"
	URL       Source = "url"
)

// plainWord matches values that can be repeated without giving a password away.
var plainWord = regexp.MustCompile(`^[A-Za-z -]{1,20}$`)

// open obtains the server that opts name and the means to connect to it.
func (s *Server) open(ctx context.Context, opts Options) (err error) {
	switch source := opts.Source; {
	case conninfo(source).hasKnownForm():
		s.info.Source = URL
		s.config, err = conninfo(source).config()
		return err
	case source == string(Local):
		s.instance, err = startLocal(ctx, opts)
	case source == string(Container):
		s.instance, err = startContainer(ctx, opts)
	case source == "":
		s.instance, err = startAny(ctx, opts)
	case plainWord.MatchString(source):
		return fmt.Errorf("%s is %q: want %s, %s, a postgres:// URL or KEY=VALUE pairs", SourceVariable, source, Container, Local)
	default:
		return fmt.Errorf("%s has an unknown value (not shown, as it may hold a password): want %s, %s, a postgres:// URL or KEY=VALUE pairs",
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
func startAny(ctx context.Context, opts Options) (*instance, error) {
	engine, noContainer := openDocker(ctx, opts.Notice)
	if noContainer == nil {
		defer engine.Close()
		if engine.hasImage(ctx) {
			in, err := engine.start(ctx, opts.Buffers)
			if !errors.Is(err, errPortUnreachable) {
				return in, err
			}
			noContainer = errPortUnreachable
		}
	}
	noLocal := errNoLocal
	if noLocal == nil {
		if _, noLocal = findBinaries(ctx); noLocal == nil {
			if errors.Is(noContainer, errPortUnreachable) {
				opts.Notice(noContainer.Error())
			}
			return startLocal(ctx, opts)
		}
	}
	if noContainer == nil {
		if noContainer = engine.pull(ctx); noContainer == nil {
			return engine.start(ctx, opts.Buffers)
		}
	}
	return nil, fmt.Errorf("no PostgreSQL to run on: %s, or set %s to a postgres:// URL\n\tlocal: %w\n\tcontainer: %w",
		installAdvice, SourceVariable, noLocal, noContainer)
}
