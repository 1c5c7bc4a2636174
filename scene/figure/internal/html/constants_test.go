package html_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/chromedp/chromedp"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/internal/screen"
)

// projectionCase is one input of the projection.
type projectionCase struct {
	Camera        model.Camera
	Width, Height float64
	Point         scene.Vec
	Radius        float32
}

// projectionScript evaluates camera.js, whose declarations are private to the page's module, on the page's own data.
const projectionScript = `(() => {
	const drawing = JSON.parse(document.getElementById("drawing").textContent), { constants } = drawing;
	%s
	return %s.map(({ Camera, Width, Height, Point, Radius }) => {
		const view = new Projection(Camera, Width, Height), p = view.project([Point.X, Point.Y, Point.Z]);
		const radii = [view.projectRadius(Radius, p), view.projectLineRadius(Radius), view.projectRingRadius(Radius)];
		return [p.x, p.y, ...radii];
	});
})()`

// listProjectionCases returns cases that reach every limit of Projection.Radius.
func listProjectionCases() (cases []projectionCase) {
	for i, zoom := range []float64{0.2, 1, 5, 60, 1e4} {
		camera := model.Camera{Azimuth: 28, Elevation: 20, Zoom: zoom, Orthographic: i == 2, Target: [3]float64{0.1}}
		for _, size := range [][2]float64{{90, 120}, {800, 600}, {3000, 2000}} {
			for _, radius := range []float32{1.0 / 128, 1.0 / 16, 0.25, 1, 2.5} {
				cases = append(cases, projectionCase{
					camera, size[0], size[1], scene.Vec{X: 0.3, Y: -0.6, Z: 0.2}, radius,
				})
			}
		}
	}
	return cases
}

func TestPagePositionsAndRadiiEqualGoProjection(t *testing.T) {
	tab, cases := openBrowserTab(t), listProjectionCases()
	casesJSON, err := json.Marshal(cases)
	tab.requireNoError(err)
	script := fmt.Sprintf(projectionScript, figuretest.ReadFile(t, "camera.js"), casesJSON)
	shrinkViewport(tab)
	for _, tubeSize := range []float64{0.3, 1, 2} {
		s := scene.Build(figuretest.NewRandomDrawing(1, 20, 30, 10),
			scene.Options{View: model.View{TubeSize: tubeSize}})
		tab.openFigure(figure.Figure{Scene: s, Camera: scene.DefaultCamera()})
		results := runAction(tab, chromedp.Evaluate[[][5]float64](script))
		for i, c := range cases {
			p := s.Projection(c.Camera, c.Width, c.Height)
			point := p.Project(c.Point)
			want := [5]float64{
				point.X, point.Y, p.Radius(c.Radius, point), screen.LineRadius(&p, c.Radius), p.RingRadius(c.Radius),
			}
			for j, got := range results[i] {
				if !(math.Abs(got-want[j]) <= 1e-9*max(1, math.Abs(want[j]))) {
					t.Fatalf("tube size %g, %+v: x, y and radii = %v, want %v", tubeSize, c, results[i], want)
				}
			}
		}
	}
}
