package verify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// claimChecker checks the properties that a drawing claims for its overall shape. It stops early when ctx is done.
type claimChecker struct {
	ctx       context.Context
	drawing   *model.Drawing
	report    *Report
	maxFaults int
}

// checkClaims adds to report the vertices of d that are off their tracks, and the violations of the shape that d
// claims.
func checkClaims(ctx context.Context, d *model.Drawing, report *Report, maxFaults int) error {
	c := claimChecker{ctx, d, report, maxFaults}
	c.checkTracks()
	if d.Constraints.Convex {
		c.checkConvex()
	}
	if d.Constraints.Symmetric {
		c.checkSymmetric()
	}
	if d.Constraints.Visibility {
		c.checkVisibility()
	}
	if d.Constraints.Apex != "" {
		c.checkApex()
	}
	return budget.Poll(ctx)
}

// addFault counts a fault, and lists it unless the report already has maxFaults. Its location is the mean of points.
func (c claimChecker) addFault(kind Kind, vertices, edges []int, points ...model.Point) {
	c.report.FaultCount++
	if len(c.report.Faults) >= c.maxFaults {
		return
	}
	var mean exact.Rational
	for axis := range mean {
		sum := new(big.Int)
		for _, p := range points {
			sum.Add(sum, big.NewInt(p[axis]))
		}
		mean[axis] = new(big.Rat).SetFrac(sum, big.NewInt(int64(len(points))))
	}
	c.report.Faults = append(c.report.Faults, Fault{Kind: kind, Vertices: vertices, Edges: edges, At: mean})
}

func (c claimChecker) addVertexFault(kind Kind, v int) {
	box := c.drawing.Vertices[v].Box()
	c.addFault(kind, []int{v}, nil, box.Min, box.Max)
}

func (c claimChecker) addEdgeFault(kind Kind, e int) {
	c.addFault(kind, nil, []int{e}, edgePath(nil, c.drawing, e)[:2]...)
}

func (c claimChecker) isPoint(v int) bool {
	box := c.drawing.Vertices[v].Box()
	return box.Min == box.Max
}

func (c claimChecker) isStraight(e int) bool {
	return len(c.drawing.Edges[e].Bends) == 0 || len(edgePath(nil, c.drawing, e)) == 2
}

