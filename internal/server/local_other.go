//go:build !linux && !darwin && !freebsd

package server

import (
	"context"
	"fmt"
	"runtime"
)

const localSupported = false

func startLocal(context.Context, func(string)) (*instance, error) {
	return nil, fmt.Errorf("%s=%s is not supported on %s: use %s or a postgres:// URL", SourceVariable, Local, runtime.GOOS, Container)
}
