package endpoint

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

// A TimeoutError says that the context's deadline passed, or that the service
// gave up on the query for lack of time.
type TimeoutError struct{ Cause error }

func (e *TimeoutError) Error() string { return "timed out: " + e.Cause.Error() }
func (e *TimeoutError) Unwrap() error { return e.Cause }

// An HTTPError is a response that holds no results.
type HTTPError struct {
	StatusCode int
	Excerpt    string // the start of the body, on one line
}

func (e *HTTPError) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("HTTP %d %s: %s", e.StatusCode, http.StatusText(e.StatusCode), e.Excerpt), ": ")
}

// A CutShortError says that the rows delivered are only part of the answer.
type CutShortError struct {
	RowLimit int64 // the server's, where that is the reason
	Reason   string
}

func (e *CutShortError) Error() string { return "the results were cut short: " + e.Reason }

const (
	bodyBytesRead = 16 << 10
	excerptLength = 300
)

var (
	markup       = regexp.MustCompile(`(?is)<style.*?</style>|<script.*?</script>|<[^>]*>`)
	saysTimedOut = regexp.MustCompile(`(?i)timed out|TimeoutException|\bS1T00\b`)
)

func (l *link) excerpt(text string) string {
	words := strings.FieldsFunc(l.secrets.hide(text), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return fmt.Sprintf("%.*s", excerptLength, strings.ToValidUTF8(strings.Join(words, " "), "?"))
}

func (l *link) bodyStart(response *http.Response) string {
	data, _ := io.ReadAll(io.LimitReader(response.Body, bodyBytesRead)) // what did arrive will do
	text := l.secrets.hide(string(data))
	if mediaType(response) == "text/html" {
		text = markup.ReplaceAllString(text, " ")
	}
	return text
}

func (l *link) statusError(response *http.Response) error {
	status, body := response.StatusCode, l.bodyStart(response)
	if target, err := response.Location(); err == nil {
		body = "redirects are not followed; the service points to " + public(target)
	}
	err := &HTTPError{StatusCode: status, Excerpt: l.excerpt(body)}
	firstLine, _, _ := strings.Cut(body, "\n") // later lines may repeat the query
	if status == http.StatusRequestTimeout || status == http.StatusGatewayTimeout ||
		status >= http.StatusInternalServerError && saysTimedOut.MatchString(firstLine) {
		return &TimeoutError{err}
	}
	return err
}

// transferError classifies a failure to send the query or to read the results.
func (l *link) transferError(ctx context.Context, err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	network, isNetwork := errors.AsType[net.Error](err)
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return &TimeoutError{ctx.Err()}
	case ctx.Err() != nil:
		return ctx.Err()
	case isNetwork && network.Timeout():
		return &TimeoutError{l.secrets.hideIn(err)}
	case errors.Is(err, answers.ErrTruncated), errors.Is(err, io.ErrUnexpectedEOF):
		return &CutShortError{Reason: "the response stops before its end"}
	}
	return l.secrets.hideIn(err)
}
