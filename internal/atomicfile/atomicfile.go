// Package atomicfile replaces files atomically.
//
// It uses package os directly, because each of the two common libraries loses a behaviour that Write needs:
//   - github.com/google/renameio/v2 v2.0.2 exports nothing on Windows, so this code would still be needed there.
//   - github.com/natefinch/atomic v1.0.1 creates a new file with mode 0600 regardless of the umask, reads from an
//     io.Reader where callers stream to an io.Writer, and does not wrap errors, so that errors.Is cannot detect a
//     cancelled write. Its ReplaceFile alone would replace only the call of os.Rename.
//   - Both replace a symbolic link instead of its target, and fail on a base name of 250 bytes, which they extend to
//     name the temporary file.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxSymlinkDepth bounds the resolution of a cycle of symbolic links.
const maxSymlinkDepth = 40

// Write replaces the file at path with the buffered output of write. On any error the old file is unchanged. The file
// keeps its permissions, a read-only file is rejected, and a symbolic link is followed. A device or a pipe, which
// cannot be replaced, is written directly.
func Write(path string, write func(io.Writer) error) error {
	if err := writeFile(path, write); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeFile(path string, write func(io.Writer) error) error {
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replaceFile(path, nil, write)
	case err != nil:
		return unwrapPathError(err)
	case existing.IsDir():
		return errors.New("it is a directory")
	}
	// A rename would bypass the file's own permissions, so check them by opening it for writing.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return unwrapPathError(err)
	}
	defer file.Close() //nolint:errcheck // writes to it are unbuffered
	if !existing.Mode().IsRegular() {
		return writeBuffered(file, write)
	}
	if err := file.Close(); err != nil {
		return unwrapPathError(err)
	}
	return replaceFile(path, existing, write)
}

// replaceFile writes a temporary file in the target's directory and renames it. existing is nil for a new file.
func replaceFile(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	path, err := resolveSymlinks(path)
	if err != nil {
		return err
	}
	dir, _ := filepath.Split(path)
	tempFile, err := os.OpenFile(dir+".grid3d-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the directory %s does not exist", filepath.Clean(dir))
	} else if err != nil {
		return unwrapPathError(err)
	}
	defer os.Remove(tempFile.Name()) //nolint:errcheck // already renamed on success
	defer tempFile.Close()           //nolint:errcheck // already closed on success
	if existing != nil {
		if err := tempFile.Chmod(existing.Mode().Perm()); err != nil {
			return unwrapPathError(err)
		}
	}
	if err := writeBuffered(tempFile, write); err != nil {
		return err
	}
	if err := errors.Join(tempFile.Sync(), tempFile.Close()); err != nil {
		return unwrapPathError(err)
	}
	return unwrapPathError(os.Rename(tempFile.Name(), path))
}

func writeBuffered(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := write(buffer)
	if flushErr := buffer.Flush(); flushErr != nil {
		return unwrapPathError(flushErr)
	}
	return err
}

// resolveSymlinks differs from filepath.EvalSymlinks in that the final target need not exist.
func resolveSymlinks(path string) (string, error) {
	for range maxSymlinkDepth {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil // not a link
		}
		if !filepath.IsAbs(target) {
			// Not filepath.Join, which would cancel ".." against a directory that may itself be a link.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errors.New("too many symbolic links")
}

// unwrapPathError removes the operation and the temporary file's name from an error of package os.
func unwrapPathError(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// ValidateOutputPath returns an error if path is a directory or its parent does not exist, so that a caller can fail
// before a long search.
func ValidateOutputPath(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a directory", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: the directory %s does not exist", path, filepath.Dir(path))
	}
	return nil
}
