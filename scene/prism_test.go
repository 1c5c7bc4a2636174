package scene

import (
	"slices"
	"testing"

	"grid3d/model"
)

func newPrismDrawing(name string) *model.Drawing {
	corners := []model.Point{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}}
	return &model.Drawing{
		Vertices: []model.Vertex{
			{ID: "a", Track: 1, Level: 0, At: corners[1]}, {ID: "b", Track: model.None, Level: 0, At: corners[2]},
		},
		Tracks:  []model.Track{{Name: "T_0"}, {Name: "T_1", X: 2}, {Name: "T_2", Y: 2}},
		Classes: []string{"even", "odd"}, Guides: []model.Guide{model.NewPrismGuide(name, corners, 0, 4)},
	}
}

func TestPrismHasEndsLongEdgesAndTint(t *testing.T) {
	view := model.View{Show: model.DisplayOptions{Faces: true}}
	s := Build(newPrismDrawing("odd"), Options{View: view})
	if len(s.Lines) != 9 || len(s.Polygons) != 5 {
		t.Errorf("%d lines and %d faces, want 9 and 5", len(s.Lines), len(s.Polygons))
	}
	for _, face := range s.Polygons {
		want := s.Theme.ClassColour(1)
		if want.A = face.Colour.A; face.Colour != want || want.A == 0 || want.A > 63 {
			t.Errorf("a face has the colour %v, want a translucent %v", face.Colour, want)
		}
	}
	if s = Build(newPrismDrawing(""), Options{View: view, VisibleTracks: []int{0, 1}}); len(s.Polygons) != 1 {
		t.Errorf("two isolated tracks have %d faces, want 1", len(s.Polygons))
	}
	if s = Build(newPrismDrawing(""), Options{}); len(s.Lines)+len(s.Polygons) > 0 {
		t.Error("the prism is drawn although Show.Faces is false")
	}
}

func TestLegendNamesLevelsOfVerticesWithoutTrack(t *testing.T) {
	s := Build(newPrismDrawing(""), Options{View: model.View{Show: model.DisplayOptions{Legend: true}}})
	var got []string
	for _, entry := range s.Legend {
		got = append(got, entry.Text.Main+entry.Text.Subscript)
	}
	if want := []string{"T1", "height 0"}; !slices.Equal(got, want) {
		t.Errorf("the legend is %q, want %q", got, want)
	}
}

func TestStepCameraOverridesDirectionOnly(t *testing.T) {
	step := model.Step{Drawing: newPrismDrawing(""), Camera: &model.Camera{Azimuth: 55, Orthographic: true}}
	got, want := StepCamera(step, DefaultCamera()), model.Camera{Azimuth: 55, Zoom: 1, Orthographic: true}
	if got != want {
		t.Errorf("StepCamera = %+v, want %+v", got, want)
	}
}
