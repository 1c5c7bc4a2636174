package dialog

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/formats"
	"grid3d/ui/internal/state/task"
)

// FileRequest configures a FileChooser.
type FileRequest struct {
	Title, ButtonLabel string
	SuggestedPath      string // a directory with a trailing separator, a name, or both
	Placeholder        string // the placeholder of the name field; the default is "file name"
	RecentFiles        []string
}

// FileChooser chooses a file to read or write.
type FileChooser struct {
	stack    *Stack
	request  FileRequest
	onChoose func(path string)

	dir, name, errorText *task.Value[string]
	entries              *task.List[DirEntry]
}

// ChooseFile opens a file chooser, which closes and calls onChoose with the chosen path.
func (s *Stack) ChooseFile(request FileRequest, onChoose func(path string)) {
	dir, name := filepath.Split(request.SuggestedPath)
	request.Placeholder = cmp.Or(request.Placeholder, "file name")
	c := &FileChooser{
		stack: s, request: request, onChoose: onChoose,
		dir: task.NewValue(s.changes, ""), name: task.NewValue(s.changes, name),
		errorText: task.NewValue(s.changes, ""),
		entries:   task.NewList[DirEntry](s.changes),
	}
	s.Open(c, nil)
	c.ChangeDir(dir)
}

// Kind implements Dialog.
func (*FileChooser) Kind() string { return "FileDialog" }

// Request returns the chooser's configuration.
func (c *FileChooser) Request() FileRequest { return c.request }

// Dir returns the current directory.
func (c *FileChooser) Dir() string { return c.dir.Get() }

// Entries returns the listing of Dir, directories first.
func (c *FileChooser) Entries() []DirEntry { return c.entries.Get() }

// ErrorText returns the error from listing Dir, or "".
func (c *FileChooser) ErrorText() string { return c.errorText.Get() }

// Name returns the text of the name field.
func (c *FileChooser) Name() string { return c.name.Get() }

// SetName sets the text of the name field.
func (c *FileChooser) SetName(name string) { c.name.Set(name) }

// ChangeDir makes dir the current directory, and lists it in the background.
func (c *FileChooser) ChangeDir(dir string) {
	dir, _ = filepath.Abs(dir) // fails only without a working directory, which ReadDir then reports
	c.dir.Set(dir)
	c.entries.Set(nil)
	c.errorText.Set("")
	c.stack.tasks.Start(task.DirListingSlot, "", func(t *task.Task) error {
		listing, err := listDir(dir)
		t.Post(func() {
			c.entries.Set(listing)
			if err != nil {
				c.errorText.Set(err.Error())
			}
		})
		return nil
	})
}

// Accept chooses the file name. If name is a directory, Accept enters it and returns false.
func (c *FileChooser) Accept(name string) (chosen bool) {
	path := ResolvePath(c.Dir(), strings.TrimSpace(name))
	if isDir(path) {
		c.ChangeDir(path)
		c.SetName("")
		return false
	}
	c.stack.Close()
	c.onChoose(path)
	return true
}

// DirEntry is one entry of a directory listing.
type DirEntry struct {
	Name  string
	IsDir bool
}

// listDir returns the entries of dir that are not hidden, directories first. On error, the listing is partial.
func listDir(dir string) (listing []DirEntry, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); !strings.HasPrefix(name, ".") && !hasHiddenAttribute(entry) {
			isSymlinkToDir := entry.Type()&os.ModeSymlink != 0 && isDir(filepath.Join(dir, name))
			listing = append(listing, DirEntry{name, entry.IsDir() || isSymlinkToDir})
		}
	}
	rank := map[bool]int{true: 0, false: 1}
	slices.SortFunc(listing, func(p, q DirEntry) int {
		byName := strings.Compare(strings.ToLower(p.Name), strings.ToLower(q.Name))
		return cmp.Or(rank[p.IsDir]-rank[q.IsDir], byName)
	})
	return listing, err
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// ResolvePath resolves a typed name relative to dir. It handles quotes, "~/" and drive letters.
func ResolvePath(dir, name string) string {
	if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' { // as Windows copies a path
		name = name[1 : len(name)-1]
	}
	if rest, ok := strings.CutPrefix(filepath.ToSlash(name), "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	switch drive := filepath.VolumeName(name); {
	case filepath.IsAbs(name) || strings.HasPrefix(name, formats.FamilyPrefix):
		return name
	case drive != "": // "D:" or "D:graphs"
		return filepath.Join(drive+string(filepath.Separator), name[len(drive):])
	case name != "" && os.IsPathSeparator(name[0]): // relative to the root of dir's drive
		return filepath.Join(filepath.VolumeName(dir), name)
	default:
		return filepath.Join(dir, name)
	}
}
