package drawing

import (
	"fmt"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// EmbeddedDrawing accumulates a drawing that grid3d stored in the attributes of another format. Other tools may have
// modified the file, so invalid data discards only the drawing: the graph still opens.
type EmbeddedDrawing struct {
	Preamble string // a drawing file without vertices and edges

	drawing         model.Drawing
	namedEdges      []builder.NamedEdge // parallel to drawing.Edges
	reverseArcs     []int               // indices into drawing.Edges
	hasBendsOrBoxes bool                // if so, the vertex positions alone are a different drawing
	invalidReason   string
}

// AddVertex adds the graph's next vertex.
func (ed *EmbeddedDrawing) AddVertex(id string) {
	ed.drawing.Vertices = append(ed.drawing.Vertices, model.Vertex{
		ID: strings.Clone(id), Track: model.None, Level: model.None,
	})
}

// AddEdge adds the graph's next edge. If named.Path has bends, they replace those of arc.
func (ed *EmbeddedDrawing) AddEdge(named builder.NamedEdge, arc Arc) {
	if arc.IsReverse {
		ed.reverseArcs = append(ed.reverseArcs, len(ed.drawing.Edges))
	}
	ed.drawing.Edges, ed.namedEdges = append(ed.drawing.Edges, arc.Route), append(ed.namedEdges, named)
	ed.hasBendsOrBoxes = ed.hasBendsOrBoxes || named.Path != nil
}

// SetVertexData sets the label, track, level or to of vertex v from value, and ignores any other name.
func (ed *EmbeddedDrawing) SetVertexData(v int, name, value string) {
	switch vertex := &ed.drawing.Vertices[v]; name {
	case "label":
		vertex.Label = strings.Clone(value)
	case "track":
		vertex.Track = ed.readIndex(name, value)
	case "level":
		vertex.Level = ed.readIndex(name, value)
	case "to":
		if points := ed.readPoints(name, value, 1); points != nil {
			vertex.To = &points[0]
		}
	}
}

// SetEdgeData sets the class, bends or ends of e from value, and ignores any other name.
func (ed *EmbeddedDrawing) SetEdgeData(e *model.Route, name, value string) {
	switch name {
	case "class":
		e.Class = ed.readIndex(name, value)
	case "bends":
		e.Bends = ed.readPoints(name, value, len(strings.Fields(value))/3)
	case "ends":
		if points := ed.readPoints(name, value, 2); points != nil {
			e.Ends = (*[2]model.Point)(points)
		}
	}
}

func (ed *EmbeddedDrawing) readIndex(name, value string) int {
	index, ok := parseIndex(strings.TrimSpace(value))
	if !ok {
		ed.invalidReason = fmt.Sprintf("there is no %s %s", name, source.Quote(value))
	}
	return index
}

// FormatPoints formats points as "x y z x y z …".
func FormatPoints(points ...model.Point) string {
	words := make([]string, len(points))
	for i, p := range points {
		words[i] = fmt.Sprint(p[model.X], p[model.Y], p[model.Z])
	}
	return strings.Join(words, " ")
}

// readPoints parses n points from value. It returns nil if value is blank or invalid.
func (ed *EmbeddedDrawing) readPoints(name, value string, n int) []model.Point {
	words := strings.Fields(value)
	if len(words) == 0 {
		return nil
	}
	ed.hasBendsOrBoxes = true
	points := make([]model.Point, n)
	for i, word := range words {
		coordinate, err := number.ParseCoordinate(word)
		if err != nil || len(words) != 3*n {
			ed.invalidReason = fmt.Sprintf("%q cannot be %s", name, source.Quote(value))
			return nil
		}
		points[i/3][i%3] = coordinate
	}
	return points
}

// Attach validates the drawing and sets g.Drawing, or adds a note with the reason why it is invalid.
func (ed *EmbeddedDrawing) Attach(g *builder.Graph) {
	if !g.IsSelected || g.Err != nil {
		return
	}
	if ed.Preamble != "" {
		if err := parsePreamble(g.Ctx, ed.Preamble, &ed.drawing); err != nil {
			ed.invalidReason = err.Error()
		}
	}
	positions, trackCount := g.Positions(g.Builder.Order()), trackLimit(&ed.drawing)
	switch {
	case len(positions) != g.Builder.Order() || len(positions) != len(ed.drawing.Vertices):
		ed.invalidReason = "not every vertex has an integer x, y and z"
	case slices.ContainsFunc(ed.drawing.Vertices, func(v model.Vertex) bool { return v.Track >= trackCount }):
		ed.invalidReason = "a vertex is on a track that it does not have"
	case slices.ContainsFunc(ed.drawing.Edges, func(e model.Route) bool { return e.Class >= len(ed.drawing.Classes) }):
		ed.invalidReason = "an edge is in a class that it does not have"
	default:
		ed.resolveGeometry(g, positions)
	}
	const changedFormat = "only the graph was read, as its drawing has been changed: %s"
	switch {
	case ed.invalidReason == "":
		addImplicitTrack(&ed.drawing)
		copyAttributes(&ed.drawing, g)
		mergeReverseArcs(&ed.drawing, ed.reverseArcs)
		g.Drawing = new(ed.drawing)
	case ed.hasBendsOrBoxes:
		g.ReportDataLossf(changedFormat, ed.invalidReason)
	default:
		g.Notef(changedFormat, ed.invalidReason)
	}
}

func (ed *EmbeddedDrawing) resolveGeometry(g *builder.Graph, positions []model.Point) {
	for v := range ed.drawing.Vertices {
		ed.drawing.Vertices[v].At = positions[v]
	}
	for i, named := range ed.namedEdges {
		e := &ed.drawing.Edges[i]
		e.Source, _ = g.Builder.Find(named.Source)
		e.Target, _ = g.Builder.Find(named.Target)
		e.Direction = named.Direction
		if named.Path == nil {
			continue
		}
		path := ed.drawing.AppendPath(nil, i)
		if bends, reason := named.Path.Bends(path[0], path[len(path)-1]); reason != "" {
			ed.invalidReason = fmt.Sprintf("the edge on line %d %s", g.LineAt(named.Offset), reason)
			return
		} else if len(bends) > 0 {
			e.Bends = bends
		}
	}
}
