package minvolume

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
)

// none marks an empty cell, or a vertex that is not in the box.
const none = -1

const baseStallLimit = 100

// localSearch is a min-conflicts search in one fixed box. It runs one quantum of steps at a time, and its result
// depends only on its own rng.
type localSearch struct {
	*problem
	box box
	rng *rand.Rand

	initialPositions  []vec // where allocateState inserts the vertices; nil to call computeInitialPositions
	weights           []int // by item
	reweightedItems   []int // the items whose weight exceeds minWeight
	incrementCount    int   // weight increments since the last decay
	perturbationIndex int   // an index into perturbations
	probeFailures     int   // failed probes minus subsequent successful ones

	budget       budget.Budget // renewed for each quantum
	minConflicts int           // the minimum number of conflicting items during the last quantum
	descent      initialDescent

	bestConflicts, stepsAtBest int // the minimum of minConflicts over all quanta, and totalSteps when it was reached

	*searchState // nil while the search is suspended
}

// initialDescent detects the end of the first phase of a localSearch: conflictCount has not fallen by 1/8 within
// stallLimit moves. Before then, the count says nothing about whether the box is feasible.
type initialDescent struct {
	isFinished           bool
	baseline, stallLimit int // the conflict count to reduce by 1/8, and the moves left to do so
}

func (d *initialDescent) update(conflictCount int) {
	if d.baseline == 0 || 8*conflictCount <= 7*d.baseline {
		d.baseline, d.stallLimit = conflictCount, baseStallLimit+conflictCount/2
		return
	}
	d.stallLimit--
	if d.stallLimit == 0 {
		d.isFinished = true
	}
}

// searchState is the memory-intensive part of a localSearch, which is released while the search is suspended.
type searchState struct {
	conflicts   conflictIndex
	windowIndex windowConflictIndex // the same value as conflicts, or nil if hashIndex is set
	hashIndex   *spatialHashIndex   // the same value as conflicts, or nil if windowIndex is set

	cellOf        []int   // by vertex
	vertexAt      []int32 // by cell
	insertedCount int     // the length of the prefix of problem.order that is in the box

	cellCosts                []int
	swapCandidates           []candidateMove
	movedStar, displacedStar star
}

func newLocalSearch(p *problem, b box, rng *rand.Rand) *localSearch {
	return &localSearch{
		problem: p, box: b, rng: rng, weights: slices.Repeat([]int{minWeight}, len(p.endpoints)),
		minConflicts:  len(p.endpoints),
		bestConflicts: len(p.endpoints),
	}
}

// runQuantum searches until no item conflicts or maxSteps steps are spent. Inserting the initial positions has a
// separate limit of maxSteps. The conflict index may cache cacheCapacity entries.
func (ls *localSearch) runQuantum(ctx context.Context, maxSteps, cacheCapacity int) {
	if ls.searchState == nil {
		ls.allocateState(ctx, cacheCapacity)
	}
	ls.budget.Renew(ctx, maxSteps)
	for ; ls.insertedCount < len(ls.order) && !ls.budget.Exhausted(); ls.insertedCount++ {
		v := ls.order[ls.insertedCount]
		ls.insertVertex(v, ls.box.index(ls.initialPositions[v]))
	}
	if ls.insertedCount == len(ls.order) {
		minConflicts := math.MaxInt
		ls.budget.Renew(ctx, maxSteps)
		for {
			conflicting := ls.conflicts.conflictingItems()
			minConflicts = min(minConflicts, len(conflicting))
			if minConflicts == 0 || ls.budget.Exhausted() {
				break
			}
			ls.descent.update(len(conflicting))
			if item := conflicting[ls.rng.IntN(len(conflicting))]; ls.hashIndex != nil {
				ls.applyLocalMove(item)
			} else {
				ls.applyWindowMove(ctx, item)
			}
		}
		if minConflicts >= ls.minConflicts && ls.descent.isFinished && ls.hashIndex == nil {
			ls.switchPerturbation()
		}
		ls.minConflicts = minConflicts
	}
	if ls.minConflicts < ls.bestConflicts {
		ls.bestConflicts, ls.stepsAtBest = ls.minConflicts, ls.totalSteps()
	}
}

func (ls *localSearch) isSolved() bool { return ls.minConflicts == 0 }

func (ls *localSearch) placement() (b box, cellOf []int) { return ls.box, ls.cellOf }

// totalSteps returns the number of steps spent in all quanta.
func (ls *localSearch) totalSteps() int { return int(ls.budget.Spent()) }

