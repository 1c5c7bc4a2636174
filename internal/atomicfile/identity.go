package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Identity identifies a regular file, which need not exist, independently of links and of the spelling of its path.
// The zero value, which is also that of a device or a pipe, equals no identity.
type Identity struct {
	info fs.FileInfo // of the file, or of its directory if the file does not exist
	name string      // the base name, if the file does not exist
}

// IdentifyPath returns the identity of the file that Write would replace or create for path.
func IdentifyPath(path string) Identity {
	if info, err := os.Stat(path); err == nil {
		return identifyExisting(info)
	}
	target, err := resolveSymlinks(path)
	if err != nil {
		return Identity{}
	}
	dir, name := filepath.Split(target)
	info, err := os.Stat(dir + ".")
	if err != nil {
		return Identity{}
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" { // their default file systems ignore case
		name = strings.ToLower(name)
	}
	return Identity{info, name}
}

// IdentifyFile returns the identity of an open file, such as redirected standard input.
func IdentifyFile(file *os.File) Identity {
	info, err := file.Stat()
	if err != nil {
		return Identity{}
	}
	return identifyExisting(info)
}

func identifyExisting(info fs.FileInfo) Identity {
	if !info.Mode().IsRegular() {
		return Identity{}
	}
	return Identity{info: info}
}

// Exists reports whether id is that of an existing regular file.
func (id Identity) Exists() bool { return id.info != nil && id.name == "" }

// Equal reports whether id and other identify the same regular file.
func (id Identity) Equal(other Identity) bool {
	return id.info != nil && other.info != nil && id.name == other.name && os.SameFile(id.info, other.info)
}
