package scene

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func newTestScene(positions []model.Point, edges ...model.Edge) *Scene {
	return Build(model.NewDrawing(model.NewGraph(len(positions), edges), positions),
		Options{View: model.View{TrueScale: true}})
}

func newRandomScene(seed uint64, n int) *Scene {
	rng := rand.New(rand.NewPCG(seed, 0))
	positions, edges := make([]model.Point, n), make([]model.Edge, n)
	for v := range positions {
		positions[v] = model.Point{rng.Int64N(50), rng.Int64N(50), rng.Int64N(50)}
		edges[v] = model.Edge{Source: v, Target: rng.IntN(n)}
	}
	return newTestScene(positions, edges...)
}

func TestOcclusionCountsEachKind(t *testing.T) {
	front, _ := NamedCamera("front") // y is the depth axis
	first, second := model.Edge{Source: 0, Target: 1}, model.Edge{Source: 2, Target: 3}
	for name, test := range map[string]struct {
		scene *Scene
		want  occlusionCounts
	}{
		"no occlusion": {
			newTestScene([]model.Point{{0, 0, 0}, {8, 0, 0}, {0, 0, 8}}, first, model.Edge{Target: 2}),
			occlusionCounts{},
		},
		"a hidden vertex": {newTestScene([]model.Point{{0, 0, 0}, {0, 5, 0}}), occlusionCounts{vertexVertex: 1}},
		"a vertex on edge": {
			newTestScene([]model.Point{{0, 0, 0}, {8, 0, 0}, {4, 5, 0}}, first), occlusionCounts{vertexEdge: 1},
		},
		"an edge end on": {
			newTestScene([]model.Point{{0, 0, 0}, {0, 5, 0}}, first), occlusionCounts{vertexVertex: 1, endOn: 1},
		},
		"a crossing": {
			newTestScene([]model.Point{{0, 0, 0}, {8, 0, 8}, {0, 1, 8}, {8, 1, 0}}, first, second),
			occlusionCounts{crossings: 1},
		},
		"an edge on edge": {
			newTestScene([]model.Point{{0, 0, 0}, {8, 0, 0}, {2, 3, 0}, {6, 3, 0}}, first, second),
			occlusionCounts{vertexEdge: 2, edgeEdge: 1},
		},
	} {
		got := measureOcclusion(test.scene, front)
		for _, difference := range []float64{
			got.vertexVertex - test.want.vertexVertex, got.vertexEdge - test.want.vertexEdge,
			got.edgeEdge - test.want.edgeEdge,
			got.endOn - test.want.endOn, got.crossings - test.want.crossings,
		} {
			if !(math.Abs(difference) < 1e-6) {
				t.Errorf("%s: got %+v, want %+v", name, got, test.want)
			}
		}
	}
}

func TestOcclusionCountsVertexOnOtherRod(t *testing.T) {
	front, _ := NamedCamera("front")
	d := model.NewDrawing(model.NewGraph(3, nil), []model.Point{{0, 0, 0}, {0, 0, 8}, {0, 5, 4}})
	d.TracksFromColumns()
	if got := measureOcclusion(Build(d, Options{View: model.DefaultView()}), front); got.vertexEdge < 0.99 {
		t.Errorf("got %+v", got)
	}
}

func TestOcclusionCountsArcsProjectedDownward(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}}), []model.Point{{0, 8, 0}, {1, 0, 1}})
	d.Constraints.Upward = true
	s := Build(d, Options{View: model.View{TrueScale: true}})
	towards := measureOcclusion(s, model.Camera{Elevation: 40})
	away := measureOcclusion(s, model.Camera{Azimuth: 180, Elevation: 40})
	if towards.downward != 1 || away.downward != 0 {
		t.Errorf("got %+v for an arc towards the camera and %+v for one away from it, want downward = 1 and 0",
			towards, away)
	}
}

func TestFindBestViewImprovesOnDefaultCamera(t *testing.T) {
	var bestTotal, defaultTotal float64
	for seed := range uint64(10) {
		s, from := newRandomScene(seed, 30), DefaultCamera()
		from.Orthographic, s.isUpright = seed%2 == 0, seed < 5
		camera := s.FindBestView(t.Context(), from)
		if camera.Orthographic != from.Orthographic ||
			s.isUpright && (camera.Elevation < minUprightElevation || camera.Elevation > maxUprightElevation) {
			t.Errorf("seed %d: got %+v", seed, camera)
		}
		if computeOcclusionScore(s, camera) > computeOcclusionScore(s, from) {
			t.Errorf("seed %d: the occlusion score exceeds that of the default camera", seed)
		}
		bestTotal += computeOcclusionScore(s, camera)
		defaultTotal += computeOcclusionScore(s, from)
	}
	if bestTotal > 0.7*defaultTotal {
		t.Errorf("total score = %.0f, want at most 70%% of the default camera's %.0f", bestTotal, defaultTotal)
	}
}

