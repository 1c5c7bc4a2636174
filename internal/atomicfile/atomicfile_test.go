package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func newTextWriter(s string, writeErr error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return errors.Join(err, writeErr)
	}
}

func requireNoError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFailedWriteKeepsOldFile(t *testing.T) {
	dir := t.TempDir()
	path, writeErr := filepath.Join(dir, "a"), errors.New("stopped")
	requireNoError(t, Write(path, newTextWriter("old", nil)))
	if err := Write(path, newTextWriter(strings.Repeat("new", 1<<16), writeErr)); !errors.Is(err, writeErr) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); string(content) != "old" || len(entries) != 1 {
		t.Errorf("%d bytes in the file, %d files in the directory", len(content), len(entries))
	}
}

func TestWritePreservesSymlinkAndPermissions(t *testing.T) {
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	requireNoError(t, os.Symlink("target", link))
	requireNoError(t, Write(link, newTextWriter("old", nil)))
	requireNoError(t, os.Chmod(target, 0o640))
	requireNoError(t, Write(link, newTextWriter("new", nil)))
	info, err := os.Stat(target)
	requireNoError(t, err)
	if content, _ := os.ReadFile(target); string(content) != "new" || info.Mode().Perm() != 0o640 {
		t.Errorf("the target holds %q with mode %v", content, info.Mode())
	}
}

func TestWriteReportsInvalidPath(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{dir: "is a directory", filepath.Join(dir, "no", "a"): "does not exist"} {
		if err := Write(path, newTextWriter("", nil)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestWriteCreatesFileWithDefaultPermissions(t *testing.T) {
	dir := t.TempDir()
	path, referencePath := filepath.Join(dir, "a"), filepath.Join(dir, "reference")
	requireNoError(t, Write(path, newTextWriter("new", nil)))
	requireNoError(t, os.WriteFile(referencePath, nil, 0o666))
	got, err := os.Stat(path)
	requireNoError(t, err)
	want, err := os.Stat(referencePath)
	requireNoError(t, err)
	if got.Mode() != want.Mode() {
		t.Errorf("mode = %v, want %v", got.Mode(), want.Mode())
	}
}

func TestWriteAcceptsLongBaseName(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("a", 250))
	requireNoError(t, Write(path, newTextWriter("new", nil)))
	if content, err := os.ReadFile(path); string(content) != "new" {
		t.Errorf("ReadFile returned %q, %v; want \"new\"", content, err)
	}
}
