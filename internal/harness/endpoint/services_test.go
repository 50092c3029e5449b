package endpoint_test

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
)

// What the services append to results that they cannot finish.
const (
	fusekiGivesUp = "\n##  Query cancelled due to timeout during execution   ##\n##  ****          Incomplete results           ****   ##\n"
	qleverGivesUp = "\n !!!!>># An error has occurred while exporting the query result. The error message was:\n"
)

func blazegraphGivesUp(query, exception string) string {
	frames := strings.Repeat("\tat com.bigdata.rdf.sail.webapp.QueryServlet.doPost(QueryServlet.java:275)\n", 300)
	return "SPARQL-QUERY: queryStr=" + query + "\njava.util.concurrent.ExecutionException\n" + frames + "Caused by: " + exception + "\n" + frames
}

func qleverReport(t *testing.T, query, exception string) string {
	report, err := json.MarshalIndent(map[string]string{"query": query, "status": "ERROR", "exception": exception}, "", "    ")
	require.NoError(t, err)
	return string(report)
}

func TestFailureAppendedToResults(t *testing.T) {
	const (
		describe = "DESCRIBE <urn:s>"
		many     = 5000 // rows, which outgrow the end of the body that is kept
	)
	for _, start := range []struct{ name, query, contentType, body string }{
		{"JSON", selectAB, jsonType, `{"head":{"vars":["a","b"]},"results":{"bindings":[` + strings.Repeat(`{"a":{"type":"uri","value":"urn:a"}},`, many)},
		{"JSON in a string", selectAB, jsonType, oneRow[:len(oneRow)-8]},
		{"nothing", "ASK {}", jsonType, ""},
		{"XML", selectAB, xmlType, `<sparql><head><variable name="a"/></head><results><result><binding name="a"><literal>x`},
		{"TSV", selectAB, tsvType, "?a\t?b\n<urn:a>\t<urn:b>\n"},
		{"N-Triples", describe, "application/n-triples", strings.Repeat("<urn:s> <urn:p> <urn:o> .\n", many)},
		{"Turtle", describe, "text/turtle", "<urn:s> <urn:p> 1 .\n"},
		{"RDF/XML", describe, "application/rdf+xml", `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">`},
	} {
		text := entry(t, start.query).Text
		for _, end := range []struct {
			name, trailer, message string
			timedOut               bool
		}{
			{"Fuseki", fusekiGivesUp, "Query cancelled due to timeout", true},
			{"Blazegraph", blazegraphGivesUp(text, "java.util.concurrent.TimeoutException"), "TimeoutException", true},
			{"Blazegraph out of memory", blazegraphGivesUp(text, "java.lang.OutOfMemoryError"), "OutOfMemoryError", false},
			{"QLever", qleverGivesUp + "Operation timed out.", "Operation timed out", true},
			{"QLever out of memory", qleverGivesUp + "Tried to allocate 9 GB", "9 GB", false},
		} {
			t.Run(start.name+"/"+end.name, func(t *testing.T) {
				_, err := ask(t.Context(), t, serviceAt(t, serve(t, answering(200, start.contentType, start.body+end.trailer))), start.query)
				require.ErrorContains(t, err, end.message)
				assert.Equal(t, end.timedOut, isTimeout(err), err)
			})
		}
	}
}

func isTimeout(err error) bool {
	_, is := errors.AsType[*endpoint.TimeoutError](err)
	return is
}

func TestLiteralsMayQuoteATrailer(t *testing.T) {
	const query = "DESCRIBE <urn:s>"
	for _, text := range []string{fusekiGivesUp, qleverGivesUp + "timed out", blazegraphGivesUp(query, "TimeoutException")} {
		got, err := ask(t.Context(), t, serviceAt(t, serve(t, answering(200, "text/turtle", `<urn:s> <urn:p> """`+text+`""" .`))), query)
		require.NoError(t, err)
		require.Len(t, got, 1)
		assert.Equal(t, text, got[0][2].Value())
	}
}

