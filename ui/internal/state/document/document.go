// Package document has the immutable values that the viewer's components share: a [Document] is a graph with its
// associated data, a [DrawingSpec] specifies how to draw it, and a [VerifiedDrawing] is the result. Background tasks
// may read them concurrently.
//
// The editing functions, such as [MoveVertex], return a new drawing that shares structure with their input and leave
// the input unchanged, so undo only has to retain it.
package document

import (
	"maps"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/english"
	"grid3d/model"
)

// Document is a graph with its associated data. It is immutable: an edit returns a new Document.
type Document struct {
	request    OpenRequest
	graphCount int

	graph         *model.Graph
	stored        *model.Drawing
	points        []model.Point
	pointsSource  string
	decomposition [][]int
	layout        *Layout
	annotations   model.Annotations
	typedList     *EdgeList // the edge list from which graph was parsed, or nil

	previous   *model.Drawing // the starting drawing of an incremental construction
	resumeFrom *model.Drawing // the drawing from which a graph edit resumes stored's construction, or nil

	storedLineage lineage
	source        *Document // the document as it was read
}

// New returns a document that has the graph g and no input.
func New(g *model.Graph) *Document {
	doc := &Document{graph: g}
	doc.source = doc
	return doc
}

// Input returns a path, "-" or a family; or "" if nothing is open.
func (d *Document) Input() string { return d.request.Input }

// ReadOptions returns the options with which the input was read.
func (d *Document) ReadOptions() formats.Options { return d.request.ReadOptions }

// OpenRequest returns the request that reads the input again. Its Spec is empty.
func (d *Document) OpenRequest() OpenRequest { return d.request }

// GraphCount returns the number of graphs in the file.
func (d *Document) GraphCount() int { return d.graphCount }

// Graph returns the graph, with any edits.
func (d *Document) Graph() *model.Graph { return d.graph }

// StoredDrawing returns the drawing that the document itself holds: the file's or the user's edited one, or nil.
func (d *Document) StoredDrawing() *model.Drawing { return d.stored }

// HasPoints reports whether the vertices have given points.
func (d *Document) HasPoints() bool { return d.points != nil }

// PointsSource returns a description, for the user, of where the given points came from.
func (d *Document) PointsSource() string { return d.pointsSource }

// Decomposition returns the given path decomposition, or nil.
func (d *Document) Decomposition() [][]int { return d.decomposition }

// IsBlank reports whether the document began as a new, empty graph.
func (d *Document) IsBlank() bool { return d.request.blank }

// IsFile reports whether the input is a path.
func (d *Document) IsFile() bool { return isFile(d.Input()) }

// Name returns the short name of the input.
func (d *Document) Name() string { return d.request.Name() }

// Summary returns the name and size of the graph.
func (d *Document) Summary() string {
	if d.Input() == "" {
		return "Nothing is open"
	}
	return d.Name() + ": " + d.SizeText()
}

// SizeText returns the vertex and edge counts, formatted for the user.
func (d *Document) SizeText() string {
	return english.GroupDigits(english.FormatGraphSize(d.graph.Order(), d.graph.Size()))
}

// GroupDigits inserts digit separators into the long numbers in text, except those that are vertex ids.
func (d *Document) GroupDigits(text string) string {
	return english.GroupDigitsExcept(text, func(number string) bool {
		_, isID := d.graph.Index(number)
		return isID
	})
}

// StoredTitle returns the title of StoredDrawing in the list of constructions.
func (d *Document) StoredTitle() string {
	if d.IsStoredEdited() {
		return "As edited"
	}
	if d.Link() != nil {
		return "As in the link"
	}
	return "As in the file"
}

// IsStoredEdited reports whether the stored drawing differs from the one in the file, or is in no file.
func (d *Document) IsStoredEdited() bool {
	return d.graph != d.source.graph || d.IsStoredGenerated() || d.EditedPositions() != nil
}

// DefaultConstruction returns the construction that draws any graph at once: "" if there is a stored drawing.
func (d *Document) DefaultConstruction() string {
	if d.stored != nil {
		return ""
	}
	return algos.Default
}

// maxSmallOrder is the largest vertex count at which a drawing by algos.Default is legible.
const maxSmallOrder = 500

// IsLarge reports whether the graph has more than maxSmallOrder vertices.
func (d *Document) IsLarge() bool { return d.graph.Order() > maxSmallOrder }

// InitialConstruction returns the construction on which d opens if none is requested. That is DefaultConstruction,
// except for a large graph with neither a stored drawing nor a decomposition.
func (d *Document) InitialConstruction() string {
	if d.stored == nil && d.decomposition == nil && d.IsLarge() {
		return algos.Clear
	}
	return d.DefaultConstruction()
}

// WithPoints returns d with points, one for each vertex or nil, and sourceName as their description.
func (d *Document) WithPoints(points []model.Point, sourceName string) *Document {
	next := *d
	next.points, next.pointsSource = points, sourceName
	return &next
}

// WithDecomposition returns d with the path decomposition bags.
func (d *Document) WithDecomposition(bags [][]int) *Document {
	next := *d
	next.decomposition = bags
	return &next
}

// WithStored returns d with a stored drawing, which may be nil, that reflects an edit of the graph.
func (d *Document) WithStored(stored *model.Drawing) *Document {
	next := *d
	next.stored, next.resumeFrom = AnnotateDrawing(stored, d.annotations), nil
	if d.EditedPositions() == nil {
		next.storedLineage.unedited = next.stored
	}
	return &next
}

