// Package scene converts a drawing into lists of shapes. The window and the figures both render them, so their output
// agrees. It uses floating point, for display only, and needs no cgo.
//
// [Build] creates a [Scene], which is independent of the camera. [Scene.Projection] maps it to image coordinates,
// [Scene.Pick] finds the item at a pixel, and [Scene.FindBestView] finds a camera with little occlusion. [Orbit], [Pan]
// and [ZoomAt] move a camera. [Scene.IsInFront], [Scene.FogFactor] and [Scene.EdgeOpacity] give a renderer its depth
// cues.
//
// Package [grid3d/scene/figure] writes a scene to a file, and package [grid3d/scene/render] draws it with OpenGL.
package scene

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene/internal/style"
)

// Vec is a point in scene space, in which the stretched drawing is centred and inscribed in the unit sphere.
type Vec = r3.Vec

// Scene holds all the shapes and labels of a drawing. It is independent of the camera.
//
// Every Radius is a multiple of Unit; [Projection.Radius] converts it to pixels. Balls and cubes are flat sprites,
// whose depth is that of their point nearest the eye.
type Scene struct {
	Frame Frame
	Theme Theme
	Unit  float64 // the radius of a vertex, in scene space
	// Stereo selects anaglyph rendering for red-cyan glasses, with red for the left eye.
	Stereo bool
	// MaxLabelCount is copied from the view.
	MaxLabelCount int
	// Figure is copied from the view, for package figure.
	Figure model.FigureSettings
	// TeXFontSize, if not 0, makes a figure measure its text in Latin Modern at this size in points. The writers of the
	// formats that TeX typesets set it on their copy.
	TeXFontSize float64
	// TrackLayout is the chart that a figure shows if Figure.TrackLayout is set. It is nil otherwise, or if the drawing
	// has no track chart.
	TrackLayout *model.Chart

	Balls    []Sphere  // vertices
	Cubes    []Sphere  // bends
	Tubes    []Tube    // edges, rods and box vertices: shaded, with round caps
	Arrows   []Tube    // an arrowhead at the midpoint of each, pointing at To
	Lines    []Tube    // the box, the grid and guides: flat and thin
	Polygons []Polygon // translucent; they occlude nothing
	Rings    []Sphere  // faults: a ring and a centre dot, in front of everything
	Labels   []Label
	Legend   []LegendEntry // empty unless the legend is enabled, or an attribute determines colours or sizes

	// RenderCache holds what render.Prepare has derived from the shapes, until the renderer takes it.
	RenderCache any

	focusedVertices, focusedEdges map[int]bool
	faultyVertices, faultyEdges   map[int]bool
	selectedItems                 map[Item]bool
	isFocusInFront                bool
	hasExactColours               bool // the lightness of a vertex encodes a value
	hasExactEdgeColours           bool // the colour of an edge encodes a value
	hasEdgeWidths                 bool
	legendMembers                 []memberSet
	isUpright                     bool    // the drawing has tracks or is upward, so z must point up
	edgeSpacing                   float64 // see estimateEdgeSpacing
	tubeSize                      float64
	markers                       []Marker               // indexed by vertex; nil except in line art
	matchedStyles                 map[string]vertexStyle // by vertex id; nil unless colours are matched across panels
	dashes                        map[Item]model.Dash
	undashedTubes                 []Tube        // Tubes before they were split into dashes, or nil
	outline                       *Scene        // what FitScenes uses instead of this scene, or nil
	buildFinalScene               func() *Scene // builds the scene at the end of the transition; nil if there is none
}

// Sphere is the centre and radius of a shape that is drawn at one point: a ball, a cube or a ring.
type Sphere struct {
	Centre Vec
	Radius float32
	Colour color.NRGBA
	Item   Item
}

// Tube is a shape that is drawn between two points.
type Tube struct {
	From, To Vec
	Radius   float32
	Colour   color.NRGBA
	Item     Item
}

// Polygon is a convex polygon.
type Polygon struct {
	Corners []Vec
	Colour  color.NRGBA
}

// LegendEntry describes one colour or size, or is the heading of the entries after it.
type LegendEntry struct {
	Text   Text
	Colour color.NRGBA
	Kind   ItemKind   // the shape of its swatch: VertexItem, EdgeItem or FaultItem; NoItem for a heading
	Radius float32    // for a size or width entry, that of its balls or tubes; otherwise 0
	Marker Marker     // of a vertex, in line art
	Dash   model.Dash // of an edge

	memberSetID int // 1 + an index into Scene.legendMembers, or 0
}

// ItemKind is the type of a pickable item.
type ItemKind uint8

// The kinds of item.
const (
	NoItem ItemKind = iota
	VertexItem
	EdgeItem
	BendItem
	RodItem
	FaultItem
)

// Item identifies the element of the drawing that a shape represents.
type Item struct {
	Kind  ItemKind
	Index int32 // of the vertex, edge, track or fault; for a bend, of its edge
	Part  int32 // the index of the segment or bend within the edge
}

