package tracklayout

import (
	"context"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// LayOutGreedily appends each vertex of order to the first track where it has no neighbour and creates no X-crossing
// (first fit). The layout is proper, and upward if order is topological. For t tracks it takes O((n + m)·t) time at
// worst.
func LayOutGreedily(ctx context.Context, g *model.Graph, order []int) (model.TrackLayout, error) {
	return LayOutGroupsGreedily(ctx, g, [][]int{order})
}

// LayOutGroupsGreedily is like LayOutGreedily for each of groups in turn. No two groups share a track.
func LayOutGroupsGreedily(ctx context.Context, g *model.Graph, groups [][]int) (model.TrackLayout, error) {
	l := greedyLayout{
		g: g, entryIndex: map[[2]int]int{}, forbiddenStamp: make([]int, g.Order()+1),
		firstAllowed: make([]int, g.Order()),
	}
	l.track, l.rank = l.layout.Positions(g.Order())
	for _, group := range groups {
		firstTrack := len(l.layout)
		for _, v := range group {
			if err := budget.Poll(ctx); err != nil {
				return nil, err
			}
			l.appendVertex(v, l.findFirstFit(v, firstTrack))
		}
	}
	return l.layout, nil
}

// greedyLayout is a partial layout. A track that a vertex forbids for its later neighbours stays forbidden.
type greedyLayout struct {
	g              *model.Graph
	layout         model.TrackLayout
	track, rank    []int            // by vertex
	maxRanks       [][]maxRankEntry // by track
	entryIndex     map[[2]int]int   // by {from, to}: the index of its entry in maxRanks[to]
	forbiddenStamp []int            // by track: v + 1 for the last vertex v that may not use it
	firstAllowed   []int            // by vertex: it forbids each earlier track of the current group
	neighbours     []int            // those of the current vertex that are in layout
}

// maxRankEntry is the maximum rank on a track with an edge from the track "from".
type maxRankEntry struct{ from, rank int }

// findFirstFit sets l.neighbours, and returns the first track from t that v may use.
func (l *greedyLayout) findFirstFit(v, t int) int {
	const minEntriesToProbe, entriesPerProbe = 256, 64 // a probe costs as much as scanning some tens of entries
	entryCount := 0
	l.neighbours = l.neighbours[:0]
	for _, w := range l.g.Neighbours(v) {
		if l.track[w] != model.None {
			l.neighbours, entryCount = append(l.neighbours, w), entryCount+len(l.maxRanks[l.track[w]])
		}
	}
	if entryCount >= minEntriesToProbe*len(l.neighbours) {
		var isFound bool
		if t, isFound = l.probeTracks(t, entryCount/entriesPerProbe); isFound {
			return t
		}
	}
	for _, w := range l.neighbours {
		l.forbiddenStamp[l.track[w]] = v + 1
		for _, r := range l.maxRanks[l.track[w]] {
			if r.rank > l.rank[w] {
				l.forbiddenStamp[r.from] = v + 1
			}
		}
	}
	for l.forbiddenStamp[t] == v+1 {
		t++
	}
	return t
}

// probeTracks tests single tracks from firstTrack, and returns the first that no neighbour forbids. After about
// maxProbes tests it returns a lower bound on that track instead. It takes constant amortised time for the neighbours
// of a hub that each need a new track, where a scan of the hub's entries would be quadratic in total.
func (l *greedyLayout) probeTracks(firstTrack, maxProbes int) (t int, isFound bool) {
	t = firstTrack
	for _, w := range l.neighbours {
		allowed := max(l.firstAllowed[w], firstTrack)
		for ; maxProbes > 0 && l.forbids(w, allowed); maxProbes-- {
			allowed++
		}
		l.firstAllowed[w], t = allowed, max(t, allowed)
	}
	for ; maxProbes > 0; maxProbes, t = maxProbes-len(l.neighbours), t+1 {
		if !slices.ContainsFunc(l.neighbours, func(w int) bool { return l.forbids(w, t) }) {
			return t, true
		}
	}
	return t, false
}

// forbids reports whether an edge from w to the end of track t would lie within a track or make an X-crossing.
func (l *greedyLayout) forbids(w, t int) bool {
	i, exists := l.entryIndex[[2]int{t, l.track[w]}]
	return t == l.track[w] || exists && l.maxRanks[l.track[w]][i].rank > l.rank[w]
}

func (l *greedyLayout) appendVertex(v, t int) {
	if t == len(l.layout) {
		l.layout, l.maxRanks = append(l.layout, nil), append(l.maxRanks, nil)
	}
	l.track[v], l.rank[v], l.layout[t] = t, len(l.layout[t]), append(l.layout[t], v)
	for _, w := range l.neighbours {
		l.recordEdge(v, w)
		l.recordEdge(w, v)
	}
}

func (l *greedyLayout) recordEdge(v, w int) {
	from, to := l.track[v], l.track[w]
	i, exists := l.entryIndex[[2]int{from, to}]
	if !exists {
		i = len(l.maxRanks[to])
		l.entryIndex[[2]int{from, to}], l.maxRanks[to] = i, append(l.maxRanks[to], maxRankEntry{from: from})
	}
	l.maxRanks[to][i].rank = max(l.maxRanks[to][i].rank, l.rank[w])
}
