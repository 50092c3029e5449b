package architecture

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPublicDeclarationsNameNoInternalType(t *testing.T) {
	for folder, imported := range readImports(t) {
		if within(folder, "internal") {
			continue
		}
		internal := map[string]bool{}
		for _, name := range imported {
			if within(name, "internal") {
				internal[path.Base(name)] = true
			}
		}
		positions := token.NewFileSet()
		for _, declaration := range exported(t, positions, folder) {
			ast.Inspect(declaration, func(node ast.Node) bool {
				if selector, ok := node.(*ast.SelectorExpr); ok {
					qualifier, _ := selector.X.(*ast.Ident)
					assert.False(t, qualifier != nil && internal[qualifier.Name], "%s: %s is internal", positions.Position(node.Pos()), selector.Sel)
				}
				return true
			})
		}
	}
}

// exported returns the types and the signatures that go doc shows for a package.
func exported(t *testing.T, positions *token.FileSet, folder string) []ast.Node {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(root, folder, "*.go"))
	require.NoError(t, err)
	var files []*ast.File
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			file, err := parser.ParseFile(positions, name, nil, 0)
			require.NoError(t, err)
			files = append(files, file)
		}
	}
	shown, err := doc.NewFromFiles(positions, files, module+folder)
	require.NoError(t, err)
	var declarations []ast.Node
	functions := shown.Funcs
	for _, declared := range shown.Types {
		declarations = append(declarations, declared.Decl)
		functions = append(append(functions, declared.Funcs...), declared.Methods...)
	}
	for _, function := range functions {
		declarations = append(declarations, function.Decl.Type)
	}
	require.NotEmpty(t, declarations, folder)
	return declarations
}
