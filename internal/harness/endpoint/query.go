package endpoint

import (
	"context"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
)

// TSV is a last resort, since servers respell numbers in it and a cut between
// lines leaves no trace. Virtuoso takes longer over JSON than over XML.
const (
	acceptTable         = "application/sparql-results+json, application/sparql-results+xml;q=0.8, text/tab-separated-values;q=0.5"
	acceptVirtuosoTable = "application/sparql-results+xml"
	acceptGraph         = "application/n-triples, text/turtle;q=0.8, application/rdf+xml;q=0.5"
)

// userAgent has an address, without which public services such as Wikidata's
// refuse or throttle a client.
const userAgent = "layoutbench (+https://github.com/layoutbench/layoutbench)"

// responseName stands for a file's name in the decoders' messages.
const responseName = "response"

// Query sends an entry's text, and calls row for each row of the answer, which
// it may keep. The columns are the query's Vars; ASK gives one row with an
// xsd:boolean; CONSTRUCT and DESCRIBE give distinct triples. A refused entry is
// never sent. The error may wrap a [*TimeoutError], an [*HTTPError] or, after
// the rows that did come, a [*CutShortError].
func (s Service) Query(ctx context.Context, entry sparql.Entry, row func([]graph.Term) error) error {
	if entry.Refused != nil {
		return entry.Refused
	}
	to := &receiver{query: entry.Query, deliver: row}
	err := s.link.exchange(ctx, entry.Text, to)
	switch {
	case to.stopped != nil:
		return to.stopped
	case err != nil:
		return fmt.Errorf("endpoint %s: %w", s.Name, err)
	}
	return nil
}

// Deferred returns the time that queries have so far spent in requests which the
// service refused with Retry-After, and in waiting as it asked. That is no part
// of a query's time.
func (s Service) Deferred() time.Duration { return time.Duration(s.link.deferred.Load()) }

func (l *link) exchange(ctx context.Context, text string, to *receiver) error {
	response, err := l.fetch(ctx, text, to.wantsGraph())
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body := &tail{ReadCloser: response.Body, size: longestComplaint + len(text)}
	response.Body, to.fromVirtuoso = body, fromVirtuoso(response)
	if to.wantsGraph() {
		err = l.readGraph(ctx, response, to)
	} else {
		err = l.readTable(response, to)
	}
	if to.stopped != nil {
		return to.stopped
	}
	if failure := l.trailerError(body, text, err == nil); failure != nil {
		return failure
	}
	if err != nil {
		return l.transferError(ctx, err)
	}
	if err := l.admittedCut(response, to.query); err != nil {
		return err
	}
	if to.fromVirtuoso && to.wantsGraph() {
		return l.silentCut(ctx, to.delivered)
	}
	return nil
}

// fetch returns a response that holds results. It asks again as often as the
// service says when to, and the context allows.
func (l *link) fetch(ctx context.Context, text string, wantsGraph bool) (*http.Response, error) {
	since := time.Now()
	for least := leastPause; ; least *= 2 {
		waited, err := l.pause.await(ctx)
		if err != nil {
			return nil, err
		}
		if refused := least > leastPause; waited || refused {
			now := time.Now()
			l.deferred.Add(int64(now.Sub(since)))
			since = now
		}
		response, err := l.send(ctx, text, wantsGraph)
		if err != nil {
			return nil, l.transferError(ctx, err)
		}
		l.isVirtuoso.Store(fromVirtuoso(response))
		if response.StatusCode == http.StatusOK || response.StatusCode == http.StatusPartialContent {
			return response, nil
		}
		err = l.statusError(response, text)
		_ = response.Body.Close()
		length, asked := retryAfter(response)
		if asked {
			l.pause.begin(max(length, least), err)
		}
		if _, timedOut := errors.AsType[*TimeoutError](err); timedOut || !asked {
			return nil, err
		}
	}
}

func fromVirtuoso(response *http.Response) bool {
	return strings.HasPrefix(response.Header.Get("Server"), "Virtuoso/")
}

func (l *link) send(ctx context.Context, text string, wantsGraph bool) (*http.Response, error) {
	form := url.Values{"query": {text}}.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, l.address.String(), strings.NewReader(form))
	if err != nil {
		return nil, err
	}
	accept := acceptTable
	if wantsGraph {
		accept = acceptGraph
	} else if l.isVirtuoso.Load() {
		accept = acceptVirtuosoTable
	}
	request.Header = http.Header{
		"Accept":          {accept},
		"Content-Type":    {"application/x-www-form-urlencoded"},
		"User-Agent":      {userAgent},
		"Idempotency-Key": nil, // not sent, but lets net/http retry on a connection that had gone stale
	}
	return l.client.Do(request)
}

func mediaType(response *http.Response) string {
	media, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type")) // "" is reported as unknown
	return media
}

func (l *link) unknownFormat(response *http.Response) error {
	return fmt.Errorf("the response is %q, which was not asked for: %s", mediaType(response), l.excerpt(l.plainText(response, bodyStart(response, 0))))
}

func (l *link) readTable(response *http.Response, to *receiver) error {
	var decode answers.Decoder
	switch mediaType(response) {
	case "application/sparql-results+json", "application/json":
		decode = answers.DecodeJSON
	case "application/sparql-results+xml", "application/xml", "text/xml":
		decode = answers.DecodeXML
		if to.fromVirtuoso {
			decode = answers.DecodeVirtuosoXML
		}
	case "text/tab-separated-values":
		decode = answers.DecodeTSV
	default:
		return l.unknownFormat(response)
	}
	if err := decode(responseName, response.Body, to); err != nil {
		return err
	}
	return to.finish()
}

func (l *link) readGraph(ctx context.Context, response *http.Response, to *receiver) error {
	var extension string
	switch mediaType(response) {
	case "application/n-triples", "text/plain":
		extension = ".nt"
	case "text/turtle", "application/x-turtle", "text/n3":
		extension = ".ttl"
	case "application/rdf+xml":
		extension = ".rdf"
	default:
		return l.unknownFormat(response)
	}
	terms := &graph.Dictionary{}
	lists, err := rdfio.NewReader(terms, rdfio.Options{Base: public(l.address)}).ReadFrom(ctx, responseName+extension, response.Body)
	if err != nil {
		return err
	}
	for _, t := range graph.New(terms, lists...).Triples() {
		if err := to.emit([]graph.Term{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)}); err != nil {
			return err
		}
	}
	return nil
}
