package tracks

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildDegenerate implements the theorem of Dujmović and Wood that a graph with c colours and t tracks has a
// straight-line drawing whose volume, for fixed c, is O(tn).
//
// A graph of degeneracy d has d + 1 colours, and a strong star colouring gives it O(√(dm)) tracks. So for fixed d the
// volume is O(n^1.5). The tracks are split by colour and then into pieces, and each colour's pieces lie in one plane.
func buildDegenerate(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	classes, err := computeBoundedStarColouring(ctx, g)
	if err != nil {
		return nil, err
	}
	colouring := graphalg.FindBestColouring(g)
	m, err := trackembed.MergeTracks(ctx, in, classes, func(layout model.TrackLayout) model.Size {
		return chooseColourPlanes(layout, colouring).size()
	}, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	planes := chooseColourPlanes(m.Layout, colouring)
	drawing, c, t := planes.draw(g, planes.position), colouring.Count, len(m.Layout)
	return m.AddFactTo(&construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: colourPlanesSizeBound(c, t, g.Order())},
		Facts: []construct.Fact{
			construct.NewIntFact("degeneracy", graphalg.Degeneracy(g)), construct.NewIntFact("colours", c),
			construct.NewIntFact("tracks", t),
			construct.NewIntFact("prime", planes.prime),
		},
		Lesson: func() []model.Step {
			return slices.Concat(buildStarSteps(g, classes), m.BuildLessonSteps(trackembed.NewMinimalFrame(t)),
				planes.buildLessonSteps(g, drawing))
		},
	}), nil
}

func colourPlanesSizeBound(c, t, n int) model.Size {
	return construct.NewSize(c, 4*c*t, 8*c*(c+1)*(c+1)*n)
}

// colourPlanes is a track layout whose tracks, called pieces, are monochromatic. The pieces of colour i are drawn in
// the plane x = i.
type colourPlanes struct {
	pieces         []model.TrackLayout // indexed by colour
	maxPieceLength int                 // s, the maximum number of vertices in a piece
	maxPieceCount  int                 // τ, the maximum number of pieces of one colour
	prime          int                 // p, at least the number of colours
}

// newColourPlanes splits monochromatic tracks, indexed by colour, into pieces of at most maxLength vertices.
func newColourPlanes(tracks []model.TrackLayout, maxLength int) colourPlanes {
	planes := colourPlanes{prime: exact.PrimeAtLeast(len(tracks))}
	for _, plane := range tracks {
		pieces := tracklayout.SplitTracks(plane, maxLength)
		planes.pieces = append(planes.pieces, pieces)
		planes.maxPieceLength = max(planes.maxPieceLength, pieces.MaxTrackLength())
		planes.maxPieceCount = max(planes.maxPieceCount, len(pieces))
	}
	return planes
}

// position returns the position of vertex k of piece j of colour i.
//
// Modulo p the colours lie on a twisted cubic, so two edges on four colours do not cross. Each plane is sheared by a
// different slope, too large for the height of any piece to compensate, so two edges on two colours cross only in an
// X-crossing. The planes are also translated in z along a parabola, by enough that an edge between two of them cannot
// meet one that ends on a third.
func (c colourPlanes) position(i, j, k int) model.Point {
	p, centredIndex, slope := c.prime, i-(len(c.pieces)-1)/2, 2*c.maxPieceLength-1
	if slope%p == 0 {
		slope++
	}
	y := p*j + i*i%p
	return construct.NewPoint(i, y, slope*centredIndex*(y+2*p*c.maxPieceCount*centredIndex)+p*k)
}

// draw draws each piece as a rod, with the vertex positions of positionOf.
func (c colourPlanes) draw(g *model.Graph, positionOf func(i, j, k int) model.Point) *model.Drawing {
	frame := trackembed.Frame{Stride: positionOf(0, 0, 1)[model.Z] - positionOf(0, 0, 0)[model.Z]}
	for i, plane := range c.pieces {
		for j := range plane {
			frame.Origins = append(frame.Origins, positionOf(i, j, 0))
		}
	}
	d := frame.Draw(g, slices.Concat(c.pieces...))
	d.LevelNames.Noun = "colour class"
	for v := range d.Vertices {
		d.Vertices[v].Level = int(d.Vertices[v].At[model.X])
	}
	return d
}

