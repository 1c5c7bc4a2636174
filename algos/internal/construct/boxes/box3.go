package boxes

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// buildThreeBends implements the theorem of Biedl, Shermer, Whitesides and Wismath that any graph has an orthogonal
// drawing of volume O(n^2.5) with three bends per edge.
//
// The vertices are vertical segments on a square of side k = ⌈√n⌉, and each edge is routed between them in one
// horizontal plane. Routes that are translates of each other along a diagonal nest, so 2k³ planes suffice. It takes
// O(mk) time.
func buildThreeBends(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, k := in.Graph, construct.CeilSqrt(in.Graph.Order())
	l := findMinPlaneSplit(ctx, g, k)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	planeCount, vertices := l.Parts.Count(), make([]model.Box, g.Order())
	for v, position := range l.Rank {
		x, y := squareGrid(k).basePoint(position)
		vertices[v] = model.BoxOf(construct.NewPoint(x, y, 0), construct.NewPoint(x, y, max(planeCount-1, 0)))
	}
	d := newBoxDrawing(g, vertices, lesson.MakeClassNames("plane", planeCount))
	for i, s := range l.Spans {
		x, y := squareGrid(k).basePoint(s.Left)
		toX, toY := squareGrid(k).basePoint(s.Right)
		z := l.Parts.PartOf[i]
		setRoute(d, s.Edge, l.Order[s.Left], z, construct.NewPoint(x, y, z),
			construct.NewPoint(x, y+1, z), construct.NewPoint(toX+1, y+1, z), construct.NewPoint(toX+1, toY, z),
			construct.NewPoint(toX, toY, z))
	}
	addPlaneGuides(d, d.Box(), planeCount)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2*k, 2*k, 2*k*k*k), Bends: 3},
		Facts:   []construct.Fact{construct.NewIntFact("planes", planeCount), l.Fact()},
		Lesson:  func() []model.Step { return buildThreeBendsLesson(k, d) },
	}, nil
}

// squareGrid is a square of vertices, given by the number in a row. The vertices have even coordinates, and the odd
// lines are reserved for the edges.
type squareGrid int

func (k squareGrid) basePoint(position int) (x, y int) {
	return position % int(k) * 2, position / int(k) * 2
}

// nestingClass returns a key such that routes with equal keys nest. There are at most 2k³ classes.
func (k squareGrid) nestingClass(s linearlayout.Span) [3]int {
	x, y := k.basePoint(s.Left)
	toX, toY := k.basePoint(s.Right)
	if toX < x {
		return [3]int{toX - x, toY - y, x - y}
	}
	return [3]int{toX - x, toY - y, x + y}
}

// Planes are assigned in blocks of 64, so that one word is the occupancy mask of an (x, y) point.
const (
	planesPerBlock    = 64
	allPlanesOccupied = math.MaxUint64
)

// A block is closed once the lookups of failed routes reach initialCredit plus creditPerLookup times the lookups of
// assigned routes.
const (
	creditPerLookup = 16
	initialCredit   = 100_000
)

// assignPlanes assigns each route, class by class, to the lowest plane in which it is free (first fit). A route fails
// in a block only after 64 completed classes have each opened a plane there, so closing the block early preserves the
// bound.
func (k squareGrid) assignPlanes(ctx context.Context, spans []linearlayout.Span) linearlayout.Partition {
	classes := make([][3]int, len(spans))
	for i, s := range spans {
		classes[i] = k.nestingClass(s)
	}
	pending, plane := graphalg.Identity(len(spans)), make([]int, len(spans))
	slices.SortFunc(pending, func(a, b int) int { return slices.Compare(classes[a][:], classes[b][:]) })
	occupancy := make(occupancyGrid, 4*k*k)
	var assigned, failed []int
	for firstPlane := 0; len(pending) > 0 && ctx.Err() == nil; firstPlane += planesPerBlock {
		assigned, failed = assigned[:0], failed[:0]
		for credit, next := initialCredit, 0; next < len(pending) && credit > 0; next++ {
			i := pending[next]
			runs := k.routeRuns(spans[i])
			occupied, lookupCount := occupancy.occupiedPlanes(&runs)
			if occupied == allPlanesOccupied {
				failed, credit = append(failed, i), credit-lookupCount
				continue
			}
			freePlane := bits.TrailingZeros64(^occupied)
			occupancy.updateMasks(&runs, allPlanesOccupied, 1<<freePlane)
			plane[i], assigned, credit = firstPlane+freePlane, append(assigned, i), credit+creditPerLookup*lookupCount
		}
		for _, i := range assigned {
			runs := k.routeRuns(spans[i])
			occupancy.updateMasks(&runs, 0, 0)
		}
		pending = pending[len(assigned):]
		copy(pending, failed)
	}
	return linearlayout.NewPartition(plane)
}

// indexRun is a straight line of points of an occupancyGrid, as an arithmetic progression of indices.
type indexRun struct{ first, stride, count int }

// routeRuns returns the interior points of the route of s. Each run starts next to a vertex, because a vertex of high
// degree soon occupies every plane there.
func (k squareGrid) routeRuns(s linearlayout.Span) [2]indexRun {
	x, y := k.basePoint(s.Left)
	toX, toY := k.basePoint(s.Right)
	width := 2 * int(k)
	alongX, alongY := indexRun{(y+1)*width + x, 1, toX + 2 - x}, indexRun{toY*width + toX + 1, -width, toY - y - 1}
	if toX < x {
		alongX.stride, alongX.count = -1, x-toX
	}
	if toY == y {
		alongY.count = 1
	}
	return [2]indexRun{alongX, alongY}
}

func (k squareGrid) routeLength(s linearlayout.Span) int {
	runs := k.routeRuns(s)
	return runs[0].count + runs[1].count
}

// occupancyGrid holds, for each (x, y) point, one bit for each plane of the current block in which the point is
// occupied.
type occupancyGrid []uint64

// occupiedPlanes returns the mask of the planes in which any point of runs is occupied, and the number of points read.
func (o occupancyGrid) occupiedPlanes(runs *[2]indexRun) (occupied uint64, lookupCount int) {
	occupied = o[runs[1].first]
	for _, r := range runs {
		for index := r.first; r.count > 0 && occupied != allPlanesOccupied; index, r.count = index+r.stride, r.count-1 {
			occupied |= o[index]
			lookupCount++
		}
	}
	return occupied, lookupCount + 1
}

// updateMasks replaces the mask of each point of runs with mask&keepMask | setMask.
func (o occupancyGrid) updateMasks(runs *[2]indexRun, keepMask, setMask uint64) {
	for _, r := range runs {
		for index := r.first; r.count > 0; index, r.count = index+r.stride, r.count-1 {
			o[index] = o[index]&keepMask | setMask
		}
	}
}
