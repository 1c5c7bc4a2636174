package drawing

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/model"
)

// Write writes d as a version 1 drawing file, one vertex or edge per line.
func Write(out io.Writer, d *model.Drawing) error {
	w := &jsonWriter{out: out}
	w.writePreamble(d)
	defaultDirection := findMajorityDirection(d)
	w.beginMember("direction").writeString(directionNames[defaultDirection])
	w.writeAttributeHeader(d)
	w.writeObjectList("vertices", len(d.Vertices), func(i int) {
		w.writeVertex(&d.Vertices[i])
		w.writeElementAttributes(d.Attributes, i, false)
	})
	prefetcher := endpointPrefetcher{drawing: d}
	w.writeObjectList("edges", len(d.Edges), func(i int) {
		w.writeRoute(&d.Edges[i], prefetcher.endpointIDs(i), defaultDirection)
		w.writeElementAttributes(d.EdgeAttributes, i, d.Edges[i].Direction == model.Bidirectional)
	})
	return w.writeRaw("\n}\n").flush()
}

// endpointPrefetcher returns the endpoint ids of the edges, in order. It loads them one block at a time, in tight loops
// whose cache misses overlap; sequential misses would dominate the time to write a large drawing.
type endpointPrefetcher struct {
	drawing *model.Drawing
	block   [256][2]string
	scratch []byte
}

func (p *endpointPrefetcher) endpointIDs(edge int) [2]string {
	if edge%len(p.block) == 0 {
		p.prefetch(p.drawing.Edges[edge:min(edge+len(p.block), len(p.drawing.Edges))])
	}
	return p.block[edge%len(p.block)]
}

func (p *endpointPrefetcher) prefetch(edges []model.Route) {
	for i := range edges {
		p.block[i] = [2]string{p.drawing.Vertices[edges[i].Source].ID, p.drawing.Vertices[edges[i].Target].ID}
	}
	// Copying the ids loads their bytes into the CPU cache.
	p.scratch = p.scratch[:0]
	for _, ids := range p.block[:len(edges)] {
		p.scratch = append(append(p.scratch, ids[0]...), ids[1]...)
	}
}

// findMajorityDirection returns the default direction to write for d, so that few edges need to override it.
func findMajorityDirection(d *model.Drawing) model.Direction {
	undirected := 0
	for i := range d.Edges {
		if d.Edges[i].Direction == model.Undirected {
			undirected++
		}
	}
	return builder.DirectedIf(2*undirected < len(d.Edges))
}

// writePreamble opens the top-level object and writes everything except the vertices and edges.
func (w *jsonWriter) writePreamble(d *model.Drawing) {
	w.writeRaw("{\n  \"format\": ").writeString(Format).beginMember("version").writeInt(currentVersion)
	if d.Algorithm != "" {
		w.beginMember("algorithm").writeString(d.Algorithm)
	}
	if keys := slices.Sorted(maps.Keys(d.Options)); len(keys) > 0 {
		w.beginMember("options").writeInline("{}", len(keys), func(i int) {
			w.writeString(keys[i]).writeRaw(": ").writeString(d.Options[keys[i]])
		})
	}
	if d.Constraints != (model.Constraints{}) {
		shapes := slices.DeleteFunc(shapeFields(&d.Constraints), func(f boolField) bool { return !*f.value })
		w.beginMember("conventions").writeBoolFields(append(conventionFields(&d.Constraints), shapes...))
	}
	w.writeShape(d)
	if d.ToScale {
		w.beginMember("to_scale").writeBool(true)
	}
	if d.View != nil {
		w.beginMember("view").writeView(*d.View)
	}
	if len(d.Annotations) > 0 {
		w.writeObjectList("annotations", len(d.Annotations), func(i int) { w.writeAnnotation(d.Annotations[i]) })
	}
	// An empty list is written too: without the key, release 9ae98c8 infers a track for every column.
	w.writeObjectList("tracks", len(d.Tracks), func(i int) {
		t := d.Tracks[i]
		w.writeRaw(`"x": `).writeInt(t.X).writeRaw(`, "y": `).writeInt(t.Y)
		w.writeOptionalString("name", t.Name)
		w.writeOptionalString("group", t.Group)
	})
	if len(d.Classes) > 0 {
		w.beginMember("classes").writeInline("[]", len(d.Classes), func(i int) { w.writeString(d.Classes[i]) })
	}
	if d.LevelNames.Noun != "" {
		w.beginMember("level_noun").writeString(d.LevelNames.Noun)
	}
	if labels := d.LevelNames.Labels; len(labels) > 0 {
		w.beginMember("level_labels").writeInline("[]", len(labels), func(i int) { w.writeString(labels[i]) })
	}
	if len(d.Guides) > 0 {
		w.writeObjectList("guides", len(d.Guides), func(i int) {
			g := d.Guides[i]
			w.writeRaw(`"kind": `).writeString(string(g.Kind)).writeOptionalString("name", g.Name)
			w.writeRaw(`, "points": `).writePoints(g.Points)
		})
	}
}

