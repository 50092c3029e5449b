package server

import (
	"fmt"

	"github.com/layoutbench/layoutbench/internal/memory"
)

// SuitableBuffers returns the shared_buffers, in bytes, for a store of about some size
// on this machine.
func SuitableBuffers(storeBytes int64) int64 { return suitableBuffers(storeBytes, memory.Total()) }

// suitableBuffers gives powers of two, so that like runs on like machines get the same.
// The machine's memory is 0 if unknown.
func suitableBuffers(storeBytes, machineBytes int64) int64 {
	const least, usual = 128 << 20, 1 << 30
	buffers := int64(usual)
	for buffers < storeBytes && machineBytes > 0 {
		buffers *= 2
	}
	// A third leaves a quarter of the nominal size to a machine whose kernel keeps some back.
	for buffers > machineBytes/3 && machineBytes > 0 && buffers > least {
		buffers /= 2
	}
	return buffers
}

func buffersSetting(bytes int64) Setting {
	const page = 8 << 10
	return Setting{"shared_buffers", fmt.Sprint(bytes / page)}
}