func newDegenerateEntry() construct.Entry {
	return construct.Entry{
		Name:    "degenerate",
		Title:   "Few colours, many tracks",
		Summary: "The tracks of each colour stand side by side in one plane, so the volume grows only as tracks × n.",
		Group:   construct.GroupStraight,
		Citation: `Dujmović and Wood, "Three-Dimensional Grid Drawings with Sub-Quadratic Volume", 2004, and ` +
			`"Upward Three-Dimensional Grid Drawings of Graphs", 2006`,
		Class:   construct.AnyGraph,
		Bound:   "c × 4ct × 8c(c + 1)²n for c colours and t tracks: volume O(n^1.5) for bounded degeneracy",
		Options: []construct.Option{trackembed.NewMergeOption(false)},
		Examples: []construct.Example{
			{Title: "A tree on two walls", Input: "gen:binary-tree:3"},
			{Title: "Petersen's graph on three walls", Input: "gen:petersen"},
		},
		CheckCounts: construct.NewCostCheck(0),
		Check:       checkStar,
		Build:       buildDegenerate,
	}
}

// chooseColourPlanes splits the tracks by colour, and selects the maximum piece length that gives the smallest box: the
// theorem's n/t, or a greater one that stays within the theorem's bound.
func chooseColourPlanes(layout model.TrackLayout, colouring graphalg.Colouring) colourPlanes {
	tracks := make([]model.TrackLayout, colouring.Count)
	// by colour: 1 + the index of the track that its last piece came from
	lastSourceTrack := make([]int, colouring.Count)
	for t, track := range layout {
		for _, v := range track {
			i := colouring.VertexColour[v]
			if lastSourceTrack[i] != t+1 {
				lastSourceTrack[i], tracks[i] = t+1, append(tracks[i], nil)
			}
			last := &tracks[i][len(tracks[i])-1]
			*last = append(*last, v)
		}
	}
	var selector construct.MinVolumeSelector[colourPlanes]
	planes := newColourPlanes(tracks, tracklayout.MeanTrackLength(layout))
	selector.Consider(planes, planes.size())
	bound := colourPlanesSizeBound(colouring.Count, len(layout), len(colouring.VertexColour))
	for maxLength := layout.MaxTrackLength(); maxLength > planes.maxPieceLength; maxLength = maxLength * 3 / 4 {
		if planes := newColourPlanes(tracks, maxLength); planes.size().Within(bound) {
			selector.Consider(planes, planes.size())
		}
	}
	return selector.Best
}

func (c colourPlanes) size() model.Size {
	if len(c.pieces) == 0 {
		return model.Size{}
	}
	box := model.BoxOf(c.position(0, 0, 0))
	for i, plane := range c.pieces {
		for j, piece := range plane {
			box = box.With(c.position(i, j, 0)).With(c.position(i, j, len(piece)-1))
		}
	}
	return box.Size()
}

// buildLessonSteps returns the steps from a flat track layout to the drawing final.
func (c colourPlanes) buildLessonSteps(g *model.Graph, final *model.Drawing) []model.Step {
	pieces, walls := slices.Concat(c.pieces...), c.draw(g, construct.NewPoint)
	for i := range c.pieces {
		walls.Guides = append(walls.Guides, model.Guide{Kind: model.GuideRectangle, Points: []model.Point{
			construct.NewPoint(i, 0, 0), construct.NewPoint(i, max(1, c.maxPieceCount-1), max(1, c.maxPieceLength-1)),
		}})
	}
	return []model.Step{{
		Title: "Split the tracks by colour",
		Caption: fmt.Sprintf("The degeneracy is %d, and an ordinary colouring takes %s. Each track is split by those, "+
			"and cut. That gives %s of at most %s, still with no X-crossing.",
			graphalg.Degeneracy(g), english.FormatCount(len(c.pieces), "colour"),
			english.FormatCount(len(pieces), "piece"),
			english.FormatCount(c.maxPieceLength, "vertex")),
		Drawing: trackembed.DrawFlat(g, pieces),
	}, {
		Title: "A wall for each colour",
		Caption: fmt.Sprintf("The pieces of colour i stand side by side in the plane x = i, at most %d to a wall. No "+
			"edge lies in a wall, but edges between walls may still cross.", c.maxPieceCount),
		Drawing: walls, Sketch: true,
	}, lesson.NewFinalStep(final, nil, "Shear and lift the walls",
		fmt.Sprintf("Each wall gets a slope and a height of its own, and modulo %d it shrinks to a point of a twisted "+
			"cubic. Now only an X-crossing could cross.", c.prime))}
}
