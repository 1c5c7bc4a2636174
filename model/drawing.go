package model

import (
	"iter"
	"maps"
	"slices"
)

// None marks a vertex that is on no track or level, or an edge that is in no class.
const None = -1

// Drawing is a placement of a graph on the grid. It need not be valid, and a hand-written one may even contain loops
// and duplicate edges: package verify finds its faults.
type Drawing struct {
	Algorithm string            // the name of the construction that produced it, or ""
	Options   map[string]string // the settings that the construction was given
	Vertices  []Vertex
	Edges     []Route

	Tracks      []Track    // indexed by Vertex.Track; may be empty although vertices have tracks
	Classes     []string   // indexed by Route.Class: "queue 2", "jumping edges"
	LevelNames  LevelNames // what Vertex.Level means
	Guides      []Guide
	Constraints Constraints
	View        *View       // the saved display settings, or nil
	Attributes  []Attribute // of the vertices
	// EdgeAttributes are indexed like Edges.
	EdgeAttributes []Attribute
	// GraphAttributes have one value each.
	GraphAttributes []Attribute
	// Communities has a community for each vertex, from algos.DetectCommunities, or is nil. It is derived from the
	// graph, and is not saved.
	Communities []int
	// ToScale reports that the drawing's distances and angles are significant, so no picture stretches its axes.
	ToScale bool
	// Annotations are the user's display overrides. They refer to elements by id, so they can be copied to another
	// drawing of the same graph.
	Annotations Annotations

	Faces      []Face     // of the polyhedron that Constraints.Convex claims
	Symmetries []Symmetry // those that Constraints.Symmetric claims; generators of the group suffice
}

// Vertex is a vertex with its position.
type Vertex struct {
	ID, Label string
	At        Point
	To        *Point // the opposite corner of a vertex that is a box, or nil
	Track     int    // or None
	Level     int    // a second grouping to colour by, such as a layer or a colour class; or None
}

// Name returns the label of v if it has one, and otherwise its id.
func (v Vertex) Name() string {
	if v.Label != "" {
		return v.Label
	}
	return v.ID
}

// Box returns the set of points that v occupies.
func (v Vertex) Box() Box {
	if v.To == nil {
		return BoxOf(v.At)
	}
	return BoxOf(v.At, *v.To)
}

// Route is an edge with its polyline.
type Route struct {
	Edge
	Bends []Point   // from Source to Target
	Ends  *[2]Point // where it leaves Source and Target, if those are boxes; or nil
	Class int       // or None
}

// Track is a vertical line that contains vertices, or is reserved for them.
type Track struct {
	Name  string // as in the paper; may be ""
	X, Y  int64
	Group string // names a set of related tracks, such as "even ingot"; may be ""
}

// Constraints are the properties that a drawing claims to have, beyond being crossing-free. A drawing file stores them
// under the key "conventions".
type Constraints struct {
	Orthogonal  bool // every segment is parallel to an axis
	Upward      bool // z increases strictly along every edge, from Source to Target
	FixedPoints bool // the vertices are at points that the user gave, and must not move

	// Convex: the Faces are exactly the facets of a strictly convex polyhedron, and the edges are its edges.
	Convex bool
	// Symmetric: each of the Symmetries maps vertices to vertices, and edges to edges.
	Symmetric bool
	// Visibility: the vertices are horizontal rectangles, and the edges vertical. Two vertices are mutually visible
	// along z, through an opening of positive area, exactly when they are adjacent.
	Visibility bool
	// Apex, unless it is "", is the id of a vertex. All the others lie in one horizontal plane, and all edges are
	// straight. Such a drawing has no pair of linked cycles.
	Apex string
}

// NewDrawing returns the straight-line drawing of g with vertex v at positions[v]. Vertices and edges keep their
// indices. The drawing shares its attributes with g.
func NewDrawing(g *Graph, positions []Point) *Drawing {
	d := &Drawing{Vertices: make([]Vertex, g.Order()), Edges: make([]Route, g.Size())}
	for v := range d.Vertices {
		d.Vertices[v] = Vertex{ID: g.ID(v), Label: g.Label(v), At: positions[v], Track: None, Level: None}
	}
	for i, e := range g.Edges() {
		d.Edges[i] = Route{Edge: e, Class: None}
	}
	d.ShareAttributes(g)
	return d
}

