package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestLibraryDocExampleBuildsAndRuns builds the program in docs/library.md as a separate module, which can import only
// public packages.
func TestLibraryDocExampleBuildsAndRuns(t *testing.T) {
	t.Parallel()
	requireNoError := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	readFile := func(path string) string {
		text, err := os.ReadFile(path)
		requireNoError(err)
		return string(text)
	}
	blocks := regexp.MustCompile("(?s)```[a-z]*\n(.*?)```").FindAllStringSubmatch(readFile("docs/library.md"), -1)
	module, program, want := blocks[0][1], blocks[1][1], blocks[2][1]
	root, err := os.Getwd()
	requireNoError(err)
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":  strings.Replace(module, "../grid3d", `"`+filepath.ToSlash(root)+`"`, 1),
		"go.sum":  readFile("go.sum"),
		"main.go": program,
	} {
		requireNoError(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	// -mod=mod adds the requirements that go mod tidy would, without fetching the tests of every dependency.
	command := exec.CommandContext(t.Context(), "go", "run", "-mod=mod", ".")
	var stderr strings.Builder
	command.Dir, command.Stderr = dir, &stderr
	got, err := command.Output()
	if err != nil || string(got) != want {
		t.Fatalf("%v\n%s\nit printed:\n%s", err, &stderr, got)
	}
	if !strings.Contains(readFile(filepath.Join(dir, "k33.svg")), "<svg") {
		t.Error("k33.svg has no <svg> element")
	}
}
