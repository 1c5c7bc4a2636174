package minvolume

import "grid3d/internal/budget"

// maxTableVolume is the approximate volume above which filling pairCache costs more than the table saves.
const maxTableVolume = 1200

// tableIndex is the conflictIndex for small boxes. It stores the conflict weight of every possible segment, so that
// evaluating a move costs one look-up per edge. Its windows are always the whole box.
type tableIndex struct {
	box             box
	cellCount       int
	conflictWeights []int32 // by pair of cells, in both orders
	items           []tableItem

	pairCache                map[int][]int32 // by pair of cells, the pairs that conflict with it; computed lazily
	cacheSize, cacheCapacity int             // the current and the maximum total length of the lists in pairCache

	scratch        []int32
	conflictBuffer []int
	budget         *budget.Budget
}

type tableItem struct {
	conflictingPairs []int32
	pair, weight     int32
}

func newTableIndex(b box, itemCount, cacheCapacity int, meter *budget.Budget) *tableIndex {
	cellCount := b.volume()
	meter.Spend(cellCount * cellCount)
	return &tableIndex{
		box: b, cellCount: cellCount, items: make([]tableItem, itemCount),
		conflictWeights: make([]int32, cellCount*cellCount), pairCache: map[int][]int32{},
		cacheCapacity: cacheCapacity, budget: meter,
	}
}

func (ix *tableIndex) insert(item, p, q, weight int) {
	pair := min(p, q)*ix.cellCount + max(p, q)
	if entry := &ix.items[item]; entry.conflictingPairs == nil || entry.pair != int32(pair) {
		*entry = tableItem{conflictingPairs: ix.findConflictingPairs(pair), pair: int32(pair)}
	}
	ix.setWeight(item, weight)
}

func (ix *tableIndex) remove(item int) { ix.setWeight(item, 0) }

func (ix *tableIndex) setWeight(item, weight int) {
	entry, conflictWeights := &ix.items[item], ix.conflictWeights
	delta := int32(weight) - entry.weight
	for _, pair := range entry.conflictingPairs {
		conflictWeights[pair] += delta
	}
	entry.weight = int32(weight)
	ix.budget.Spend(20 + len(entry.conflictingPairs)/2)
}

func (ix *tableIndex) findConflictingPairs(pair int) []int32 {
	if cached, ok := ix.pairCache[pair]; ok {
		return cached
	}
	s, fullWindow := newSegment(ix.box.cell(pair/ix.cellCount), ix.box.cell(pair%ix.cellCount)), window{box: ix.box}
	pairs := fullWindow.appendInterior(ix.scratch[:0], &s)
	for i := range pairs {
		pairs[i] *= int32(ix.cellCount + 1)
	}
	for viewpoint := range ix.cellCount {
		from := len(pairs)
		pairs = fullWindow.appendShadow(pairs, ix.box.cell(viewpoint), &s)
		for i := from; i < len(pairs); i++ {
			pairs[i] += int32(viewpoint * ix.cellCount)
		}
	}
	ix.cacheSize += len(pairs)
	if ix.cacheSize > ix.cacheCapacity {
		clear(ix.pairCache)
		ix.cacheSize = 0
	}
	ix.scratch, ix.pairCache[pair] = pairs, append([]int32{}, pairs...)
	ix.budget.Spend(40 * ix.cellCount)
	return ix.pairCache[pair]
}

func (ix *tableIndex) conflictWeight(p, q int) int {
	ix.budget.Spend(5)
	return int(ix.conflictWeights[p*ix.cellCount+q])
}

func (ix *tableIndex) addEdgeCosts(costs []int, _ window, viewpoint, factor int) {
	for c, weight := range ix.conflictWeights[viewpoint*ix.cellCount:][:len(costs)] {
		costs[c] += factor * int(weight)
	}
	costs[viewpoint] -= factor * int(ix.conflictWeights[viewpoint*(ix.cellCount+1)])
	ix.budget.Spend(ix.cellCount / 2)
}

func (ix *tableIndex) addVertexCosts(costs []int, _ window, factor int) {
	for c := range costs {
		costs[c] += factor * int(ix.conflictWeights[c*(ix.cellCount+1)])
	}
	ix.budget.Spend(ix.cellCount)
}

func (ix *tableIndex) conflictingItems() []int {
	ix.conflictBuffer = ix.conflictBuffer[:0]
	for item := range ix.items {
		if entry := &ix.items[item]; ix.conflictWeights[entry.pair] != 0 && entry.weight != 0 {
			ix.conflictBuffer = append(ix.conflictBuffer, item)
		}
	}
	ix.budget.Spend(len(ix.items))
	return ix.conflictBuffer
}
