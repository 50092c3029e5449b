package endpoint

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"sync"
	"time"
)

// leastPause keeps "Retry-After: 0" from making a busy loop. It doubles with
// each refusal of one query.
const leastPause = 50 * time.Millisecond

// A pause is the time until which a service wants no request. It outlasts the
// query that was refused, since services ban clients that do not wait.
type pause struct {
	mu    sync.Mutex
	until time.Time
	cause error
}

func (p *pause) begin(length time.Duration, cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until := time.Now().Add(length); until.After(p.until) { // another client may have been told to wait longer
		p.until, p.cause = until, cause
	}
}

// await returns when the pause is over, or at once if it ends after the deadline.
func (p *pause) await(ctx context.Context) (waited bool, err error) {
	p.mu.Lock()
	until, cause := p.until, p.cause
	p.mu.Unlock()
	left := time.Until(until)
	if left <= 0 {
		return false, nil
	}
	if deadline, ok := ctx.Deadline(); ok && until.After(deadline) {
		return false, &TimeoutError{fmt.Errorf("the service asks for a pause of %s, which is beyond the time limit: %w", left.Round(time.Second), cause)}
	}
	select {
	case <-ctx.Done():
		return true, contextError(ctx)
	case <-time.After(left):
		return true, nil
	}
}

// retryAfter returns how long a service that is busy or limits its clients asks
// them to wait. A date is read against the service's own clock.
func retryAfter(response *http.Response) (length time.Duration, asked bool) {
	if status := response.StatusCode; status != http.StatusTooManyRequests && status != http.StatusServiceUnavailable {
		return 0, false
	}
	value := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 64); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(min(seconds, math.MaxInt32)) * time.Second, true
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0, false
	}
	if now, err := http.ParseTime(response.Header.Get("Date")); err == nil {
		return until.Sub(now), true
	}
	return time.Until(until), true
}