// unorderedPair returns u and v in increasing order.
func unorderedPair(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// checkApex checks that the edges are straight and that all vertices but the apex are points in one horizontal plane.
// The reference plane is the lowest of those with the most vertices.
func (c claimChecker) checkApex() {
	counts, plane := map[int64]int{}, int64(0)
	for _, v := range c.drawing.Vertices {
		if z := v.At[model.Z]; v.ID != c.drawing.Constraints.Apex {
			counts[z]++
			if counts[z] > counts[plane] || counts[z] == counts[plane] && z < plane {
				plane = z
			}
		}
	}
	for i, v := range c.drawing.Vertices {
		if !c.isPoint(i) || v.ID != c.drawing.Constraints.Apex && v.At[model.Z] != plane {
			c.addVertexFault(NotApex, i)
		}
	}
	for e := range c.drawing.Edges {
		if !c.isStraight(e) {
			c.addEdgeFault(NotApex, e)
		}
	}
}

// checkTracks reports each vertex whose x and y differ from those of its track. A track that the drawing does not
// list has the x and y of its first vertex.
func (c claimChecker) checkTracks() {
	if !c.drawing.HasTracks() {
		return
	}
	unlisted := map[int]model.Track{}
	for i := range c.drawing.Vertices {
		v := &c.drawing.Vertices[i]
		if v.Track < 0 {
			continue
		}
		track := model.Track{X: v.At[model.X], Y: v.At[model.Y]}
		if v.Track < len(c.drawing.Tracks) {
			track = c.drawing.Tracks[v.Track]
		} else if first, ok := unlisted[v.Track]; ok {
			track = first
		} else {
			unlisted[v.Track] = track
		}
		if !track.Contains(v.At) {
			c.addFault(OffTrack, []int{i}, nil, v.At)
		}
	}
}

// face is a face that the drawing lists, restricted to the vertices and edges that still exist.
type face struct {
	corners, sides []int
	isValid        bool // it is a cycle of the graph, and no earlier face has the same corners
}

// checkConvex checks that the faces form a closed surface, and that each is a facet of the convex hull with no straight
// angle. Two facets share only an edge of the hull, so the faces are then all the facets, and the edges all the hull's
// edges. It takes O(faces × vertices) time at worst, and about O(faces × √vertices) for a round polyhedron.
func (c claimChecker) checkConvex() {
	faces := c.resolveFaces()
	vertexFaceCounts, edgeFaceCounts := make([]int, len(c.drawing.Vertices)), make([]int, len(c.drawing.Edges))
	for _, f := range faces {
		for _, v := range f.corners {
			vertexFaceCounts[v]++
		}
		for _, e := range f.sides {
			edgeFaceCounts[e]++
		}
	}
	for v, count := range vertexFaceCounts {
		if count == 0 || !c.isPoint(v) {
			c.addVertexFault(NotPolyhedron, v)
		}
	}
	for e, count := range edgeFaceCounts {
		if count != 2 || !c.isStraight(e) {
			c.addEdgeFault(NotPolyhedron, e)
		}
	}
	positions, tree := c.drawing.Positions(), newPointTree(c.drawing.Positions())
	for _, f := range faces {
		if budget.Poll(c.ctx) != nil {
			return
		}
		polygon := make([]model.Point, len(f.corners))
		for i, v := range f.corners {
			polygon[i] = positions[v]
		}
		if !f.isValid {
			c.addFault(NotPolyhedron, f.corners, f.sides, polygon...)
		} else if plane := spanningPlane(polygon); !containsAll(&plane, polygon) {
			c.addFault(NotFlat, f.corners, f.sides, polygon...)
		} else if hasStraightAngle(polygon) || !isSupportingPlane(&plane, tree, len(polygon)) {
			c.addFault(NotConvex, f.corners, f.sides, polygon...)
		}
	}
}

// resolveFaces returns the drawing's faces as vertex and edge indices, omitting those with no remaining corner.
func (c claimChecker) resolveFaces() (faces []face) {
	edges := make(map[[2]int]int, len(c.drawing.Edges))
	for i, e := range slices.Backward(c.drawing.Edges) {
		edges[unorderedPair(e.Source, e.Target)] = i
	}
	seen := map[string]bool{}
	for _, corners := range c.drawing.FaceCorners() {
		var f face
		for i, v := range corners {
			if v != model.None {
				f.corners = append(f.corners, v)
			}
			if e, ok := edges[unorderedPair(v, corners[(i+1)%len(corners)])]; ok {
				f.sides = append(f.sides, e)
			}
		}
		set := slices.Compact(slices.Sorted(slices.Values(f.corners)))
		key := fmt.Sprint(set)
		f.isValid = len(set) >= 3 && len(set) == len(corners) && len(f.sides) == len(corners) && !seen[key]
		seen[key] = true
		if len(f.corners) > 0 {
			faces = append(faces, f)
		}
	}
	return faces
}

// spanningPlane returns the plane through the first three non-collinear points. If all points are collinear, it returns
// a degenerate plane that contains every point.
func spanningPlane(points []model.Point) exact.Plane {
	a := points[0]
	b := points[max(0, slices.IndexFunc(points, func(p model.Point) bool { return p != a }))]
	c := points[max(0, slices.IndexFunc(points, func(p model.Point) bool { return !exact.Collinear(a, b, p) }))]
	return exact.PlaneThrough(a, b, c)
}

func containsAll(plane *exact.Plane, points []model.Point) bool {
	return !slices.ContainsFunc(points, func(p model.Point) bool { return plane.Side(p) != 0 })
}

func hasStraightAngle(polygon []model.Point) bool {
	for i, p := range polygon {
		if exact.Collinear(p, polygon[(i+1)%len(polygon)], polygon[(i+2)%len(polygon)]) {
			return true
		}
	}
	return false
}

// isSupportingPlane reports whether exactly coplanarCount of points are on plane, and the rest, at least one, are all
// on one side.
func isSupportingPlane(plane *exact.Plane, points *pointTree, coplanarCount int) bool {
	var counts [3]int
	points.countSides(plane, &counts)
	return counts[1] == coplanarCount && (counts[0] == 0) != (counts[2] == 0)
}

// checkSymmetric checks that each symmetry maps every vertex to a vertex, and every edge with its bends to an edge.
// Edge directions are ignored. An edge is not reported if one of its end vertices already is.
func (c claimChecker) checkSymmetric() {
	vertices := make(map[model.Box]bool, len(c.drawing.Vertices))
	for _, v := range c.drawing.Vertices {
		vertices[v.Box()] = true
	}
	paths := make([][]model.Point, len(c.drawing.Edges))
	edgesByEndpoints := make(map[[2]model.Point][]int, len(c.drawing.Edges))
	for e := range paths {
		paths[e] = edgePath(nil, c.drawing, e)
		ends := edgeEndpoints(c.drawing, e)
		edgesByEndpoints[ends] = append(edgesByEndpoints[ends], e)
	}
	isEdge := func(path []model.Point) bool {
		return slices.ContainsFunc(edgesByEndpoints[[2]model.Point{path[0], path[len(path)-1]}], func(e int) bool {
			return slices.Equal(paths[e], path)
		})
	}
	isUnmapped := make([]bool, len(c.drawing.Vertices))
	for v := 0; v < len(isUnmapped) && budget.Poll(c.ctx) == nil; v++ {
		box := c.drawing.Vertices[v].Box()
		isUnmapped[v] = slices.ContainsFunc(c.drawing.Symmetries, func(s model.Symmetry) bool {
			return !vertices[model.BoxOf(s.Apply(box.Min), s.Apply(box.Max))]
		})
		if isUnmapped[v] {
			c.addVertexFault(NotSymmetric, v)
		}
	}
	var image []model.Point
	for e := 0; e < len(paths) && budget.Poll(c.ctx) == nil; e++ {
		lacksImage := func(s model.Symmetry) bool {
			image = image[:0]
			for _, p := range paths[e] {
				image = append(image, s.Apply(p))
			}
			if isEdge(image) {
				return false
			}
			slices.Reverse(image)
			return !isEdge(image)
		}
		edge := c.drawing.Edges[e]
		endsAreMapped := !isUnmapped[edge.Source] && !isUnmapped[edge.Target]
		if endsAreMapped && slices.ContainsFunc(c.drawing.Symmetries, lacksImage) {
			c.addEdgeFault(NotSymmetric, e)
		}
	}
}
