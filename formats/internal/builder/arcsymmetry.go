package builder

import (
	"slices"

	"grid3d/model"
)

// ArcSymmetry measures how far a list of arcs is from that of an undirected graph, with each edge in both directions.
type ArcSymmetry struct {
	Unmatched      int        // number of arcs whose reverse is not listed
	FirstUnmatched model.Edge // the lexicographically smallest such arc
	Loops, Repeats int
}

// IsSimple reports whether the arcs are exactly the two directions of each edge of a simple graph.
func (s ArcSymmetry) IsSimple() bool { return s.Unmatched+s.Loops+s.Repeats == 0 }

// MatchReverseArcs pairs each arc with a reverse arc, and counts unmatched arcs, loops and duplicates. O(m log m).
func MatchReverseArcs(arcs []model.Edge) (symmetry ArcSymmetry) {
	forwardKeys, reverseKeys := make([]uint64, len(arcs)), make([]uint64, len(arcs))
	for i, e := range arcs {
		forwardKeys[i], reverseKeys[i] = uint64(e.Source)<<32|uint64(e.Target), uint64(e.Target)<<32|uint64(e.Source)
	}
	slices.Sort(forwardKeys)
	slices.Sort(reverseKeys)
	for i, key := range forwardKeys {
		arc := model.Edge{Source: int(key >> 32), Target: int(uint32(key))}
		if arc.Source == arc.Target {
			symmetry.Loops++
		} else if i > 0 && key == forwardKeys[i-1] {
			symmetry.Repeats++
		}
		for len(reverseKeys) > 0 && reverseKeys[0] < key {
			reverseKeys = reverseKeys[1:]
		}
		if len(reverseKeys) > 0 && reverseKeys[0] == key {
			reverseKeys = reverseKeys[1:]
			continue
		}
		if symmetry.Unmatched == 0 {
			symmetry.FirstUnmatched = arc
		}
		symmetry.Unmatched++
	}
	return symmetry
}

// ArcKey identifies an arc of an adjacency list by its endpoints and, optionally, a serialisation of its data.
type ArcKey[V comparable] struct {
	Source, Target V
	Data           string
}

// PairReverseArcs marks each arc that is the reverse of an earlier unpaired arc with equal Data. isSymmetric reports
// that every arc, except loops, is paired.
func PairReverseArcs[V comparable](arcs []ArcKey[V]) (isReverse []bool, isSymmetric bool) {
	unpaired, unpairedCount := map[ArcKey[V]]int{}, 0
	isReverse = make([]bool, len(arcs))
	for i, arc := range arcs {
		if reverse := (ArcKey[V]{arc.Target, arc.Source, arc.Data}); unpaired[reverse] > 0 {
			unpaired[reverse]--
			unpairedCount, isReverse[i] = unpairedCount-1, true
		} else if arc.Source != arc.Target {
			unpaired[arc]++
			unpairedCount++
		}
	}
	return isReverse, unpairedCount == 0
}