func TestTimeOutInAnErrorResponse(t *testing.T) {
	const query = `SELECT * { ?a ?p "timed out" }`
	for _, test := range []struct {
		name, message string
		handler       http.HandlerFunc
		timedOut      bool
	}{
		{"QLever", "Operation timed out. Last operation: Join",
			answering(429, "application/json", qleverReport(t, query, "Operation timed out. Last operation: Join")), true},
		{"QLever is not asked again", "Operation timed out",
			answering(429, "application/json", qleverReport(t, query, "Operation timed out."), "Retry-After", "0"), true},
		{"QLever's operator cancels", "manually cancelled",
			answering(429, "application/json", qleverReport(t, query, "Operation was manually cancelled.")), false},
		{"a limit on clients", "HTTP 429", answering(429, "text/plain", "Slow down"), false},
		{"Blazegraph", "TimeoutException", answering(500, "text/plain", blazegraphGivesUp(query, "java.util.concurrent.TimeoutException")), true},
		{"Blazegraph out of memory", "OutOfMemoryError", answering(500, "text/plain", blazegraphGivesUp(query, "java.lang.OutOfMemoryError")), false},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := ask(t.Context(), t, serviceAt(t, serve(t, test.handler)), query)
			require.ErrorContains(t, err, test.message)
			assert.Equal(t, test.timedOut, isTimeout(err), err)
		})
	}
}

// refusing is a service that gives a refusal so many times, and then answers.
func refusing(t *testing.T, times int64, refusal http.HandlerFunc) (service endpoint.Service, requests *atomic.Int64) {
	requests = new(atomic.Int64)
	return serviceAt(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		assert.Contains(t, r.UserAgent(), "https://github.com/layoutbench/layoutbench")
		if requests.Add(1) <= times {
			refusal(w, r)
		} else {
			answering(200, jsonType, oneRow)(w, r)
		}
	})), requests
}

func TestRetryAfterIsHonoured(t *testing.T) {
	const noon = "Mon, 01 Jan 2001 12:00:00 GMT"
	for name, refusal := range map[string]http.HandlerFunc{
		"seconds": answering(429, "text/plain", "", "Retry-After", "0"),
		"a date":  answering(503, "text/plain", "", "Retry-After", noon),
	} {
		t.Run(name, func(t *testing.T) {
			service, requests := refusing(t, 2, refusal)
			got, err := ask(t.Context(), t, service, selectAB)
			require.NoError(t, err)
			assert.Equal(t, rows{{"<urn:a>", ""}}, got)
			assert.EqualValues(t, 3, requests.Load())
			deferred := service.Deferred()
			assert.Positive(t, deferred)

			_, err = ask(t.Context(), t, service, selectAB)
			require.NoError(t, err)
			assert.Equal(t, deferred, service.Deferred(), "a query that is answered at once is timed whole")
		})
	}
}

func TestPauseBeyondTheLimitIsATimeOutAndHoldsLaterQueriesBack(t *testing.T) {
	for name, headers := range map[string][]string{
		"seconds":                {"Retry-After", "86400"},
		"very many seconds":      {"Retry-After", "99999999999999999999"},
		"a date by a slow clock": {"Retry-After", "Tue, 02 Jan 2001 12:00:00 GMT", "Date", "Mon, 01 Jan 2001 12:00:00 GMT"},
	} {
		t.Run(name, func(t *testing.T) {
			service, requests := refusing(t, 1, answering(429, "text/plain", "Slow down", headers...))
			ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
			defer cancel()
			for range 2 {
				_, err := ask(ctx, t, service, selectAB)
				assert.True(t, isTimeout(err), err)
				require.ErrorContains(t, err, "asks for a pause of")
				require.ErrorContains(t, err, "HTTP 429 Too Many Requests: Slow down")
			}

			unbounded, interrupt := context.WithCancel(t.Context())
			time.AfterFunc(time.Millisecond, interrupt)
			_, err := ask(unbounded, t, service, selectAB)
			require.ErrorIs(t, err, context.Canceled)
			assert.EqualValues(t, 1, requests.Load())
		})
	}
}
