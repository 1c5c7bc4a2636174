package thickness

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/exact"
	"grid3d/model"
)

const maxChainDegree = 4

// errGridOverflow means that no attempt fitted in maxSide. Each cycle may multiply a side, so there is no polynomial
// bound.
var errGridOverflow = errors.New("the drawing is too large for the grid")

// hasMaxDegreeFour reports whether every vertex of g has degree at most 4.
func hasMaxDegreeFour(g *model.Graph) bool {
	for v := range g.Order() {
		if g.Degree(v) > maxChainDegree {
			return false
		}
	}
	return true
}

// drawDegreeFour implements the theorem of Duncan, Eppstein and Kobourov, "The Geometric Thickness of Low Degree
// Graphs", 2004, that a graph of maximum degree 4 has a straight-line drawing in two layers.
//
// The edges are partitioned into two sets of paths and cycles. Each set is a chain that is monotone along one axis, and
// the other axis is stretched until the edge that closes a cycle passes below the rest of it. A chain needs a first
// vertex, so one vertex of a 4-regular graph is excluded, and becomes an apex above all the others.
//
// It returns positions for the connected graph g, with sides of at most about maxSide, and the layer, 0 or 1, of each
// edge. It keeps the minimum area of attemptCount random attempts, and makes one more if none fits.
func drawDegreeFour(
	ctx context.Context, g *model.Graph, attemptCount int, maxSide int64, rng *rand.Rand,
) (positions []model.Point, layer []int, err error) {
	var minArea construct.MinVolumeSelector[struct{}]
	for attempt := 0; attempt <= attemptCount && ctx.Err() == nil; attempt++ {
		if attempt == attemptCount && positions != nil {
			break
		}
		c := newEdgeColouring(g, rng)
		c.breakCycles(ctx)
		points := c.computePositions(maxSide)
		if points == nil {
			continue
		}
		size := model.BoxOf(points[0], points...).Size()
		if minArea.Consider(struct{}{}, size) {
			positions, layer = points, c.edgeLayers()
		}
		if size.Within(construct.NewSize(g.Order(), g.Order(), 1)) {
			break
		}
	}
	if positions == nil && ctx.Err() == nil {
		return nil, nil, errGridOverflow
	}
	return positions, layer, ctx.Err()
}

// axisOrder is the order of the vertices on one axis, and their coordinates. Gaps are inserted from its end backwards.
type axisOrder struct {
	order            []int
	rank             []int   // by vertex
	finalCoordinates []int64 // those that no later gap changes, from the end backwards
	totalGap         int64
}

func (a *axisOrder) appendVertices(vertices []int) {
	for _, v := range vertices {
		a.rank[v], a.order = len(a.order), append(a.order, v)
	}
}

func (a *axisOrder) coordinate(v int) int64 {
	if fromEnd := len(a.order) - 1 - a.rank[v]; fromEnd < len(a.finalCoordinates) {
		return a.finalCoordinates[fromEnd]
	}
	return int64(a.rank[v]) - a.totalGap
}

// insertGapAfter inserts gap after v, which must precede the vertex of every earlier call.
func (a *axisOrder) insertGapAfter(v int, gap int64) {
	for i := len(a.order) - 1 - len(a.finalCoordinates); i > a.rank[v]; i-- {
		a.finalCoordinates = append(a.finalCoordinates, int64(i)-a.totalGap)
	}
	a.totalGap += gap
}

// orientCycle directs cycle, in place, so that it ends at whichever neighbour of its start is earlier on this axis.
// That keeps its closing edge low, and a triangle then needs no gap.
func (a *axisOrder) orientCycle(cycle []int) []int {
	second, last := a.rank[cycle[1]], a.rank[cycle[len(cycle)-1]]
	if second != model.None && (last == model.None || second < last) {
		slices.Reverse(cycle[1:])
	}
	return cycle
}

type colouredCycle struct {
	colour   int
	vertices []int
}

