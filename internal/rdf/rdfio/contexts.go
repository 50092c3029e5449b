package rdfio

import (
	"fmt"
	"io"
	"os"
	"strings"
)

// readContext returns the text of the file that stands for a remote JSON-LD context.
func (o Options) readContext(address string) ([]byte, error) {
	// People write one address with and without its last slash.
	for _, spelling := range []string{address, address + "/", strings.TrimSuffix(address, "/")} {
		if path, ok := o.Contexts[spelling]; ok {
			return readText(path)
		}
	}
	return nil, fmt.Errorf("it is never fetched; save a copy, and give it as -context %s=FILE", address)
}

func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	source, _, err := decode(path, newStream(file))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(source.Text)
}
