package endpoint

import (
	"cmp"
	"context"
	"encoding/json"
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

const excerptLength = 300

var (
	markup       = regexp.MustCompile(`(?is)<style.*?</style>|<script.*?</script>|<[^>]*>`)
	saysTimedOut = regexp.MustCompile(`(?i)timed out|TimeoutException|\bS1T00\b`)
)

func (l *link) excerpt(text string) string {
	words := strings.FieldsFunc(l.secrets.hide(text), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return fmt.Sprintf("%.*s", excerptLength, strings.ToValidUTF8(strings.Join(words, " "), "?"))
}

// bodyStart reads a body's start, with room for an echo of the query.
func bodyStart(response *http.Response, echo int) string {
	data, _ := io.ReadAll(io.LimitReader(response.Body, int64(longestComplaint+echo))) // what did arrive will do
	return string(data)
}

func (l *link) plainText(response *http.Response, body string) string {
	text := l.secrets.hide(body)
	if mediaType(response) == "text/html" {
		text = markup.ReplaceAllString(text, " ")
	}
	return text
}

func (l *link) statusError(response *http.Response, query string) error {
	status, body := response.StatusCode, bodyStart(response, len(query))
	// An echo of the query may hold any words, so only the service's own are searched.
	shown := cmp.Or(qleverException(body), blazegraphTrace(body, query))
	own := shown
	if shown == "" {
		shown = l.plainText(response, body)
		own, _, _ = strings.Cut(shown, "\n")
	}
	if target, err := response.Location(); err == nil {
		shown = "redirects are not followed; the service points to " + public(target)
	}
	err := &HTTPError{StatusCode: status, Excerpt: l.excerpt(shown)}
	if status == http.StatusRequestTimeout || status == http.StatusGatewayTimeout ||
		(status == http.StatusTooManyRequests || status >= http.StatusInternalServerError) && saysTimedOut.MatchString(own) {
		return &TimeoutError{err}
	}
	return err
}

// qleverException returns the message in QLever's report of an error, or nothing.
func qleverException(body string) string {
	var report struct{ Exception string }
	_ = json.Unmarshal([]byte(body), &report)
	return report.Exception
}

func contextError(ctx context.Context) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return &TimeoutError{ctx.Err()}
	}
	return ctx.Err()
}

// transferError classifies a failure to send the query or to read the results.
func (l *link) transferError(ctx context.Context, err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	network, isNetwork := errors.AsType[net.Error](err)
	switch {
	case ctx.Err() != nil:
		return contextError(ctx)
	case isNetwork && network.Timeout():
		return &TimeoutError{l.secrets.hideIn(err)}
	case errors.Is(err, answers.ErrTruncated), errors.Is(err, io.ErrUnexpectedEOF):
		return &CutShortError{Reason: "the response stops before its end"}
	}
	return l.secrets.hideIn(err)
}
