package architecture

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	root   = "../../.."
	module = "github.com/layoutbench/layoutbench/"
	pgx    = "github.com/jackc/pgx"
	// allocator stands in for make, knows nothing of what it holds, and imports nothing of ours.
	allocator = "internal/memory"
)

// imports holds what each package imports outside its tests. The module's own
// packages go by their folders.
type imports map[string][]string

func readImports(t *testing.T) imports {
	t.Helper()
	all := imports{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		imported := all[path.Dir(name)]
		for _, spec := range file.Imports {
			imported = append(imported, strings.TrimPrefix(strings.Trim(spec.Path.Value, `"`), module))
		}
		all[path.Dir(name)] = imported
		return nil
	}))
	return all
}

// within reports whether a package is one of some others, or lies under one.
func within(name string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return name == tree || strings.HasPrefix(name, tree+"/") })
}

// reach returns a package and all that it imports, directly or not.
func (all imports) reach(t *testing.T, from string) []string {
	t.Helper()
	require.Contains(t, all, from, "a rule names a package that is gone")
	reached := []string{from}
	for i := 0; i < len(reached); i++ {
		for _, next := range all[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return reached
}

// mayImport lists, for each folder of internal, the folders and packages outside
// itself that it may import. Any may import graph, layouts and memory.
var mayImport = map[string][]string{
	"memory":   {},
	"rdf":      {"planner/plan"},
	"sparql":   {"rdf"},
	"reason":   {"rdf"},
	"generate": {"rdf", "sparql", "reason", "schema"},
	"schema":   {"rdf", "reason", "planner/plan", "postgres/geometry"},
	"planner":  {"rdf", "sparql/algebra", "reason/rules", "schema", "postgres/geometry", "report/results"},
	"postgres": {"rdf", "sparql", "reason", "schema", "planner", "verify"},
	"verify":   {"rdf", "sparql"},
	"report":   {},
	"harness":  {"rdf", "sparql", "reason", "generate", "schema", "planner", "postgres", "verify", "report"},
	"studies":  {"rdf", "sparql", "reason", "generate", "schema", "planner", "postgres", "verify", "report", "harness", "testkit/suites"},
	"testkit":  {"rdf", "sparql", "verify"},
}

func TestFoldersImportOnlyWhatTheyMay(t *testing.T) {
	for importer, imported := range readImports(t) {
		inside, internal := strings.CutPrefix(importer, "internal/")
		if !internal {
			continue
		}
		folder, _, _ := strings.Cut(inside, "/")
		require.Contains(t, mayImport, folder, "%s lies in no known folder", importer)
		for _, name := range imported {
			if name, ours := strings.CutPrefix(name, "internal/"); ours {
				assert.True(t, within(name, folder, "memory") || within(name, mayImport[folder]...), "%s imports %s", importer, name)
			}
		}
	}
}

func TestWhatMustNotBeReached(t *testing.T) {
	all := readImports(t)
	for from, barred := range map[string][]string{
		"rewrite":               {pgx, "costmodel"},
		"costmodel":             {pgx, "rewrite"},
		"internal/planner":      {pgx, "internal/postgres/steer", "internal/verify/reference"},
		"internal/planner/cost": {pgx, "internal/planner/logical"},
		"graph":                 {pgx, "internal"},
		"layouts":               {pgx, "internal"},
		"metrics":               {pgx},
		"lubm":                  {pgx},
		"internal/verify/check": {pgx, "internal/planner", "internal/rdf/value"},
		"internal/report":       {pgx},
		"internal/report/gate":  {pgx},
	} {
		for _, reached := range all.reach(t, from) {
			assert.False(t, reached != allocator && within(reached, barred...), "%s depends on %s", from, reached)
		}
	}
}

func TestTheAllocatorImportsNothingOfOursAndLayoutsDoNotImportIt(t *testing.T) {
	all := readImports(t)
	for _, name := range all[allocator] {
		assert.NotContains(t, all, name)
	}
	assert.NotContains(t, all["layouts"], allocator)
}

func TestTheReferenceSharesOnlyTermsAndTheAlgebra(t *testing.T) {
	all := readImports(t)
	shared := slices.DeleteFunc(all.reach(t, "internal/verify/reference"), func(name string) bool {
		_, ours := all[name]
		return !ours || within(name, "internal/verify/reference")
	})
	assert.ElementsMatch(t, []string{"graph", allocator, "internal/sparql/algebra", "internal/rdf/iri", "internal/rdf/vocab"}, shared)
}

// The catalog may decide answers, and statistics only speed.
func TestOnlyTheSearchSeesStatisticsAndNoPassTheGraph(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(root, "internal/planner/*/*.go"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, name := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		require.NoError(t, err)
		barred := []string{"Graph", "Statistics", "Survey", "PropertyTriples"}
		if file.Name.Name == "order" || file.Name.Name == "cost" {
			barred = barred[:1]
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if selector, ok := node.(*ast.SelectorExpr); ok {
				assert.NotContains(t, barred, selector.Sel.Name, name)
			}
			return true
		})
	}
}

func TestWhoMayImport(t *testing.T) {
	all := readImports(t)
	for imported, allowed := range map[string][]string{
		pgx:                                   {"internal/postgres/server", "internal/postgres/store", "internal/studies/peers"},
		"lubm":                                {"internal/harness", "internal/studies"},
		"internal/testkit":                    {"internal/testkit", "internal/studies"},
		"internal/postgres/server/servertest": nil,
	} {
		for _, importer := range slices.Sorted(maps.Keys(all)) {
			if slices.ContainsFunc(all[importer], func(name string) bool { return within(name, imported) }) {
				assert.True(t, within(importer, allowed...), "%s imports %s", importer, imported)
			}
		}
	}
}
