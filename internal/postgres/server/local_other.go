//go:build !linux && !darwin && !freebsd

package server

import (
	"context"
	"fmt"
	"runtime"
)

var errNoLocal = fmt.Errorf("%s=%s is not supported on %s: use %s or a postgres:// URL", SourceVariable, Local, runtime.GOOS, Container)

func startLocal(context.Context, Options) (*instance, error) { return nil, errNoLocal }
