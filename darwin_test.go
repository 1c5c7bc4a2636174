//go:build ports

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// packageSet is a types.Importer of the packages that have been checked, by import path.
type packageSet map[string]*types.Package

func (s packageSet) Import(path string) (*types.Package, error) {
	if s[path] == nil {
		return nil, fmt.Errorf("package %s is not loaded", path)
	}
	return s[path], nil
}

// TestPortTypeChecksForMacOS checks the viewer against the macOS files of its dependencies. go vet cannot, because cgo
// needs Apple's headers; here the names of package C are unchecked.
func TestPortTypeChecksForMacOS(t *testing.T) {
	command := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,GoFiles,CgoFiles", ".")
	command.Env, command.Stderr = append(os.Environ(), "GOOS=darwin", "GOARCH=arm64", "CGO_ENABLED=1"), os.Stderr
	listing, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	fileSet, checked := token.NewFileSet(), packageSet{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); { // in dependency order
		var listed struct {
			ImportPath, Dir   string
			GoFiles, CgoFiles []string
		}
		if err := decoder.Decode(&listed); err != nil {
			t.Fatal(err)
		}
		var files []*ast.File
		for _, name := range slices.Concat(listed.GoFiles, listed.CgoFiles) {
			file, err := parser.ParseFile(fileSet, filepath.Join(listed.Dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		isOwn := strings.HasPrefix(listed.ImportPath, "grid3d")
		config := types.Config{Importer: checked, FakeImportC: true, IgnoreFuncBodies: !isOwn, Error: func(err error) {
			if isOwn && !strings.Contains(err.Error(), "duplicate key unknown") { // two constants of package C
				t.Error(err)
			}
		}}
		checked[listed.ImportPath], _ = config.Check(listed.ImportPath, fileSet, files, nil) // see config.Error
		checked["unsafe"] = types.Unsafe
	}
	if checked["github.com/go-gl/glfw/v3.3/glfw"] == nil {
		t.Error("the checked program does not import GLFW, so it has no window")
	}
}