// NewItem returns the item of the given kind and index.
func NewItem(kind ItemKind, index, part int) Item { return Item{kind, int32(index), int32(part)} }

func lerp(a, b Vec, t float64) Vec { return r3.Add(a, r3.Scale(t, r3.Sub(b, a))) }

// Text is a line of text with an optional subscript. All three parts are plain text, never markup, unless Maths is
// set. In a [Label], Main may contain line breaks.
type Text struct {
	Main, Subscript, Tail string
	Maths                 bool // Main is parsed as mathematics, such as u_{i+1}, if it is valid
}

// Role is the kind of element that a label names.
type Role uint8

// The roles.
const (
	TrackLabel Role = iota
	GuideLabel
	VertexLabel
	DimensionLabel
)

// Label is text that is anchored to a position in the scene.
type Label struct {
	Text Text
	// Anchors is the labelled point; or, for a dimension, the two endpoints of each box edge that it may be placed
	// beside.
	Anchors     []Vec
	Role        Role
	Colour      color.NRGBA
	Radius      float32 // of the ball that it must not overlap; 0 means 1
	Selected    bool    // it names a selected item, so it is placed first
	Custom      bool    // the user wrote it, so it is placed next
	Highlighted bool    // it names a vertex in focus, so it is placed before the rest
	// among otherwise equal labels, the heavier is placed first: a vertex's size attribute or degree
	Weight float64
	Large  bool       // it is the subject of the image, and is set larger than others of its role
	Item   Item       // the vertex, edge or rod that it names, if any
	Offset [2]float64 // the position that the author set, as in a model.Annotation; or zero
}

// parseSubscriptedName splits the name of a track or guide into its letter and subscript.
func parseSubscriptedName(name string) Text { return Text(style.ParseSubscript(name)) }

const (
	// Fog affects vertices less than edges, so that their colours stay distinguishable.
	vertexFogFactor    = 0.6
	greyscaleFogFactor = 0.35
	// negligibleFogFactor changes no 8-bit colour. Unlike 0, it leaves an edge subject to EdgeOpacity.
	negligibleFogFactor = 0.001
	// targetEdgeCoverage is the accumulated opacity of translucent edges in a region of typical density.
	targetEdgeCoverage = 1.5
	minEdgeOpacity     = 0.02
)

// IsInFront reports whether the shapes of item are drawn over all others regardless of depth, as those in focus are.
func (s *Scene) IsInFront(item Item) bool {
	return s.isFocusInFront && containsItem(item, s.focusedVertices, s.focusedEdges)
}

// IsEmphasised reports whether item is a vertex, edge or bend that is in focus or faulty.
func (s *Scene) IsEmphasised(item Item) bool {
	return containsItem(item, s.focusedVertices, s.focusedEdges) || containsItem(item, s.faultyVertices, s.faultyEdges)
}

// HasEdgeWidths reports whether the radius of an edge encodes a value, so that it must match the legend.
func (s *Scene) HasEdgeWidths() bool { return s.hasEdgeWidths }

// IsTopmost reports whether item is a selected vertex, whose ball is drawn over even the items in front.
func (s *Scene) IsTopmost(item Item) bool { return item.Kind == VertexItem && s.selectedItems[item] }

// FogFactor returns how strongly the shapes of item fade with depth, from 0 (not at all) to 1 (an ordinary edge). It is
// 0 for faults, items in focus, and vertices whose lightness encodes a value.
func (s *Scene) FogFactor(item Item) float64 {
	switch {
	case item.Kind == NoItem, item.Kind == FaultItem, item.Kind == VertexItem && s.hasExactColours,
		s.IsEmphasised(item):
		return 0
	case (item.Kind == EdgeItem || item.Kind == BendItem) && s.hasExactEdgeColours:
		return negligibleFogFactor
	case s.Theme.classPalette != nil: // grey levels distinguish the classes
		return greyscaleFogFactor
	case item.Kind == VertexItem, item.Kind == RodItem,
		len(s.focusedVertices) > 0: // items outside the focus are already dimmed
		return vertexFogFactor
	}
	return 1
}

// EdgeOpacity returns 1 unless the edges are so dense under p that lines of the minimum width would merge into a solid
// area. They are then translucent, which shows their density. Edges whose [Scene.FogFactor] is 0 stay opaque.
func (s *Scene) EdgeOpacity(p Projection) float64 {
	if s.edgeSpacing == 0 {
		return 1
	}
	return max(minEdgeOpacity, min(1, targetEdgeCoverage*s.tubeSize*s.edgeSpacing*p.Scale/(2*style.MinPixelRadius)))
}

func containsItem(item Item, vertices, edges map[int]bool) bool {
	switch item.Kind {
	case VertexItem:
		return vertices[int(item.Index)]
	case EdgeItem, BendItem:
		return edges[int(item.Index)]
	default:
		return false
	}
}
