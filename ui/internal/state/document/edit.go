package document

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"grid3d/model"
)

var errOutOfRange = errors.New("coordinates must be within ±2^60")

// MoveVertex moves vertex v to the point to, and assigns it to the track at that position, if any.
func MoveVertex(d *model.Drawing, v int, to model.Point) (*model.Drawing, error) {
	next := *d
	next.Vertices = slices.Clone(d.Vertices)
	vertex := &next.Vertices[v]
	shift := to.Sub(vertex.At)
	if !to.InRange() || vertex.To != nil && !vertex.To.Add(shift).InRange() {
		return nil, errOutOfRange
	}
	vertex.At = to
	if shift[model.X] != 0 || shift[model.Y] != 0 {
		vertex.Track = findTrackAt(d, to)
	}
	if vertex.To != nil {
		vertex.To = new(vertex.To.Add(shift))
	}
	next.Edges = slices.Clone(d.Edges)
	for i := range next.Edges {
		e := &next.Edges[i]
		for endIndex, end := range [2]int{e.Source, e.Target} {
			if end == v && e.Ends != nil {
				e.Ends = new(*e.Ends)
				e.Ends[endIndex] = e.Ends[endIndex].Add(shift)
			}
		}
	}
	return &next, nil
}

func findTrackAt(d *model.Drawing, p model.Point) int {
	return slices.IndexFunc(d.Tracks, func(t model.Track) bool { return t.X == p[model.X] && t.Y == p[model.Y] })
}

// modifyBends returns a copy of d in which modify has been applied to a copy of the bends of edge.
func modifyBends(d *model.Drawing, edge int, modify func([]model.Point) []model.Point) *model.Drawing {
	next := *d
	next.Edges = slices.Clone(d.Edges)
	next.Edges[edge].Bends = modify(slices.Clone(d.Edges[edge].Bends))
	return &next
}

// MoveBend moves the given bend of edge to the point to.
func MoveBend(d *model.Drawing, edge, bend int, to model.Point) (*model.Drawing, error) {
	if !to.InRange() {
		return nil, errOutOfRange
	}
	move := func(bends []model.Point) []model.Point { return slices.Replace(bends, bend, bend+1, to) }
	return modifyBends(d, edge, move), nil
}

// AddBend splits a segment of edge at an unoccupied point near its midpoint. The new bend has the segment's index.
func AddBend(d *model.Drawing, edge, segment int) *model.Drawing {
	path := d.AppendPath(nil, edge)
	point := findFreePoint(d, midpoint(path[segment], path[segment+1]))
	return modifyBends(d, edge, func(bends []model.Point) []model.Point { return slices.Insert(bends, segment, point) })
}

// DeleteBend removes the given bend of edge.
func DeleteBend(d *model.Drawing, edge, bend int) *model.Drawing {
	return modifyBends(d, edge, func(bends []model.Point) []model.Point { return slices.Delete(bends, bend, bend+1) })
}

// AddVertex appends a vertex at an unoccupied point near the centre of d. An empty id is replaced by an unused number.
func AddVertex(d *model.Drawing, id string) (*model.Drawing, error) {
	used := make(map[string]bool, len(d.Vertices))
	for _, v := range d.Vertices {
		used[v.ID] = true
	}
	if used[id] {
		return nil, fmt.Errorf("there is already a vertex %q", id)
	}
	for number := len(d.Vertices); id == "" || used[id]; number++ {
		id = strconv.Itoa(number)
	}
	box, next := d.Box(), *d
	point := findFreePoint(d, midpoint(box.Min, box.Max))
	added := model.Vertex{ID: id, At: point, Track: findTrackAt(d, point), Level: model.None}
	next.Vertices = append(slices.Clip(d.Vertices), added)
	return &next, nil
}

// DeleteVertex removes vertex v, with its edges and its attributes.
func DeleteVertex(d *model.Drawing, v int) *model.Drawing {
	next := filterEdges(d, func(edge int) bool { return d.Edges[edge].Source != v && d.Edges[edge].Target != v })
	next.Vertices = slices.Delete(slices.Clone(d.Vertices), v, v+1)
	keptVertices := listIndices(len(d.Vertices), func(other int) bool { return other != v })
	next.Attributes = model.SelectValues(d.Attributes, keptVertices)
	for i := range next.Edges {
		for _, end := range []*int{&next.Edges[i].Source, &next.Edges[i].Target} {
			if *end > v {
				*end--
			}
		}
	}
	return next
}

