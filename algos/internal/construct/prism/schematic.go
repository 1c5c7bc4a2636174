package prism

import (
	"slices"

	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/model"
)

// layOutSchematic returns the conventional layout of a series-parallel graph in the plane y = 0: series compositions
// are vertical, and parallel compositions horizontal.
func layOutSchematic(g *model.Graph, trees []seriesparallel.Tree) []model.Point {
	positions := make([]model.Point, g.Order())
	var z int64
	for _, tree := range trees {
		z = layOutComponent(tree, z, positions) + minEdgeHeight
	}
	for v := range positions {
		if g.Degree(v) == 0 {
			positions[v][model.Z] = z
			z += minEdgeHeight
		}
	}
	return positions
}

// minEdgeHeight is the minimum height of an edge in a schematic.
const minEdgeHeight = 2

// nodeExtent is the space that a node of an SPQ-tree needs in a schematic, on each side of its axis and along it.
type nodeExtent struct {
	left, right, height int64
	axis                int64 // initially relative to the axis of its parent
}

// layOutComponent places one component with its source at height z, and returns the height of its sink.
func layOutComponent(tree seriesparallel.Tree, z int64, positions []model.Point) int64 {
	extents := make([]nodeExtent, len(tree))
	for i, node := range slices.Backward(tree) {
		extents[i] = computeExtent(tree, node, extents[node.First:node.End])
	}
	positions[tree[0].Source][model.Z], positions[tree[0].Sink][model.Z] = z, z+extents[0].height
	for i, node := range tree {
		sourceZ, sinkZ := positions[node.Source][model.Z], positions[node.Sink][model.Z]
		var usedHeight int64
		for c := node.First; c < node.End; c++ {
			extents[c].axis += extents[i].axis
			if node.Kind == seriesparallel.S && c > node.First {
				positions[tree[c].Source] = model.Point{
					extents[i].axis, 0, sourceZ + usedHeight*(sinkZ-sourceZ)/extents[i].height,
				}
			}
			usedHeight += extents[c].height
		}
	}
	return z + extents[0].height
}

func computeExtent(tree seriesparallel.Tree, node seriesparallel.Node, children []nodeExtent) nodeExtent {
	total := nodeExtent{height: minEdgeHeight}
	if node.Kind == seriesparallel.S {
		total.height = 0
		for _, child := range children {
			total = nodeExtent{
				left:   max(total.left, child.left),
				right:  max(total.right, child.right),
				height: total.height + child.height,
			}
		}
		return total
	}
	// Parallel branches leave the axis free for an edge between the poles. The tallest are nearest to the axis.
	var branches []*nodeExtent
	for i, child := range tree.Children(node) {
		if child.Kind == seriesparallel.S {
			branches = append(branches, &children[i])
		}
	}
	slices.SortStableFunc(branches, func(a, b *nodeExtent) int { return int(b.height - a.height) })
	for _, branch := range branches {
		total.height = max(total.height, branch.height)
		if total.left <= total.right {
			branch.axis = -(total.left + 1 + branch.right)
			total.left = branch.left - branch.axis
		} else {
			branch.axis = total.right + 1 + branch.left
			total.right = branch.axis + branch.right
		}
	}
	return total
}
