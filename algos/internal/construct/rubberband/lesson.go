package rubberband

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/witness"
	"grid3d/model"
)

func buildLesson(initial, optimised springSystem, grid gridDrawing) []model.Step {
	g, uniform := initial.graph, initial
	uniform.positions, _ = uniform.newNetwork().SolveEquilibrium(context.Background(),
		slices.Repeat([]float64{1}, g.Size()))
	pinned := optimised.buildSketchStep("Pin four vertices",
		fmt.Sprintf("Vertices %s, chosen to be far apart in the graph, are "+
			"pinned to the corners of a tetrahedron. Each of the %d edges is a rubber band.",
			witness.FormatVertices(g, initial.pins[:]), g.Size()))
	pinned.Vertices = initial.pins[:]
	steps := []model.Step{pinned, buildEqualWeightsStep(uniform), initial.buildSketchStep("Random strengths",
		"Each band now has a random strength from 1 to 4. The graph is 4-connected, so any four vertices have "+
			"separate paths to the pins, and almost surely they are pulled out of one plane.")}
	if !slices.Equal(initial.weights, optimised.weights) {
		caption := fmt.Sprintf("Almost any strengths will do, so they are adjusted to spread the vertices out. "+
			"The strongest is now %.0f times the weakest, and every free vertex is still at rest.",
			slices.Max(optimised.weights)/slices.Min(optimised.weights))
		steps = append(steps, optimised.buildSketchStep("Tune the bands", caption))
	}
	caption := "Edges that cross lie in one plane, so none do. Scaled %d times and rounded, still none do."
	if grid.perturbed {
		caption = "Scaled %d times, each vertex is nudged to a grid point, chosen modulo a prime so that no four " +
			"lie in one plane. So no edges cross."
	}
	return append(steps, lesson.NewFinalStep(grid.drawing, nil, "Onto the grid", fmt.Sprintf(caption, grid.scale)))
}

// buildEqualWeightsStep returns the lesson step that highlights the free vertex farthest from the centroid, with its
// edges.
func buildEqualWeightsStep(sys springSystem) model.Step {
	highlighted, maxDistance := model.None, -1.0
	for v, p := range sys.positions {
		if distance := r3.Norm(r3.Sub(p, centroid)); distance > maxDistance && !slices.Contains(sys.pins[:], v) {
			highlighted, maxDistance = v, distance
		}
	}
	step := sys.buildSketchStep("Equal bands",
		fmt.Sprintf("Each free vertex rests at the mean of its neighbours, as vertex %s "+
			"does among its %d. That is Tutte's method, but in space it can fail: a symmetry may make edges meet, or "+
			"vertices coincide.", sys.graph.Name(highlighted), sys.graph.Degree(highlighted)))
	step.Vertices = append([]int{highlighted}, sys.graph.Neighbours(highlighted)...)
	for i, e := range sys.graph.Edges() {
		if e.Source == highlighted || e.Target == highlighted {
			step.Edges = append(step.Edges, i)
		}
	}
	return step
}

func (sys springSystem) buildSketchStep(title, caption string) model.Step {
	const scale = 1 << 16 // large enough that rounding is not visible
	return model.Step{
		Title: title, Caption: caption, Drawing: sys.buildDrawing(clearance.RoundToPoints(sys.positions, scale)),
		Sketch: true,
	}
}
