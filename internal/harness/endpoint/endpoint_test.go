package endpoint_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

type rows = [][]graph.Term

const (
	jsonType = "application/sparql-results+json"
	xmlType  = "application/sparql-results+xml"
	tsvType  = "text/tab-separated-values"

	selectAB = "SELECT ?a ?b { ?a ?p ?b }"
	oneRow   = `{"head":{"vars":["b","a"]},"results":{"bindings":[{"a":{"type":"uri","value":"urn:a"}}]}}`

	yes = `"true"^^` + vocab.Boolean
	no  = `"false"^^` + vocab.Boolean
)

func entry(tb testing.TB, text string) sparql.Entry {
	entries, err := sparql.ReadText("q", text, nil)
	require.NoError(tb, err)
	return entries[0]
}

func ask(ctx context.Context, tb testing.TB, service endpoint.Service, text string) (all rows, err error) {
	err = service.Query(ctx, entry(tb, text), func(row []graph.Term) error {
		all = append(all, row)
		return nil
	})
	return all, err
}

func serviceAt(tb testing.TB, address string) endpoint.Service {
	service, err := endpoint.Parse("test=" + address)
	require.NoError(tb, err)
	tb.Cleanup(service.Close)
	return service
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// answering takes headers as pairs of name and value.
func answering(status int, contentType, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func TestAnswers(t *testing.T) {
	const triple = "<urn:s> <urn:p> <urn:o> .\n"
	for _, test := range []struct {
		name, query, contentType, body string
		want                           rows
	}{
		{"columns in the query's order", selectAB, jsonType, oneRow, rows{{"<urn:a>", ""}}},
		{"TSV", selectAB, tsvType + "; charset=utf-8", "?b\t?a\n\"x\"\t<urn:a>\n", rows{{"<urn:a>", `"x"`}}},
		{"XML", "ASK {}", xmlType, "<sparql><head/><boolean>true</boolean></sparql>", rows{{yes}}},
		{"ASK as a cell", "ASK {}", tsvType, "?__ASK_RETVAL\n1\n", rows{{yes}}},
		{"ASK as no cell", "ASK {}", tsvType, "?__ASK_RETVAL\n", rows{{no}}},
		{"a graph is a set", "DESCRIBE <urn:s>", "text/turtle", triple + triple, rows{{"<urn:s>", "<urn:p>", "<urn:o>"}}},
		{"an empty graph", "DESCRIBE <urn:s>", "application/n-triples", "", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, err := ask(t.Context(), t, serviceAt(t, serve(t, answering(200, test.contentType, test.body))), test.query)
			require.NoError(t, err)
			assert.Equal(t, test.want, got)
		})
	}
}

func TestFaults(t *testing.T) {
	var (
		cut     *endpoint.CutShortError
		status  *endpoint.HTTPError
		timeout *endpoint.TimeoutError
		other   error
	)
	for _, test := range []struct {
		name, query string
		handler     http.HandlerFunc
		as          any
		message     string
	}{
		{"bad request", selectAB, answering(400, "text/plain", "no\ngood\x1b"), &status, "HTTP 400 Bad Request: no good"},
		{"error page", selectAB, answering(502, "text/html", "<style>a{}</style><h1>Down</h1>"), &status, "Gateway: Down"},
		{"redirect", selectAB, answering(301, "text/plain", "", "Location", "/new?k=v"), &status, "/new"},
		{"gateway time-out", selectAB, answering(504, "text/plain", ""), &timeout, "HTTP 504"},
		{"server's time-out", selectAB, answering(503, "text/plain", "Query timed out"), &timeout, "HTTP 503"},
		{"row limit", selectAB, answering(200, jsonType, oneRow, "X-SPARQL-MaxRows", "1"), &cut, "limit of 1 rows"},
		{"partial time-out", selectAB, answering(200, jsonType, oneRow, "X-SQL-State", "S1TAT"), &cut, "S1TAT"},
		{"partial content", selectAB, answering(206, jsonType, oneRow), &cut, "206"},
		{"half a document", selectAB, answering(200, jsonType, oneRow[:len(oneRow)-3]), &cut, "stops before"},
		{"dropped between lines", selectAB, answering(200, tsvType, "?a\t?b\n", "Content-Length", "99"), &cut, "stops before"},
		{"dropped in a graph", "DESCRIBE <urn:s>", answering(200, "text/turtle", "<a:s> <a:p> 1 .\n", "Content-Length", "99"), &cut, "stops before"},
		{"a web page", selectAB, answering(200, "text/html", "<p>Log in</p>"), &other, "Log in"},
		{"terms lost", selectAB, answering(200, tsvType, "\"a\"\t\"b\"\n"), &other, "SPARQL TSV starts with"},
		{"a table for ASK", "ASK {}", answering(200, jsonType, oneRow), &other, "ASK is a table"},
		{"a boolean for SELECT", selectAB, answering(200, jsonType, `{"head":{},"boolean":true}`), &other, "SELECT is a boolean"},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := ask(t.Context(), t, serviceAt(t, serve(t, test.handler)), test.query)
			assert.ErrorAs(t, err, test.as)
			assert.ErrorContains(t, err, test.message)
		})
	}
}

