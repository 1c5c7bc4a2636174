package hiddenline_test

import (
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/hiddenline"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

// countGaps returns the number of gaps in each edge of a figure without bends.
func countGaps(t *testing.T, fig figure.Figure) map[int]int {
	counts := map[int]int{}
	for _, tube := range figuretest.FilterShapes[displaylist.Tube](figuretest.LayOutPage(t, fig, figure.Options{})) {
		counts[int(tube.Item.Index)] = max(counts[int(tube.Item.Index)], len(tube.Parts)-1)
	}
	return counts
}

func TestGapCountsFollowOcclusion(t *testing.T) {
	// For the front camera, y is the depth.
	for name, test := range map[string]struct {
		drawing *model.Drawing
		want    []int
	}{
		"the rear edge is cut": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 8}, {0, 1, 8}, {8, 1, 0}}, 0, 1, 2, 3),
			[]int{0, 1},
		},
		"a true crossing": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {9, 3, 9}, {0, 2, 9}, {9, 1, 0}}, 0, 1, 2, 3),
			[]int{0, 0},
		},
		"a shared vertex": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {20, 7, 1}, {20, 0, 0}}, 0, 1, 0, 2), []int{0, 0},
		},
		"a near miss": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {1e9, 0, 1e9}, {0, 1, 1e9}, {1e9, 1, 0}}, 0, 1, 2,
				3),
			[]int{0, 1},
		},
		"a cycle of three": {
			figuretest.NewStraightDrawing([]model.Point{
				{0, 0, 4}, {20, 4, 4}, {18, 0, 0}, {8, 4, 20}, {12, 0, 20}, {2, 4, 0},
			}, 0, 1, 2, 3, 4, 5),
			[]int{1, 1, 1},
		},
		"behind a vertex": {
			figuretest.NewStraightDrawing([]model.Point{{0, 3, 0}, {8, 3, 0}, {4, 0, 0}}, 0, 1), []int{1},
		},
		"in front of a vertex": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 0}, {4, 3, 0}}, 0, 1), []int{0},
		},
		"through a vertex": {
			figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 2, 0}, {4, 1, 0}}, 0, 1), []int{0},
		},
	} {
		got := countGaps(t, figuretest.NewMinimalFigure(test.drawing, figuretest.FrontCamera()))
		for edge, want := range test.want {
			if count, rendered := got[edge]; !rendered || count != want {
				t.Errorf("%s: edge %d has %d gaps, want %d", name, edge, count, want)
			}
		}
	}
}

func TestGapsAreTransparent(t *testing.T) {
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 4}, {8, 0, 4}, {4, 1, 0}, {4, 1, 8}}, 0, 1, 2, 3)
	fig := figuretest.NewMinimalFigure(d, figuretest.FrontCamera())
	img := figuretest.RenderImage(t, fig, figure.Options{Transparent: true})
	middle, transitionCount := img.Rect.Max.Div(2), 0
	for y := middle.Y - 40; y < middle.Y+40; y++ {
		if (img.RGBAAt(middle.X, y).A == 0) != (img.RGBAAt(middle.X, y+1).A == 0) {
			transitionCount++
		}
	}
	if transitionCount != 4 {
		t.Errorf("going down the rear edge, transparency changes %d times, "+
			"want 4: a gap on each side of the front edge", transitionCount)
	}
}

// isBlue distinguishes the first palette colour from the second (orange) under any shading.
func isBlue(c color.RGBA) bool { return c.B > c.R }

func TestEdgeHidesOnlyTheVertexBehindIt(t *testing.T) {
	for depth, wantEdge := range map[int64]bool{3: true, -3: false} {
		d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 0}, {4, depth, 0}}, 0, 1)
		d.Vertices[2].Level = 1
		img := figuretest.RenderImage(t, figuretest.NewMinimalFigure(d, figuretest.FrontCamera()), figure.Options{})
		if middle := img.Rect.Max.Div(2); isBlue(img.RGBAAt(middle.X, middle.Y)) != wantEdge {
			t.Errorf("vertex at depth %d: edge visible = %t, want %t", depth, !wantEdge, wantEdge)
		}
	}
}

