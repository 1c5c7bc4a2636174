package thickness

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/lesson"
	"grid3d/internal/english"
	"grid3d/model"
)

// placementMethod identifies a way to position the vertices, and holds its text for the facts and the lesson.
type placementMethod struct{ name, title, placementCaption, layerCaption string }

const noCrossingCaption = "No two of its edges cross."

var (
	schnyderMethod = placementMethod{
		"Schnyder's drawing", "One plane is enough",
		"The graph is planar, so Schnyder's three trees place it on a small grid with no crossing.", noCrossingCaption,
	}
	chainsMethod = placementMethod{
		"two chains, for degree 4", "Two orders, two axes",
		"With degree at most 4, the edges split into two sets of paths and cycles. Following one set gives each " +
			"vertex its x, and following the other its y; if every degree is 4, one vertex is left out and put on top.",
		"Its paths only go forwards along one axis, so they cannot cross, and any other edge passes them by.",
	}
	ringsMethod = placementMethod{
		"two rings", "Two rings",
		"Half the vertices form a small ring, and the others stand far outside it in opposite pairs.",
		"Its edges zigzag through each ring, or fan out from one outer pair to the inner ring.",
	}
	starsMethod = placementMethod{
		"stars on both sides of a line", "A line between stars",
		"The graph is bipartite. Its larger side lies on a line, and the other is dealt to the two sides of that line.",
		"It has one star on each side of the line.",
	}
	bookMethod = placementMethod{
		"convex position", "Convex position",
		"Nothing was found that beats a book embedding, so the vertices go round a convex polygon.",
		"No two of its edges have ends that alternate round the polygon.",
	}
	stressMethod = placementMethod{
		"a force layout", "A force layout",
		"Forces pull neighbours together, which leaves few crossings. Edges that cross get different colours.",
		noCrossingCaption,
	}
	planarSubgraphMethod = placementMethod{
		"a planar subgraph's drawing", "A planar subgraph",
		"A large planar subgraph is drawn with no crossing, and the other edges are laid over it. Edges that cross " +
			"get different colours.", noCrossingCaption,
	}
)

func (l layout) description() string {
	if l.initial != nil {
		return l.method.name + ", then local search"
	}
	return l.method.name
}

func buildLesson(thickest *component, componentCount, eulerBound, lowerBound int, d *model.Drawing) []model.Step {
	flat, topView, layersText :=
		lesson.StraightenEdges(d), lesson.NewTopViewChart(d), english.FormatCount(thickest.layerCount, "layer")
	conclusion := fmt.Sprintf("The drawing has %s; no drawing of this graph has fewer than %d.", layersText, lowerBound)
	switch thickest.layerCount {
	case 1:
		return []model.Step{lesson.NewFinalStep(d, topView, thickest.method.title, thickest.method.placementCaption)}
	case 2:
		conclusion = "The graph is not planar, so 2 layers are the fewest possible."
	case eulerBound:
		conclusion = fmt.Sprintf("By Euler's formula, %s are the fewest possible.", layersText)
	case lowerBound:
		conclusion = fmt.Sprintf("A clique of c ≥ 12 vertices needs c/5.646 + 0.342 layers, so %s are the fewest "+
			"possible.", layersText)
	}
	steps := []model.Step{{
		Title: thickest.method.title, Caption: thickest.method.placementCaption, Drawing: flat, Chart: topView,
	}}
	if componentCount > 1 {
		steps[0].Caption = "Each component is placed alone; this is about one that takes the most layers. " +
			steps[0].Caption
	}
	layerCaption := thickest.method.layerCaption
	if initial := thickest.initial; initial != nil {
		layerCaption = noCrossingCaption
		if componentCount == 1 {
			g, _ := d.Graph()
			steps[0].Drawing = lesson.StraightenEdges(initial.buildDrawing(g))
			steps[0].Chart = lesson.NewTopViewChart(steps[0].Drawing)
		}
		steps = append(steps, model.Step{
			Title: "Vertices move", Drawing: flat, Chart: topView,
			Caption: fmt.Sprintf("That takes %d colours. A search drops one at a time, and moves vertices until no "+
				"two edges of one colour cross; it gets down to %d.", initial.layerCount, thickest.layerCount),
		})
	}
	return slices.Concat(steps,
		[]model.Step{{
			Title: "A plane for each colour", Drawing: lesson.WithoutEdges(d), Chart: topView,
			Caption: fmt.Sprintf("Each vertex reaches straight up through the %s, so every edge avoids it.",
				layersText),
		}},
		lesson.BuildClassSteps(d, topView, func(z int) string {
			return fmt.Sprintf("Layer %d is the plane z = %d. %s", z, z, layerCaption)
		}),
		[]model.Step{lesson.NewFinalStep(d, topView, "The layers", conclusion)},
	)
}
