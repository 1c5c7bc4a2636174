package polyline

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/english"
	"grid3d/model"
)

func (p lanePlan) buildLesson(d *model.Drawing) []model.Step {
	arcChart := p.Chart(d, "Lanes")
	partitionCaption := fmt.Sprintf(
		"No gap is passed by more than %s, leaving aside those between consecutive vertices; so "+
			"that many lanes can hold them without overlaps.", english.FormatCount(p.lanes.Count(), "edge"))
	return slices.Concat(
		[]model.Step{p.BuildSpineStep(d, arcChart, partitionCaption)},
		linearlayout.BuildPartSteps(d, p.lanes, arcChart, func(lane int) string {
			return fmt.Sprintf("An edge of lane %d bends at (1, %d, z), midway between the heights of its ends. The "+
				"next edge of the lane starts no lower than this one ends.", lane, lane)
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "One bend is enough",
			"Each lane has a half-plane to itself, so different lanes meet only on the spine.")},
	)
}

func (p queuePlan) buildLesson(d *model.Drawing) []model.Step {
	arcChart := p.Chart(d, "Colours and queues")
	return slices.Concat(
		[]model.Step{{
			Title: "Colours and queues", Chart: arcChart,
			Drawing: lesson.WithoutEdges(lesson.MoveVertices(d, func(v int) model.Point {
				return construct.NewPoint(0, 0, p.Rank[v])
			})),
			Caption: fmt.Sprintf("The vertices have %s. In this order the edges fall into %s, and within a queue none "+
				"nests another.", english.FormatCount(p.colours.Count, "colour"),
				english.FormatCount(p.queues.Count(), "queue")),
		}, {
			Title: "A rising staircase", Drawing: lesson.WithoutEdges(d), Chart: arcChart,
			Caption: fmt.Sprintf("Each colour takes a column in the plane x = 0, above the one before. The bends will "+
				"form a falling staircase of %s in the plane x = 1.", english.FormatCount(p.groups.Count(), "column")),
		}},
		lesson.BuildClassSteps(d, arcChart, func(int) string {
			return "A queue has one column of bends for each colour at which its edges start. Between two columns " +
				"the edges keep their order."
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "One bend is enough",
			"Two segments could cross only if their ends differed along parallel lines, and one staircase rises where "+
				"the other falls.")},
	)
}

func (p packetPlan) buildLesson(d *model.Drawing) []model.Step {
	arcChart := p.Chart(d, "Packets and shelves")
	return slices.Concat(
		[]model.Step{{
			Title: "Cut into packets", Chart: arcChart,
			Drawing: lesson.WithoutEdges(lesson.MoveVertices(d, func(v int) model.Point {
				return construct.NewPoint(0, p.Rank[v], 0)
			})),
			Caption: fmt.Sprintf("The vertices are cut into %s of at most %d. The edges between two packets, or "+
				"within one, form a bundle.", english.FormatCount(p.packetCount, "packet"), p.capacity),
		}, {
			Title: "A shallow staircase", Drawing: lesson.WithoutEdges(d), Chart: arcChart,
			Caption: fmt.Sprintf("Each packet is one higher than the last and %d further along, so no line through "+
				"two vertices has a slope above 1/%d.", p.width, p.width),
		}},
		lesson.BuildClassSteps(d, arcChart, func(int) string {
			return fmt.Sprintf("Bundles share a shelf when their two packets have the same sum modulo %d. Each stacks "+
				"its bends in one of the shelf's %s.", p.packetCount, english.FormatCount(p.width, "column"))
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "One bend is enough",
			fmt.Sprintf("A line through two bends is steeper than 1/%d, or level and between bundles with no packet "+
				"in common. So it is never parallel to the line through their vertices.", p.width))},
	)
}
