package layout_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/algos"
	"grid3d/internal/gen"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/labelling"
)

// listGraphPoints returns the corners of the vertices of d, and its bends.
func listGraphPoints(d *model.Drawing, s *scene.Scene) (points []scene.Vec) {
	for _, tube := range s.Tubes {
		if tube.Item.Kind != scene.RodItem {
			points = append(points, tube.From, tube.To)
		}
	}
	for _, v := range d.Vertices {
		points = append(points, s.Frame.Place(v.At))
	}
	return points
}

// measureSpans returns the fraction of the tighter dimension that points span, in a figure of s and in a window. It
// reports an error if the window clips a shape, or has no space for a dimension.
func measureSpans(t *testing.T, s *scene.Scene, camera model.Camera, points []scene.Vec) (figure, window float64) {
	const width, height, labelSize = 1000, 750, 13
	job := layout.Job{Figure: layout.Figure{Scene: s, Camera: camera}}
	bounds, page, err := job.ProjectOntoPage(t.Context(), points)
	if err != nil {
		t.Fatal(err)
	}
	figure = max(bounds.Width()/page.Width, bounds.Height()/page.Height)
	footer := r2.NewBox(0, height-32, 320, height)
	camera = scene.FitScenes(camera, false,
		scene.SizedScene{Scene: s, Width: width, Height: height, LabelSize: labelSize, Overlays: []r2.Box{footer}})
	p := s.Projection(camera, width, height)
	for _, tubes := range [][]scene.Tube{s.Tubes, s.Lines} {
		for _, tube := range tubes {
			b := displaylist.Polygon{Corners: displaylist.ProjectPoints(&p, []scene.Vec{tube.From, tube.To})}.Bounds()
			if min(b.Left, b.Top, width-b.Right, height-b.Bottom) < 2 {
				t.Fatalf("the window clips the segment at %+v", b)
			}
		}
	}
	missingCount := 0
	for _, label := range s.Labels {
		if label.Role == scene.DimensionLabel {
			missingCount++
		}
	}
	for _, label := range new(labelling.Placer).Place(s, p, labelling.NewWindowOptions(p, labelSize)).Labels {
		if label.Role == scene.DimensionLabel {
			missingCount--
		}
	}
	if missingCount > 0 {
		t.Errorf("the window omits %d dimensions", missingCount)
	}
	bounds = displaylist.Polygon{Corners: displaylist.ProjectPoints(&p, points)}.Bounds()
	return figure, max(bounds.Width()/width, bounds.Height()/height)
}

func TestEveryConstructionFillsFigureAndWindow(t *testing.T) {
	const minSpan = 0.85
	for _, c := range algos.Constructions() {
		for _, example := range c.Examples {
			t.Run(c.Name, func(t *testing.T) {
				g, err := gen.Graph(example.Input, 1)
				if err != nil {
					t.Fatal(err)
				}
				d, err := algos.Draw(t.Context(), c.Name, g, algos.Options{Settings: example.Settings, Seed: 1})
				if err != nil {
					t.Fatal(err)
				}
				for _, showsBox := range []bool{false, true} {
					view := model.DefaultView()
					view.Show.SetBox(showsBox)
					view.Show.SetDimensions(showsBox)
					s := scene.Build(d, scene.Options{View: view})
					points := listGraphPoints(d, s)
					for i := 0; i < len(s.Lines) && showsBox; i++ {
						points = append(points, s.Lines[i].From, s.Lines[i].To)
					}
					figure, window := measureSpans(t, s, s.FindBestView(t.Context(), scene.DefaultCamera()), points)
					t.Logf("%s, box %v: %.3f in a figure, %.3f in a window", example.Input, showsBox, figure, window)
					if min(figure, window) < minSpan {
						t.Errorf("box %v: the span is %.3f in a figure and %.3f in a window, want at least %g",
							showsBox,
							figure, window, minSpan)
					}
				}
			})
		}
	}
}
