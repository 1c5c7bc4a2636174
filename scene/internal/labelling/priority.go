package labelling

import (
	"cmp"
	"math/bits"
	"slices"

	"grid3d/scene"
)

// tier is the first sort key of a label. Lower tiers are placed first.
type tier uint8

const (
	pinnedTier tier = iota // it has an Offset
	selectedTier
	customTier
	highlightedTier
	structureTier // the label of a track, guide or dimension
	ordinaryTier
)

func classifyLabel(label *scene.Label) tier {
	switch {
	case label.Offset != [2]float64{}:
		return pinnedTier
	case label.Selected:
		return selectedTier
	case label.Custom:
		return customTier
	case label.Highlighted:
		return highlightedTier
	case label.Role != scene.VertexLabel:
		return structureTier
	}
	return ordinaryTier
}

// IsRequested reports whether the user selected, wrote or moved label, which exempts it from the scene's MaxLabelCount.
func IsRequested(label *scene.Label) bool { return classifyLabel(label) <= customTier }

// SortByPriority returns the indices of labels in the order of placement.
func SortByPriority(labels []scene.Label) []int {
	type sortKey struct {
		tier   tier
		weight float64
		index  int
	}
	keys := make([]sortKey, len(labels))
	for i := range labels {
		keys[i] = sortKey{classifyLabel(&labels[i]), labels[i].Weight, i}
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		switch {
		case a.tier != b.tier:
			return cmp.Compare(a.tier, b.tier)
		case a.weight != b.weight:
			return cmp.Compare(b.weight, a.weight)
		}
		// Reversing the bits spreads equal labels over the drawing, whose vertices are often listed end to end.
		return cmp.Compare(bits.Reverse32(uint32(a.index)), bits.Reverse32(uint32(b.index)))
	})
	order := make([]int, len(labels))
	for i, key := range keys {
		order[i] = key.index
	}
	return order
}
