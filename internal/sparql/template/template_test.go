package template_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

type files map[string]string

// read works in a folder of its own, so that messages have short paths.
func (f files) read(t *testing.T) ([]*template.Template, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range f {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	return template.Read(sparql.Reader{Notice: func(s string) { assert.NotContains(t, s, "skipped") }}, []string{"."})
}

// instances returns the texts of the first template's instances.
func (f files) instances(t *testing.T) (texts []string, err error) {
	t.Helper()
	templates, err := f.read(t)
	require.NoError(t, err)
	entries, err := templates[0].Instances()
	for _, entry := range entries {
		again, err := sparql.Parse("again", entry.Text)
		require.NoError(t, err, entry.Text)
		require.Equal(t, constants(entry.Query), constants(again), entry.Text)
		texts = append(texts, strings.TrimSpace(entry.Text))
	}
	return texts, err
}

func constants(q *algebra.Query) (terms []graph.Term) {
	see := func(x algebra.Expr) {
		if c, ok := x.(algebra.Const); ok {
			terms = append(terms, c.Term)
		}
	}
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		for _, node := range algebra.OwnNodes(p) {
			see(node)
		}
		for _, x := range algebra.Exprs(p) {
			algebra.WalkExpr(x, see)
		}
	})
	return terms
}

func TestAValueIsATerm(t *testing.T) {
	texts, err := files{
		"q.rq":         `SELECT * { %s% %%p%% {{ o }}, '<{{o}}>'@en, <urn:{{o}}/%s%> FILTER (%o%-1) } LIMIT %n%`,
		"q.params.tsv": "?n\t?o\t?p\t?s\n5\t\"\\\"' } %s%\"@fr\t<urn:p>\t<urn:s>\n0\t7\t<urn:q>\t<urn:t>\n",
	}.instances(t)
	require.NoError(t, err)
	assert.Equal(t, []string{
		`SELECT * { <urn:s> <urn:p> "\"' } %s%"@fr, "<\"' } %s%>"@en, <urn:%22'%20%7D%20%s%/urn:s> FILTER ("\"' } %s%"@fr -1) } LIMIT 5`,
		`SELECT * { <urn:t> <urn:q> 7, "<7>"@en, <urn:7/urn:t> FILTER (7 -1) } LIMIT 0`,
	}, texts)
}

func TestValidSPARQLKeepsItsMeaning(t *testing.T) {
	const text = `ASK { {{ ?s ?p "%a% {{b}}", <urn:%C3%A9> }} }`
	texts, err := files{"q.rq": text}.instances(t)
	require.NoError(t, err)
	assert.Equal(t, []string{text}, texts)

	texts, err = files{"q.rq": text, "q.params.tsv": "?b\n\"x\"\n\n"}.instances(t)
	require.NoError(t, err)
	assert.Equal(t, []string{strings.Replace(text, "{{b}}", "x", 1)}, texts)
}

func TestInstancesKeepTheirFilesPrefixesAndPositions(t *testing.T) {
	templates, err := files{
		"all.rq":       "PREFIX : <urn:one:>\n# A\nASK {}\n# B\n  ASK { ?s :p %x% FILTER (?s > 1) }\n# C\nPREFIX : <urn:two:> ASK { %y% :p 1 }",
		"B.params.tsv": "?x\n1\n",
	}.read(t)
	require.NoError(t, err)
	entries, err := templates[1].Instances()
	require.NoError(t, err)
	assert.Equal(t, "B", entries[0].Query.Name)
	assert.Equal(t, "PREFIX : <urn:one:>\nASK { ?s :p 1 FILTER (?s > 1) }\n", entries[0].Text)
	assert.Equal(t, "all.rq:5:30", entries[0].Query.Root.(*algebra.Filter).Condition.(*algebra.Call).At.String())
	assert.Equal(t, []string{"y"}, templates[2].Names())
}

