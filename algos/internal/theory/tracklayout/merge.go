package tracklayout

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// MergeLimits restricts the moves of MergeTracks. Its zero value imposes no restriction.
type MergeLimits struct {
	MaxLength int   // no track grows beyond this many vertices
	Rank      []int // by vertex: every track is already sorted by Rank, and must remain so
}

// An iteration is a merging round and a balancing round. A step is a visit to a vertex or an edge.
const (
	maxIterations        = 12
	finalBalancingRounds = 2

	maxIterationStartSteps     = 1 << 24 // no iteration starts after this many steps
	baseSteps, stepsPerElement = 1 << 27, 400
)

// MergeTracks is a local search that yields the layout after each round of moves; the track count never increases. A
// vertex may move to any track where it has no neighbour and can be inserted without an X-crossing. Merging rounds move
// each vertex to the longest such track, which empties the short ones. They alternate with balancing rounds, which move
// each to the shortest, and so equalise the lengths and open new gaps.
//
// A round on t tracks takes O(t(n + m)) time. The search ends after maxIterations iterations and finalBalancingRounds,
// after O(n + m) steps in total, or when ctx is done.
func MergeTracks(
	ctx context.Context, g *model.Graph, layout model.TrackLayout, limits MergeLimits,
) iter.Seq[model.TrackLayout] {
	return func(yield func(model.TrackLayout) bool) {
		maxSteps := baseSteps + stepsPerElement*int64(g.Order()+g.Size())
		m := newTrackMerger(g, layout, limits, budget.New(ctx, maxSteps+1)) // stops once maxSteps is exceeded
		for iteration := 0; iteration < maxIterations && m.budget.Spent() < maxIterationStartSteps; iteration++ {
			for _, direction := range []moveDirection{toLonger, toShorter} {
				if m.runRound(direction) && !yield(m.buildLayout()) {
					return
				}
			}
		}
		for range finalBalancingRounds {
			if !m.runRound(toShorter) || !yield(m.buildLayout()) {
				return
			}
		}
	}
}

// moveDirection determines to which tracks the vertices move in a round.
type moveDirection struct {
	sign          int // the sign of the source's length minus the target's
	minDifference int // the minimum absolute difference between those lengths
}

var toLonger, toShorter = moveDirection{sign: -1}, moveDirection{sign: 1, minDifference: 2}

// runRound sorts the tracks by length, moves vertices to each from the later ones, and reports whether any vertex
// moved.
func (m *trackMerger) runRound(direction moveDirection) bool {
	var order []int
	for t := range m.tracks {
		if m.tracks[t].length > 0 {
			order = append(order, t)
		}
	}
	difference := func(source, target int) int {
		return direction.sign * (m.tracks[source].length - m.tracks[target].length)
	}
	slices.SortStableFunc(order, difference)
	prevMoveCount := m.moveCount
	for i, target := range order {
		if m.budget.Exhausted() {
			break
		}
		m.fillTarget(target, order[i+1:], func(source int) bool {
			return difference(source, target) >= direction.minDifference
		})
	}
	return m.moveCount > prevMoveCount
}

// keySpacing is the initial difference between consecutive keys on the target, so that many keys fit between them.
const keySpacing = 1 << 36

// trackMerger moves vertices to one track at a time, the target. Meanwhile the target's vertices are ordered by keys
// instead of ranks, and those on other tracks keep their ranks.
//
// Because there is no X-crossing, the edges between the target and another track are in the same order on both. So a
// new edge need only be compared with the nearest one on either side.
//
// It is memory-bound, so it renumbers the vertices track by track, and keeps a compact copy of the graph.
type trackMerger struct {
	MergeLimits
	vertices                  []int   // by local index: the vertex of the original graph
	adjacencyStart, adjacency []int32 // the neighbours of v are adjacency[adjacencyStart[v]:adjacencyStart[v+1]]
	positions                 []trackPosition
	key                       []int64
	tracks                    []trackState
	gapHasEdge                []bool // by gap of the target: an intra-track edge spans it

	moveCount int
	budget    *budget.Budget
}

type trackPosition struct{ track, rank int32 }

type trackState struct {
	vertices      []int32
	length        int        // excludes the moved vertices that are still in vertices
	adjacentRanks bitSet     // the ranks of the vertices that have neighbours on the target
	neighbourKeys []keyRange // by rank: the minimum and maximum keys of those neighbours
}

type keyRange struct{ low, high int64 }

func newTrackMerger(
	g *model.Graph, layout model.TrackLayout, limits MergeLimits, stepBudget *budget.Budget,
) *trackMerger {
	n := g.Order()
	m := &trackMerger{
		MergeLimits: limits, vertices: slices.Concat(layout...), adjacencyStart: make([]int32, n+1),
		adjacency: make([]int32, 0, 2*g.Size()), positions: make([]trackPosition, n), key: make([]int64, n),
		tracks: make([]trackState, len(layout)), budget: stepBudget,
	}
	m.MaxLength = cmp.Or(m.MaxLength, n)
	localIndex, next := make([]int32, n), int32(0)
	for t, vertices := range layout {
		for _, v := range vertices {
			localIndex[v], m.tracks[t].vertices = next, append(m.tracks[t].vertices, next)
			next++
		}
		m.updateRanks(t)
	}
	for i, v := range m.vertices {
		for _, w := range g.Neighbours(v) {
			m.adjacency = append(m.adjacency, localIndex[w])
		}
		m.adjacencyStart[i+1] = int32(len(m.adjacency))
	}
	return m
}

