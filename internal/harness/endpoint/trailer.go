package endpoint

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
)

// A service that fails after it has sent the status 200 can only append its
// complaint to the results. These are the forms of such trailers.
const (
	// Fuseki's is two lines that are comments in Turtle and N-Triples, so a graph
	// that it has cut short still parses.
	fusekiLength = 200
	// Blazegraph's is this, the query, and a stack trace.
	blazegraphMark = "SPARQL-QUERY: queryStr="
	// QLever's is a line that starts so, and then the message.
	qleverMark = "\n !!!!>># "

	// longestComplaint has room for a stack trace, and leaves out the query.
	longestComplaint = 64 << 10
)

var fusekiTrailer = regexp.MustCompile(`\n##\s+(Query cancelled due to timeout[^#\n]*)##\s+##[^#\n]*##\s*$`)

// A tail reads a body and keeps at least its last size bytes.
type tail struct {
	io.ReadCloser
	size int
	last []byte
}

func (t *tail) Read(p []byte) (int, error) {
	n, err := t.ReadCloser.Read(p)
	if len(t.last) > 2*t.size {
		t.last = append(t.last[:0], t.last[len(t.last)-t.size:]...)
	}
	t.last = append(t.last, p[:n]...)
	return n, err
}

// trailerError returns the failure that a service has appended to its results, if
// it has. Results that were decoded whole may hold any text in their literals.
func (l *link) trailerError(body *tail, query string, decoded bool) error {
	_, _ = io.CopyN(io.Discard, body, int64(body.size)) // a decoder stops at the trailer's start
	if match := fusekiTrailer.FindSubmatch(body.last[max(0, len(body.last)-fusekiLength):]); match != nil {
		return &TimeoutError{errors.New("the service broke off its answer: " + l.excerpt(string(match[1])))}
	}
	if decoded {
		return nil
	}
	message := blazegraphTrace(string(body.last), query)
	if _, notice, found := bytes.Cut(body.last, []byte(qleverMark)); found {
		_, message, _ = strings.Cut(string(notice), "\n")
	}
	if message == "" {
		return nil
	}
	err := errors.New("the service broke off its answer: " + l.excerpt(message))
	if saysTimedOut.MatchString(message) {
		return &TimeoutError{err}
	}
	return err
}

// blazegraphTrace returns the exceptions that follow Blazegraph's echo of a query,
// without their frames.
func blazegraphTrace(text, query string) string {
	_, echo, _ := strings.Cut(text, blazegraphMark)
	_, trace, _ := strings.Cut(echo, strings.TrimSpace(query))
	var exceptions strings.Builder
	for line := range strings.Lines(trace) {
		if !strings.HasPrefix(line, "\t") {
			exceptions.WriteString(line)
		}
	}
	return strings.TrimSpace(exceptions.String())
}
