package formats_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func newSingleEdgeDrawing() *model.Drawing {
	g := model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}})
	return model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 2, 3}})
}

func TestSaveDrawingSelectsFormatByExtension(t *testing.T) {
	for name, format := range map[string]string{"a.json": "drawing", "a.JSON": "drawing", "a.graphml": "graphml"} {
		path := filepath.Join(t.TempDir(), name)
		if err := formats.SaveDrawing(path, newSingleEdgeDrawing()); err != nil {
			t.Fatal(err)
		}
		doc, err := formats.Open(path, formats.Options{})
		if err != nil || doc.Format != format || !slices.Equal(doc.Points, newSingleEdgeDrawing().Positions()) {
			t.Errorf("%s was read back as %+v, %v", name, doc, err)
		}
	}
}

func TestFailedSavePreservesExistingFile(t *testing.T) {
	d := newSingleEdgeDrawing()
	d.View = &model.View{BallSize: math.NaN()} // JSON cannot encode NaN
	for _, name := range []string{"a.graphml", "a.txt", "a"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := formats.SaveDrawing(path, d)
		if content, _ := os.ReadFile(path); err == nil || string(content) != "old" {
			t.Errorf("%s contains %q after the error %v", name, content, err)
		}
	}
}

func TestSaveDrawingContextKeepsFileWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, extension := range formats.DrawingExtensions() {
		path := filepath.Join(t.TempDir(), "a"+extension)
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := formats.SaveDrawingContext(ctx, path, newSingleEdgeDrawing())
		if text, _ := os.ReadFile(path); !errors.Is(err, context.Canceled) || string(text) != "old" {
			t.Errorf("%s: error %v and content %q, want context.Canceled and the old content", extension, err, text)
		}
	}
}