func (m *trackMerger) neighbours(v int32) []int32 {
	return m.adjacency[m.adjacencyStart[v]:m.adjacencyStart[v+1]]
}

// fillTarget tries to move every vertex of sources to target, last source first, while canMoveFrom(source) is true.
func (m *trackMerger) fillTarget(target int, sources []int, canMoveFrom func(source int) bool) {
	to := &m.tracks[target]
	if to.length == 0 {
		return
	}
	m.beginTarget(to.vertices)
	for _, source := range slices.Backward(sources) {
		from := &m.tracks[source]
		m.budget.Spend(1)
		for i, canMove := 0, to.length < m.MaxLength && canMoveFrom(source); canMove && i < len(from.vertices); i++ {
			v := from.vertices[i]
			if key, ok := m.findKey(v, int32(target)); ok {
				m.positions[v].track, to.vertices = int32(target), append(to.vertices, v)
				from.length--
				to.length++
				m.moveCount++
				m.recordEdges(v, key)
				canMove = to.length < m.MaxLength && canMoveFrom(source)
			}
		}
	}
	m.endTarget(target)
	for _, source := range sources {
		if from := &m.tracks[source]; len(from.vertices) > from.length {
			hasMoved := func(v int32) bool { return int(m.positions[v].track) != source }
			from.vertices = slices.DeleteFunc(from.vertices, hasMoved)
			m.updateRanks(source)
		}
	}
}

// beginTarget assigns keys to the vertices of the target track, and records their edges.
func (m *trackMerger) beginTarget(target []int32) {
	m.gapHasEdge = append(m.gapHasEdge[:0], false)
	for i, v := range target {
		key := int64(i+1) * keySpacing
		if m.Rank != nil {
			key = int64(m.Rank[m.vertices[v]])
		}
		m.recordEdges(v, key)
		m.gapHasEdge = append(m.gapHasEdge, i+1 < len(target) && slices.Contains(m.neighbours(v), target[i+1]))
	}
}

// recordEdges sets the key of v, a vertex on the target, and adds it to the neighbourKeys of its neighbours.
func (m *trackMerger) recordEdges(v int32, key int64) {
	m.key[v] = key
	for _, w := range m.neighbours(v) {
		t, rank := &m.tracks[m.positions[w].track], int(m.positions[w].rank)
		if r := &t.neighbourKeys[rank]; t.adjacentRanks.add(rank) {
			*r = keyRange{key, key}
		} else {
			*r = keyRange{min(r.low, key), max(r.high, key)}
		}
	}
}

// findKey returns a key at which v can be inserted into target without an X-crossing, if there is one.
func (m *trackMerger) findKey(v, target int32) (key int64, ok bool) {
	allowed := keyRange{-1, int64(len(m.gapHasEdge)) * keySpacing} // an open interval
	m.budget.Spend(1)
	for _, w := range m.neighbours(v) {
		m.budget.Spend(1)
		position := m.positions[w]
		if position.track == target {
			return 0, false
		}
		t := &m.tracks[position.track]
		if prev := t.adjacentRanks.predecessor(int(position.rank)); prev != model.None {
			allowed.low = max(allowed.low, t.neighbourKeys[prev].high)
		}
		if next := t.adjacentRanks.successor(int(position.rank)); next != model.None {
			allowed.high = min(allowed.high, t.neighbourKeys[next].low)
		}
		if allowed.high <= allowed.low+1 {
			return 0, false
		}
	}
	if m.Rank != nil {
		key = int64(m.Rank[m.vertices[v]])
		return key, allowed.low < key && key < allowed.high
	}
	// The midpoint leaves the most keys for later vertices. If an edge spans that gap, the following gaps are tried.
	key = (allowed.low + allowed.high + 1) / 2
	for key < allowed.high && m.gapHasEdge[key/keySpacing] {
		m.budget.Spend(1)
		key = (key/keySpacing+1)*keySpacing + keySpacing/2
	}
	return key, key < allowed.high
}

// endTarget clears the recorded edges, and converts the keys of the target track back to ranks.
func (m *trackMerger) endTarget(target int) {
	vertices := m.tracks[target].vertices
	for _, v := range vertices {
		for _, w := range m.neighbours(v) {
			m.tracks[m.positions[w].track].adjacentRanks.clearWordsOf(int(m.positions[w].rank))
		}
	}
	if grown := len(vertices) >= len(m.gapHasEdge); grown {
		slices.SortStableFunc(vertices, func(u, v int32) int { return cmp.Compare(m.key[u], m.key[v]) })
		m.updateRanks(target)
	}
}

// updateRanks must be called after any change to the vertices of the track with the given index.
func (m *trackMerger) updateRanks(index int) {
	t := &m.tracks[index]
	t.length = len(t.vertices)
	for i, v := range t.vertices {
		m.positions[v] = trackPosition{int32(index), int32(i)}
	}
	if t.length > len(t.neighbourKeys) {
		t.adjacentRanks, t.neighbourKeys = newBitSet(t.length), make([]keyRange, t.length)
	}
}

func (m *trackMerger) buildLayout() model.TrackLayout {
	layout := make(model.TrackLayout, len(m.tracks))
	for i, t := range m.tracks {
		layout[i] = make([]int, t.length)
		for rank, v := range t.vertices {
			layout[i][rank] = m.vertices[v]
		}
	}
	return layout.WithoutEmptyTracks()
}