// Graph returns the simple graph that d draws. Vertices keep their indices, provided that their ids differ.
func (d *Drawing) Graph() (*Graph, DroppedEdges) {
	var b Builder
	index := make([]int, len(d.Vertices))
	for i, v := range d.Vertices {
		index[i] = b.Vertex(v.ID)
		b.SetLabel(index[i], v.Label)
	}
	attributes := d.Attributes
	if b.Order() < len(d.Vertices) {
		lastIndices := make([]int, b.Order())
		for i, v := range index {
			lastIndices[v] = i
		}
		attributes = SelectValues(attributes, lastIndices)
	}
	b.AddAttributes(VertexScope, attributes...)
	b.AddAttributes(EdgeScope, d.EdgeAttributes...)
	b.AddAttributes(GraphScope, d.GraphAttributes...)
	for _, e := range d.Edges {
		b.AddEdge(Edge{Source: index[e.Source], Target: index[e.Target], Direction: e.Direction})
	}
	return b.Graph()
}

// EdgeList returns the edges of d without their routes.
func (d *Drawing) EdgeList() []Edge {
	edges := make([]Edge, len(d.Edges))
	for i := range d.Edges {
		edges[i] = d.Edges[i].Edge
	}
	return edges
}

// Positions returns the point At of each vertex.
func (d *Drawing) Positions() []Point {
	positions := make([]Point, len(d.Vertices))
	for i, v := range d.Vertices {
		positions[i] = v.At
	}
	return positions
}

// AppendPath appends the points of an edge to path: its start, its bends and its end.
func (d *Drawing) AppendPath(path []Point, edge int) []Point {
	e := &d.Edges[edge]
	ends := [2]Point{d.Vertices[e.Source].At, d.Vertices[e.Target].At}
	if e.Ends != nil {
		ends = *e.Ends
	}
	return append(append(append(path, ends[0]), e.Bends...), ends[1])
}

// Points yields a pointer to every vertex corner, bend and edge end of d, so that they can be read or modified.
func (d *Drawing) Points() iter.Seq[*Point] {
	return func(yield func(*Point) bool) {
		for i := range d.Vertices {
			v := &d.Vertices[i]
			if !yield(&v.At) || v.To != nil && !yield(v.To) {
				return
			}
		}
		for i := range d.Edges {
			e := &d.Edges[i]
			for j := range e.Bends {
				if !yield(&e.Bends[j]) {
					return
				}
			}
			if e.Ends != nil && (!yield(&e.Ends[0]) || !yield(&e.Ends[1])) {
				return
			}
		}
	}
}

// Box returns the bounding box of the vertices and edges. That of an empty drawing is the origin.
func (d *Drawing) Box() Box {
	if len(d.Vertices) == 0 {
		return Box{}
	}
	box := BoxOf(d.Vertices[0].At)
	for p := range d.Points() {
		box = box.With(*p)
	}
	return box
}

// Size returns the size of the bounding box: 0 × 0 × 0 for an empty drawing.
func (d *Drawing) Size() Size {
	if len(d.Vertices) == 0 {
		return Size{}
	}
	return d.Box().Size()
}

// Clone returns a deep copy of d.
func (d *Drawing) Clone() *Drawing {
	c := *d
	c.Options = maps.Clone(d.Options)
	c.Vertices, c.Edges = slices.Clone(d.Vertices), slices.Clone(d.Edges)
	c.Tracks, c.Classes, c.Guides = slices.Clone(d.Tracks), slices.Clone(d.Classes), slices.Clone(d.Guides)
	c.View, c.Attributes = clonePointer(d.View), cloneAttributes(d.Attributes)
	c.EdgeAttributes, c.Annotations = cloneAttributes(d.EdgeAttributes), slices.Clone(d.Annotations)
	c.GraphAttributes = cloneAttributes(d.GraphAttributes)
	c.LevelNames.Labels = slices.Clone(d.LevelNames.Labels)
	c.Faces, c.Symmetries = slices.Clone(d.Faces), slices.Clone(d.Symmetries)
	for i, face := range c.Faces {
		c.Faces[i] = slices.Clone(face)
	}
	for i := range c.Vertices {
		c.Vertices[i].To = clonePointer(c.Vertices[i].To)
	}
	for i := range c.Edges {
		e := &c.Edges[i]
		e.Bends, e.Ends = slices.Clone(e.Bends), clonePointer(e.Ends)
	}
	for i := range c.Guides {
		c.Guides[i].Points = slices.Clone(c.Guides[i].Points)
	}
	return &c
}

