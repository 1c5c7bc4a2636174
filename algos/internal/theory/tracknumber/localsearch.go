package tracknumber

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// arc is an edge, directed away from the vertex or track that lists it.
type arc struct{ head, edge int32 }

// conflict holds the endpoints of two edges that form an X-crossing, or twice those of an edge within a track.
type conflict [4]int32

// trackSearch is a min-conflicts search for a layout on a fixed number of tracks. A conflict is an X-crossing or an
// edge within a track. The weight of one that survives a move rises, as in Morris, "The Breakout Method for Escaping
// from Local Minima", 1993.
type trackSearch struct {
	vertexArcs [][]arc
	edges      []model.Edge
	rng        *rand.Rand

	layout    model.TrackLayout
	trackArcs [][]arc // by track, the arcs of its vertices in order, so that a move scans them without branches
	arcOffset []int   // by vertex, the index of its first arc in trackArcs
	// position is track·trackStride + rank, by vertex. A removed vertex is on track len(layout).
	position  []int32
	conflicts []conflict
	weights   []int32 // added to the initial weight, by pair of edges; the diagonal is for edges within a track

	// Scratch, by position: the cost of inserting the moved vertex anywhere before, or after, the vertex there.
	costBefore, costAfter []int32
}

const (
	// The local search, whose weights take quadratic memory, is limited to about the SAT solver's range.
	maxSearchVertexCount, maxSearchEdgeCount = 200, 1200
	trackStride                              = 256 // exceeds maxSearchVertexCount
	// The limits of one removal, in moves per vertex. The first is about the time that a SAT solver takes to read the
	// formula, and applies before any starts. The second applies beside a running solver.
	initialMoves, concurrentMoves = 100, 30_000

	crossingWeight = 8  // the initial weight of an X-crossing
	edgeFactor     = 2  // the weight of an edge within a track, relative to an X-crossing
	decayInterval  = 30 // in moves per vertex; then the added weights lose 1/8
)

// removeTrack returns a layout with fewer tracks than layout, or nil if a deterministic local search of at most
// movesPerVertex·n moves finds none. Where one exists, that is often several times as fast as a SAT solver.
func removeTrack(ctx context.Context, g *model.Graph, layout model.TrackLayout, movesPerVertex int) model.TrackLayout {
	if len(layout) < 2 || g.Order() > maxSearchVertexCount || g.Size() > maxSearchEdgeCount {
		return nil
	}
	s := newTrackSearch(g, layout)
	if !s.resolveConflicts(budget.New(ctx, int64(movesPerVertex)*int64(g.Order()*g.Size()))) {
		return nil
	}
	return s.layout.WithoutEmptyTracks()
}

// removeTracks improves Upper by short local searches.
func (r *Result) removeTracks(ctx context.Context, g *model.Graph) {
	for !r.IsProved() {
		layout := removeTrack(ctx, g, r.Layout, initialMoves)
		if layout == nil {
			return
		}
		r.updateUpper(layout)
	}
}

// newTrackSearch starts from layout, with the vertices of its shortest track moved to the others.
func newTrackSearch(g *model.Graph, layout model.TrackLayout) *trackSearch {
	n, trackCount := g.Order(), len(layout)-1
	s := &trackSearch{
		vertexArcs: make([][]arc, n), edges: g.Edges(), rng: rand.New(rand.NewPCG(1, 0)),
		layout: make(model.TrackLayout, trackCount), trackArcs: make([][]arc, trackCount), arcOffset: make([]int, n),
		position: slices.Repeat([]int32{int32(trackCount * trackStride)}, n), weights: make([]int32, g.Size()*g.Size()),
		costBefore: make([]int32, len(layout)*trackStride), costAfter: make([]int32, len(layout)*trackStride),
	}
	for v, edges := range graphalg.IncidentEdges(g) {
		for _, e := range edges {
			s.vertexArcs[v] = append(s.vertexArcs[v], arc{int32(g.Edges()[e].Other(v)), int32(e)})
		}
	}
	layout = slices.Clone(layout)
	slices.SortStableFunc(layout, func(a, b []int) int { return len(b) - len(a) })
	for t, track := range layout[:trackCount] {
		for rank, v := range track {
			s.insertVertex(v, t, rank)
		}
	}
	for _, v := range layout[trackCount] {
		s.insertAtBestPosition(v)
	}
	return s
}

// resolveConflicts reports whether it removed every conflict within b.
func (s *trackSearch) resolveConflicts(b *budget.Budget) bool {
	for moveCount := 1; len(s.conflicts) > 0 && b.TrySpend(len(s.edges)); moveCount++ {
		v := int(s.conflicts[s.rng.IntN(len(s.conflicts))][s.rng.IntN(len(conflict{}))])
		s.removeVertex(v)
		s.insertAtBestPosition(v)
		if moveCount%(decayInterval*len(s.position)) == 0 {
			for i, weight := range s.weights {
				s.weights[i] = weight * 7 / 8
			}
		}
	}
	return len(s.conflicts) == 0
}

