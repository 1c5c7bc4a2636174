package stressgrid

import (
	"context"
	"fmt"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linlog"
	"grid3d/algos/internal/stress"
	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
)

// sketchScale is a grid scale at which the rounding of a snapshot is invisible.
const sketchScale = 200

// snapshotTexts holds a title and a caption for each snapshot of a layout, and for its final positions.
type snapshotTexts [4]struct{ title, caption string }

func buildLesson(layout *layoutResult, rounded, annealed *clearance.Placement, final *model.Drawing) []model.Step {
	var steps []model.Step
	g, snapshots := layout.drawing.Graph, append(layout.drawing.Snapshots[:], layout.drawing.Positions)
	for i, text := range layout.describeSnapshots() {
		steps = append(steps, model.Step{
			Title: text.title, Caption: text.caption, Drawing: newSketch(g, snapshots[i]), Sketch: true,
		})
	}
	roundedDrawing := construct.NewToScaleDrawing(g, rounded.Points())
	annealing := fmt.Sprintf("One vertex at a time takes a better point nearby. Small gaps and angles cost ever more, "+
		"up to %.2f of an edge and %.0f°.", clearance.MaxTarget.Gap, clearance.MaxTarget.Angle)
	size := fmt.Sprintf("%.1f steps to an edge, in %v.", meanEdgeLength(final), final.Size())
	if layout.isScaleFinal {
		return append(steps,
			newMeasuredStep(roundedDrawing, true, "Onto the grid", fmt.Sprintf("Scaled %.0f times and rounded: the "+
				"coarsest grid on which the balls stay apart and few edges meet.", rounded.Scale)),
			newMeasuredStep(final, false, "Making room", annealing+" The result is checked exactly: "+size))
	}
	return append(steps,
		newMeasuredStep(roundedDrawing, true, "Onto the grid", fmt.Sprintf("Scaled %.0f times and rounded, the "+
			"vertices are on grid points. Stress says nothing of edges, so they may pass close, or meet.",
			rounded.Scale)),
		newMeasuredStep(construct.NewToScaleDrawing(g, annealed.Points()), true, "Making room", annealing),
		newMeasuredStep(final, false, "The coarsest grid",
			"The same is tried on coarser grids, and the coarsest that keeps the room is checked exactly: "+size))
}

func describeStressSnapshots(layout *stress.Layout) snapshotTexts {
	texts := snapshotTexts{
		{"Anywhere at all", "The vertices start at random. A spring joins every two connected vertices, as long as " +
			"their distance in the graph."},
		{"One pass over the springs", "In random order, each spring moves its ends to suit itself alone."},
		{"Ever gentler", "In each pass the springs move their ends less, so they come to share the strain."},
		{"At rest", describeArrangement(len(layout.Components))},
	}
	if layout.IsSparse {
		texts[0].title = "From a few distances"
		texts[0].caption = "A large component starts from its distances to a few pivots, by PivotMDS. Springs join " +
			"each vertex to those near it and to pivots, as long as their distance in the graph."
	}
	for i, positions := range append(layout.Snapshots[:], layout.Positions) {
		texts[i].caption += fmt.Sprintf(" The stress is %.3f.", layout.Distortion(positions))
	}
	return texts
}

func describeLinLogSnapshots(layout *linlog.Layout, isWeighted bool) snapshotTexts {
	attraction := "Every edge pulls its ends together"
	if isWeighted {
		attraction += ", in proportion to its weight"
	}
	return snapshotTexts{
		{"From the stress layout", "At the start, distance follows distance in the graph, which can hide communities."},
		{
			"Attraction and repulsion",
			attraction + ". Connected vertices repel each other, in proportion to their degrees.",
		},
		{"Communities separate", "A long edge comes to pull no harder than a short one, as in the LinLog energy. So " +
			"groups with few edges between them move apart."},
		{"At rest", "The moves shrink until the vertices, as balls, barely overlap. " +
			describeArrangement(len(layout.Components))},
	}
}

func describeArrangement(componentCount int) string {
	if componentCount > 1 {
		return fmt.Sprintf("Each of the %s is turned so that its two widest directions face us, and has a "+
			"place of its own.", english.FormatCount(componentCount, "component"))
	}
	return "The drawing is turned so that its two widest directions face us."
}

// newMeasuredStep returns a step whose caption ends with the clearance and the stress of d. If highlightMinGap is set,
// it highlights the pair with the minimum gap.
func newMeasuredStep(d *model.Drawing, highlightMinGap bool, title, caption string) model.Step {
	step := model.Step{Title: title, Caption: caption, Drawing: d}
	const maxMeasuredEdges = 5000 // measuring can take quadratic time, and cannot be cancelled here
	if len(d.Edges) > maxMeasuredEdges {
		return step
	}
	l, err := verify.MeasureLegibility(context.Background(), d)
	if err != nil || l.Gap == nil || l.Angle == nil {
		return step
	}
	step.Caption += fmt.Sprintf(" The least gap is %.3f of an edge, the least angle %.0f°, and the stress %.3f.",
		l.Gap.RelativeDistance, l.Angle.Degrees, l.Stress)
	if highlightMinGap && l.Gap.Vertex == model.None {
		step.Edges = []int{l.Gap.Edge, l.Gap.OtherEdge}
	} else if highlightMinGap {
		step.Edges, step.Vertices = []int{l.Gap.Edge}, []int{l.Gap.Vertex}
	}
	return step
}