// filterEdges returns a copy of d with only the edges for which isKept returns true, and their attributes.
func filterEdges(d *model.Drawing, isKept func(edge int) bool) *model.Drawing {
	next, keptEdges := *d, listIndices(len(d.Edges), isKept)
	next.Edges, next.EdgeAttributes =
		make([]model.Route, len(keptEdges)), model.SelectValues(d.EdgeAttributes, keptEdges)
	for i, old := range keptEdges {
		next.Edges[i] = d.Edges[old]
	}
	return &next
}

// listIndices returns the indices below count for which isKept returns true.
func listIndices(count int, isKept func(index int) bool) (indices []int) {
	for i := range count {
		if isKept(i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// AddEdge appends a straight edge. It points from source to target if the drawing has directed edges.
func AddEdge(d *model.Drawing, source, target int) (*model.Drawing, error) {
	if source == target {
		return nil, errors.New("an edge needs two different vertices")
	}
	if FindEdge(d, source, target) >= 0 {
		return nil, fmt.Errorf("%s and %s are already joined", d.Vertices[source].Name(), d.Vertices[target].Name())
	}
	route := model.Route{Edge: model.Edge{Source: source, Target: target}, Class: model.None}
	if slices.ContainsFunc(d.Edges, func(e model.Route) bool { return e.Direction != model.Undirected }) {
		route.Direction = model.Forward
	}
	next := *d
	next.Edges = append(slices.Clip(d.Edges), route)
	return &next, nil
}

// DeleteEdge removes an edge, with its attributes.
func DeleteEdge(d *model.Drawing, edge int) *model.Drawing {
	return filterEdges(d, func(other int) bool { return other != edge })
}

// FindEdge returns the index of the first edge between u and v, or −1.
func FindEdge(d *model.Drawing, u, v int) int {
	return slices.IndexFunc(d.Edges, func(e model.Route) bool {
		return e.Source == u && e.Target == v || e.Source == v && e.Target == u
	})
}

func midpoint(p, q model.Point) (m model.Point) {
	for axis := range m {
		m[axis] = (p[axis] + q[axis]) / 2
	}
	return m
}

// findFreePoint returns the first point without a vertex or bend, scanning from near along the x axis.
func findFreePoint(d *model.Drawing, near model.Point) model.Point {
	occupied := map[model.Point]bool{}
	for p := range d.Points() {
		if p[model.Y] == near[model.Y] && p[model.Z] == near[model.Z] {
			occupied[*p] = true
		}
	}
	step := int64(1)
	if near[model.X] > model.MaxCoordinate/2 {
		step = -1
	}
	for occupied[near] {
		near[model.X] += step
	}
	return near
}

// AdaptDrawing returns a drawing of g in which the vertices and edges shared with d keep their geometry. A new vertex
// is placed at an unoccupied point outside d's box, and a new edge is straight.
func AdaptDrawing(d *model.Drawing, g *model.Graph) *model.Drawing {
	blank, next := model.NewDrawing(g, make([]model.Point, g.Order())), *d
	next.Vertices, next.Edges = blank.Vertices, blank.Edges
	next.ShareAttributes(g)
	next.Algorithm, next.Options = "", nil
	index, placed := slices.Repeat([]int{model.None}, len(d.Vertices)), make([]bool, g.Order())
	for old, vertex := range d.Vertices {
		if v, ok := g.Index(vertex.ID); ok {
			vertex.Label = g.Label(v)
			index[old], placed[v], next.Vertices[v] = v, true, vertex
		}
	}
	corner, added := d.Box().Max, int64(0)
	for v := range next.Vertices {
		if !placed[v] {
			added++
			next.Vertices[v].At = corner.Add(model.Point{added, added % 2, -(added % 3)})
		}
	}
	routes := make(map[model.Edge]model.Route, len(d.Edges))
	for _, route := range d.Edges {
		route.Source, route.Target = index[route.Source], index[route.Target]
		routes[route.Edge] = route
	}
	for i, e := range g.Edges() {
		if route, ok := routes[e]; ok {
			next.Edges[i] = route
		}
	}
	return &next
}