func TestFindBestViewFacesLargeCoplanarDrawing(t *testing.T) {
	for _, basis := range [][2]model.Point{{{1, 0, 0}, {0, 1, 0}}, {{0, 1, 0}, {0, 0, 1}}, {{1, 0, 1}, {0, 2, -1}}} {
		const n = 40
		var positions []model.Point
		var edges []model.Edge
		for v := range n * n {
			if v%n > 0 {
				positions = append(positions, positions[v-1].Add(basis[0]))
				edges = append(edges, model.Edge{Source: v - 1, Target: v})
			} else if v > 0 {
				positions = append(positions, positions[v-n].Add(basis[1]))
			} else {
				positions = append(positions, model.Point{})
			}
		}
		s := newTestScene(positions, edges...)
		normal := r3.Unit(r3.Cross(r3.Sub(s.Balls[1].Centre, s.Balls[0].Centre),
			r3.Sub(s.Balls[n].Centre, s.Balls[0].Centre)))
		camera := s.FindBestView(t.Context(), model.Camera{})
		if cosine := math.Abs(r3.Dot(normal, s.Projection(camera, 1, 1).ToEye)); cosine < 0.92 {
			t.Errorf("plane with basis %v: camera %+v has cosine %.2f to the normal, want at least 0.92", basis,
				camera, cosine)
		}
	}
}

func TestFindBestViewIgnoresInitialCamera(t *testing.T) {
	s := newRandomScene(1, 2000) // large enough to be sampled
	a, b := s.FindBestView(t.Context(), model.Camera{}), s.FindBestView(t.Context(), model.Camera{Azimuth: 99, Zoom: 7})
	if a != b {
		t.Errorf("got %+v and then %+v", a, b)
	}
}

func TestFindBestViewReturnsDefaultWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range []*Scene{newRandomScene(1, 30), newTestScene(nil)} {
		if got := s.FindBestView(ctx, model.Camera{}); got != DefaultCamera() {
			t.Errorf("got %+v", got)
		}
	}
}

// BenchmarkBestOnRome draws each Rome graph by the default construction, and reports means over the graphs.
func BenchmarkBestOnRome(b *testing.B) {
	var scenes []*Scene
	for _, path := range corpus.ListFiles(b, "rome") {
		document, err := formats.Open(path, formats.Options{})
		if err != nil {
			b.Fatal(err)
		}
		d, err := algos.Draw(b.Context(), algos.Default, document.Graph, algos.Options{})
		if err != nil {
			b.Fatal(err)
		}
		scenes = append(scenes, Build(d, Options{View: model.DefaultView()}))
	}
	cameras := make([]model.Camera, len(scenes))
	for b.Loop() {
		for i, s := range scenes {
			cameras[i] = s.FindBestView(b.Context(), model.Camera{})
		}
	}
	count := float64(len(scenes))
	b.ReportMetric(count, "graphs")
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N)/count, "ms/graph")
	means := map[string]float64{}
	for i, s := range scenes {
		bestCounts, defaultCounts := measureOcclusion(s, cameras[i]), measureOcclusion(s, DefaultCamera())
		for name, o := range map[string]occlusionCounts{"best": bestCounts, "default": defaultCounts} {
			means[name+"-score"] += o.score() / count
			means[name+"-hidden-vertices"] += o.vertexVertex / count
			means[name+"-vertices-on-edges"] += o.vertexEdge / count
			means[name+"-crossings"] += o.crossings / count
		}
		if bestCounts.score() < defaultCounts.score() {
			means["%-improved"] += 100 / count
		}
	}
	for unit, mean := range means {
		b.ReportMetric(mean, unit)
	}
}

func measureOcclusion(s *Scene, camera model.Camera) occlusionCounts {
	return newSceneSample(s).measureOcclusion(camera)
}

func computeOcclusionScore(s *Scene, camera model.Camera) float64 {
	return measureOcclusion(s, camera).score()
}
