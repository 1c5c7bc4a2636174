package polyhedron

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/witness"
	"grid3d/internal/exact"
	"grid3d/model"
)

// sketchScale is large enough that the rounding of a sketch is not visible.
const sketchScale = 1 << 16

// buildLesson returns the steps of the proof by lifting, followed by the rounding steps if found was rounded.
func buildLesson(g *model.Graph, pm *planarMap, found gridPolyhedron) []model.Step {
	b := found.base
	if found.target != nil {
		b = candidateBases(pm)[0]
	}
	var steps []model.Step
	if b.dual {
		steps = slices.Concat(buildTutteSteps(g, pm, indexOfLongest(pm.faceDarts)), buildDualSteps(g, pm, b.face))
	} else {
		steps = slices.Concat(buildTutteSteps(g, pm, b.face), buildLiftSteps(g, pm, b.face))
	}
	if found.target == nil {
		return append(steps,
			lesson.NewFinalStep(found.drawing, nil, "Onto the grid", fmt.Sprintf("Every coordinate is a "+
				"fraction, so a large enough scale puts all on the grid, with the %d faces exactly flat.",
				len(pm.faceDarts))))
	}
	return append(steps, buildRoundingSteps(g, found)...)
}

// buildTutteSteps returns the steps that pin outerFace and show Tutte's drawing.
func buildTutteSteps(g *model.Graph, pm *planarMap, outerFace int) []model.Step {
	corners := pm.faceVertices(outerFace)
	positions := solveTutteApproximately(pm, outerFace, regularPolygon(len(corners)))
	drawing := construct.NewToScaleDrawing(g, clearance.RoundToPoints(positions, sketchScale))
	steps := []model.Step{{
		Title: "Pin a face", Drawing: drawing, Sketch: true,
		Vertices: corners, Edges: witness.ListPathEdges(g, append(corners, corners[0])),
		Caption: fmt.Sprintf("The graph is planar and 3-connected, so its %d faces are the same however it is drawn. "+
			"Pin the corners %s of one of them, and let every edge be a rubber band.",
			len(pm.faceDarts), witness.FormatVertices(g, corners)),
	}}
	highlighted, maxClearance := model.None, -1.0
	for v := range positions {
		nearest := math.Inf(1)
		for _, w := range g.Neighbours(v) {
			nearest = min(nearest, r3.Norm(r3.Sub(positions[v], positions[w])))
		}
		if nearest > maxClearance && !slices.Contains(corners, v) {
			highlighted, maxClearance = v, nearest
		}
	}
	step := model.Step{
		Title: "Tutte's drawing", Drawing: drawing, Sketch: true, Vertices: []int{highlighted},
		Caption: fmt.Sprintf("Each free vertex comes to rest at the mean of its neighbours, as vertex %s has among "+
			"its %d. Tutte proved that no edges then cross, and that every face is convex.",
			g.Name(highlighted), g.Degree(highlighted)),
	}
	for _, d := range pm.vertexDarts[highlighted] {
		step.Edges, step.Vertices = append(step.Edges, d/2), append(step.Vertices, pm.tail[d^1])
	}
	return append(steps, step)
}

// approximateLift lifts a floating-point Tutte drawing, which is accurate enough for a sketch.
func approximateLift(pm *planarMap, outerFace int) (positions, planes []exact.Rational) {
	var planePoints []exact.Rational
	for _, p := range solveTutteApproximately(pm, outerFace, toVecs(baseCorners)) {
		x, y := new(big.Rat).SetFloat64(p.X), new(big.Rat).SetFloat64(p.Y)
		planePoints = append(planePoints, exact.Rational{x, y, big.NewRat(1, 1)})
	}
	return liftMaxwellCremona(pm, outerFace, planePoints)
}

// liftOverEquilateral maps a lifted drawing affinely to one over an equilateral triangle, with the given height.
func liftOverEquilateral(lifted []exact.Rational, height float64) []r3.Vec {
	positions, corners := rationalsToVecs(lifted), regularPolygon(3)
	extent := extentAlong(positions, r3.Vec{Z: 1})
	return mapPoints(positions, func(p r3.Vec) r3.Vec {
		projection := r3.Add(r3.Scale(1-p.X-p.Y, corners[0]),
			r3.Add(r3.Scale(p.X, corners[1]), r3.Scale(p.Y, corners[2])))
		return r3.Add(projection, r3.Vec{Z: height * math.Abs(p.Z) / extent})
	})
}

