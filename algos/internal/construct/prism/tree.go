package prism

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
)

// buildTree implements the theorem of Felsner, Liotta and Wismath that a forest has a straight-line drawing within a
// box of size 2 × 2 × n.
//
// In breadth-first layers, children are in the order of their parents, so no edges cross; and every edge spans one
// layer, so the layers wrap round the three tracks of a prism. It takes O(n) time.
func buildTree(ctx context.Context, in construct.Input) (*construct.Result, error) {
	l, err := computeLayering(ctx, in)
	if err != nil {
		return nil, err
	}
	return l.buildResult(l.order, "Children come in the order of their parents, so no two edges cross.", nil), nil
}

func newTreeEntry() construct.Entry {
	return construct.Entry{
		Name:     "tree",
		Title:    "Tree on a prism",
		Summary:  "The breadth-first layers of a tree are rolled round the three tracks of a triangular prism.",
		Group:    construct.GroupPrisms,
		Citation: triangleCitation,
		Class:    construct.Forests,
		Bound:    "2 × 2 × n",
		Options:  []construct.Option{rootOption},
		Examples: []construct.Example{
			{Title: "A tree on a prism", Input: "gen:tree:24"},
			{Title: "A binary tree on a prism", Input: "gen:binary-tree:4", Settings: construct.Settings{"root": "0"}},
		},
		Check: checkForest,
		Build: buildTree,
	}
}

func checkForest(ctx context.Context, in construct.Input) error {
	if _, err := parseRoot(in); err != nil {
		return err
	}
	if refusal := witness.FindCycle(in.Graph); refusal != nil {
		return suggestOuterplanar(ctx, in.Graph, refusal)
	}
	return budget.Poll(ctx)
}
