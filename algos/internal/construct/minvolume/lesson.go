package minvolume

import (
	"fmt"
	"strings"

	"grid3d/model"
)

// maxLessonSolutions is the maximum number of improved solutions that a lesson shows.
const maxLessonSolutions = 12

func (b *builder) buildLesson(final *model.Drawing) []model.Step {
	g, first, history := b.in.Graph, b.solutions[0], b.history()
	steps := []model.Step{{
		Title: "The start",
		Caption: fmt.Sprintf("The best of the ready-made drawings is that of %s. Its box is %v, of volume %v.",
			b.initialTitle, first.size, first.size.Volume()),
		Drawing: first.toDrawing(g),
		Chart:   history.BuildChart(0),
	}}
	improvementCount := len(b.solutions) - 1
	for i, shownCount := 1, min(improvementCount, maxLessonSolutions); i <= shownCount; i++ {
		index := i * improvementCount / shownCount
		s := b.solutions[index]
		caption := fmt.Sprintf("Nothing crosses in %v either. The volume is %v, and the vertices fill %d%% of it.",
			s.size, s.size.Volume(), int64(100*g.Order())/s.size.Volume().Int64())
		if i == 1 {
			caption = fmt.Sprintf("The vertices are packed into %v, of volume %v. An end of a crossing edge moves to "+
				"the grid point where it crosses least, again and again, until no crossing is left.",
				s.size, s.size.Volume())
		}
		steps = append(steps, model.Step{
			Title: fmt.Sprintf("Volume %v", s.size.Volume()), Caption: caption, Drawing: s.toDrawing(g),
			Chart: history.BuildChart(index),
		})
	}
	reasons := b.constraints.explainBound()
	return append(steps, history.BuildBoundStep(final, strings.Join(reasons[max(0, len(reasons)-2):], " ")))
}
