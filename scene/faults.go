package scene

import (
	"math"
	"slices"

	"grid3d/algos/verify"
	"grid3d/internal/rgb"
)

// ringDimFactor blends a ring outside the focus with the background. It is below the other dim factors, so that a fault
// stays conspicuous.
const ringDimFactor = 0.6

// focusMatch ranks how closely the focus designates a fault.
type focusMatch uint8

const (
	noMatch      focusMatch = iota
	partialMatch            // one of its edges, or a selected vertex, is in focus
	fullMatch               // all its edges and vertices are in focus
	selectedMatch
)

func (b *builder) matchFault(index int, fault verify.Fault) focusMatch {
	isEdgeFocused := func(e int) bool { return b.focusedEdges[e] }
	isVertexSelected := func(v int) bool { return b.selectedItems[NewItem(VertexItem, v, 0)] }
	switch {
	case b.selectedItems[NewItem(FaultItem, index, 0)]:
		return selectedMatch
	case containsAll(b.focusedEdges, fault.Edges) && containsAll(b.focusedVertices, fault.Vertices):
		return fullMatch
	case slices.ContainsFunc(fault.Edges, isEdgeFocused), slices.ContainsFunc(fault.Vertices, isVertexSelected):
		return partialMatch
	}
	return noMatch
}

func containsAll(set map[int]bool, indices []int) bool {
	return !slices.ContainsFunc(indices, func(i int) bool { return !set[i] })
}

// addFaults adds a ring for each fault. If the focus is in front, only the faults that match it best keep their colour,
// and their rings come last.
func (b *builder) addFaults() {
	b.faultyVertices, b.faultyEdges = map[int]bool{}, map[int]bool{}
	matches, bestMatch := make([]focusMatch, len(b.Faults)), partialMatch
	for i, fault := range b.Faults {
		for _, v := range fault.Vertices {
			b.faultyVertices[v] = true
		}
		for _, e := range fault.Edges {
			b.faultyEdges[e] = true
		}
		matches[i] = b.matchFault(i, fault)
		bestMatch = max(bestMatch, matches[i])
	}
	if b.progress != 1 {
		return
	}
	// The radius shrinks as the number of faults grows, so that the rings do not occlude the drawing.
	radius := float32(max(0.5, min(1, math.Pow(12/float64(len(b.Faults)+1), 0.2))))
	var undimmedRings []Sphere
	for i, fault := range b.Faults {
		ring := Sphere{b.Scene.Frame.PlaceFraction(fault.At), radius, b.Theme.Fault, NewItem(FaultItem, i, 0)}
		if matches[i] == selectedMatch {
			ring.Radius *= selectedScale
		}
		if b.isFocusInFront && matches[i] < bestMatch {
			ring.Colour = rgb.Mix(ring.Colour, b.Theme.Background, ringDimFactor)
			b.Rings = append(b.Rings, ring)
		} else {
			undimmedRings = append(undimmedRings, ring)
		}
	}
	b.Rings = append(b.Rings, undimmedRings...)
}
