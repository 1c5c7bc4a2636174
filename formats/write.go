package formats

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/gml"
	"grid3d/formats/internal/graphml"
	"grid3d/formats/internal/sidecar"
	"grid3d/internal/atomicfile"
	"grid3d/internal/budget"
	"grid3d/model"
)

// WriteDrawing writes d as a version 1 drawing file, with one vertex or edge per line. The output is deterministic, and
// [Open] restores every field of d.
func WriteDrawing(out io.Writer, d *model.Drawing) error { return drawing.Write(out, d) }

// WriteGraphML writes d for other tools: nodes have integer attributes x, y, z and track, and edges have bends as "x y
// z x y z …". The other fields of d are stored in additional attributes, so that [Open] restores the whole drawing.
func WriteGraphML(out io.Writer, d *model.Drawing) error { return graphml.Write(out, d) }

// WriteGML writes d for other tools: nodes have x, y and z in their graphics, and an edge with bends has a Line that
// includes both endpoints. The other fields of d are stored in lists named grid3d, so that [Open] restores the whole
// drawing.
func WriteGML(out io.Writer, d *model.Drawing) error { return gml.Write(out, d) }

// WriteTracks writes only the track layout of d, in the format of [Options.ReadTracks]. Each track keeps its
// index; trailing empty tracks are omitted.
// Vertices without a track are grouped into one track per (x, y) column.
func WriteTracks(out io.Writer, d *model.Drawing) error { return sidecar.WriteTracks(out, d) }

var drawingWriters = map[string]func(io.Writer, *model.Drawing) error{
	".json":    WriteDrawing,
	".graphml": WriteGraphML,
	".gml":     WriteGML,
	".tracks":  WriteTracks,
}

// DrawingExtensions returns the file extensions that [SaveDrawing] supports, sorted, each with its leading dot.
func DrawingExtensions() []string { return slices.Sorted(maps.Keys(drawingWriters)) }

// SaveDrawing writes d to path atomically. The extension selects the format: .json for [WriteDrawing], .graphml for
// [WriteGraphML], .gml for [WriteGML], or .tracks for [WriteTracks].
func SaveDrawing(path string, d *model.Drawing) error {
	return SaveDrawingContext(context.Background(), path, d)
}

// SaveDrawingContext is [SaveDrawing], but fails and leaves path unchanged if ctx is done before the last write.
func SaveDrawingContext(ctx context.Context, path string, d *model.Drawing) error {
	if err := CheckDrawingPath(path); err != nil {
		return err
	}
	write := findWriter(path)
	return atomicfile.Write(path, func(w io.Writer) error { return write(cancellableWriter{ctx, w}, d) })
}

// cancellableWriter fails once ctx is done.
type cancellableWriter struct {
	ctx context.Context
	out io.Writer
}

func (w cancellableWriter) Write(data []byte) (int, error) {
	if err := budget.Poll(w.ctx); err != nil {
		return 0, err
	}
	return w.out.Write(data)
}

// CheckDrawingPath returns an error if [SaveDrawing] does not support the extension of path, so that a caller can fail
// before a long search. It does not access the file system.
func CheckDrawingPath(path string) error {
	if findWriter(path) == nil {
		return fmt.Errorf("%s: a drawing is saved as .json, .graphml or .gml, and its layout as .tracks", path)
	}
	return nil
}

func findWriter(path string) func(io.Writer, *model.Drawing) error {
	return drawingWriters[strings.ToLower(filepath.Ext(path))]
}
