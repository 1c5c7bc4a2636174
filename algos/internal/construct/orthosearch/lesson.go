package orthosearch

import (
	"fmt"

	"grid3d/internal/english"
	"grid3d/model"
)

// The values of History.InitialName for a first drawing from the router, and from package twobend.
const (
	searchInitialName  = "search"
	twoBendInitialName = "two-bend search"
)

func (b *builder) buildLesson(final *model.Drawing) []model.Step {
	var steps []model.Step
	for i, s := range b.solutions.snapshots {
		title := fmt.Sprintf("Volume %v", s.Size.Volume())
		if i == 0 {
			title = "The start"
		}
		steps = append(steps, model.Step{
			Title: title, Caption: b.formatCaption(i), Drawing: layoutToDrawing(b.in.Graph, s.Layout),
			Chart: b.solutions.BuildChart(s.index),
		})
	}
	if last, best := b.solutions.snapshots[len(steps)-1], b.solutions.best; best != last.Layout {
		steps = append(steps, model.Step{
			Title: "Fewer bends",
			Caption: fmt.Sprintf("The volume stays, and now bends are dear. Vertices and edges move through the free "+
				"points, which brings the bends down from %d to %d.", last.BendCount, best.BendCount),
			Drawing: final, Chart: b.solutions.BuildChart(last.index),
		})
	}
	return append(steps, b.solutions.BuildBoundStep(final, b.constraints.explainBound(b.constraints.findMinBox())))
}

func (b *builder) formatCaption(i int) string {
	s := b.solutions.snapshots[i]
	box, bends := english.FormatSizeWithVolume(s.Size), english.FormatCount(s.BendCount, "bend")
	switch searched := b.solutions.InitialName == searchInitialName; {
	case i == 0 && b.solutions.InitialName == twoBendInitialName:
		return fmt.Sprintf("The order of the vertices on each axis, and the directions in which edges leave them, "+
			"change until every edge has at most two bends and none cross. That leaves %s, with %s.", box, bends)
	case i == 0 && !searched:
		return fmt.Sprintf("The search starts from a ready-made drawing, that of %s. Its box is %s, and it has %s.",
			b.initialTitle, box, bends)
	case i == 0 || i == 1 && !searched:
		return fmt.Sprintf("The vertices are spread through a box, and each edge takes its cheapest route. A point "+
			"that is shared grows dearer until all but one give way. That leaves %s, with %s.", box, bends)
	}
	return fmt.Sprintf("In a smaller box the edges bid for points again, and vertices move to where their edges "+
		"cost less. Nothing is shared in %s, with %s.", box, bends)
}