// WithPositions returns spec's document with edited as its stored drawing. The user derived edited from displayed,
// spec's drawing, so it continues the stored drawing's lineage only if displayed is that drawing.
func (spec DrawingSpec) WithPositions(edited, displayed *model.Drawing) *Document {
	next := *spec.Document
	if next.IsStoredGenerated() || spec.Construction != "" && !equalGeometry(displayed, next.stored) {
		next.storedLineage = newLineage(displayed)
	}
	next.stored, next.resumeFrom = edited, nil
	return &next
}

// AsRecovered returns d, which was read from a recovery file, with all its content unsaved. trackIDs, unless it is nil,
// lists the vertex ids of an edited layout. If hasPositions is false, the stored drawing is a generated one.
func (d *Document) AsRecovered(trackIDs [][]string, hasPositions bool) *Document {
	next := *d
	next.source, next.storedLineage = New(model.NewGraph(0, nil)), lineage{}
	if hasPositions {
		next.storedLineage = newLineage(nil)
	}
	if trackIDs != nil {
		var builder model.Builder
		layout := &Layout{
			Tracks: make(model.TrackLayout, len(trackIDs)), Origin: OriginManual, lineage: newLineage(nil),
		}
		for t, ids := range trackIDs {
			for _, id := range ids {
				layout.Tracks[t] = append(layout.Tracks[t], builder.Vertex(id))
			}
		}
		listed, _ := builder.Graph()
		next.layout = layout.remapVertices(listed, d.graph)
	}
	return &next
}

// WithInput returns d as if it had been read from input, with the given display name.
func (d *Document) WithInput(input, name string) *Document {
	next := *d
	next.request = OpenRequest{Input: input}
	if input == "-" {
		next.request.stream = &bufferedStream{name: name, source: strings.NewReader("")}
	}
	return &next
}

// WithGraph returns d with the edited graph g. Given points, tracks and annotations are remapped; a decomposition is
// discarded. The caller updates the stored drawing with WithStored.
func (d *Document) WithGraph(g *model.Graph) *Document {
	next := *d
	next.graph, next.decomposition, next.typedList = g, nil, nil
	next.annotations = filterAnnotations(d.annotations, d.graph, g)
	if d.layout != nil {
		next.layout = d.layout.remapVertices(d.graph, g)
	}
	if d.points != nil {
		next.points = remapPoints(d.points, d.graph, g)
	}
	return &next
}

// WithAttachmentsOf returns d with the points and the decomposition of other, a document of the same graph.
func (d *Document) WithAttachmentsOf(other *Document) *Document {
	return d.WithPoints(other.points, other.pointsSource).WithDecomposition(other.decomposition)
}

// remapPoints maps points from the vertices of before to those of after. A new vertex gets a point beyond the maximum
// x.
func remapPoints(points []model.Point, before, after *model.Graph) []model.Point {
	next, freePoint := make([]model.Point, after.Order()), model.Point{}
	if len(points) > 0 {
		freePoint = slices.MaxFunc(points, model.Point.Compare)
	}
	for v := range next {
		if old, ok := before.Index(after.ID(v)); ok {
			next[v] = points[old]
		} else {
			freePoint[model.X]++
			next[v] = freePoint
		}
	}
	return next
}

// Annotations returns the user's annotations of vertices, edges and tracks. They apply to every drawing of d.
func (d *Document) Annotations() model.Annotations { return d.annotations }

// WithAnnotations returns a copy of d with the given annotations.
func (d *Document) WithAnnotations(annotations model.Annotations) *Document {
	next := *d
	next.annotations, next.stored = annotations, AnnotateDrawing(d.stored, annotations)
	if !maps.Equal(collectVertexLabels(d.annotations), collectVertexLabels(annotations)) {
		next.typedList = nil // its names are outdated
	}
	return &next
}

// filterAnnotations removes the annotations of the vertices and edges that are not in both graphs, so that a new
// vertex or edge does not inherit those of a deleted one with the same id.
func filterAnnotations(annotations model.Annotations, before, after *model.Graph) model.Annotations {
	return slices.DeleteFunc(slices.Clone(annotations), func(a model.Annotation) bool {
		return !hasElement(before, a.ElementRef) || !hasElement(after, a.ElementRef)
	})
}

// hasElement is true for every track, since tracks belong to drawings. A drawing may also have loops that g lacks.
func hasElement(g *model.Graph, ref model.ElementRef) bool {
	u, hasFirst := g.Index(ref.ID)
	switch ref.Kind {
	case model.VertexElement:
		return hasFirst
	case model.EdgeElement:
		v, hasSecond := g.Index(ref.OtherID)
		return hasFirst && hasSecond && (u == v || g.Adjacent(u, v))
	default:
		return true
	}
}

// AnnotateDrawing returns a copy of d with the given annotations, or d itself if it already has them or is nil.
func AnnotateDrawing(d *model.Drawing, annotations model.Annotations) *model.Drawing {
	if d == nil || slices.Equal(d.Annotations, annotations) {
		return d
	}
	next := *d
	next.Annotations = annotations
	return &next
}

// WithAnnotations returns a copy of vd whose drawing has the given annotations.
func (vd VerifiedDrawing) WithAnnotations(annotations model.Annotations) VerifiedDrawing {
	vd.Drawing = AnnotateDrawing(vd.Drawing, annotations)
	return vd
}
