package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const viewerPackage = "grid3d/ui/internal/window/web/viewer"

// runGo runs the go command for WebAssembly.
func runGo(args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0"), &stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return strings.TrimSpace(string(output)), nil
}

// compileViewer returns the viewer as WebAssembly.
func compileViewer() ([]byte, error) {
	dir, err := os.MkdirTemp("", "grid3d-page")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	program := filepath.Join(dir, "viewer.wasm")
	_, err = runGo("build", "-trimpath", "-ldflags=-s -w", "-o", program, viewerPackage)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}