// buildAxisOrders appends the paths of each colour to its axis, and then its cycles. A cycle starts at the vertex that
// comes first on the other axis, so a gap after that vertex affects no later cycle.
func (c *edgeColouring) buildAxisOrders() (axes [2]axisOrder, cycles []colouredCycle) {
	for colour := range axes {
		a := &axes[colour]
		a.rank = slices.Repeat([]int{model.None}, c.g.Order())
		for v := range a.rank {
			if v != c.apex && a.rank[v] == model.None && c.colourDegree(v, colour) < 2 {
				a.appendVertices(c.traceComponent(v, colour))
			}
		}
	}
	var scanned [2]int
	for scanned[0] < len(axes[0].order) || scanned[1] < len(axes[1].order) {
		for otherColour := range axes {
			for colour := 1 - otherColour; scanned[otherColour] < len(axes[otherColour].order); scanned[otherColour]++ {
				if v := axes[otherColour].order[scanned[otherColour]]; axes[colour].rank[v] == model.None {
					cycle := axes[otherColour].orientCycle(c.traceComponent(v, colour))
					cycles = append(cycles, colouredCycle{colour, cycle})
					axes[colour].appendVertices(cycle)
				}
			}
		}
	}
	return axes, cycles
}

// computePositions returns the vertex positions, or nil if a side would exceed maxSide.
func (c *edgeColouring) computePositions(maxSide int64) []model.Point {
	axes, cycles := c.buildAxisOrders()
	for _, cycle := range slices.Backward(cycles) {
		chainAxis, gapAxis := &axes[cycle.colour], &axes[1-cycle.colour]
		gap, fits := computeClosingGap(cycle.vertices, chainAxis, gapAxis, maxSide-gapAxis.totalGap)
		if !fits {
			return nil
		}
		gapAxis.insertGapAfter(cycle.vertices[0], gap)
	}
	positions := make([]model.Point, c.g.Order())
	for _, v := range axes[0].order {
		positions[v] = model.Point{
			axes[0].coordinate(v) + axes[0].totalGap, axes[1].coordinate(v) + axes[1].totalGap, 0,
		}
	}
	if c.apex != model.None && !c.positionApex(positions, maxSide) {
		return nil
	}
	return positions
}

// computeClosingGap returns the minimum gap after cycle[0] that puts the inner vertices of cycle strictly above its
// closing edge. fits is false if the gap would exceed maxGap.
func computeClosingGap(cycle []int, chainAxis, gapAxis *axisOrder, maxGap int64) (gap int64, fits bool) {
	first, last := cycle[0], cycle[len(cycle)-1]
	length := chainAxis.coordinate(last) - chainAxis.coordinate(first)
	rise := gapAxis.coordinate(last) - gapAxis.coordinate(first)
	for _, v := range slices.Backward(cycle[1 : len(cycle)-1]) {
		x, y := chainAxis.coordinate(v)-chainAxis.coordinate(first), gapAxis.coordinate(v)-gapAxis.coordinate(first)
		if exact.CompareProducts(y+gap, length, rise+gap, x) > 0 {
			continue
		}
		threshold := new(big.Int).Mul(big.NewInt(rise), big.NewInt(x))
		threshold.Sub(threshold, new(big.Int).Mul(big.NewInt(y), big.NewInt(length))).Div(threshold,
			big.NewInt(length-x))
		if threshold.Cmp(big.NewInt(maxGap)) >= 0 {
			return 0, false
		}
		gap = threshold.Int64() + 1
	}
	return gap, true
}

// positionApex puts the apex at the mean x of its neighbours, and increases its y until its edges pass above all the
// other vertices. It returns false if y would exceed maxSide.
func (c *edgeColouring) positionApex(positions []model.Point, maxSide int64) bool {
	apex, maxY := &positions[c.apex], model.BoxOf(positions[0], positions...).Max[model.Y]
	for _, u := range c.g.Neighbours(c.apex) {
		apex[model.X] += positions[u][model.X]
	}
	apex[model.X] /= maxChainDegree
	isBlocked := func(u int) bool {
		left, right := *apex, positions[u]
		if left[model.X] > right[model.X] {
			left, right = right, left
		}
		for v := range positions {
			inXRange := v != u && v != c.apex &&
				left[model.X] <= positions[v][model.X] && positions[v][model.X] <= right[model.X]
			if inXRange && exact.Orientation(&left, &right, &positions[v], model.Z) >= 0 {
				return true
			}
		}
		return false
	}
	for offset := int64(1); maxY+offset <= maxSide; offset += 1 + offset/4 {
		apex[model.Y] = maxY + offset
		if !slices.ContainsFunc(c.g.Neighbours(c.apex), isBlocked) {
			return true
		}
	}
	return false
}
