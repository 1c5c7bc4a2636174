// Package drawing reads and writes grid3d's own drawing file, which is JSON.
package drawing

import (
	"math"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// The values of the "format" and "version" keys. The version is incremented only if an older reader would misread a
// newer file.
const (
	Format         = "grid3d-drawing"
	currentVersion = 1
)

var directionNames = []string{model.Undirected: "none", model.Forward: "forward", model.Bidirectional: "both"}

var axisNames = []string{model.X: "x", model.Y: "y", model.Z: "z"}

// boolField binds a JSON key to a Boolean field. The reader and the writer share the lists of them.
type boolField struct {
	key   string
	value *bool
}

func conventionFields(c *model.Constraints) []boolField {
	return []boolField{{"orthogonal", &c.Orthogonal}, {"upward", &c.Upward}, {"fixed_points", &c.FixedPoints}}
}

// shapeFields returns the conventions that are written only if they are true.
func shapeFields(c *model.Constraints) []boolField {
	return []boolField{{"convex", &c.Convex}, {"symmetric", &c.Symmetric}, {"visibility", &c.Visibility}}
}

func displayFields(s *model.DisplayOptions) []boolField {
	return []boolField{
		{"rods", &s.Rods}, {"labels", &s.Labels}, {"bends", &s.Bends}, {"grid", &s.Grid}, {"box", &s.Box},
		{"faces", &s.Faces}, {"guides", &s.Guides}, {"dimensions", &s.Dimensions}, {"legend", &s.Legend},
		{freeFormBoxKey, &s.FreeFormBox}, {freeFormDimensionsKey, &s.FreeFormDimensions},
	}
}

// Recognise reports whether s is JSON whose "format" is Format, or whose "vertices" list is empty or has an item with
// an "at" key.
func Recognise(s *source.Source) bool {
	if !scan.HasJSONPrefix(s) || s.Head()[0] != '{' {
		return false
	}
	j, members := scan.IndexJSONRoot(s)
	if j.SeekMember(members, "format") && j.Peek() == '"' && j.ReadString() == Format {
		return true
	}
	if !j.SeekMember(members, "vertices") || j.Peek() != '[' {
		return false
	}
	empty := true
	for range j.Items() {
		empty = false
		if j.Peek() != '{' {
			return false
		}
		if _, hasPosition := j.IndexMembers()["at"]; hasPosition {
			return true
		}
	}
	return empty
}

// maxExtraTracks is the number by which the track count may exceed the vertex count if the tracks are not listed.
const maxExtraTracks = 10_000

// reader reads the parts of a drawing file into a drawing.
type reader struct {
	*scan.JSONScanner
	drawing          *model.Drawing
	defaultDirection model.Direction // for an edge without a "direction" key
}

// Read reads a drawing and its graph.
func Read(in *builder.Input) {
	j, members := scan.IndexJSONRoot(in.Source)
	g := in.BeginGraph()
	r := &reader{JSONScanner: j, drawing: &model.Drawing{}, defaultDirection: model.Forward}
	r.readPreamble(members)
	r.readAttributeHeader(g, members)
	for _, key := range []string{"vertices", "edges"} {
		if !r.SeekMember(members, key) {
			in.Failf(source.NoOffset, "a drawing needs a list called %q", key)
		}
	}
	r.SeekMember(members, "vertices")
	r.drawing.Vertices = make([]model.Vertex, 0, r.estimateItemCount())
	maxTrack, maxTrackOffset := model.None, 0
	for range r.Items() {
		start := r.TokenOffset()
		v := r.readVertex(g)
		g.Builder.SetLabel(g.DeclareVertex(start, v.ID), v.Label)
		if v.Track > maxTrack {
			maxTrack, maxTrackOffset = v.Track, start
		}
		r.drawing.Vertices = append(r.drawing.Vertices, v)
	}
	if trackCount := trackLimit(r.drawing); maxTrack >= trackCount {
		in.Failf(maxTrackOffset, "there is no track %d: the tracks are numbered from 0 to at most %d",
			maxTrack, trackCount-1)
	}
	r.SeekMember(members, "edges")
	r.drawing.Edges = make([]model.Route, 0, r.estimateItemCount())
	for range r.Items() {
		start := r.TokenOffset()
		e := r.readRoute(g)
		if g.CheckSize(start, 0, float64(g.Builder.Size()+1)) {
			g.Builder.AddEdge(e.Edge) // not g.AddEdge, because the reverse arc has its own attributes
		}
		r.drawing.Edges = append(r.drawing.Edges, e)
	}
	addImplicitTrack(r.drawing)
	r.readAttributeTypes(g, members)
	copyAttributes(r.drawing, g)
	g.Drawing = r.drawing
}

// addImplicitTrack adds track 0, at its first vertex, if the file uses only that track and does not list it. Otherwise
// d would be indistinguishable from a drawing without tracks; see model.Drawing.HasTracks.
func addImplicitTrack(d *model.Drawing) {
	if d.HasTracks() {
		return
	}
	if v := slices.IndexFunc(d.Vertices, func(v model.Vertex) bool { return v.Track == 0 }); v >= 0 {
		d.Tracks = []model.Track{{X: d.Vertices[v].At[model.X], Y: d.Vertices[v].At[model.Y]}}
	}
}

// trackLimit returns the exclusive upper bound on the track indices of the vertices of d.
func trackLimit(d *model.Drawing) int {
	if len(d.Tracks) > 0 {
		return len(d.Tracks)
	}
	return len(d.Vertices) + maxExtraTracks
}

// estimateItemCount estimates the number of objects in the next list, to preallocate a slice that may take many
// megabytes.
func (r *reader) estimateItemCount() int {
	end := len(r.Text)
	for _, offset := range r.JSONMemberOffsets {
		if offset > r.Offset {
			end = min(end, offset)
		}
	}
	const minItemLength = len(`{"id":0,"at":[0,0,0]}`)
	return min(strings.Count(r.Text[r.Offset:end], "{"), (end-r.Offset)/minItemLength)
}

func (r *reader) readVertex(g *builder.Graph) model.Vertex {
	start := r.TokenOffset()
	v := model.Vertex{Track: model.None, Level: model.None}
	var hasID, hasPoint bool
	for key := range r.Keys() {
		switch key {
		case "id":
			v.ID, hasID = strings.Clone(r.ReadName()), true
		case "label":
			v.Label = strings.Clone(r.ReadName())
		case "at":
			v.At, hasPoint = r.readPoint(), true
		case "to":
			v.To = new(r.readPoint())
		case "track":
			v.Track = r.readIndex(key)
		case "level":
			v.Level = r.readIndex(key)
		case attributesKey:
			r.readAttributeValues(g, model.VertexScope, len(r.drawing.Vertices), (*builder.Column).Set)
		default:
			r.SkipValue()
		}
	}
	if !hasID {
		r.Failf(start, `a vertex has no "id"`)
	} else if !hasPoint {
		r.Failf(start, `vertex %s has no "at"`, source.Quote(v.ID))
	}
	return v
}

func (r *reader) readRoute(g *builder.Graph) model.Route {
	start := r.TokenOffset()
	e := model.Route{
		Edge: model.Edge{Source: model.None, Target: model.None, Direction: r.defaultDirection}, Class: model.None,
	}
	for key := range r.Keys() {
		switch key {
		case "source":
			e.Source = r.readEndpoint(g)
		case "target":
			e.Target = r.readEndpoint(g)
		case "direction":
			e.Direction = model.Direction(r.readEnum(key, directionNames))
		case "bends":
			e.Bends = r.readPoints()
		case "ends":
			if ends := r.readPoints(); len(ends) == 2 {
				e.Ends = (*[2]model.Point)(ends)
			} else {
				r.Failf(start, `"ends" needs 2 points, not %d`, len(ends))
			}
		case attributesKey:
			r.readAttributeValues(g, model.EdgeScope, len(r.drawing.Edges), (*builder.Column).Set)
		case reverseAttributesKey:
			r.readAttributeValues(g, model.EdgeScope, len(r.drawing.Edges), (*builder.Column).SetReverse)
		case "class":
			e.Class = r.readIndex(key)
			if e.Class >= len(r.drawing.Classes) {
				r.Failf(start, `there is no class %d: "classes" has %s, numbered from 0`,
					e.Class, english.FormatCount(len(r.drawing.Classes), "name"))
			}
		default:
			r.SkipValue()
		}
	}
	if e.Source == model.None || e.Target == model.None {
		r.Failf(start, `edge %d needs both a "source" and a "target"`, len(r.drawing.Edges))
	}
	return e
}

func (r *reader) readEndpoint(g *builder.Graph) int {
	start, id := r.TokenOffset(), r.ReadName()
	v, ok := g.Builder.Find(id)
	if !ok {
		r.Failf(start, "edge %d ends at %s, but no vertex has that id", len(r.drawing.Edges), source.Quote(id))
	}
	return v
}

func (r *reader) readCoordinate() int64 {
	start, text := r.TokenOffset(), r.ReadNumber()
	value, err := number.ParseCoordinate(text)
	if err != nil {
		r.Failf(start, "the coordinate %.40s %v", text, err)
	}
	return value
}

func (r *reader) readPoint() (p model.Point) {
	start, count := r.TokenOffset(), 0
	for axis := range r.Items() {
		p[axis%len(p)] = r.readCoordinate()
		count++
	}
	if count != len(p) {
		r.Failf(start, "a point needs 3 coordinates, not %d", count)
	}
	return p
}

func (r *reader) readPoints() (points []model.Point) {
	for range r.Items() {
		points = append(points, r.readPoint())
	}
	return points
}

// readIndex reads the index of a track, level or class; −1 means none. name is for the error message.
func (r *reader) readIndex(name string) int {
	start, text := r.TokenOffset(), r.ReadNumber()
	value, ok := parseIndex(text)
	if !ok {
		r.Failf(start, "there is no %s %.40s: give a whole number from 0 to %d", name, text, math.MaxInt32)
	}
	return value
}

// parseIndex parses the index of a track, level or class; −1 means none.
func parseIndex(text string) (int, bool) {
	value, err := number.ParseCoordinate(text)
	if err != nil || value < model.None || value > math.MaxInt32 {
		return model.None, false
	}
	return int(value), true
}

// readEnum reads the value of key, which must be one of names, and returns its index.
func (r *reader) readEnum(key string, names []string) int {
	start, name := r.TokenOffset(), r.ReadString()
	i := slices.Index(names, name)
	if i < 0 {
		r.Failf(start, "%q cannot be %s: give one of %s", key, source.Quote(name), strings.Join(names, ", "))
	}
	return max(i, 0)
}
