package algos_test

import (
	"reflect"
	"testing"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestFirstPreviewHasLowStressAndDoesNotChangeResult(t *testing.T) {
	g := corpus.ShuffledGraph(t, "grid:30x30", 1)
	var previews []*model.Drawing
	got, err := algos.Draw(t.Context(), "clear", g, algos.Options{
		OnPreview: func(d *model.Drawing) { previews = append(previews, d) },
	})
	if err != nil || len(previews) == 0 {
		t.Fatalf("%d previews, error %v", len(previews), err)
	}
	l, err := verify.MeasureLegibility(t.Context(), previews[0])
	if err != nil || l.Stress > 0.08 || previews[0].Algorithm != "clear" || len(previews[0].Edges) != g.Size() {
		t.Errorf("first preview: stress %.3f, algorithm %q, error %v", l.Stress, previews[0].Algorithm, err)
	}
	if want, _ := algos.Draw(t.Context(), "clear", g, algos.Options{}); !reflect.DeepEqual(got, want) {
		t.Error("the drawing depends on OnPreview")
	}
}
