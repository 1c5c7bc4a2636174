package minvolume

import "grid3d/internal/budget"

// conflictIndex stores the items of a drawing in a box, and answers conflict queries. The items are the vertices
// followed by the edges. Cells are given by index, and a vertex is the degenerate segment from its cell to itself. Each
// item has a weight; the conflict weight of a segment is the total weight of the items that conflict with it.
//
// Every operation charges its steps to the budget that the index was created with.
type conflictIndex interface {
	insert(item, p, q, weight int)
	remove(item int)
	setWeight(item, weight int)

	// conflictWeight returns the conflict weight of the segment from cell p to cell q.
	conflictWeight(p, q int) int
	// conflictingItems returns the items that conflict with another. The slice is valid until the next update.
	conflictingItems() []int
}

// windowConflictIndex is a conflictIndex that also evaluates all cells of a window at once.
type windowConflictIndex interface {
	conflictIndex
	// addEdgeCosts adds factor·conflictWeight(viewpoint, c) to costs for each cell c of w other than viewpoint.
	addEdgeCosts(costs []int, w window, viewpoint, factor int)
	// addVertexCosts adds factor·conflictWeight(c, c) to costs for each cell c of w.
	addVertexCosts(costs []int, w window, factor int)
}

// conflictCounter stores the items of a large box, and counts their conflicts.
type conflictCounter struct {
	segments []segment
	weights  []int

	conflictCounts   []int // by item
	conflicting      []int // the items with a nonzero count
	conflictingIndex []int // by item, its index in conflicting

	budget *budget.Budget
}

func newConflictCounter(itemCount int, meter *budget.Budget) conflictCounter {
	return conflictCounter{
		segments: make([]segment, itemCount), weights: make([]int, itemCount),
		conflictCounts: make([]int, itemCount), conflictingIndex: make([]int, itemCount), budget: meter,
	}
}

func (c *conflictCounter) addConflicts(item, delta int) {
	if c.conflictCounts[item] == 0 {
		c.conflictingIndex[item], c.conflicting = len(c.conflicting), append(c.conflicting, item)
	}
	c.conflictCounts[item] += delta
	if c.conflictCounts[item] == 0 {
		last := c.conflicting[len(c.conflicting)-1]
		c.conflicting[c.conflictingIndex[item]], c.conflictingIndex[last] = last, c.conflictingIndex[item]
		c.conflicting = c.conflicting[:len(c.conflicting)-1]
	}
}

func (c *conflictCounter) conflictingItems() []int { return c.conflicting }