func TestRefusals(t *testing.T) {
	const query = "SELECT * { ?s %p% %o% }"
	for message, f := range map[string]files{
		"q.rq:1:7: the placeholder id has no values: write q.params.tsv, with the tab-separated header ?id ": {"q.rq": "ASK { <http://example.org/{{ id }}> ?p ?o }"},
		"q.rq:1:12: %x% cannot be part of a prefixed name":                                                   {"q.rq": "ASK { rdfs:%x% ?o }"},
		"q.rq:1:10: a placeholder cannot stand in PREFIX":                                                    {"q.rq": "PREFIX : <urn:{{x}}> ASK {}"},
		"q.params.tsv: no column ?o, for the placeholder at q.rq:1:19":                                       {"q.rq": query, "q.params.tsv": "?p\n<urn:p>\n"},
		"q.params.tsv: q has no placeholder x":                                                               {"q.rq": query, "q.params.tsv": "?x\n1\n"},
		"q.params.tsv: the file has no row":                                                                  {"q.rq": query, "q.params.tsv": "?p\t?o\n"},
		"q.params.tsv: want SPARQL results TSV":                                                              {"q.rq": query, "q.params.tsv": "p,o\na,b\n"},
		"q.params.tsv:3:":                                                                                    {"q.rq": query, "q.params.tsv": "?p\t?o\n<urn:p>\t1\n<urn:p>\t\"a\n"},
		"instance 1: q.rq:1:15: expected a property":                                                         {"q.rq": query, "q.params.tsv": "?p\t?o\n1\t1\n"},
		"instance 2: the value of o: a query cannot name the blank node":                                     {"q.rq": query, "q.params.tsv": "?p\t?o\n<urn:p>\t1\n<urn:p>\t_:b\n"},
		"instance 1: the value of o: it is empty":                                                            {"q.rq": query, "q.params.tsv": "?p\t?o\n<urn:p>\t\n"},
		"q.rq:1:1: #mapping with the distribution normal":                                                    {"q.rq": "#mapping o rdfs:Class normal\n" + query},
		"q.rq:1:12: the prefix wsdbm: is not declared":                                                       {"q.rq": "#mapping o wsdbm:User uniform\n" + query},
		"q.rq:1:1: #weight needs one number":                                                                 {"q.rq": "#weight -1\n" + query},
		"query1desc.txt:2: want placeholder=Kind":                                                            {"query1.txt": query, "query1desc.txt": "p=A\no"},
	} {
		_, err := f.instances(t)
		assert.ErrorContains(t, err, message)
	}
}

func TestWatDivsMappings(t *testing.T) {
	templates, err := files{"all.txt": "PREFIX w: <urn:w:>\n#mapping v1 w:Site uniform\nSELECT * { ?v0 w:likes %v1% }\n#end\n#weight 2.5\nASK {}\n#end\n"}.read(t)
	require.NoError(t, err)
	require.Len(t, templates, 2)
	assert.Equal(t, []string{"all-1", "all-2"}, []string{templates[0].Name, templates[1].Name})
	assert.Equal(t, graph.IRI("urn:w:Site"), templates[0].Placeholders[0].Class)
	assert.Equal(t, []float64{1, 2.5}, []float64{templates[0].Weight, templates[1].Weight})
}

func TestBSBMsDescriptionsAndMix(t *testing.T) {
	f := files{
		"query1.txt": `ASK { %Thing% ?p "%word% %other%" }`, "query1desc.txt": "QueryType=Ask\r\n\r\nThing=ItemURI\r\nword=Dictionary1\r\nabsent=X",
		"query2.txt": "ASK {}", "query3.txt": "ASK {}", "query10.txt": "ASK {}", "querymix.txt": "1 10 1\n3\n", "ignoreQueries.txt": "3",
	}
	templates, err := f.read(t)
	require.NoError(t, err)
	weights := map[string]float64{}
	for _, one := range templates {
		weights[one.Name] = one.Weight
	}
	assert.Equal(t, map[string]float64{"query1": 2, "query2": 0, "query3": 0, "query10": 1}, weights)
	assert.Equal(t, []string{"Thing", "word"}, templates[0].Names())
	assert.Equal(t, "Item", templates[0].Placeholders[0].ClassName)

	f["querymix.txt"] = "1\n4"
	_, err = f.read(t)
	assert.EqualError(t, err, `querymix.txt:2: "4" is not the number of a query in that folder`)
}
