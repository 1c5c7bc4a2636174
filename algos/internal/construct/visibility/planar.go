package visibility

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/model"
)

// minBarWidth is the smallest width that has an interior grid point for an edge.
const minBarWidth = 2

// layOutPlanar lays out a connected planar graph with root at the bottom, in O(n log n) time.
//
// Each block is a set of bars that are mutually visible exactly along its edges. It is placed over a terrace of its
// first vertex: a part of that rectangle that nothing else covers. Sizes are computed from the leaves of the block tree
// to the root, and positions from the root to the leaves.
func layOutPlanar(ctx context.Context, g *model.Graph, root int) (*componentLayout, error) {
	l := newComponentLayout(g)
	l.root = root
	childBlocks := make([][]*blockLayout, g.Order())
	for _, block := range planarity.FindBlocks(g, root) {
		terraceSizes := make([]model.Point, len(block.Vertices))
		for i, v := range block.Vertices[1:] {
			terraceSizes[i+1] = packBlocks(childBlocks[v])
		}
		b, err := newBlockLayout(ctx, block, terraceSizes)
		if err != nil {
			return nil, err
		}
		childBlocks[block.Vertices[0]], l.blocks = append(childBlocks[block.Vertices[0]], b), append(l.blocks, b)
	}
	l.setRectangle(root,
		model.Box{Max: model.BoxOf(packBlocks(childBlocks[root]), model.Point{minBarWidth, minBarWidth}).Max})
	terraceOrigin := make([]model.Point, g.Order()) // minimum corner of each terrace
	for _, b := range slices.Backward(l.blocks) {
		corner := terraceOrigin[b.Vertices[0]].Add(b.terraceOffset)
		for i, v := range b.Vertices[1:] {
			l.setRectangle(v, translateBox(b.bars[i+1], corner))
			terraceOrigin[v] = l.rectangles[v].Min.Add(model.Point{0, b.terraceY[i+1], 0})
		}
		for i, e := range b.Edges {
			position := corner.Add(b.edgePositions[i])
			position[model.Z] = 0
			l.edgePositions[edgeKey(b.Vertices[e.Source], b.Vertices[e.Target])] = position
		}
	}
	return l, nil
}

// packBlocks sets the terraceOffset of blocks so that they lie side by side, and returns the size of their terrace. A
// margin of 1 separates them from anything next to the terrace.
func packBlocks(blocks []*blockLayout) model.Point {
	if len(blocks) == 0 {
		return model.Point{}
	}
	sizes := make([]model.Point, len(blocks))
	for i, b := range blocks {
		sizes[i] = b.bars[0].Max
	}
	corners, maxCorner := packShelves(sizes)
	for i, b := range blocks {
		b.terraceOffset = corners[i].Add(model.Point{1, 1, 0})
	}
	return maxCorner.Add(model.Point{2, 2, 0})
}

// maxRootCandidates returns the number of roots to try for a component of g.
func maxRootCandidates(g *model.Graph) int { return min(12, 2+20_000/(1+g.Size())) }

// layOutFromBestRoot tries up to maxRoots roots: a centre, which is best for a tree; a peripheral vertex, which is best
// for a mesh; and evenly spaced others. It returns the layout of minimum height, and among those of minimum area.
func layOutFromBestRoot(ctx context.Context, g *model.Graph, maxRoots int) (*componentLayout, error) {
	n := g.Order() // the vertices are in breadth-first order, so the last is peripheral
	roots := []int{graphalg.ApproximateCentre(g, n-1)}
	if g.Size() >= n {
		roots = append(roots, n-1)
		for i := range min(n, maxRoots-2) {
			roots = append(roots, i*n/min(n, maxRoots-2))
		}
	}
	area := func(l *componentLayout) int64 { return l.maxCorner[model.X] * l.maxCorner[model.Y] }
	var best *componentLayout
	for _, root := range roots {
		l, err := layOutPlanar(ctx, g, root)
		if err != nil {
			return nil, err
		}
		if best == nil || cmp.Or(cmp.Compare(l.maxCorner[model.Z], best.maxCorner[model.Z]),
			cmp.Compare(area(l), area(best))) < 0 {
			best = l
		}
	}
	return best, nil
}

// packShelves packs rectangles of the given sizes, one unit apart, into a roughly square area by next-fit shelf packing
// in order of decreasing depth. It returns the minimum corner of each, and the maximum corner of their bounding box.
func packShelves(sizes []model.Point) (corners []model.Point, maxCorner model.Point) {
	order, area := graphalg.Identity(len(sizes)), 0.0
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(sizes[j][model.Y], sizes[i][model.Y]) })
	for _, size := range sizes {
		area += float64(size[model.X]+1) * float64(size[model.Y]+1)
	}
	corners = make([]model.Point, len(sizes))
	var next model.Point
	for _, i := range order {
		size := model.Point{sizes[i][model.X], sizes[i][model.Y]}
		if next[model.X] > 0 && float64(next[model.X]+size[model.X]/2) > math.Sqrt(area) {
			next = model.Point{0, maxCorner[model.Y] + 1}
		}
		corners[i], maxCorner = next, model.BoxOf(maxCorner, next.Add(size)).Max
		next[model.X] += size[model.X] + 1
	}
	return corners, maxCorner
}
