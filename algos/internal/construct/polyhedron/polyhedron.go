// Package polyhedron draws a 3-connected planar graph as a convex polyhedron.
package polyhedron

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/model"
)

// The key and the values of the method option.
const (
	methodKey   = "method"
	methodRound = "round"
	methodLift  = "lift"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:    "polyhedron",
		Title:   "Convex polyhedron",
		Summary: "The graph becomes the corners and edges of a convex solid, whose faces are exactly flat.",
		Group:   construct.GroupShapes,
		Citation: `Steinitz's theorem, 1922, by Koebe's circles or by lifting the drawing of Tutte, ` +
			`"Convex Representations of Graphs", 1960`,
		Class: construct.Polyhedral,
		Bound: "the coarsest grid found that keeps the shape; no side passes 2^60",
		Options: []construct.Option{{
			Key: methodKey, Title: "Method", Kind: construct.ChoiceOption, Default: construct.Auto,
			Choices: []string{construct.Auto, methodRound, methodLift},
			Help: "Round the solid whose edges touch a sphere, or lift Tutte's drawing. " +
				"With auto, lift only if rounding fails.",
		}},
		Examples: []construct.Example{
			{Title: "The fullerene C60", Input: "gen:c60"},
			{Title: "The icosahedron", Input: "gen:icosahedron"},
			{
				Title: "Tutte's drawing, lifted", Input: "gen:prism:3",
				Settings: construct.Settings{methodKey: methodLift},
			},
		},
		CheckCounts: checkCounts,
		Check:       check,
		Build:       build,
	}}
}

// maxCoordinateBits is the maximum bit length of a grid coordinate.
const maxCoordinateBits = 60

// gridPolyhedron is a polyhedron with integer coordinates, and the data of the method that found it.
type gridPolyhedron struct {
	drawing    *model.Drawing
	target     *realPolyhedron // the polyhedron that was rounded, or nil for a lift
	distortion float64         // of drawing, relative to target
	base       baseTriangle    // set for a lift only
}

// precisionError reports that one method found no drawing within maxCoordinateBits. Its text becomes part of a note or
// a refusal.
type precisionError string

func (e precisionError) Error() string { return string(e) }

// errCostLimit is joined to the precisionError of a method that reached a cost limit, and might otherwise have
// succeeded.
var errCostLimit = errors.New("cost limit exceeded")

// build implements Steinitz's theorem: every 3-connected planar graph is the graph of a convex polyhedron.
//
// One such polyhedron has all its edges tangent to a sphere (Koebe). It is irrational, but can often be rounded to the
// grid with its faces kept planar. Another is the lift of Tutte's drawing (Maxwell and Cremona), which is rational, but
// has coordinates of Θ(n) bits or more.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	embedding, err := planarity.Embed(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	pm := newPlanarMap(embedding)
	var failures []string
	format := "the coordinates would pass 2^%d: %s"
	for _, method := range []struct {
		name string
		find func(context.Context, construct.Input, *planarMap) (gridPolyhedron, error)
	}{{methodRound, buildByRounding}, {methodLift, buildByLifting}} {
		if chosen := in.Settings[methodKey]; chosen != construct.Auto && chosen != method.name {
			continue
		}
		found, err := method.find(ctx, in, pm)
		if err == nil {
			return buildResult(in.Graph, pm, found, failures), budget.Poll(ctx)
		}
		failure, ok := errors.AsType[precisionError](err)
		if !ok {
			return nil, err
		}
		if errors.Is(err, errCostLimit) {
			format = "too costly to keep within 2^%d: %s"
		}
		failures = append(failures, string(failure))
	}
	refusal := construct.NewNotApplicableError(format, maxCoordinateBits, strings.Join(failures, "; "))
	refusal.Alternative = "schnyder"
	return nil, refusal
}

func buildResult(g *model.Graph, pm *planarMap, found gridPolyhedron, failures []string) *construct.Result {
	result := &construct.Result{
		Drawing: found.drawing,
		Facts: []construct.Fact{
			construct.NewIntFact("faces", len(pm.faceDarts)), {Name: "method", Value: methodLift},
		},
		Lesson: func() []model.Step { return buildLesson(g, pm, found) },
	}
	for _, failure := range failures {
		result.Notes = append(result.Notes, "This is the lift of Tutte's drawing, because "+failure+".")
	}
	if found.target == nil {
		return result
	}
	result.Facts[1].Value = methodRound
	result.Facts = append(result.Facts, construct.Fact{Name: "distortion", Value: formatPercent(found.distortion)})
	if found.target.stretched {
		result.Notes = append(result.Notes, "The solid whose edges touch a sphere is a needle or a disc, so it "+
			"was stretched.")
	}
	if found.distortion > distortionTolerances[0] {
		result.Notes = append(result.Notes, fmt.Sprintf("No closer copy of the round solid was found within 2^%d, "+
			"so lengths are off by up to %s.", maxCoordinateBits, formatPercent(found.distortion)))
	}
	return result
}

func formatPercent(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) }

// newConvexDrawing returns the drawing of g at positions, declared to be a convex polyhedron with the faces of s.
func newConvexDrawing(g *model.Graph, pm *planarMap, positions []model.Point) *model.Drawing {
	d := construct.NewToScaleDrawing(g, positions)
	d.Constraints.Convex = true
	for _, darts := range pm.faceDarts {
		face := make(model.Face, len(darts))
		for i, dart := range darts {
			face[i] = g.ID(pm.tail[dart])
		}
		d.Faces = append(d.Faces, face)
	}
	return d
}

// maxVertices limits verification, which tests every vertex against every face, to a few seconds.
const maxVertices = 10_000

func check(ctx context.Context, in construct.Input) error {
	g := in.Graph
	if err := witness.CheckMinDegree(g, 3); err != nil {
		return err
	}
	if err := witness.CheckPlanarity(ctx, in); err != nil {
		return err
	}
	return witness.CheckConnectivity(ctx, g, 3)
}

func checkCounts(c construct.Counts) error {
	if n := c.Order; n > maxVertices {
		return construct.NewNotApplicableError(
			"too large: each of %d vertices would be tested against every face; the limit is "+
				"%d vertices", n, maxVertices)
	}
	return nil
}
