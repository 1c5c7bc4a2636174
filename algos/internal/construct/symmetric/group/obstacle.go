package group

import (
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/model"
)

// Obstacle is the reason why a complete or partial action has no crossing-free drawing, or "" if none is known.
type Obstacle string

// The obstacles. Their text appears in a drawing's notes and lesson.
const (
	noMatchingStabiliser Obstacle = "no point is fixed by just the motions that fix some vertex"
	sharedCentre         Obstacle = "two vertices or edges would both need the centre"
	sharedMidpoint       Obstacle = "two edges would have the same midpoint"
	axisNotLinearForest  Obstacle = "the vertices on an axis would not form paths"
	mirrorNotPlanar      Obstacle = "the vertices in a mirror would not form a planar graph"
	crossesOwnReflection Obstacle = "an edge would cross its own mirror image"
	noObstacle           Obstacle = ""
)

// findLocalObstacle checks a new orbit's internal edges and neighbours. It also returns the number of vertices and
// edges that the orbit forces onto the centre.
func (a *Action) findLocalObstacle(orbit *Orbit) (obstacle Obstacle, centreCount int) {
	representative := orbit.Vertices[0]
	stabiliser := a.Memberships[representative].Stabiliser
	if a.Group.SamplePoints[stabiliser] == nil {
		return noMatchingStabiliser, 0
	}
	if len(orbit.FixedBasis) == 0 {
		centreCount++
	}
	for _, w := range orbit.Vertices[1:] {
		if !a.Graph.Adjacent(representative, w) {
			continue
		}
		// An isometry that fixes this edge's midpoint in general position fixes it in every position, so it must map
		// the edge to itself.
		p := stabiliser.GenericFixedPoint()
		midpoint := p.Add(Apply(a.Memberships[w].Transversal, p))
		for m := range a.Group.Stabiliser(midpoint).All() {
			if image := a.Image(m, representative); image != representative && image != w {
				return sharedMidpoint, 0
			}
		}
		if midpoint == (model.Point{}) {
			centreCount++
		}
	}
	for rotation := range (stabiliser & Rotations).All() {
		onAxis := a.neighboursFixedBy(rotation, representative)
		isBranchVertex := func(w int) bool { return len(a.neighboursFixedBy(rotation, w)) > 2 }
		if len(onAxis) > 2 || slices.ContainsFunc(onAxis, isBranchVertex) {
			return axisNotLinearForest, 0
		}
	}
	return noObstacle, centreCount
}

func (a *Action) neighboursFixedBy(m Isometry, v int) (fixed []int) {
	for _, w := range a.Graph.Neighbours(v) {
		if a.Memberships[w].Stabiliser.Has(m) {
			fixed = append(fixed, w)
		}
	}
	return fixed
}

// findGlobalObstacle checks all assigned orbits together.
func (a *Action) findGlobalObstacle() Obstacle {
	const minNonPlanarEdges = 9 // K3,3
	if a.crossesMirror() {
		return crossesOwnReflection
	}
	var checked Set // conjugate isometries give the same result
	for m := range (a.Group.Set & (Rotations | Reflections)).All() {
		if checked.Has(m) {
			continue
		}
		for h := range a.Group.All() {
			checked |= 1 << h.Compose(m).Compose(h.Inverse())
		}
		fixed, _ := a.FixedSubgraph(m)
		if Rotations.Has(m) && fixed.Size()+len(graphalg.Components(fixed)) > fixed.Order() {
			return axisNotLinearForest
		}
		if fixed.Size() >= minNonPlanarEdges && !planarity.IsPlanar(fixed) {
			return mirrorNotPlanar
		}
	}
	return noObstacle
}

// crossesMirror reports whether, at every position of some representative, a mirror plane separates it from an image
// that must lie on the same side.
func (a *Action) crossesMirror() bool {
	sides := a.MirrorSides()
	var constraints [][2]Isometry // a reflection, and the isometry that maps the representative to that image
	violatesConstraint := func(p model.Point) bool {
		return slices.ContainsFunc(constraints, func(b [2]Isometry) bool { return b[0].Separates(p, Apply(b[1], p)) })
	}
	for _, orbit := range a.Orbits {
		representative := orbit.Vertices[0]
		constraints = constraints[:0]
		for mirror := range (a.Group.Set & Reflections &^ a.Memberships[representative].Stabiliser).All() {
			for _, w := range orbit.Vertices[1:] {
				if sides[mirror][w] == sides[mirror][representative] {
					constraints = append(constraints, [2]Isometry{mirror, a.Memberships[w].Transversal})
				}
			}
		}
		samples := a.Group.SamplePoints[a.Memberships[representative].Stabiliser]
		if !slices.ContainsFunc(samples, func(p model.Point) bool { return !violatesConstraint(p) }) {
			return true
		}
	}
	return false
}