func buildLiftSteps(g *model.Graph, pm *planarMap, outerFace int) []model.Step {
	lifted, planes := approximateLift(pm, outerFace)
	lifted = levelOuterFace(lifted, planes[outerFace])
	return []model.Step{
		buildSolidStep(g, pm, liftOverEquilateral(lifted, 0.35), "Fold along the edges",
			fmt.Sprintf("Give each face a plane, and fold "+
				"along each of the %d inner edges by as much as its band pulls. The pulls at a vertex cancel, so its "+
				"faces still meet in one point.", pm.edgeCount()-3)),
		buildSolidStep(g, pm, liftOverEquilateral(lifted, 1.2), "The lift",
			"Every band pulls and none pushes, so every fold goes the same "+
				"way (Maxwell and Cremona). With the pinned triangle for a floor, that is a convex polyhedron."),
	}
}

// buildDualSteps returns the steps that lift the dual and take its polar.
func buildDualSteps(g *model.Graph, pm *planarMap, outerFace int) []model.Step {
	dual := pm.dual()
	var names model.Builder
	for f := range dual.vertexDarts {
		names.SetLabel(names.Vertex(fmt.Sprintf("face %d", f)), fmt.Sprintf("f%d", f))
	}
	vertices, _ := names.Graph()
	h := vertices.WithEdges(dual.toGraph().Edges())
	lifted, planes := approximateLift(dual, outerFace)
	poles := rationalsToVecs(computePolar(lifted, planes))
	matrix := whiteningMatrix(poles)
	poles = mapPoints(poles, func(p r3.Vec) r3.Vec {
		c := toArray(p)
		var image mat.VecDense
		image.MulVec(matrix, mat.NewVecDense(3, c[:]))
		return model.ToVec([3]float64(image.RawVector().Data))
	})
	reason := "The lift needs a triangle to stand on, and this graph has none."
	if slices.ContainsFunc(candidateBases(pm), func(b baseTriangle) bool { return !b.dual }) {
		reason = "The lift from a triangle of this graph would not fit the grid."
	}
	dualStep := model.Step{
		Title:   "The dual",
		Drawing: construct.NewToScaleDrawing(h, clearance.RoundToPoints(liftOverEquilateral(lifted, 0), sketchScale)),
		Sketch:  true,
		Caption: fmt.Sprintf("%s Its dual, with a vertex for each of the %d faces, has one where vertex %s was. "+
			"So draw that in the same way.", reason, len(pm.faceDarts), g.Name(outerFace)),
	}
	return slices.Concat([]model.Step{dualStep}, buildLiftSteps(h, dual, outerFace), []model.Step{
		buildSolidStep(g, pm, poles, "The polar",
			fmt.Sprintf("Seen from a point inside, each face has a plane N·p = 1. "+
				"The %d points N are the corners of a convex polyhedron too, and its graph is ours.", g.Order())),
	})
}

func buildRoundingSteps(g *model.Graph, found gridPolyhedron) []model.Step {
	target := found.target
	caption := "That proves Steinitz's theorem, but the solid may be lopsided. One with the same faces has " +
		"every edge tangent to one sphere (Koebe); its coordinates are seldom fractions."
	if target.stretched {
		caption += " It is shown stretched, as it would be a needle or a disc."
	}
	explanation := "A triangle is flat wherever its corners are, so they are rounded on ever finer grids."
	if target.nonTriangleCount() > 0 {
		explanation = "Rounding the corners would warp the faces, so their planes are rounded instead, to planes " +
			"that meet in grid points."
	}
	return []model.Step{
		buildSolidStep(g, target.planarMap, target.positions, "A round one", caption),
		lesson.NewFinalStep(found.drawing, nil, "Onto the grid",
			fmt.Sprintf("%s The result is exactly convex, and its "+
				"lengths are within %s of the round solid's.", explanation, formatPercent(found.distortion))),
	}
}

func buildSolidStep(g *model.Graph, pm *planarMap, positions []r3.Vec, title, caption string) model.Step {
	d := newConvexDrawing(g, pm, clearance.RoundToPoints(positions, sketchScale))
	return model.Step{Title: title, Caption: caption, Drawing: d, Sketch: true}
}

// regularPolygon returns the vertices of a regular polygon whose first side is at the bottom.
func regularPolygon(vertexCount int) []r3.Vec {
	positions := make([]r3.Vec, vertexCount)
	for i := range positions {
		sin, cos := math.Sincos(math.Pi * float64(2*i-1) / float64(vertexCount))
		positions[i] = r3.Vec{X: sin, Y: -cos}
	}
	return positions
}

func rationalsToVecs(points []exact.Rational) []r3.Vec {
	positions := make([]r3.Vec, len(points))
	for v, p := range points {
		var c [3]float64
		for axis := range c {
			c[axis], _ = p[axis].Float64()
		}
		positions[v] = model.ToVec(c)
	}
	return positions
}