func (ls *localSearch) allocateState(ctx context.Context, cacheCapacity int) {
	ls.searchState = &searchState{
		cellOf:   slices.Repeat([]int{none}, len(ls.order)),
		vertexAt: slices.Repeat([]int32{none}, ls.box.volume()),
	}
	ls.budget.Spend(ls.box.volume() + 10*len(ls.endpoints))
	switch {
	case ls.layout != nil:
		ls.hashIndex = newSpatialHashIndex(ls.box, len(ls.endpoints), &ls.budget)
		ls.conflicts = ls.hashIndex
	case ls.box.volume() <= maxTableVolume:
		ls.windowIndex = newTableIndex(ls.box, len(ls.endpoints), cacheCapacity, &ls.budget)
		ls.conflicts = ls.windowIndex
	default:
		ls.windowIndex = newShadowIndex(ls.box, len(ls.endpoints), &ls.budget)
		ls.conflicts = ls.windowIndex
	}
	if ls.initialPositions == nil {
		positions, steps := ls.computeInitialPositions(ctx, ls.box, ls.rng)
		ls.initialPositions = positions
		ls.budget.Spend(steps)
	}
}

// releaseState frees the searchState and saves the positions in initialPositions.
func (ls *localSearch) releaseState() {
	if ls.searchState != nil && ls.insertedCount == len(ls.order) {
		ls.initialPositions = ls.box.cells(ls.cellOf)
	}
	ls.searchState = nil
}

// insertVertex puts v in an empty cell, and inserts its edges to the vertices that are in the box.
func (ls *localSearch) insertVertex(v, cell int) {
	ls.cellOf[v], ls.vertexAt[cell] = cell, int32(v)
	ls.conflicts.insert(v, cell, cell, ls.weights[v])
	for _, edge := range ls.incident[v] {
		if ls.cellOf[edge.neighbour] != none {
			ls.conflicts.insert(edge.item, cell, ls.cellOf[edge.neighbour], ls.weights[edge.item])
		}
	}
}

// removeVertex undoes insertVertex.
func (ls *localSearch) removeVertex(v int) {
	for _, edge := range ls.incident[v] {
		if ls.cellOf[edge.neighbour] != none {
			ls.conflicts.remove(edge.item)
		}
	}
	ls.conflicts.remove(v)
	ls.vertexAt[ls.cellOf[v]], ls.cellOf[v] = none, none
}

// A conflict costs the product of the two items' weights times costScale. Between two items of minWeight, that is
// unitCost.
const (
	minWeight = 2
	costScale = 1024
	unitCost  = minWeight * minWeight * costScale
)

// perturbation holds the parameters with which a localSearch escapes local minima.
type perturbation struct {
	temperature       int // in units of unitCost/64
	randomWalkPercent int // the percentage of moves applied to a random vertex instead of a conflicting one
	lengthPenalty     int // the cost of an edge per unit of Manhattan length, in a full box
	// usesBreakout increments the weight of an item whose conflicts no move reduces, as in Morris, "The Breakout Method
	// for Escaping from Local Minima".
	usesBreakout bool
}

// perturbations holds a breakout setting, best on sparse and irregular graphs, and a high-temperature one, best on
// dense and regular graphs. A localSearch switches whenever a quantum does not improve on the previous one.
var perturbations = [...]perturbation{
	{temperature: 6, randomWalkPercent: 5, lengthPenalty: unitCost / 16, usesBreakout: true},
	{temperature: 28, randomWalkPercent: 20},
}

// gumbelNoise holds negated Gumbel samples in units of 1/64. The minimum of several costs, each with such noise added,
// is a sample of their Boltzmann distribution.
var gumbelNoise = func() (table [4096]int) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range table {
		table[i] = int(64 * math.Log(-math.Log(rng.Float64())))
	}
	return table
}()

func (ls *localSearch) switchPerturbation() {
	ls.perturbationIndex = (ls.perturbationIndex + 1) % len(perturbations)
	ls.reduceWeights(func(int) int { return minWeight })
}

// incrementWeight adds 1 to the weight of item. After each period of increments, all weights decay by a quarter of
// their excess over minWeight, so that old conflicts lose influence.
func (ls *localSearch) incrementWeight(item int) {
	if ls.weights[item] == minWeight {
		ls.reweightedItems = append(ls.reweightedItems, item)
	}
	ls.weights[item]++
	ls.conflicts.setWeight(item, ls.weights[item])
	ls.incrementCount++
	period := 3 * len(ls.endpoints)
	if ls.hashIndex != nil {
		period = len(ls.reweightedItems) + 100 // local moves repair only a small part of a large graph
	}
	if ls.incrementCount >= period {
		ls.reduceWeights(func(weight int) int { return minWeight + (weight-minWeight)*3/4 })
	}
}

func (ls *localSearch) reduceWeights(reduce func(weight int) int) {
	ls.incrementCount = 0
	ls.reweightedItems = slices.DeleteFunc(ls.reweightedItems, func(item int) bool {
		ls.weights[item] = reduce(ls.weights[item])
		ls.conflicts.setWeight(item, ls.weights[item])
		return ls.weights[item] == minWeight
	})
}