func TestDeadline(t *testing.T) {
	for _, start := range []string{"", oneRow[:30]} {
		service := serviceAt(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			if start != "" {
				answering(200, jsonType, start)(w, r)
				w.(http.Flusher).Flush()
			}
			<-r.Context().Done()
		}))
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		_, err := ask(ctx, t, service, selectAB)
		cancel()
		assert.ErrorAs(t, err, new(*endpoint.TimeoutError))
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	}
}

func TestOneConnectionAndOnlyQueries(t *testing.T) {
	clients := make(chan string, 10)
	service := serviceAt(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		assert.Equal(t, selectAB+"\n", r.PostFormValue("query"))
		clients <- r.RemoteAddr
		answering(200, jsonType, oneRow+"\n")(w, r)
	}))
	for range 2 {
		_, err := ask(t.Context(), t, service, selectAB)
		require.NoError(t, err)
	}
	assert.Equal(t, <-clients, <-clients)

	_, err := ask(t.Context(), t, service, "DROP ALL")
	assert.ErrorAs(t, err, new(*algebra.UnsupportedError))
	assert.Empty(t, clients)

	enough := errors.New("enough")
	assert.Same(t, enough, service.Query(t.Context(), entry(t, selectAB), func([]graph.Term) error { return enough }))
}

func TestCredentialsAreSentAndNeverShown(t *testing.T) {
	const userInfo, parameters = "reader:pass%2Fphrase@", "/sparql?key=token-of-some-length"
	hidden := func(shown ...any) {
		t.Helper()
		text := fmt.Sprintf("%v %+[1]v %#[1]v", shown)
		for _, secret := range []string{"reader", "phrase", "token-of", "cmVhZGVy"} {
			assert.NotContains(t, text, secret)
		}
	}
	for _, status := range []int{200, 302, 401, 504} {
		for _, contentType := range []string{"text/plain", jsonType, xmlType, tsvType} {
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				user, password, _ := r.BasicAuth()
				assert.Equal(t, "reader pass/phrase token-of-some-length", user+" "+password+" "+r.FormValue("key"))
				echo := fmt.Sprintln(password, strings.Repeat(".", 24), r.URL, r.Header.Get("Authorization"), user)
				answering(status, contentType, echo)(w, r)
			}))
			service := serviceAt(t, strings.Replace(server.URL, "//", "//"+userInfo, 1)+parameters)
			assert.Equal(t, "test="+server.URL+"/sparql", service.String())
			_, answered := ask(t.Context(), t, service, selectAB)
			server.Close()
			require.Error(t, answered)
			hidden(service, answered)
		}
	}

	hangUp := serve(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	_, err := ask(t.Context(), t, serviceAt(t, strings.Replace(hangUp, "//", "//"+userInfo, 1)+parameters), selectAB)
	require.Error(t, err)
	hidden(err)

	for _, value := range []string{
		"http://" + userInfo + "host" + parameters, "x=ftp://" + userInfo + "host", "x=http://reader:phrase/@host",
		"x=http://reader:12/phrase@host", "x=" + userInfo + "host", "=http://host", "a/b=http://host", "x",
	} {
		_, err := endpoint.Parse(value)
		require.Error(t, err, value)
		hidden(err)
	}
}
