package hiddenline

import (
	"iter"
	"math"

	"grid3d/scene/internal/displaylist"
)

// uniformGrid is a screen-space index of tubes and sprites. Member i is tube i, or sprite i - len(tubes).
type uniformGrid struct {
	tubes        []projectedTube
	origin       displaylist.Point
	cellSize     float64
	cellsPerSide int
	members      [][]int32
	visitStamp   []int // per member, 1 + the index of the last tube it was yielded for
}

// newUniformGrid indexes tubes and sprites. It returns nil if the candidate pairs exceed maxCandidatePairs.
func newUniformGrid(tubes []projectedTube, sprites []sprite, imageSize float64) *uniformGrid {
	g := &uniformGrid{tubes: tubes, visitStamp: make([]int, len(tubes)+len(sprites))}
	g.origin = displaylist.Point{X: math.Inf(1), Y: math.Inf(1)}
	for i := range tubes {
		for _, end := range tubes[i].endpoints {
			g.origin = displaylist.Point{X: min(g.origin.X, end.X), Y: min(g.origin.Y, end.Y)}
		}
	}
	if len(tubes) == 0 {
		return g
	}
	g.cellsPerSide = min(256, 1+int(math.Sqrt(float64(len(tubes)))/2))
	g.cellSize, g.members = imageSize/float64(g.cellsPerSide), make([][]int32, g.cellsPerSide*g.cellsPerSide)
	pairCount := 0
	insert := func(member int, from, to displaylist.Point, radius float64) {
		for cell := range g.overlappedCells(from, to, radius) {
			pairCount += 2 * len(g.members[cell])
			g.members[cell] = append(g.members[cell], int32(member))
		}
	}
	for i := 0; i < len(g.visitStamp) && pairCount <= maxCandidatePairs; i++ {
		if i < len(tubes) {
			insert(i, tubes[i].endpoints[0], tubes[i].endpoints[1], max(tubes[i].radii[0], tubes[i].radii[1]))
		} else {
			sp := &sprites[i-len(tubes)]
			insert(i, sp.centre, sp.centre, sp.radius)
		}
	}
	if pairCount > maxCandidatePairs {
		return nil
	}
	return g
}

// overlappedCells yields the cells within radius of a segment, column by column. Border cells extend to infinity.
func (g *uniformGrid) overlappedCells(from, to displaylist.Point, radius float64) iter.Seq[int] {
	cellIndex := func(offset float64) int { return int(max(0, min(float64(g.cellsPerSide-1), offset/g.cellSize))) }
	return func(yield func(int) bool) {
		if from.X > to.X {
			from, to = to, from
		}
		first, last := cellIndex(from.X-radius-g.origin.X), cellIndex(to.X+radius-g.origin.X)
		for column := first; column <= last; column++ {
			low, high := from.Y, to.Y
			if dx := to.X - from.X; dx > epsilon {
				left := g.origin.X + float64(column)*g.cellSize - from.X
				if column > first {
					low = displaylist.Lerp(from, to, max(0, (left-radius)/dx)).Y
				}
				if column < last {
					high = displaylist.Lerp(from, to, min(1, (left+g.cellSize+radius)/dx)).Y
				}
			}
			top, bottom := cellIndex(min(low, high)-radius-g.origin.Y), cellIndex(max(low, high)+radius-g.origin.Y)
			for row := top; row <= bottom; row++ {
				if !yield(column*g.cellsPerSide + row) {
					return
				}
			}
		}
	}
}

// neighbours yields, once each, the other members that share a cell with tube i.
func (g *uniformGrid) neighbours(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		tube := &g.tubes[i]
		g.visitStamp[i] = i + 1
		for cell := range g.overlappedCells(tube.endpoints[0], tube.endpoints[1], max(tube.radii[0], tube.radii[1])) {
			for _, member := range g.members[cell] {
				if g.visitStamp[member] == i+1 {
					continue
				}
				g.visitStamp[member] = i + 1
				if !yield(int(member)) {
					return
				}
			}
		}
	}
}
