package dialog

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"grid3d/formats"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

var invalidFileNameChars = regexp.MustCompile(`[^\pL\pN._]+`)

// FileWriter suggests file names, confirms overwrites, writes in the background and notifies the user.
type FileWriter struct {
	tasks    *task.Runner
	notifier *task.Notifier
	dialogs  *Stack
	lastDir  string
	download func(path string)
}

// NewFileWriter returns a FileWriter that writes to the file system.
func NewFileWriter(tasks *task.Runner, notifier *task.Notifier, dialogs *Stack) *FileWriter {
	return &FileWriter{tasks: tasks, notifier: notifier, dialogs: dialogs}
}

// UseDownloads configures w for a browser, where files are written to memory and then passed to download. There are no
// directories to choose, and no existing files to overwrite.
func (w *FileWriter) UseDownloads(download func(path string)) { w.download = download }

// UsesDownloads reports whether UseDownloads was called.
func (w *FileWriter) UsesDownloads() bool { return w.download != nil }

// StartDir returns the initial directory of file dialogs, with a trailing separator: that of the last file written, or
// else of doc.
func (w *FileWriter) StartDir(doc *document.Document) string {
	switch {
	case w.UsesDownloads():
		return ""
	case w.lastDir != "":
		return w.lastDir + string(filepath.Separator)
	case doc.IsFile():
		return filepath.Dir(doc.Input()) + string(filepath.Separator)
	default:
		return ""
	}
}

// SuggestPath returns a path in StartDir made from doc's name, suffix and extension.
func (w *FileWriter) SuggestPath(doc *document.Document, suffix, extension string) string {
	name := strings.TrimPrefix(doc.Name(), formats.FamilyPrefix)
	if doc.IsFile() {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	name = strings.TrimSuffix(name, "-"+suffix) + "-" + suffix
	return w.StartDir(doc) + strings.Trim(invalidFileNameChars.ReplaceAllString(name, "-"), "-") + extension
}

// SuggestDrawingPath is SuggestPath with the name of spec's construction as the suffix.
func (w *FileWriter) SuggestDrawingPath(spec document.DrawingSpec, extension string) string {
	return w.SuggestPath(spec.Document, cmp.Or(spec.Construction, "drawing"), extension)
}

// Write runs work, which writes paths, in the background, after confirmation if any path exists. onDone may be nil.
func (w *FileWriter) Write(paths []string, work func(*task.Task) error, onDone func()) {
	existing := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		_, err := os.Lstat(path)
		return err != nil
	})
	write := func() { w.startWrite(paths, work, onDone) }
	if len(existing) == 0 || w.UsesDownloads() {
		write()
		return
	}
	title, text :=
		"Replace "+filepath.Base(existing[0])+"?", strings.Join(existing, " already exists.\n")+" already exists."
	if len(existing) > maxListedFiles {
		title, text = fmt.Sprintf("Replace %d files?", len(existing)), FormatFileNames(existing)+" already exist."
	}
	w.dialogs.Ask(title, text, Answer{Title: "Cancel"}, Answer{Title: "Replace", OnSelect: write})
}

// maxListedFiles is the number of files above which a message gives the first and the last. Only numbered files are
// that many.
const maxListedFiles = 2

// FormatFileNames returns names as a phrase: "a and b", or "a to z".
func FormatFileNames(names []string) string {
	if len(names) > maxListedFiles {
		return names[0] + " to " + filepath.Base(names[len(names)-1])
	}
	return strings.Join(names, " and ")
}

// Overwrite is Write without confirmation.
func (w *FileWriter) Overwrite(paths []string, work func(*task.Task) error, onDone func()) {
	w.startWrite(paths, work, onDone)
}

func (w *FileWriter) startWrite(paths []string, work func(*task.Task) error, onDone func()) {
	path := paths[0]
	w.tasks.StartIndependent("Writing "+filepath.Base(path), func(t *task.Task) error {
		if err := work(t); err != nil {
			return err
		}
		t.Post(func() {
			w.finishWrite(paths)
			if onDone != nil {
				onDone()
			}
		})
		return nil
	})
}

func (w *FileWriter) finishWrite(paths []string) {
	if !w.UsesDownloads() {
		w.lastDir = filepath.Dir(paths[0])
		if len(paths) <= maxListedFiles {
			paths = paths[:1] // the second is a sidecar
		}
		w.notifier.ShowInfo("Saved %s", FormatFileNames(paths))
		return
	}
	var names []string
	for _, path := range paths {
		w.download(path)
		names = append(names, filepath.Base(path))
	}
	w.notifier.ShowInfo("Downloading %s", FormatFileNames(names))
}
