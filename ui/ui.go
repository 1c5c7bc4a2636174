// Package ui opens the viewer: a window in which a graph is drawn, inspected, edited and exported.
//
// The window needs cgo. In a program built without it, [Run] returns an error that says so.
package ui

import (
	"context"
	"time"

	"grid3d/formats"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/window/desktop"
)

// Options specify the input and the construction with which the viewer starts.
type Options struct {
	Input             string          // a file, "-" or a family, as for formats.Open
	ReadOptions       formats.Options // the options for reading Input
	PointsPath        string          // a file of points for the vertices, or ""
	DecompositionPath string          // a PACE .td file, or ""
	TracksPath        string          // a track layout for the construction that draws a given one, or ""

	// Construction is a name from algos.Names. If it is empty, a drawing file is shown unchanged, and a graph is drawn
	// with algos.Default. The fields that follow are those of algos.Options.
	Construction string
	Settings     map[string]string
	Seed         uint64
	Budget       time.Duration
	Compact      bool
}

// Run opens the window, and returns when it is closed or ctx ends. Call it from the main goroutine.
func Run(ctx context.Context, o Options) error {
	return desktop.Run(ctx, document.OpenRequest{
		Input: o.Input, ReadOptions: o.ReadOptions, PointsPath: o.PointsPath, DecompositionPath: o.DecompositionPath,
		TracksPath: o.TracksPath,
		Spec: document.DrawingSpec{
			Construction: o.Construction, Settings: o.Settings, Seed: o.Seed, Budget: o.Budget, Compact: o.Compact,
		},
	})
}

// Shortcut is a command of the viewer, with the keys that run it.
type Shortcut struct {
	Section string // its heading in the viewer's help
	Keys    string // in the notation of the help
	Title   string
}

// Shortcuts returns the viewer's commands, section by section, for a manual or a handout.
func Shortcuts() (shortcuts []Shortcut) {
	for _, section := range state.CommandSections() {
		for _, command := range section.Commands {
			shortcuts = append(shortcuts, Shortcut{section.Title, command.KeyNames(), command.Title})
		}
	}
	return shortcuts
}
