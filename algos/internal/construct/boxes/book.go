package boxes

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/algos/internal/theory/planarbook"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildBook draws a graph that has a book embedding of k pages in k horizontal planes, with straight edges.
//
// The vertices are vertical segments in convex position, in the order of the book's spine. Two chords of a convex
// polygon cross only if their endpoints alternate, which they never do within a page. It takes O((n + m) log n) time.
func buildBook(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	l, bounds, err := findBook(ctx, in)
	if err != nil {
		return nil, err
	}
	pageCount, basePoints := l.Parts.Count(), construct.PlaceInConvexPosition(n)
	d := linearlayout.NewVerticalSegmentDrawing(g, l.PointsByVertex(basePoints), pageCount, l.PartByEdge())
	l.SetEdgeClasses(d, l.Parts, "page")
	linearlayout.AddPlaneGuides(d, basePoints, pageCount)
	side, maxPages, isPlanar := construct.ConvexSideBound(n), construct.CeilDiv(n, 2), planarity.IsPlanar(g)
	if isPlanar {
		maxPages = min(maxPages, planarbook.MaxPages)
	}
	if linearlayout.IsExactRequested(in) { // constraints, a solver's layout or a timeout may leave more pages
		maxPages = max(maxPages, pageCount)
	}
	result := &construct.Result{
		Drawing: d, Objective: construct.NewCountObjective("pages", pageCount, bounds.Lower),
		Promise: construct.Promise{Box: construct.NewSize(side, side, maxPages)},
		Facts: []construct.Fact{
			construct.NewIntFact("pages", pageCount),
			linearlayout.NewBoundsFact(in.NameParameter("book thickness"), bounds.Lower, pageCount), l.Fact(),
		},
		Lesson: func() []model.Step { return buildBookLesson(l, d, isPlanar) },
	}
	result.AddNote(bounds.Note)
	return result, nil
}

// findBook returns a book embedding, by an exact search if in requests one. Of the bounds, Lower and Note are set.
func findBook(
	ctx context.Context, in construct.Input,
) (l linearlayout.PartitionedLayout, bounds layoutsat.Bounds, err error) {
	if linearlayout.IsExactRequested(in) {
		return linearlayout.FindExact(ctx, in, model.StackKind)
	}
	l, bounds.Lower = linearlayout.FindBookEmbedding(ctx, in.Graph, in.Seed)
	return l, bounds, budget.Poll(ctx)
}

func newBookEntry() construct.Entry {
	return construct.Entry{
		Name:  "book",
		Title: "Book, a plane to a page",
		Summary: "The vertices are vertical segments in convex position, " +
			"and each horizontal plane holds edges that do not cross.",
		Group: construct.GroupOrthogonal,
		Citation: `Bernhart and Kainen, "The Book Thickness of a Graph", 1979; drawn in layers as in Dujmović and ` +
			`Whitesides, "Three-Dimensional Drawings", section 14.4; Yannakakis, "Embedding Planar Graphs in Four ` +
			`Pages", 1989`,
		Class:      construct.AnyGraph,
		Bound:      "s × s × (n + 1)/2 for s = n^1.5/5 + 3, and s × s × 4 if planar",
		Options:    []construct.Option{linearlayout.NewExactOption(model.StackKind)},
		LayoutKind: model.StackKind,
		Examples: []construct.Example{
			{Title: "The 4-cube as a book", Input: "gen:hypercube:4"},
			{Title: "K_10 in five zigzag pages", Input: "gen:complete:10"},
		},
		CheckCounts: construct.NewCostCheck(2), // the two attachment points of an edge cost as much as two bends
		Build:       buildBook,
	}
}

func buildBookLesson(l linearlayout.PartitionedLayout, d *model.Drawing, isPlanar bool) []model.Step {
	arcChart := l.Chart(d, "Pages")
	flat := lesson.StraightenEdges(d)
	pages := english.FormatCount(l.Parts.Count(), "page")
	conclusion := "Edges that crossed in the plane now pass at different heights."
	switch {
	case l.Parts.Count() == 2:
		conclusion += " The polygon is a cycle through every vertex of a plane drawing: one page holds the edges " +
			"inside it, and the other those outside."
	case l.Parts.Count() > 2 && isPlanar:
		conclusion += " Four pages suffice for any planar graph: Yannakakis peels it into nested cycles, and " +
			"inserts each beside a vertex of the cycle around it."
	}
	return slices.Concat(
		[]model.Step{{
			Title: "Convex position", Drawing: flat, Chart: arcChart,
			Caption: fmt.Sprintf("A convex polygon on a grid of %d × %d takes the %s. Two chords cross exactly when "+
				"their ends alternate round it, and the colours split them into %s with no crossing.",
				flat.Size()[model.X], flat.Size()[model.Y], english.FormatCount(len(l.Order), "vertex"), pages),
		}, {
			Title: "A plane for each page", Drawing: lesson.WithoutEdges(d), Chart: arcChart,
			Caption: fmt.Sprintf("Each vertex reaches straight up through the %s.", pages),
		}},
		lesson.BuildClassSteps(d, arcChart, func(page int) string {
			return fmt.Sprintf("Page %d lies in the plane z = %d, and none of its chords cross.", page, page)
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "The book", conclusion)},
	)
}
