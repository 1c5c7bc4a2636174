package boxes

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/english"
	"grid3d/model"
)

// lessonText is the text of a lesson in which the vertices are positioned as points, expanded to boxes, and joined
// class by class.
type lessonText struct {
	placementTitle, placementCaption string
	expansionTitle, expansionCaption string
	classCaption                     func(class int) string
	finalTitle, finalCaption         string
}

func (t lessonText) buildSteps(d *model.Drawing, chart *model.Chart) []model.Step {
	pointVertices := lesson.WithoutEdges(lesson.StraightenEdges(d))
	return slices.Concat(
		[]model.Step{
			{Title: t.placementTitle, Caption: t.placementCaption, Drawing: pointVertices, Chart: chart},
			{Title: t.expansionTitle, Caption: t.expansionCaption, Drawing: lesson.WithoutEdges(d), Chart: chart},
		},
		lesson.BuildClassSteps(d, chart, t.classCaption),
		[]model.Step{lesson.NewFinalStep(d, chart, t.finalTitle, t.finalCaption)},
	)
}

func buildTwoBendsLesson(l linearlayout.PartitionedLayout, d *model.Drawing) []model.Step {
	return lessonText{
		placementTitle: "One plane for each vertex",
		placementCaption: fmt.Sprintf(
			"Vertex i takes the plane x = i. In this order the edges fall into %s, and within a lane "+
				"no two overlap or touch.", english.FormatCount(l.Parts.Count(), "lane")),
		expansionTitle: "Vertices grow",
		expansionCaption: fmt.Sprintf(
			"A row along x has room for two lanes, which makes %s. Each vertex lies along y, across "+
				"the rows of its edges.", english.FormatCount(len(d.Classes), "row")),
		classCaption: func(y int) string {
			return fmt.Sprintf("In the row y = %d, one lane steps over the vertices at z = 1, and the other under "+
				"them at z = −1.", y)
		},
		finalTitle: "Two bends, three planes", finalCaption: "There are at most m lanes, so the volume is O(nm).",
	}.buildSteps(d, l.Chart(d, "Rows"))
}

func buildThreeBendsLesson(k int, d *model.Drawing) []model.Step {
	return lessonText{
		placementTitle: "On a square",
		placementCaption: fmt.Sprintf(
			"The vertices take the even points of a square, %d to a row. The odd lines between them "+
				"are left to the edges.", k),
		expansionTitle: "Vertices grow",
		expansionCaption: fmt.Sprintf(
			"Each edge takes the lowest plane where its route is free, and each vertex reaches "+
				"through the %s.", english.FormatCount(max(len(d.Classes), 1), "plane")),
		classCaption: func(z int) string {
			return fmt.Sprintf("In the plane z = %d, an edge steps into the odd row beside one end, follows it to "+
				"the odd column beside the other, and steps in.", z)
		},
		finalTitle:   "Three bends",
		finalCaption: "Copies of a route along a diagonal nest in one plane, so O(n^1.5) planes do for any graph.",
	}.buildSteps(d, lesson.NewTopViewChart(d))
}

func buildFourBendsLesson(plan floorPlan, d *model.Drawing) []model.Step {
	wallCaption := "None has so many edges that it must be a wall."
	if plan.wallCount > 0 {
		wallCaption = fmt.Sprintf(
			"A vertex of degree above %d spreads over several columns, as a wall behind the square: "+
				"that makes %s.", plan.columnCapacity, english.FormatCount(plan.wallCount, "wall"))
	}
	return lessonText{
		placementTitle: "Dealt out by degree",
		placementCaption: fmt.Sprintf(
			"By falling degree, the vertices are dealt along the diagonals of a square of side %d, "+
				"which evens out its rows and columns. %s", plan.k, wallCaption),
		expansionTitle: "Vertices grow",
		expansionCaption: fmt.Sprintf(
			"Edges that leave one row, or enter one column, need different levels. That takes %s, and "+
				"a level is two planes.", english.FormatCount(len(d.Classes), "level")),
		classCaption: func(level int) string {
			return fmt.Sprintf("On level %d an edge runs along x at z = %d, and along y at z = %d, so rows and "+
				"columns never meet.", level, 2*level, 2*level+1)
		},
		finalTitle:   "Four bends",
		finalCaption: "O(m/√n) levels give the volume O(m√n), and some graphs need that much.",
	}.buildSteps(d, lesson.NewTopViewChart(d))
}

func buildDiagonalCubesLesson(l linearlayout.Layout, d *model.Drawing) []model.Step {
	return lessonText{
		placementTitle:   "On the diagonal",
		placementCaption: "The vertices line up on the diagonal of a cube, so no two of them share a plane.",
		expansionTitle:   "Vertices become cubes",
		expansionCaption: "One face of each cube has a point for every higher neighbour, and its bottom has one " +
			"for every lower neighbour. So its side is about the square root of its degree.",
		classCaption: func(int) string {
			return "An edge leaves the lower cube along x, turns along y, and rises into the bottom of the higher one."
		},
		finalTitle:   "Cubes, two bends",
		finalCaption: "Only edges with a common end share a plane, and their ports make them nest.",
	}.buildSteps(d, l.Chart(d, "The order"))
}

func buildPackedCubesLesson(d *model.Drawing) []model.Step {
	return lessonText{
		placementTitle: "Packed on shelves",
		placementCaption: "Each vertex needs a square with a cell for each of its edges. The squares are packed in " +
			"rows, largest first, on a floor of side O(√m).",
		expansionTitle: "Vertices become cubes",
		expansionCaption: fmt.Sprintf(
			"Each square is the top of a cube. Edges that leave one row, or enter one column, need "+
				"different levels above it, which takes %s.", english.FormatCount(len(d.Classes), "level")),
		classCaption: func(level int) string {
			return fmt.Sprintf("On level %d an edge rises to z = %d, follows an odd row, steps up, follows an odd "+
				"column, and drops to its cell.", level, 2*level+1)
		},
		finalTitle:   "Cubes, six bends",
		finalCaption: "Every side is O(√m), and with such cubes some graphs need that volume.",
	}.buildSteps(d, lesson.NewTopViewChart(d))
}

func buildOneBendLesson(l linearlayout.PartitionedLayout, d *model.Drawing) []model.Step {
	arcChart := l.Chart(d, "Planes")
	return slices.Concat(
		[]model.Step{{
			Title: "On the diagonal", Drawing: lesson.WithoutEdges(lesson.StraightenEdges(d)), Chart: arcChart,
			Caption: fmt.Sprintf("Vertex i stands at (i, i). In this order the edges fall into %s; within a sheet no "+
				"two interleave, start together or end together.", english.FormatCount(l.Parts.Count(), "sheet")),
		}, {
			Title: "Vertices grow", Drawing: lesson.WithoutEdges(d), Chart: arcChart,
			Caption: fmt.Sprintf("A plane has room for two sheets, "+
				"so each vertex becomes a vertical segment through %s.",
				english.FormatCount(len(d.Classes), "plane")),
		}},
		lesson.BuildClassSteps(d, arcChart, func(z int) string {
			return fmt.Sprintf("In the plane z = %d, an edge from i to j turns at (j, i) or at (i, j), as its sheet "+
				"is on one side of the diagonal or the other.", z)
		}),
		[]model.Step{
			lesson.NewFinalStep(d, arcChart, "Any degree, one bend",
				"Each plane offers a vertex four more directions."),
		},
	)
}
