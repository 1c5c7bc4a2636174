// Package figuretest provides the fixtures and helpers shared by the tests of the figure formats. It imports package
// figure, so only external test packages can use it.
package figuretest

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

// SpecialCharacterLabels contain markup and non-ASCII characters. Every format with text must preserve them literally.
var SpecialCharacterLabels = []string{"<b>&", "50%_x", `\input{x}`, "Dujmović", `a--b"#$`, "(x))"}

// fallbackLabels contain characters that pdflatex or the embedded font lacks, or that end a markup construct.
var fallbackLabels = []string{"Привет", "中文", "😀", "a\x00b\n\xff\uffff", "]]>", "}{^^41"}

// NewStraightDrawing returns a straight-line drawing with vertices at positions. Each consecutive pair of endpoints is
// an edge with its own class.
func NewStraightDrawing(positions []model.Point, endpoints ...int) *model.Drawing {
	d := &model.Drawing{}
	for v, p := range positions {
		d.Vertices = append(d.Vertices, model.Vertex{ID: strconv.Itoa(v), At: p, Track: model.None, Level: model.None})
	}
	for i := 0; i < len(endpoints); i += 2 {
		d.Edges = append(d.Edges, model.Route{
			Edge: model.Edge{Source: endpoints[i], Target: endpoints[i+1]}, Class: i / 2,
		})
	}
	return d
}

// NewRandomDrawing returns a straight-line drawing with random edges between random points in [0, side)³.
func NewRandomDrawing(seed uint64, vertexCount, edgeCount int, side int64) *model.Drawing {
	rng := rand.New(rand.NewPCG(seed, 0))
	positions, endpoints := make([]model.Point, vertexCount), make([]int, 2*edgeCount)
	for v := range positions {
		positions[v] = model.Point{rng.Int64N(side), rng.Int64N(side), rng.Int64N(side)}
	}
	for i := range endpoints {
		endpoints[i] = rng.IntN(vertexCount)
	}
	return NewStraightDrawing(positions, endpoints...)
}

// NewMinimalFigure returns a figure of d at true scale, with all display options off.
func NewMinimalFigure(d *model.Drawing, camera model.Camera) figure.Figure {
	return figure.Figure{Scene: scene.Build(d, scene.Options{View: model.View{TrueScale: true}}), Camera: camera}
}

// FrontCamera returns the camera for which y is the depth.
func FrontCamera() model.Camera {
	camera, _ := scene.NamedCamera("front")
	return camera
}

// NewFullFigure returns a figure with every kind of element: labels, rods, a bend, arrows, a box vertex, a face, a
// fault, a legend and a chart.
func NewFullFigure(t testing.TB, style model.Style) figure.Figure {
	d := NewStraightDrawing([]model.Point{
		{0, 0, 0}, {4, 0, 8}, {0, 0, 8}, {4, 0, 0}, {0, 3, 2}, {0, 3, 14},
		{4, 3, 5}, {4, 3, 11}, {2, 1, 16}, {2, 4, 1}, {0, 0, 13}, {6, 1, 9},
	}, 0, 1, 3, 2, 4, 7, 6, 5, 9, 10, 1, 8)
	for v, label := range append(SpecialCharacterLabels, fallbackLabels...) {
		d.Vertices[v].Label = label
	}
	d.TracksFromColumns()
	d.Tracks[0].Name = "T_0"
	d.Vertices[11].To = &model.Point{7, 2, 12}
	d.Edges[2].Bends = []model.Point{{2, 5, 6}}
	d.Classes, d.Constraints.Upward = []string{"queue 1"}, true
	d.Guides = []model.Guide{{Kind: model.GuideFace, Points: []model.Point{{0, 0, 0}, {4, 0, 0}, {4, 0, 8}}}}
	report, err := verify.Check(t.Context(), d, verify.Options{})
	if err != nil || len(report.Faults) == 0 {
		t.Fatalf("want a fault, got %v, %v", report, err)
	}
	view := model.DefaultView()
	view.Style, view.Show.Labels, view.Show.Legend = style, true, true
	return figure.Figure{
		Scene: scene.Build(d, scene.Options{View: view, Faults: report.Faults}), Camera: scene.DefaultCamera(),
		Title: "Rods & <rings>", Caption: "Track T_0 takes 100% of 2 × 2 × n.", Chart: d.TrackChart(),
	}
}
