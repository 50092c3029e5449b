package rdfio_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

func TestJSONLDGivesTheTriplesOfTurtle(t *testing.T) {
	const context = `"@context": {"@version": 1.1, "@vocab": "x:", "to": {"@type": "@id"}, "raw": {"@type": "@json"}, "of": {"@reverse": "x:has"}}`
	for json, turtle := range map[string]string{
		`"@id": "x:s", "@type": ["A", "B"], "to": "rel"`:                                  `:s a :A, :B ; :to <rel> .`,
		`"@id": "x:s", "p": [1, -0, 2.0, 0.1, 1e21, 9007199254740993, true, null]`:        `:s :p 1, 0, 2, 1.0E-1, 1.0E21, 9007199254740993, true .`,
		`"p": [{"@value": "a", "@language": "en-GB"}, {"@value": "b", "@type": "x:t"}]`:   `[] :p "a"@en-gb, "b"^^:t .`,
		`"@id": "_:a b", "p": {"@list": [1, {"@list": []}, {"q": {"@id": "_:a b"}}]}`:     `_:a :p (1 () [:q _:a]) .`,
		`"@id": "x:s", "of": {"@id": "x:o", "p": "a"}, "@included": [{"@type": "A"}]`:     `:o :has :s ; :p "a" . [] a :A .`,
		`"@id": "x:s", "raw": {"b": [1.0], "a": "<"}`:                                     `:s :raw '{"a":"<","b":[1]}'^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON> .`,
		`"@graph": [{"@id": "x:s", "p": "a"}, {"@context": {"p": "x:q"}, "p": "b"}, "c"]`: `:s :p "a" . [] :q "b" .`,
		`"@id": "x:g", "p": "a", "@graph": {"@id": "x:s", "p": "b"}`:                      `:g :p "a" . :g { :s :p "b" }`,
	} {
		want := rowsOf(readText(t, "a.trig", "@prefix : <x:> . "+turtle).graph(t))
		for _, text := range []string{"{" + context + "," + json + "}", "{" + json + "," + context + "}", "[{" + context + "," + json + "}]"} {
			got := rowsOf(readText(t, "a.json", text).graph(t))
			assert.True(t, isomorphism.Equal(want, got), "%s gives %v", text, got)
		}
	}
	assert.Len(t, readText(t, "a.jsonl", `{"@id": "x:s", "x:p": 1}`+"\n"+`{"@id": "x:s", "x:p": 2}`).lines(t), 2)
}

func TestJSONLDFaultsHaveALine(t *testing.T) {
	const start = "{\"@graph\": [\n{\"@id\": \"x:s\", \"x:p\": 1},\n"
	for rest, want := range map[string]string{
		`{"@id": "x:s",}]}`:                    "bad JSON",
		`{"@id": "x:s"`:                        "bad JSON: unexpected EOF",
		`{"x:p": 1, "x:p": 2}]}`:               "bad JSON: duplicate",
		`{"@context": {"@base": "tag:a/b"}}]}`: "@base .* is not supported",
		`{"@context": {"n": {"@id": "@nest", "@context": {}}}}]}`:                                          "alias of @nest is not supported",
		`{"@context": {"g": {"@id": "x:g", "@container": "@graph", "@context": null}}, "g": {"x:p": 1}}]}`: `term "g" is not supported`,
		`{"@context": {"g": {"@id": "x:g", "@container": "@list", "@context": {"g": "x:h"}}}, "g": [1]}]}`: `term "g" is not supported`,
		`{"@context": {"g": {"@reverse": "x:g", "@context": [null]}}, "g": {"@id": "x:o"}}]}`:              `term "g" is not supported`,
		`{"@id": 7}]}`:          "invalid @id value",
		"{\"x:p\": \"\xE9\"}]}": "UTF-8",
		`{"x:p": {"@value": "a", "@language": "a b"}}]}`: "not a language tag",
	} {
		if err := readText(t, "a.jsonld", start+rest).err; assert.Error(t, err, rest) {
			assert.Regexp(t, "^a.jsonld:3: .*"+want, err.Error())
		}
	}
	const unused = `{"@context": {"g": {"@id": "x:g", "@container": "@graph", "@context": null}}, "x:p": 2}]}`
	assert.Len(t, readText(t, "a.jsonld", start+unused).lines(t), 2)
	got := readText(t, "a.jsonld", start+`{"@id": "x:s", "name": "a", "x:p": 2}]}`)
	assert.Len(t, got.lines(t), 2)
	require.Len(t, got.notices, 1)
	assert.Contains(t, got.notices[0], "a.jsonld:3: keys that the context does not define")
}

func TestRemoteContextsComeOnlyFromMappedFiles(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was fetched", r.URL) }))
	defer server.Close()
	address := server.URL + "/context"
	folder := folderOf(t, map[string]string{
		"good": "\uFEFF" + `{"@context": {"p": "x:p"}}`, "outer": `{"@context": ["context"]}`, "circle": `{"@context": "circle"}`, "page": "<html>",
	})
	mapped := rdfio.Options{Contexts: map[string]string{address: filepath.Join(folder, "good")}}
	for _, name := range []string{"outer", "circle", "page"} {
		mapped.Contexts[server.URL+"/"+name] = filepath.Join(folder, name)
	}
	for _, text := range []string{
		`{"@context": "` + address + `", "@id": "x:s", "p": "é€"}`,
		`{"@context": [null, "` + address + `"], "@id": "x:s", "p": "é€"}`,
		`{"@context": {"@version": 1.1, "@import": "` + address + `"}, "@id": "x:s", "p": "é€"}`,
		`{"@graph": [{"@context": "` + address + `", "@id": "x:s", "p": "é€"}]}`,
		`{"@context": {"all": {"@id": "@graph", "@context": "` + address + `"}}, "all": {"@context": "` + address + `", "@id": "x:s", "p": "é€"}}`,
	} {
		assert.ErrorContains(t, readText(t, "a.jsonld", text).err, "a.jsonld:1: the JSON-LD context <"+address+">: it is never fetched; save a copy, and give it as -context "+address+"=FILE")
		assert.Equal(t, sampleTriples, readTextWith(t, mapped, "a.jsonld", text).lines(t), text)
	}
	using := func(name string) *outcome {
		return readTextWith(t, mapped, "a.jsonld", `{"@context": "`+server.URL+"/"+name+`", "@id": "x:s", "p": "é€"}`)
	}
	assert.Equal(t, sampleTriples, using("outer").lines(t))
	assert.ErrorContains(t, using("circle").err, "includes itself")
	assert.ErrorContains(t, using("page").err, "not a JSON object")
	assert.Error(t, readText(t, "a.jsonld", `"`+address+`"`).err)
}

func TestJSONLDResolvesIRIsAsTurtleDoes(t *testing.T) {
	for _, base := range []string{"http://example.org", "http://example.org/a/", "http://example.org/a#", "https://example.org/a/b?c", "file:///a%20b/c"} {
		for _, reference := range []string{"", "x", "../x", "#x", "/x/", "?x", "a%2Fb", "Müller", "a(b)", "#é", "~_~41~_~", "~é_~_", "http://example.org/a/../é"} {
			want := readText(t, "a.ttl", "@base <"+base+"> . <"+reference+"> <x:p> 'a' .").lines(t)
			assert.Equal(t, want, readText(t, "a.jsonld", `{"@context": {"@base": "`+base+`"}, "@id": "`+reference+`", "x:p": "a"}`).lines(t), "%s against %s", reference, base)
		}
	}
}
