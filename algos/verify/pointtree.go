package verify

import (
	"cmp"
	"slices"

	"grid3d/internal/exact"
	"grid3d/model"
)

// pointTree is a k-d tree that counts the points on each side of a plane.
type pointTree struct {
	points   []model.Point
	box      model.Box    // bounds points
	children []*pointTree // two, or none in a leaf
}

// newPointTree returns the tree of points, which it reorders and keeps. Each node is split at the median of its longest
// side.
func newPointTree(points []model.Point) *pointTree {
	const maxLeafPoints = 8
	t := &pointTree{points: points}
	if len(points) <= maxLeafPoints {
		return t
	}
	t.box = model.BoxOf(points[0], points...)
	size := t.box.Size()
	axis, middle := slices.Index(size[:], slices.Max(size[:])), len(points)/2
	slices.SortFunc(points, func(p, q model.Point) int { return cmp.Compare(p[axis], q[axis]) })
	t.children = []*pointTree{newPointTree(points[:middle]), newPointTree(points[middle:])}
	return t
}

// countSides adds to counts[1+s] the number of points whose side of plane is s. It visits only the nodes whose boxes
// the plane intersects.
func (t *pointTree) countSides(plane *exact.Plane, counts *[3]int) {
	if t.children == nil {
		for _, p := range t.points {
			counts[1+plane.Side(p)]++
		}
	} else if side := plane.SideOfBox(t.box); side != 0 {
		counts[1+side] += len(t.points)
	} else {
		t.children[0].countSides(plane, counts)
		t.children[1].countSides(plane, counts)
	}
}
