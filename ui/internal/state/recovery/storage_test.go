package recovery_test

import (
	"os"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
)

// The fixture is the recovery directory of a killed viewer of release 9ae98c8.
func TestReleasedRecoveryDirectoryIsRecovered(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	v := startViewer(t, dir, document.OpenRequest{Input: "gen:petersen"})
	v.answerQuestion("gen:path:3", "Recover")
	d := v.Store().Displayed().Drawing
	if len(d.Vertices) != 5 || len(d.Edges) != 2 || d.Vertices[4].At != (model.Point{2, 1, 8}) {
		t.Errorf("recovered the vertices %+v and the edges %+v", d.Vertices, d.Edges)
	}
	if v.View().Style != model.StyleDark || !v.Baseline().HasUnsavedWork() || len(listDrawingFiles(dir)) != 1 {
		t.Errorf("style = %v, unsaved = %v, copies = %v", v.View().Style, v.Baseline().HasUnsavedWork(),
			listDrawingFiles(dir))
	}
}
