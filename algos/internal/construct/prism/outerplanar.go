package prism

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/model"
)

// buildOuterplanar implements the theorem of Felsner, Liotta and Wismath that an outerplanar graph has a straight-line
// drawing in 2 × 2 × n.
//
// With each breadth-first layer in the order of the outer face, no edges cross, and an edge within a layer joins
// consecutive vertices. So the layers wrap round the three tracks of a prism. It takes O(n) time.
func buildOuterplanar(ctx context.Context, in construct.Input) (*construct.Result, error) {
	embedding, err := embedOuterplanar(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	l, err := computeLayering(ctx, in)
	if err != nil {
		return nil, err
	}
	order := make([]int, 0, in.Graph.Order())
	for _, root := range l.roots {
		order = embedding.AppendOrder(order, root)
	}
	const explanation = "In the order of the outer face, edges between layers do not cross, " +
		"and an edge within a layer joins neighbours."
	return l.buildResult(order, explanation, func(d *model.Drawing) model.Step {
		return buildOuterFaceStep(l, order, d)
	}), nil
}

const outerplanarName = "outerplanar"

func embedOuterplanar(ctx context.Context, g *model.Graph) (*outerplanar.Embedding, error) {
	type key struct{ g *model.Graph }
	embedding, err := construct.Memoise(ctx, key{g}, func() (*outerplanar.Embedding, error) {
		return outerplanar.Embed(ctx, g)
	})
	return embedding, toRefusal(g, err)
}

func newOuterplanarEntry() construct.Entry {
	return construct.Entry{
		Name:     outerplanarName,
		Title:    "Outerplanar on a prism",
		Summary:  "Breadth-first layers, each in the order of the outer face, are rolled round a triangular prism.",
		Group:    construct.GroupPrisms,
		Citation: triangleCitation,
		Class:    construct.Outerplanar,
		Bound:    "2 × 2 × n",
		Options:  []construct.Option{rootOption},
		Examples: []construct.Example{
			{Title: "An outerplanar graph on a prism", Input: "gen:outerplanar:24"},
			{Title: "A ladder wound round a prism", Input: "gen:grid:2x9", Settings: construct.Settings{"root": "0"}},
		},
		Check: func(ctx context.Context, in construct.Input) error {
			if _, err := parseRoot(in); err != nil {
				return err
			}
			_, err := embedOuterplanar(ctx, in.Graph)
			return err
		},
		Build: buildOuterplanar,
	}
}