func (s *trackSearch) trackOf(v int32) int { return int(s.position[v] / trackStride) }

func (s *trackSearch) removeVertex(v int) {
	s.conflicts = slices.DeleteFunc(s.conflicts, func(c conflict) bool { return slices.Contains(c[:], int32(v)) })
	t, rank := s.trackOf(int32(v)), int(s.position[v]%trackStride)
	s.layout[t] = slices.Delete(s.layout[t], rank, rank+1)
	s.trackArcs[t] = slices.Delete(s.trackArcs[t], s.arcOffset[v], s.arcOffset[v]+len(s.vertexArcs[v]))
	s.position[v] = int32(len(s.layout) * trackStride)
	s.reindexTrack(t)
}

func (s *trackSearch) insertVertex(v, t, rank int) {
	s.layout[t] = slices.Insert(s.layout[t], rank, v)
	s.reindexTrack(t)
	s.trackArcs[t] = slices.Insert(s.trackArcs[t], s.arcOffset[v], s.vertexArcs[v]...)
}

func (s *trackSearch) reindexTrack(t int) {
	offset := 0
	for rank, v := range s.layout[t] {
		s.position[v], s.arcOffset[v] = int32(t*trackStride+rank), offset
		offset += len(s.vertexArcs[v])
	}
}

// splitArcs returns the arcs of the vertices before v on its track, and those of the vertices after it.
func (s *trackSearch) splitArcs(v int32) (earlier, later []arc) {
	arcs := s.trackArcs[s.trackOf(v)]
	return arcs[:s.arcOffset[v]], arcs[s.arcOffset[v]+len(s.vertexArcs[v]):]
}

// insertAtBestPosition puts v where its conflicts have the minimum weight, breaking ties at random.
func (s *trackSearch) insertAtBestPosition(v int) {
	for _, a := range s.vertexArcs[v] {
		if t := s.trackOf(a.head); t < len(s.layout) {
			weights := s.weights[int(a.edge)*len(s.edges):]
			earlier, later := s.splitArcs(a.head)
			accumulateCosts(s.costBefore, earlier, s.position, weights)
			accumulateCosts(s.costAfter, later, s.position, weights)
			s.costBefore[t*trackStride+len(s.layout[t])] += edgeFactor*crossingWeight + weights[a.edge]
		}
	}
	minCost, tieCount, bestTrack, bestRank := int32(math.MaxInt32), 0, 0, 0
	for t, track := range s.layout {
		before, after := s.costBefore[t*trackStride:][:len(track)+1], s.costAfter[t*trackStride:][:len(track)+1]
		cost := int32(0)
		for _, c := range before {
			cost += c
		}
		for rank := range before {
			if cost < minCost {
				minCost, tieCount, bestTrack, bestRank = cost, 1, t, rank
			} else if cost == minCost {
				if tieCount++; s.rng.IntN(tieCount) == 0 {
					bestTrack, bestRank = t, rank
				}
			}
			cost += after[rank] - before[rank]
			before[rank], after[rank] = 0, 0
		}
	}
	s.insertVertex(v, bestTrack, bestRank)
	if minCost > 0 {
		s.addConflicts(int32(v))
	}
}

// accumulateCosts adds the weight of a crossing with each of arcs to costs, at the position of its head.
func accumulateCosts(costs []int32, arcs []arc, position, weights []int32) {
	for _, a := range arcs {
		costs[position[a.head]] += crossingWeight + weights[a.edge]
	}
}

// addConflicts records the conflicts of v, and raises their weights.
func (s *trackSearch) addConflicts(v int32) {
	t, position := s.trackOf(v), s.position
	start, end := int32(t*trackStride), int32((t+1)*trackStride)
	for _, a := range s.vertexArcs[v] {
		// addCrossings records each of arcs whose head is at a position in [from, to).
		addCrossings := func(arcs []arc, from, to int32) {
			for _, b := range arcs {
				if uint32(position[b.head]-from) < uint32(to-from) {
					tail := s.edges[b.edge].Other(int(b.head))
					s.conflicts = append(s.conflicts, conflict{v, a.head, int32(tail), b.head})
					s.weights[int(a.edge)*len(s.edges)+int(b.edge)]++
					s.weights[int(b.edge)*len(s.edges)+int(a.edge)]++
				}
			}
		}
		if other := s.trackOf(a.head); other == t {
			s.conflicts = append(s.conflicts, conflict{v, a.head, v, a.head})
			s.weights[int(a.edge)*(len(s.edges)+1)] += edgeFactor
		} else if other < len(s.layout) {
			earlier, later := s.splitArcs(a.head)
			addCrossings(earlier, position[v]+1, end)
			addCrossings(later, start, position[v])
		}
	}
}
