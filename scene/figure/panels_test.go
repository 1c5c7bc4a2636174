package figure_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/internal/displaylist"
)

// newEdgeSources returns a panel for each of ends, with one edge from the origin to that point.
func newEdgeSources(view model.View, ends ...model.Point) (sources []figure.PanelSource) {
	for _, end := range ends {
		d := model.NewDrawing(model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}}), []model.Point{{}, end})
		sources = append(sources, figure.PanelSource{Drawing: d, Options: scene.Options{View: view}, Name: "edge"})
	}
	return sources
}

// layOutPanels returns the centres of the vertices in panel order, and the text of the page.
func layOutPanels(t *testing.T, sources []figure.PanelSource) (centres []r2.Vec, text string) {
	page := figuretest.LayOutPage(t, figure.OfPanels(t.Context(), sources), figure.Options{})
	centres = make([]r2.Vec, 2*len(sources))
	for _, disc := range figuretest.FilterShapes[displaylist.Disc](page) {
		centres[disc.Item.Index] = disc.Centre
	}
	for _, shape := range page.Shapes {
		if line, ok := displaylist.AsTextLine(shape); ok {
			for _, run := range line.Runs {
				text += run.Text + " "
			}
		}
	}
	return centres, text
}

func measureEdge(centres []r2.Vec, panel int) float64 {
	return r2.Norm(r2.Sub(centres[2*panel], centres[2*panel+1]))
}

func TestPanelsDrawLengthsInProportion(t *testing.T) {
	for _, camera := range []model.Camera{{Orthographic: true}, {Zoom: 1}, {}} {
		for _, trueScale := range []bool{false, true} {
			for _, fontSize := range []float64{0, 8} {
				view := model.DefaultView()
				view.Camera, view.TrueScale, view.Figure.FontSize = camera, trueScale, fontSize
				centres, text := layOutPanels(t,
					newEdgeSources(view, model.Point{0, 0, 4}, model.Point{0, 0, 40}, model.Point{0, 0, 20}))
				tolerance := 1e-9
				if camera == (model.Camera{}) { // an oblique view, in perspective
					tolerance = 0.02
				}
				for panel, want := range []float64{1, 10, 5} {
					if got := measureEdge(centres, panel) / measureEdge(centres, 0); math.Abs(got/want-1) > tolerance {
						t.Errorf("%+v: panel %d has relative length %g, want %g", camera, panel, got, want)
					}
				}
				if strings.Contains(text, "own scale") {
					t.Errorf("a shared scale has the note on separate scales: %q", text)
				}
			}
		}
	}
}

func TestSharedScaleStretchesEachAxisEqually(t *testing.T) {
	view := model.DefaultView()
	view.Camera = figuretest.FrontCamera()
	view.Camera.Orthographic = true
	centres, text := layOutPanels(t, newEdgeSources(view, model.Point{2, 0, 4}, model.Point{1, 0, 40}))
	first, second := r2.Sub(centres[1], centres[0]), r2.Sub(centres[3], centres[2])
	if math.Abs(first.X/second.X-2) > 1e-9 || math.Abs(second.Y/first.Y-10) > 1e-9 {
		t.Errorf("the edges are %v and %v, want ratios 2:1 in x and 1:10 in z", first, second)
	}
	if got := strings.Count(text, "Axes stretched"); got != 1 {
		t.Errorf("got %d notes on stretching in %q, want 1", got, text)
	}
}

func TestFitScalesEachPanelAndAddsNote(t *testing.T) {
	view := model.DefaultView()
	view.Figure.Panels.Fit, view.Show.Dimensions = true, false
	centres, text := layOutPanels(t, newEdgeSources(view, model.Point{0, 0, 4}, model.Point{0, 0, 40}))
	if got := measureEdge(centres, 1) / measureEdge(centres, 0); math.Abs(got-1) > 1e-6 {
		t.Errorf("relative length = %g, want 1", got)
	}
	if !strings.Contains(text, "own scale") {
		t.Errorf("the note on separate scales is missing from %q", text)
	}
}

func TestPanelsWrapIntoRowsWithCaptions(t *testing.T) {
	view := model.DefaultView()
	view.Figure.Panels.Columns = 2
	view.Figure.Panels.Captions[1], view.Figure.Panels.Captions[2] = "custom", model.NoCaption
	centres, text := layOutPanels(t, newEdgeSources(view, slices.Repeat([]model.Point{{3, 1, 2}}, 5)...))
	for panel := 1; panel < 5; panel++ {
		if panel%2 == 1 {
			if offset := r2.Sub(centres[2*panel], centres[2*panel-2]); offset.X <= 0 || math.Abs(offset.Y) > 1e-6 {
				t.Errorf("panel %d is at %v from its left neighbour", panel, offset)
			}
		} else if offset := r2.Sub(centres[2*panel], centres[2*panel-4]); offset.Y <= 0 || math.Abs(offset.X) > 1e-6 {
			t.Errorf("panel %d is at %v from the panel above", panel, offset)
		}
	}
	for caption, want := range map[string]bool{
		"(a) edge, volume 24": true, "custom": true, "(b)": false, "(c)": false, "(e) edge, volume 24": true,
	} {
		if strings.Contains(text, caption) != want {
			t.Errorf("%q contains %q: got %t, want %t", text, caption, !want, want)
		}
	}
}

func TestMatchColoursFollowsVertexIDs(t *testing.T) {
	for _, style := range []model.Style{model.StyleColour, model.StyleInk} {
		for _, firstTracks := range [][2]int{{3, 0}, {model.None, model.None}} {
			view := model.DefaultView()
			view.Style, view.Figure.Panels.MatchColours = style, true
			sources := newEdgeSources(view, model.Point{1, 0, 0}, model.Point{1, 0, 0})
			first, second := sources[0].Drawing.Vertices, sources[1].Drawing.Vertices
			first[0].Track, first[1].Track = firstTracks[0], firstTracks[1]
			second[0].ID, second[1].ID = first[1].ID, first[0].ID
			panels := figure.OfPanels(t.Context(), sources).ListPanels()
			a, b := panels[0].Scene, panels[1].Scene
			if a.Balls[0].Colour == a.Balls[1].Colour {
				t.Errorf("%s, tracks %v: the vertices have one colour", style, firstTracks)
			}
			for v, ball := range a.Balls {
				if other := b.Balls[1-v]; ball.Colour != other.Colour ||
					a.MarkerOf(ball.Item) != b.MarkerOf(other.Item) {
					t.Errorf("%s, tracks %v: vertex %d differs between the panels", style, firstTracks, v)
				}
			}
		}
	}
}

func TestSharedScaleDetectsIllegiblePanels(t *testing.T) {
	view := model.DefaultView()
	view.TrueScale = true
	ends := []model.Point{{8, 8, 100}, {0, 0, 30}, {10, 10, 10}, {}, {3, 3, 3}, {1, 1, 20}}
	for i, panel := range figure.OfPanels(t.Context(), newEdgeSources(view, ends...)).ListPanels() {
		if got, want := panel.Scene.Frame.IsTooSmall(), i >= 4; got != want {
			t.Errorf("box to %v: IsTooSmall() = %t, want %t", ends[i], got, want)
		}
	}
}
