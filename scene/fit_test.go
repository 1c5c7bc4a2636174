package scene_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"grid3d/model"
	"grid3d/scene"
)

// newRandomCloud returns a free-form drawing of 3 to 60 isolated vertices.
func newRandomCloud(random *rand.Rand) *model.Drawing {
	d := &model.Drawing{ToScale: true}
	for i := range 3 + random.IntN(58) {
		d.Vertices = append(d.Vertices, model.Vertex{
			ID: strconv.Itoa(i), Track: model.None, Level: model.None,
			At: model.Point{random.Int64N(90), random.Int64N(60), random.Int64N(40)},
		})
	}
	return d
}

// measureVertexSpan returns the larger of the fractions of the image's width and height that the vertices' centres
// span. It reports an error for a ball that is clipped.
func measureVertexSpan(t *testing.T, s *scene.Scene, p scene.Projection) float64 {
	t.Helper()
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, ball := range s.Balls {
		at := p.Project(ball.Centre)
		if margin := min(at.X, at.Y, p.Width-at.X, p.Height-at.Y); margin < p.Radius(ball.Radius, at) {
			t.Errorf("a ball of radius %.1f is %.1f pixels from the border", p.Radius(ball.Radius, at), margin)
		}
		left, top, right, bottom = min(left, at.X), min(top, at.Y), max(right, at.X), max(bottom, at.Y)
	}
	return max((right-left)/p.Width, (bottom-top)/p.Height)
}

func TestFittedVerticesSpanImageWithoutClipping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		view := model.DefaultView()
		view.BallSize = []float64{1, 2, 6}[random.IntN(3)]
		s := scene.Build(newRandomCloud(random), scene.Options{View: view})
		camera := model.Camera{Azimuth: 360 * random.Float64(), Elevation: 180*random.Float64() - 90}
		width, height := 400+800*random.Float64(), 400+800*random.Float64()
		span := measureVertexSpan(t, s, s.Projection(s.FitCamera(camera, width, height), width, height))
		if span < 0.85 && view.BallSize <= 2 {
			t.Errorf("%d vertices from %+v: span = %.3f, want at least 0.85", len(s.Balls), camera, span)
		}
	}
}

func TestFitForAllAzimuthsContainsEveryScene(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 10 {
		scenes := []scene.SizedScene{
			{Scene: scene.Build(newRandomCloud(random), scene.Options{}), Width: 500, Height: 700},
			{Scene: scene.Build(newRandomCloud(random), scene.Options{}), Width: 900, Height: 400},
		}
		camera := scene.FitScenes(scene.DefaultCamera(), true, scenes...)
		for azimuth := 0.0; azimuth < 360; azimuth += 3 {
			for _, s := range scenes {
				measureVertexSpan(t, s.Scene, s.Scene.Projection(scene.Orbit(camera, azimuth, 0), s.Width, s.Height))
			}
		}
	}
}

func TestFreeFormDrawingShowsBoxOnlyOnRequest(t *testing.T) {
	d, view := newRandomCloud(rand.New(rand.NewPCG(3, 3))), model.DefaultView()
	check := func(name string, wantLines, wantLabels int) {
		if s := scene.Build(d, scene.Options{View: view}); len(s.Lines) != wantLines || len(s.Labels) != wantLabels {
			t.Errorf("%s: %d lines and %d labels, want %d and %d", name, len(s.Lines), len(s.Labels), wantLines,
				wantLabels)
		}
	}
	check("free-form", 0, 0)
	d.Constraints.Orthogonal = true
	check("orthogonal", 12, 3)
	d.Constraints.Orthogonal = false
	view.Show.SetBox(true)
	view.Show.SetDimensions(true)
	check("requested", 12, 3)
}

func TestRollRotatesImageClockwiseAndOrbitFollowsImage(t *testing.T) {
	camera, err := scene.ParseView("0, 0, 90")
	if err != nil {
		t.Fatal(err)
	}
	project := func(camera model.Camera, v scene.Vec) scene.ScreenPoint {
		p := new(scene.Scene).Projection(camera, 200, 200)
		return p.Project(v)
	}
	if got := project(camera, scene.Vec{Z: 1}); math.Hypot(got.X-200, got.Y-100) > 1e-9 {
		t.Errorf("the z axis ends at %+v, want (200, 100)", got)
	}
	nearPoint := scene.Vec{Y: -1}
	want := project(scene.Orbit(model.Camera{Zoom: 1}, -1, 2), nearPoint)
	for camera.Roll = -180; camera.Roll < 180; camera.Roll += 30 {
		got := project(scene.OrbitInImage(camera, -1, 2), nearPoint)
		if math.Hypot(got.X-want.X, got.Y-want.Y) > 0.01 {
			t.Errorf("roll %g: the nearest point moved to %+v, want %+v", camera.Roll, got, want)
		}
	}
}