func clonePointer[T Point | [2]Point | View](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// GuideKind is the shape that a Guide's points describe.
type GuideKind string

// The kinds of guide.
const (
	// GuideFace is a translucent convex polygon with these corners in order, such as a page of a book.
	GuideFace GuideKind = "face"
	// GuidePrism is a vertical prism with an outline and translucent faces. The x and y of the points are the corners
	// of its convex cross-section, in order, and it extends from their minimum z to their maximum z. If its name is
	// one of Drawing.Classes, it is tinted with the colour of that class.
	GuidePrism GuideKind = "prism"
	// GuideRectangle is an axis-parallel rectangle with two opposite corners. It may be far larger than the drawing;
	// the scene clips it to the drawing's surroundings.
	GuideRectangle GuideKind = "rectangle"
	// GuideBox is the outline of an axis-parallel box with two opposite corners.
	GuideBox GuideKind = "box"
	// GuideLine is a thin line through these points in order.
	GuideLine GuideKind = "line"
	// GuideMarks is a small mark at each of these points.
	GuideMarks GuideKind = "marks"
)

// Guide is auxiliary geometry that explains a construction. It is not part of the graph, and is neither verified nor
// measured.
type Guide struct {
	Kind   GuideKind
	Name   string // shown beside it; may be ""
	Points []Point
}

// NewPrismGuide returns the prism from minZ to maxZ whose cross-section has the x and y of corners, in order.
func NewPrismGuide(name string, corners []Point, minZ, maxZ int64) Guide {
	points := make([]Point, len(corners))
	for i, corner := range corners {
		points[i] = Point{corner[X], corner[Y], maxZ}
	}
	points[0][Z] = minZ
	return Guide{Kind: GuidePrism, Name: name, Points: points}
}

// Face lists the ids of the corners of a polyhedron's face, in cyclic order. Ids, unlike indices, are stable under
// edits.
type Face []string

// Symmetry is an isometry of the grid: it maps p to Matrix·p + Shift.
type Symmetry struct {
	Matrix [3][3]int64 // a signed permutation matrix, by rows
	Shift  Point
}

// Apply returns the image of p.
func (s Symmetry) Apply(p Point) Point {
	image := s.Shift
	for i, row := range s.Matrix {
		image[i] += row[X]*p[X] + row[Y]*p[Y] + row[Z]*p[Z]
	}
	return image
}

// Valid reports whether the matrix is a signed permutation, and the shift is in range.
func (s Symmetry) Valid() bool {
	var rowCounts, columnCounts [3]int
	for i, row := range s.Matrix {
		for j, entry := range row {
			if entry < -1 || entry > 1 {
				return false
			}
			rowCounts[i] += int(entry * entry)
			columnCounts[j] += int(entry * entry)
		}
	}
	return rowCounts == [3]int{1, 1, 1} && columnCounts == rowCounts && s.Shift.InRange()
}

// ClaimsShape reports whether c includes a global property, which moving any one vertex may violate.
func (c Constraints) ClaimsShape() bool {
	return c.Convex || c.Symmetric || c.Visibility || c.Apex != ""
}

// FaceCorners returns the corners of each of d.Faces as vertex indices, with None for an id that is not in d.
func (d *Drawing) FaceCorners() [][]int {
	if len(d.Faces) == 0 {
		return nil
	}
	index := make(map[string]int, len(d.Vertices))
	for v := range d.Vertices {
		index[d.Vertices[v].ID] = v
	}
	corners := make([][]int, len(d.Faces))
	for f, face := range d.Faces {
		for _, id := range face {
			v, ok := index[id]
			if !ok {
				v = None
			}
			corners[f] = append(corners[f], v)
		}
	}
	return corners
}
