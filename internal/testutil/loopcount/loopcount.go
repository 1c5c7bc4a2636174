// Package loopcount builds programs that count their loop iterations, a measure of work that does not depend on the
// machine or its load.
package loopcount

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// Count is the number of loop iterations so far, in a program from BuildProgram. Loops of the standard library are not
// counted.
var Count atomic.Int64

// BuildProgram builds the main package mainPackage, with every loop in the tree of sourceDir incrementing Count, and
// returns the path of the binary. The sources are not modified.
func BuildProgram(t *testing.T, mainPackage, sourceDir string) string {
	t.Helper()
	outputDir, replacements := t.TempDir(), map[string]string{}
	err := filepath.WalkDir(sourceDir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") ||
			strings.Contains(path, "testdata") {
			return err
		}
		source, err := instrumentFile(path)
		if err != nil || source == nil {
			return err
		}
		replacements[path] = filepath.Join(outputDir, fmt.Sprint(len(replacements), ".go"))
		return os.WriteFile(replacements[path], source, 0o600)
	})
	if err != nil {
		t.Fatal(err)
	}
	overlay, _ := json.Marshal(map[string]any{"Replace": replacements}) // strings always encode
	overlayPath, program := filepath.Join(outputDir, "overlay.json"), filepath.Join(outputDir, "program.exe")
	if err := os.WriteFile(overlayPath, overlay, 0o600); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-overlay", overlayPath, "-o", program, mainPackage)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return program
}

// instrumentFile returns the source at path with an increment at the start of each loop body, or nil if it has no loop.
func instrumentFile(path string) ([]byte, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	var braces []token.Pos
	for node := range ast.Preorder(file) {
		switch loop := node.(type) {
		case *ast.ForStmt:
			braces = append(braces, loop.Body.Lbrace)
		case *ast.RangeStmt:
			braces = append(braces, loop.Body.Lbrace)
		}
	}
	if len(braces) == 0 {
		return nil, nil
	}
	slices.Sort(braces)
	for _, brace := range slices.Backward(braces) {
		source = slices.Insert(source, int(brace-file.FileStart)+1, []byte("loopcount.Count.Add(1);")...)
	}
	const importText = `; import "grid3d/internal/testutil/loopcount"`
	return slices.Insert(source, int(file.Name.End()-file.FileStart), []byte(importText)...), nil
}
