// Package endpoint asks a SPARQL 1.1 Protocol service for the answer to a query.
// A workload's entry goes in; rows of terms come out, or an error that says how
// the service fell short. It only reads, never prints credentials, and knows
// nothing of layouts or of what the right answer is.
package endpoint

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"time"
)

// A Service is a named SPARQL service. Its copies share one kept-alive connection.
type Service struct {
	Name string
	link *link // behind a pointer, so that no verb of fmt shows the address
}

type link struct {
	address     *url.URL
	secrets     secrets
	client      http.Client
	isVirtuoso  atomic.Bool
	withinLimit atomic.Int64 // a number of rows that Virtuoso is known to send whole
	pause       *pause
	deferred    atomic.Int64 // nanoseconds
}

// namePattern keeps a name fit for benchmarks and folders, and makes sure that
// it is not the start of a URL.
var namePattern = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`)

const connectTimeout = 30 * time.Second

// Parse reads name=URL. Its errors repeat no part of the URL.
func Parse(flagValue string) (Service, error) {
	name, rawURL, found := strings.Cut(flagValue, "=")
	if !found || !namePattern.MatchString(name) {
		return Service{}, errors.New("an endpoint is name=URL, with a name of letters, digits, '.', '-' and '_'")
	}
	address, err := url.Parse(strings.TrimSpace(rawURL))
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Host == "" {
		return Service{}, fmt.Errorf("endpoint %s: not a valid http:// or https:// URL (special characters in a password need percent escapes)", name)
	}
	// A / ? or # in a password ends the host early, and what is left would pass for an address.
	if address.User == nil && address.Port() != "" && strings.Contains(address.EscapedPath()+address.Fragment, "@") {
		return Service{}, fmt.Errorf("endpoint %s: write an @ in the path as %%40, and special characters in a password as percent escapes", name)
	}
	return Service{Name: name, link: &link{address: address, secrets: secretsOf(address), pause: new(pause), client: http.Client{
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
			TLSHandshakeTimeout: connectTimeout,
			DisableCompression:  true, // a layout's rows are not compressed either
		},
		// A redirect would be timed with every query, and could carry credentials elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}}, nil
}

// Client returns the service with a connection of its own, for another goroutine. A pause
// that the service asks of one client holds for all.
func (s Service) Client() Service {
	own := &link{address: s.link.address, secrets: s.link.secrets, client: s.link.client, pause: s.link.pause}
	own.client.Transport = s.link.client.Transport.(*http.Transport).Clone()
	own.isVirtuoso.Store(s.link.isVirtuoso.Load())
	own.withinLimit.Store(s.link.withinLimit.Load())
	return Service{Name: s.Name, link: own}
}

// String returns name=URL, without user information or query parameters.
func (s Service) String() string {
	if s.link == nil {
		return s.Name
	}
	return s.Name + "=" + public(s.link.address)
}

// Close drops the connection. A later query opens a new one.
func (s Service) Close() { s.link.client.CloseIdleConnections() }

func public(address *url.URL) string {
	return (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: address.Path}).String()
}
