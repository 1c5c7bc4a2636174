package tracks

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildMoment implements the folklore theorem that any graph has a straight-line drawing in n × n² × n³.
//
// Vertex i is placed at (i, i², i³). A plane meets that curve at the roots of a cubic, so in at most three points, but
// the endpoints of two crossing edges are four coplanar points.
func buildMoment(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, int64(in.Graph.Order())
	drawing := drawOnCurve(g, func(i int64) model.Point { return model.Point{i, i * i, i * i * i} })
	if n > 1 {
		drawing.Guides = []model.Guide{{Kind: model.GuideLine, Name: "moment curve", Points: drawing.Positions()}}
	}
	return &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: model.Size{n, n * n, n * n * n}},
		Lesson:  func() []model.Step { return buildMomentLesson(g, drawing) },
	}, budget.Poll(ctx)
}

// buildModp implements the theorem of Cohen, Eades, Lin and Ruskey that any graph has a straight-line drawing within a
// box of size n × 2n × 2n.
//
// Vertex i is placed at (i, i² mod p, i³ mod p) for a prime n < p ≤ 2n. Any four vertices give a Vandermonde
// determinant that is not zero modulo p, so they are not coplanar. These points are the origins of the rods of Lemma 4.
func buildModp(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	frame := trackembed.NewLemma4Frame(g.Order())
	p := frame.Stride
	drawing := drawOnCurve(g, func(i int64) model.Point { return frame.Origins[i-1] })
	return &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: lemma4SizeBound(g.Order(), 1)},
		Facts:   []construct.Fact{construct.NewIntFact("prime", int(p))},
		Lesson:  func() []model.Step { return buildModpLesson(g, drawing, p) },
	}, budget.Poll(ctx)
}

// drawOnCurve draws g with vertex i = 1..n at curvePoint(i).
func drawOnCurve(g *model.Graph, curvePoint func(i int64) model.Point) *model.Drawing {
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = curvePoint(int64(v) + 1)
	}
	return newColouredDrawing(g, positions)
}

// newColouredDrawing returns the straight-line drawing of g at positions, with a greedy vertex colouring as its levels.
// It is for drawings that have no tracks or layers to colour by.
func newColouredDrawing(g *model.Graph, positions []model.Point) *model.Drawing {
	d := model.NewDrawing(g, positions)
	d.LevelNames.Noun = "colour class"
	for v, colour := range graphalg.GreedyColouring(g, graphalg.Identity(g.Order())).VertexColour {
		d.Vertices[v].Level = colour
	}
	return d
}

const (
	cohenCitation = `Cohen, Eades, Lin and Ruskey, "Three-Dimensional Graph Drawing", 1996`

	maxMomentOrder = 1 << 20 // the cube root of model.MaxCoordinate
)

func newMomentEntry() construct.Entry {
	return construct.Entry{
		Name:        "moment",
		Title:       "Moment curve",
		Summary:     "Vertex i goes to (i, i², i³), where no four points are coplanar and so no edges can cross.",
		Group:       construct.GroupStraight,
		Citation:    "Folklore; see " + cohenCitation,
		Class:       construct.AnyGraph,
		Bound:       "n × n² × n³",
		Examples:    []construct.Example{{Title: "K_6 on the moment curve", Input: "gen:complete:6"}},
		CheckCounts: checkMinCongestion,
		Check:       checkMoment,
		Build:       buildMoment,
	}
}

func newModpEntry() construct.Entry {
	return construct.Entry{
		Name:  "modp",
		Title: "Moment curve modulo p",
		Summary: "Vertex i goes to (i, i² mod p, i³ mod p) for a prime p > n, " +
			"which keeps every four points out of a plane.",
		Group:       construct.GroupStraight,
		Citation:    cohenCitation,
		Class:       construct.AnyGraph,
		Bound:       "n × 2n × 2n",
		Examples:    []construct.Example{{Title: "K_10 in a cube", Input: "gen:complete:10"}},
		CheckCounts: checkMinCongestion,
		Check:       checkModp,
		Build:       buildModp,
	}
}

func buildMomentLesson(g *model.Graph, final *model.Drawing) []model.Step {
	n := int64(g.Order())
	return []model.Step{buildNumberingStep(g), {
		Title: "Onto a parabola",
		Caption: fmt.Sprintf("Vertex i moves to y = i², up to %d. No three are in line now, "+
			"so no edge passes through a vertex.", n*n),
		Drawing: drawOnCurve(g, func(i int64) model.Point { return model.Point{i, i * i} }),
	}, {
		Title: "Onto the moment curve",
		Caption: fmt.Sprintf("Vertex i rises to z = i³. A plane meets the curve at the roots of a cubic, so in at "+
			"most three points, but crossing edges need four. The price is a box of %v.", final.Size()),
		Drawing: final,
	}}
}

func buildModpLesson(g *model.Graph, final *model.Drawing, p int64) []model.Step {
	return []model.Step{buildNumberingStep(g), {
		Title: "A parabola modulo p",
		Caption: fmt.Sprintf("The least prime above %d is p = %d. Vertex i moves to y = i² mod %d, and still no three "+
			"are in line, as Erdős observed.", g.Order(), p, p),
		Drawing: drawOnCurve(g, func(i int64) model.Point { return model.Point{i, i * i % p} }),
	}, {
		Title: "Cubes modulo p",
		Caption: fmt.Sprintf("Vertex i rises to z = i³ mod %d. Any four vertices give a Vandermonde determinant that "+
			"is not zero modulo %d, so they are not coplanar. The box is %v.", p, p, final.Size()),
		Drawing: final,
	}}
}

func buildNumberingStep(g *model.Graph) model.Step {
	return model.Step{
		Title: "Number the vertices",
		Caption: fmt.Sprintf("Number the graph's %s from 1, in any order, and put vertex i at x = i. Edges "+
			"overlap freely.", english.FormatCount(g.Order(), "vertex")),
		Drawing: drawOnCurve(g, func(i int64) model.Point { return model.Point{i} }),
	}
}
