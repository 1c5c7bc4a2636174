package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These tests check the rules of docs/architecture.md that the linter cannot express.

// forEachSource parses every Go file of the project, except the tests.
func forEachSource(t *testing.T, visit func(name string, file *ast.File)) {
	t.Helper()
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(filepath.ToSlash(name), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// A package belongs to the layer of its nearest listed directory, and may import that layer and those before it.
var layers = []string{
	"model", "internal", "assets", "formats", "algos/internal/theory", "algos/verify", "algos", "batch", "scene",
	"scene/figure", "scene/render", "ui", "ui/cli", "tools", ".",
}

func findLayer(dir string) int {
	for !slices.Contains(layers, dir) {
		dir = path.Dir(dir)
	}
	return slices.Index(layers, dir)
}

func TestImportsRunOneWay(t *testing.T) {
	forEachSource(t, func(name string, file *ast.File) {
		for _, spec := range file.Imports {
			dir, isOwn := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "grid3d/")
			if isOwn && findLayer(dir) > findLayer(path.Dir(name)) {
				t.Errorf("%s imports %s, which is in a later layer", name, dir)
			}
		}
	})
}

// A loop that called ctx.Err directly would never yield to the web page.
func TestLibraryChecksCancellationThroughBudget(t *testing.T) {
	forEachSource(t, func(name string, file *ast.File) {
		if top, _, _ := strings.Cut(name, "/"); !slices.Contains([]string{"algos", "formats", "scene"}, top) {
			return
		}
		for node := range ast.Preorder(file) {
			if call, ok := node.(*ast.CallExpr); ok {
				if callee := types.ExprString(call.Fun); strings.HasSuffix(strings.ToLower(callee), "ctx.err") {
					t.Errorf("%s calls %s; use budget.Poll", name, callee)
				}
			}
		}
	})
}
