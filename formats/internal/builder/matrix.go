package builder

import (
	"cmp"
	"slices"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// AddMatrixEntries adds the non-zero entries of an adjacency matrix. If the matrix is symmetric, each pair (i, j), (j,
// i) is one undirected edge; otherwise each entry is an arc from its row to its column. O(m log m).
//
// weights is empty, or has the value of each entry, with a decimal point. The values become the edge attribute weight,
// unless they are all 1. They count towards symmetry.
func (g *Graph) AddMatrixEntries(entries []model.Edge, weights ...string) {
	isWeighted := slices.ContainsFunc(weights, func(weight string) bool { return !isSameNumber(weight, "1") })
	symmetric := MatchReverseArcs(entries).Unmatched == 0 && (!isWeighted || hasSymmetricWeights(entries, weights))
	for i, e := range entries {
		if !symmetric || e.Source <= e.Target {
			g.AddEdge(source.NoOffset, e.Source, e.Target, DirectedIf(!symmetric))
			if isWeighted {
				g.SetEdgeAttribute(model.WeightAttribute, weights[i])
			}
		}
	}
}

// hasSymmetricWeights reports whether each of entries has the weight of its reverse, which must be in entries.
func hasSymmetricWeights(entries []model.Edge, weights []string) bool {
	sortBy := func(getKey func(model.Edge) int64) []int32 {
		indices := make([]int32, len(entries))
		for i := range indices {
			indices[i] = int32(i)
		}
		slices.SortFunc(indices, func(a, b int32) int {
			return cmp.Or(cmp.Compare(getKey(entries[a]), getKey(entries[b])), cmp.Compare(a, b))
		})
		return indices
	}
	byRow := sortBy(func(e model.Edge) int64 { return int64(e.Source)<<32 | int64(e.Target) })
	byColumn := sortBy(func(e model.Edge) int64 { return int64(e.Target)<<32 | int64(e.Source) })
	return slices.EqualFunc(byRow, byColumn, func(a, b int32) bool { return isSameNumber(weights[a], weights[b]) })
}

func isSameNumber(a, b string) bool {
	if a == b {
		return true
	}
	x, isNumberA := number.Parse(a)
	y, isNumberB := number.Parse(b)
	return isNumberA && isNumberB && x == y
}
