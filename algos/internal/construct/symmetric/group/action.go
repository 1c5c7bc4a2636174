// Package group holds the 48 isometries of the grid that fix the origin and the groups that they form. It finds the
// actions of such a group on a graph by automorphisms, excluding those that force a crossing.
package group

import (
	"grid3d/algos/internal/theory/automorphism"
	"grid3d/model"
)

// Action is an action of Group on the vertices of Graph.
type Action struct {
	Graph       *model.Graph
	Group       *Group
	Orbits      []*Orbit
	Memberships []Membership // by vertex
}

// Orbit is an orbit of vertices under an Action.
type Orbit struct {
	Vertices   []int         // the first is the representative
	FixedBasis []model.Point // basis of the subspace that the representative's stabiliser fixes
	images     [IsometryCount]int32
}

// Membership locates a vertex in the orbits of an Action. It is zero while the vertex is unassigned.
type Membership struct {
	Orbit       int
	Transversal Isometry // maps the orbit's representative to this vertex
	Stabiliser  Set
}

// Image returns the vertex to which m maps v.
func (a *Action) Image(m Isometry, v int) int {
	membership := a.Memberships[v]
	return int(a.Orbits[membership.Orbit].images[m.Compose(membership.Transversal)])
}

// NewTrivialAction returns the action of the trivial group on g.
func NewTrivialAction(g *model.Graph) *Action {
	groups := Subgroups()
	a := &Action{Graph: g, Group: groups[len(groups)-1], Memberships: make([]Membership, g.Order())}
	for v := range g.Order() {
		a.addOrbit([]int{v})
	}
	return a
}

// addOrbit adds and returns the orbit of images[0], where images[i] is its image under a.Group.Elements[i].
func (a *Action) addOrbit(images []int) *Orbit {
	orbit := &Orbit{}
	var stabiliser Set
	for i, element := range a.Group.Elements {
		orbit.images[element.Isometry] = int32(images[i])
		if images[i] == images[0] {
			stabiliser |= 1 << element.Isometry
		}
	}
	for i, element := range a.Group.Elements {
		if v := images[i]; a.Memberships[v].Stabiliser == 0 {
			a.Memberships[v] = Membership{len(a.Orbits), element.Isometry, stabiliser.Conjugate(element.Isometry)}
			orbit.Vertices = append(orbit.Vertices, v)
		}
	}
	orbit.FixedBasis, a.Orbits = stabiliser.FixedBasis(), append(a.Orbits, orbit)
	return orbit
}

// truncateOrbits removes all orbits but the first count.
func (a *Action) truncateOrbits(count int) {
	for _, orbit := range a.Orbits[count:] {
		for _, v := range orbit.Vertices {
			a.Memberships[v] = Membership{}
		}
	}
	a.Orbits = a.Orbits[:count]
}

// isFaithfulAction reports whether every isometry acts as an automorphism, and only the identity fixes all vertices.
func (a *Action) isFaithfulAction() bool {
	kernel := a.Group.Set
	for _, membership := range a.Memberships {
		kernel &= membership.Stabiliser
	}
	for _, m := range a.Group.Generators {
		if !automorphism.PreservesEdges(a.Graph, func(v int) int { return a.Image(m, v) }) {
			return false
		}
	}
	return kernel.Size() == 1
}

// invariantHash returns a colour-refinement hash that is equal for actions that differ only in vertex labels, and
// rarely for others.
func (a *Action) invariantHash() (sum uint64) {
	const roundCount = 4
	colours := make([]uint64, len(a.Memberships))
	for range roundCount {
		next := make([]uint64, len(colours))
		for v, membership := range a.Memberships {
			hash := uint64(membership.Stabiliser)
			for _, w := range a.Graph.Neighbours(v) {
				hash += automorphism.MixHash(0, colours[w])
			}
			for m := range a.Group.All() {
				w := a.Image(m, v)
				hash = automorphism.MixHash(hash, colours[w])
				if colours[v] == 0 && a.Graph.Adjacent(v, w) {
					hash++
				}
			}
			next[v], sum = hash, sum+hash
		}
		colours = next
	}
	return sum
}

// FixedSubgraph returns the subgraph induced by the vertices that m fixes, and their indices in a.Graph.
func (a *Action) FixedSubgraph(m Isometry) (*model.Graph, []int) {
	var vertices []int
	var edges []model.Edge
	index := make([]int, len(a.Memberships))
	for v, membership := range a.Memberships {
		if !membership.Stabiliser.Has(m) {
			continue
		}
		index[v], vertices = len(vertices), append(vertices, v)
		for _, w := range a.Graph.Neighbours(v) {
			if w < v && a.Memberships[w].Stabiliser.Has(m) {
				edges = append(edges, model.Edge{Source: index[w], Target: index[v]})
			}
		}
	}
	return model.NewGraph(len(vertices), edges), vertices
}

// MirrorSides returns, for each reflection, a label per vertex. Vertices with the same positive label must lie on the
// same side of the mirror plane; vertices in the plane have label 0. An edge through the plane would meet its own
// reflection, unless it equals that reflection.
func (a *Action) MirrorSides() (sides [IsometryCount][]int) {
	for mirror := range (a.Group.Set & Reflections).All() {
		sides[mirror] = a.labelSides(mirror)
	}
	return sides
}

func (a *Action) labelSides(mirror Isometry) []int {
	side := make([]int, len(a.Memberships))
	needsLabel := func(v int) bool {
		return side[v] == 0 && a.Memberships[v].Stabiliser != 0 && !a.Memberships[v].Stabiliser.Has(mirror)
	}
	var stack []int
	for root := range side {
		if needsLabel(root) {
			side[root], stack = root+1, append(stack, root)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, w := range a.Graph.Neighbours(v) {
				if needsLabel(w) && w != a.Image(mirror, v) {
					side[w], stack = root+1, append(stack, w)
				}
			}
		}
	}
	return side
}