func (w *jsonWriter) writeView(view model.View) {
	camera, defaults := view.Camera, model.DefaultView()
	w.writeRaw("{\n    \"camera\": {\"azimuth\": ").writeFloat(camera.Azimuth)
	w.writeRaw(`, "elevation": `).writeFloat(camera.Elevation)
	if camera.Roll != 0 {
		w.writeRaw(`, "roll": `).writeFloat(camera.Roll)
	}
	w.writeRaw(`, "zoom": `).writeFloat(camera.Zoom)
	w.writeRaw(`, "target": `).writeInline("[]", 3, func(i int) { w.writeFloat(camera.Target[i]) })
	w.writeRaw(`, "orthographic": `).writeBool(camera.Orthographic)
	w.writeRaw("},\n    \"style\": ").writeStyle(view.Style)
	w.writeRaw(`, "colour_by": `).writeString(string(cmp.Or(view.ColourBy, defaults.ColourBy)))
	w.writeRaw(`, "true_scale": `).writeBool(view.TrueScale)
	w.writeOptionalViewMembers(view)
	if view.Figure != (model.FigureSettings{}) {
		w.writeRaw(",\n    \"figure\": ").writeFigure(view.Figure)
	}
	w.writeRaw(",\n    \"show\": ").writeDisplayOptions(view.Show).writeRaw("\n  }")
}

// writeOptionalViewMembers writes the members of view that are omitted at their zero value.
func (w *jsonWriter) writeOptionalViewMembers(view model.View) {
	if view.BallSize != 0 {
		w.writeRaw(`, "ball_size": `).writeFloat(view.BallSize)
	}
	if view.TubeSize != 0 {
		w.writeRaw(`, "tube_size": `).writeFloat(view.TubeSize)
	}
	w.writeChannelMembers(view)
	if view.MaxLabelCount > 0 {
		w.writeRaw(`, "label_count": `).writeInt(int64(min(view.MaxLabelCount, math.MaxInt32)))
	}
	w.writeOptionalBool("stereo", view.Stereo)
	switch slab := view.Slab; {
	case slab == model.Slab{}:
	case slab.Axis < 0 || slab.Axis >= len(axisNames):
		w.err = cmp.Or(w.err, fmt.Errorf("slab axis %d is out of range", slab.Axis))
	default:
		w.writeRaw(`, "slab": {"axis": `).writeString(axisNames[slab.Axis])
		w.writeRaw(`, "from": `).writeFloat(slab.From).writeRaw(`, "to": `).writeFloat(slab.To).writeRaw("}")
	}
}

func (w *jsonWriter) writeVertex(v *model.Vertex) {
	w.writeRaw(`"id": `).writeString(v.ID).writeOptionalString("label", v.Label)
	w.writeRaw(`, "at": `).writePoint(v.At)
	if v.To != nil {
		w.writeRaw(`, "to": `).writePoint(*v.To)
	}
	w.writeOptionalIndex("track", v.Track)
	w.writeOptionalIndex("level", v.Level)
}

func (w *jsonWriter) writeRoute(e *model.Route, ends [2]string, defaultDirection model.Direction) {
	w.writeRaw(`"source": `).writeString(ends[0]).writeRaw(`, "target": `).writeString(ends[1])
	if e.Direction != defaultDirection {
		w.writeOptionalString("direction", directionNames[e.Direction])
	}
	if len(e.Bends) > 0 {
		w.writeRaw(`, "bends": `).writePoints(e.Bends)
	}
	if e.Ends != nil {
		w.writeRaw(`, "ends": `).writePoints(e.Ends[:])
	}
	w.writeOptionalIndex("class", e.Class)
}

// FormatPreamble returns a drawing file without vertices and edges, for embedding in another format.
func FormatPreamble(d *model.Drawing) (string, error) {
	var text strings.Builder
	w := &jsonWriter{out: &text}
	w.writePreamble(d)
	err := w.writeRaw("\n}").flush()
	return text.String(), err
}