func TestFaceOfBoxTintsOnlyWhatIsBehindIt(t *testing.T) {
	for depth, wantTint := range map[int64]bool{3: true, -3: false} {
		d := figuretest.NewStraightDrawing([]model.Point{{0, depth, 4}, {8, depth, 4}, {2, 0, 0}}, 0, 1)
		d.Vertices[2].To, d.Edges[0].Class = &model.Point{6, 0, 8}, 1
		img := figuretest.RenderImage(t, figuretest.NewMinimalFigure(d, figuretest.FrontCamera()), figure.Options{})
		middle := img.Rect.Max.Div(2)
		if tinted := img.RGBAAt(middle.X, middle.Y) != img.RGBAAt(middle.X/4, middle.Y); tinted != wantTint {
			t.Errorf("edge at depth %d: tinted is %t", depth, tinted)
		}
	}
}

const testImageSize = 1000

// fitProjection returns a projection zoomed so that the vertices span testImageSize, as in a figure.
func fitProjection(s *scene.Scene, camera model.Camera) scene.Projection {
	camera.Zoom = 1
	p := s.Projection(camera, 1200, 1200)
	var projected displaylist.Polygon
	for _, sphere := range s.Balls {
		projected.Corners = append(projected.Corners, displaylist.ToPoint(p.Project(sphere.Centre)))
	}
	camera.Zoom = testImageSize / max(projected.Bounds().Width(), projected.Bounds().Height())
	return s.Projection(camera, 1200, 1200)
}

// The oracle, independent of the cut code, compares the depths of two edges along the view ray at each crossing.
func TestRearEdgeIsCutAtEveryCrossing(t *testing.T) {
	checkedCount := 0
	for seed := range uint64(20) {
		camera := model.Camera{Azimuth: 17 * float64(seed), Elevation: 25, Orthographic: seed%2 == 0}
		s := figuretest.NewMinimalFigure(figuretest.NewRandomDrawing(seed, 30, 40, 1000), camera).Scene
		p := fitProjection(s, camera)
		shapes, err := hiddenline.ProjectSolids(t.Context(), s, &p, screen.Fog{Span: 1}, testImageSize)
		if err != nil {
			t.Fatal(err)
		}
		for _, rendered := range figuretest.FilterShapes[displaylist.Tube](&displaylist.DisplayList{Shapes: shapes}) {
			rear := s.Tubes[rendered.Item.Index]
			for _, other := range s.Tubes {
				crossing, behind := findOccludedCrossing(&p, rear, other)
				if !behind {
					continue
				}
				checkedCount++
				parameter, _ := displaylist.ProjectOntoSegment(crossing, rendered.From, rendered.To)
				for _, part := range rendered.Parts {
					if part.From < parameter && parameter < part.To {
						t.Fatalf("seed %d: edge %d is drawn where edge %d hides it",
							seed, rear.Item.Index, other.Item.Index)
					}
				}
			}
		}
	}
	if checkedCount < 1000 {
		t.Errorf("only %d crossings were checked", checkedCount)
	}
}

// findOccludedCrossing finds by bisection where the projections of a and b cross, and reports whether a is behind b.
func findOccludedCrossing(p *scene.Projection, a, b scene.Tube) (crossing displaylist.Point, behind bool) {
	intersect := func(tube, other scene.Tube) (scene.ScreenPoint, bool) {
		line := displaylist.ProjectPoints(p, []scene.Vec{other.From, other.To})
		side := func(v scene.Vec) float64 {
			return r2.Cross(r2.Sub(line[1], line[0]), r2.Sub(displaylist.ToPoint(p.Project(v)), line[0]))
		}
		low, high := tube.From, tube.To
		if side(low)*side(high) >= 0 || math.Abs(side(low)-side(high)) < 2000 {
			return scene.ScreenPoint{}, false
		}
		for range 50 {
			middle := scene.Vec{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2, Z: (low.Z + high.Z) / 2}
			if side(low)*side(middle) > 0 {
				low = middle
			} else {
				high = middle
			}
		}
		return p.Project(low), true
	}
	onA, okA := intersect(a, b)
	onB, okB := intersect(b, a)
	return displaylist.ToPoint(onA), okA && okB && onA.Depth > onB.Depth+1e-6
}

func TestDenseDrawingKeepsEveryEdge(t *testing.T) {
	d := figuretest.NewRandomDrawing(1, 200, 3000, 1000)
	if got := len(countGaps(t, figuretest.NewMinimalFigure(d, scene.DefaultCamera()))); got != len(d.Edges) {
		t.Errorf("%d of %d edges are drawn", got, len(d.Edges))
	}
}
