package layoutsat

import (
	"context"

	"grid3d/algos/internal/theory/sat"
	"grid3d/internal/budget"
	"grid3d/model"
)

// addTrackClauses follows Pupyrev, "Improved Bounds for Track Numbers of Planar Graphs", but orders only vertices that
// share a track, which makes the clauses that forbid X-crossings binary.
func (e *Encoding) addTrackClauses(ctx context.Context, vertices []int) error {
	e.addPartition(e.priority)
	if err := e.addOrder(ctx, vertices, e.newTrackPair); err != nil {
		return err
	}
	edges := e.Graph.Edges()
	for i, a := range edges {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		for _, b := range edges[:i] {
			for _, ends := range [][2]int{{b.Source, b.Target}, {b.Target, b.Source}} {
				e.AddNegatedClause(e.precedes[a.Source][ends[0]], e.precedes[ends[1]][a.Target])
				e.AddNegatedClause(e.precedes[ends[0]][a.Source], e.precedes[a.Target][ends[1]])
			}
		}
	}
	e.orderTracksOfTwins()
	e.fixTrackDirection()
	return nil
}

// newTrackPair requires u and v to be on different tracks if they are adjacent, and otherwise to be ordered if and only
// if they share a track.
func (e *Encoding) newTrackPair(u, v int) (uBeforeV, vBeforeU sat.Literal) {
	if e.Graph.Adjacent(u, v) {
		e.implyIfSamePart(u, v, sat.False)
		return sat.False, sat.False
	}
	uBeforeV, vBeforeU = e.NewVariable(), e.NewVariable()
	sameTrack := e.NewVariable()
	e.AddNegatedClause(uBeforeV, vBeforeU)
	e.AddClause(-sameTrack, uBeforeV, vBeforeU)
	e.AddClause(sameTrack, -uBeforeV)
	e.AddClause(sameTrack, -vBeforeU)
	e.implyIfSamePart(u, v, sameTrack)
	for t := range e.partCount {
		a, b := e.inPart[u][t], e.inPart[v][t]
		if a != sat.False {
			e.AddClause(-sameTrack, -a, b)
		}
		if b != sat.False {
			e.AddClause(-sameTrack, -b, a)
		}
	}
	return uBeforeV, vBeforeU
}

// orderTracksOfTwins forbids a vertex an earlier track than its previous twin. Of the layouts that differ by permuting
// tracks or exchanging twins, the one whose track indices are lexicographically minimal along priority satisfies both
// these clauses and those of addPartition.
func (e *Encoding) orderTracksOfTwins() {
	for v, twin := range e.previousTwin {
		for t := 0; twin != model.None && t < e.partCount; t++ {
			for _, earlier := range e.inPart[v][:t] {
				e.AddNegatedClause(e.inPart[twin][t], earlier)
			}
		}
	}
}

// fixTrackDirection excludes the mirror image of a layout: of some pairs of vertices without twins, the first that
// shares a track must be in increasing order. Reversing all tracks moves no vertex to another track.
func (e *Encoding) fixTrackDirection() {
	if len(e.Constraints.Before) > 0 {
		return
	}
	const maxVertices = 12 // the clauses have O(maxVertices⁴) literals
	var earlierPairs []sat.Literal
	for i, v := range e.asymmetric[:min(len(e.asymmetric), maxVertices)] {
		for _, u := range e.asymmetric[:i] {
			if e.precedes[u][v] != sat.False {
				e.AddClause(append(earlierPairs, -e.precedes[v][u])...)
				earlierPairs = append(earlierPairs, e.precedes[u][v])
			}
		}
	}
}
