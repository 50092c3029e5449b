package accesslog

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
)

// headSize is how much of a file is searched for a request.
const headSize = 4 << 20

var (
	logName   = regexp.MustCompile(`(?i)[._]log([.-]\d+)*(\.(gz|bz2|zst))?$`)
	queryForm = regexp.MustCompile(`(?i)\b(SELECT|ASK|CONSTRUCT|DESCRIBE)\b`)
)

// IsLog reports whether a file has a request with a SPARQL query near its start.
// In a file that is named like a log, any query= parameter will do.
func IsLog(path string) (found bool) {
	named := logName.MatchString(filepath.Base(path))
	_ = withFile(path, func(in io.Reader) error { // a file that cannot be read is not known to be a log
		if !named {
			in = io.LimitReader(in, headSize)
		}
		for lines := linesOf(in); !found; {
			line, _, err := nextLine(lines)
			if err != nil {
				return err
			}
			if encoded, ok := queryParameter(line); ok {
				text, _ := url.QueryUnescape(string(encoded))
				found = named || queryForm.MatchString(text)
			}
		}
		return nil
	})
	return found
}

// ReadFiles reads logs, which may be compressed, as the parts of one.
func ReadFiles(ctx context.Context, paths []string, options Options) (*Log, error) {
	r := newReader(paths[0], options)
	if len(paths) > 1 {
		r.junk.log = fmt.Sprintf("%d logs", len(paths))
	}
	for _, path := range paths {
		if err := withFile(path, func(in io.Reader) error { return r.read(ctx, path, in) }); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

func withFile(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := rdfio.Unpack(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return read(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
}
