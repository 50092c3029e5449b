//go:build unix && !linux

package server

import "os"

func readHolding(file *os.File, p []byte) (int, error) { return file.Read(p) }
