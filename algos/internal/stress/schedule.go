package stress

import "grid3d/model"

// schedule sets the cost and the accuracy of a layout. A component with springs for all pairs uses only epochCount.
type schedule struct {
	epochCount      int
	nearCount       int // springs from each vertex to near vertices, besides those to its neighbours
	pivotCount      int // in each component
	batchPivotCount int // the pivots of one epoch; successive epochs cycle through all of them
}

var coarseSchedule = schedule{epochCount: 15, nearCount: 8, pivotCount: 30, batchPivotCount: 30}

// selectSchedule returns a schedule whose cost per vertex falls as g grows: the larger a graph, the closer PivotMDS is
// to the minimum, relative to its size.
func selectSchedule(g *model.Graph) schedule {
	const maxPivotSearchSteps, maxSpringUpdates = 10_000_000, 9_000_000
	n := max(1, g.Order())
	s := schedule{nearCount: 20}
	s.pivotCount = min(max(maxPivotSearchSteps/(n+g.Size()), 60), 600)
	s.batchPivotCount = min(s.pivotCount, 80)
	s.epochCount = min(max(maxSpringUpdates/(n*s.nearCount), 15), 30)
	if n*s.nearCount*s.epochCount > 2*maxSpringUpdates {
		s.nearCount = coarseSchedule.nearCount
	}
	return s
}

// selectMaxAllPairsOrder returns the order up to which a component has springs for all pairs: 500, halved while there
// would be more than maxSpringCount in all, but at least minOrder.
func selectMaxAllPairsOrder(components [][]int) int {
	const maxSpringCount, minOrder = 4_000_000, 62
	order := 500
	for ; order > minOrder; order /= 2 {
		springCount := 0
		for _, vertices := range components {
			if len(vertices) <= order {
				springCount += len(vertices) * len(vertices)
			}
		}
		if springCount <= maxSpringCount {
			break
		}
	}
	return order
}
