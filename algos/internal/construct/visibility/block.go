package visibility

import (
	"context"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// blockLayout is the layout of one biconnected block. The bar of its first vertex is at the origin, below all the
// others.
type blockLayout struct {
	planarity.Block
	bars          []model.Box
	terraceY      []int64       // by vertex: the y at which its terrace begins
	edgePositions []model.Point // by edge
	terraceOffset model.Point   // position of the block within the terrace of its first vertex
}

// newBlockLayout lays out a planar block as a bar visibility representation, from an st-ordering. Vertex v gets a
// terrace of size terraceSizes[v].
func newBlockLayout(ctx context.Context, block planarity.Block, terraceSizes []model.Point) (*blockLayout, error) {
	n := len(block.Vertices)
	b := &blockLayout{
		Block: block, bars: make([]model.Box, n), terraceY: make([]int64, n),
		edgePositions: make([]model.Point, len(block.Edges)),
	}
	if n == 2 {
		maxCorner := model.BoxOf(terraceSizes[1], model.Point{minBarWidth, minBarWidth}).Max
		b.bars[0].Max = maxCorner
		b.bars[1] = translateBox(b.bars[0], model.Point{0, 0, 1})
		b.edgePositions[0] = model.Point{maxCorner[model.X] / 2, maxCorner[model.Y] / 2}
		return b, budget.Poll(ctx)
	}
	g := model.NewGraph(n, block.Edges)
	e, err := planarity.Embed(ctx, g)
	if err != nil {
		return nil, err
	}
	outer, sink := chooseOuterFaceAndSink(e)
	order := planarity.STOrder(e, 0, sink)
	b.assignX(e, outer, graphalg.Ranks(order), terraceSizes)
	b.assignZ(g, order)
	b.assignY(terraceSizes)
	return b, nil
}

// chooseOuterFaceAndSink returns a dart of the longest face at vertex 0, and the vertex halfway around that face.
func chooseOuterFaceAndSink(e *planarity.Embedding) (outer planarity.Dart, sink int) {
	maxLength := 0
	for d := range e.Rotation(0) {
		if face := slices.Collect(e.Face(d)); len(face) > maxLength {
			outer, sink, maxLength = d, e.Tail(face[len(face)/2]), len(face)
		}
	}
	return outer, sink
}

// assignX sets the x coordinates. With the edges directed upwards, each edge and each vertex has a left and a right
// face, and extends from one to the other. Each face gets the minimum x that their widths allow, by longest paths in
// the dual.
func (b *blockLayout) assignX(e *planarity.Embedding, outer planarity.Dart, rank []int, terraceSizes []model.Point) {
	faceOf, faces := e.Faces()
	leftOuter, rightOuter := faceOf[outer], len(faces) // the outer face is split in two
	isUpward := func(d planarity.Dart) bool { return rank[e.Tail(d)] < rank[e.Head(d)] }
	adjacentFace := func(d planarity.Dart) int {
		if faceOf[d] == leftOuter && !isUpward(d) {
			return rightOuter
		}
		return faceOf[d]
	}
	left, right := slices.Repeat([]int{leftOuter}, e.Order()), slices.Repeat([]int{rightOuter}, e.Order())
	var constraints []gapConstraint
	for d := range e.DartCount() {
		nextIsUpward := isUpward(e.NextInFace(d))
		if isUpward(d) {
			constraints = append(constraints, gapConstraint{adjacentFace(d), adjacentFace(d.Twin()), minBarWidth})
		}
		if isUpward(d) && nextIsUpward {
			left[e.Head(d)] = adjacentFace(d)
		} else if !isUpward(d) && !nextIsUpward {
			right[e.Head(d)] = adjacentFace(d)
		}
	}
	for v, size := range terraceSizes {
		constraints = append(constraints, gapConstraint{left[v], right[v], size[model.X]})
	}
	x := computeLongestPaths(constraints, leftOuter, rightOuter+1)
	for v := range b.bars {
		b.bars[v].Min[model.X], b.bars[v].Max[model.X] = x[left[v]], x[right[v]]
	}
	for i := range b.edgePositions {
		b.edgePositions[i] = model.Point{(x[constraints[i].from] + x[constraints[i].to]) / 2, minBarWidth / 2}
	}
}

// gapConstraint requires x[to] ≥ x[from] + minGap for two faces.
type gapConstraint struct {
	from, to int
	minGap   int64
}

func computeLongestPaths(constraints []gapConstraint, source, nodeCount int) []int64 {
	outgoing, inDegree, x := make([][]gapConstraint, nodeCount), make([]int, nodeCount), make([]int64, nodeCount)
	for _, c := range constraints {
		outgoing[c.from] = append(outgoing[c.from], c)
		inDegree[c.to]++
	}
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for _, c := range outgoing[queue[0]] {
			x[c.to] = max(x[c.to], x[c.from]+c.minGap)
			inDegree[c.to]--
			if inDegree[c.to] == 0 {
				queue = append(queue, c.to)
			}
		}
	}
	return x
}

// assignZ sets the z coordinates. Overlapping bars are joined by a directed path, so visibility is unchanged as long as
// every edge points upwards. Each bar gets the minimum such height at which it shares no endpoint with another.
func (b *blockLayout) assignZ(g *model.Graph, order []int) {
	occupied := map[[2]int64]bool{} // the (x, z) of each bar endpoint
	for _, v := range order[1:] {
		bar, z := &b.bars[v], int64(0)
		for _, w := range g.Neighbours(v) {
			z = max(z, b.bars[w].Min[model.Z]+1)
		}
		for occupied[[2]int64{bar.Min[model.X], z}] || occupied[[2]int64{bar.Max[model.X], z}] {
			z++
		}
		occupied[[2]int64{bar.Min[model.X], z}], occupied[[2]int64{bar.Max[model.X], z}] = true, true
		bar.Min[model.Z], bar.Max[model.Z] = z, z
	}
}

// assignY sets the y coordinates. The bars' depths decrease with height, by the depth of the terraces needed at each
// height. At any y only the highest bars of the block are absent, so no new pair becomes visible.
func (b *blockLayout) assignY(terraceSizes []model.Point) {
	depth := make([]int64, len(b.bars)+1) // by height
	for v, bar := range b.bars {
		depth[bar.Min[model.Z]] = max(depth[bar.Min[model.Z]], terraceSizes[v][model.Y])
	}
	for z := len(b.bars) - 1; z >= 0; z-- {
		depth[z] += depth[z+1]
	}
	for v, bar := range b.bars {
		z := bar.Min[model.Z]
		b.bars[v].Max[model.Y], b.terraceY[v] = minBarWidth+depth[z], minBarWidth+depth[z+1]
	}
}
