package drawing

import (
	"context"
	"slices"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// parsePreamble parses text, the output of FormatPreamble, into d.
func parsePreamble(ctx context.Context, text string, d *model.Drawing) error {
	s := source.New(ctx, Format, source.Options{})
	s.Text = text
	j, members := scan.IndexJSONRoot(s)
	(&reader{JSONScanner: j, drawing: d}).readPreamble(members)
	return s.Err
}

// parsePreamble reads everything in a drawing file except its vertices and edges.
func (r *reader) readPreamble(members scan.JSONMembers) {
	if r.SeekMember(members, "format") {
		r.readEnum("format", []string{Format})
	}
	if r.SeekMember(members, "version") {
		r.readVersion()
	}
	if r.SeekMember(members, "algorithm") {
		r.drawing.Algorithm = r.readClonedName()
	}
	if r.SeekMember(members, "options") {
		r.readOptions()
	}
	if r.SeekMember(members, "direction") {
		r.defaultDirection = model.Direction(r.readEnum("direction", directionNames))
	}
	if r.SeekMember(members, "conventions") {
		r.readBoolFields(append(conventionFields(&r.drawing.Constraints), shapeFields(&r.drawing.Constraints)...))
	}
	r.readShape(members)
	if r.SeekMember(members, "to_scale") {
		r.drawing.ToScale = r.ReadBool()
	}
	if r.SeekMember(members, "view") {
		r.drawing.View = r.readView()
	}
	if r.SeekMember(members, "annotations") {
		for range r.Items() {
			r.readAnnotation()
		}
	}
	if r.SeekMember(members, "tracks") {
		for range r.Items() {
			r.drawing.Tracks = append(r.drawing.Tracks, r.readTrack())
		}
	}
	if r.SeekMember(members, "level_noun") {
		r.drawing.LevelNames.Noun = r.readClonedName()
	}
	if r.SeekMember(members, "level_labels") {
		for range r.Items() {
			r.drawing.LevelNames.Labels = append(r.drawing.LevelNames.Labels, r.readClonedName())
		}
	}
	if r.SeekMember(members, "classes") {
		for range r.Items() {
			r.drawing.Classes = append(r.drawing.Classes, r.readClonedName())
		}
	}
	if r.SeekMember(members, "guides") {
		for range r.Items() {
			r.readGuide()
		}
	}
}

// readClonedName returns a copy of the next name, which does not keep the input in memory.
func (r *reader) readClonedName() string { return strings.Clone(r.ReadName()) }

func (r *reader) readVersion() {
	start, text := r.TokenOffset(), r.ReadName()
	switch version, ok := number.Parse(text); {
	case ok && version > currentVersion:
		r.Failf(start, "the drawing has version %.40s, and this grid3d reads version %d; use a newer grid3d",
			text, currentVersion)
	case version != currentVersion:
		r.Failf(start, "there is no version %s of the drawing file; write %d", source.Quote(text), currentVersion)
	}
}

// readOptions reads the construction's options. A value that is not a string is stored as its source text.
func (r *reader) readOptions() {
	for key := range r.Keys() {
		if r.drawing.Options == nil {
			r.drawing.Options = map[string]string{}
		}
		key, start := strings.Clone(key), r.TokenOffset()
		if r.Peek() == '"' {
			r.drawing.Options[key] = r.readClonedName()
		} else {
			r.SkipValue()
			r.drawing.Options[key] = strings.Clone(r.Text[start:r.Offset])
		}
	}
}

func (r *reader) readBoolFields(fields []boolField) (presentKeys map[string]bool) {
	presentKeys = map[string]bool{}
	for key := range r.Keys() {
		if i := slices.IndexFunc(fields, func(f boolField) bool { return f.key == key }); i >= 0 {
			*fields[i].value, presentKeys[fields[i].key] = r.ReadBool(), true
		} else {
			r.SkipValue()
		}
	}
	return presentKeys
}

func (r *reader) readTrack() (t model.Track) {
	start := r.TokenOffset()
	var hasX, hasY bool
	for key := range r.Keys() {
		switch key {
		case "x":
			t.X, hasX = r.readCoordinate(), true
		case "y":
			t.Y, hasY = r.readCoordinate(), true
		case "name":
			t.Name = r.readClonedName()
		case "group":
			t.Group = r.readClonedName()
		default:
			r.SkipValue()
		}
	}
	if !hasX || !hasY {
		r.Failf(start, `a track needs both "x" and "y"`)
	}
	return t
}

// readGuide reads one guide. It ignores an unknown kind, which a later version may have written.
func (r *reader) readGuide() {
	start := r.TokenOffset()
	var g model.Guide
	for key := range r.Keys() {
		switch key {
		case "kind":
			g.Kind = model.GuideKind(r.readClonedName())
		case "name":
			g.Name = r.readClonedName()
		case "points":
			g.Points = r.readPoints()
		default:
			r.SkipValue()
		}
	}
	switch g.Kind {
	case model.GuideRectangle, model.GuideBox:
		if len(g.Points) != 2 {
			r.Failf(start, "a %s needs 2 opposite corners, not %d", g.Kind, len(g.Points))
		}
	case model.GuideFace, model.GuidePrism:
		if len(g.Points) < 3 {
			r.Failf(start, "a %s needs at least 3 corners, not %d", g.Kind, len(g.Points))
		}
	case model.GuideLine, model.GuideMarks:
	default:
		return
	}
	r.drawing.Guides = append(r.drawing.Guides, g)
}

// readShape reads the apex, faces and symmetries. The last two are read only if the matching convention is set;
// otherwise the key may be user data.
func (r *reader) readShape(members scan.JSONMembers) {
	if r.SeekMember(members, "apex_vertex") {
		r.drawing.Constraints.Apex = r.readClonedName()
	}
	if r.drawing.Constraints.Convex && r.SeekMember(members, "faces") {
		for range r.Items() {
			r.drawing.Faces = append(r.drawing.Faces, r.readFace())
		}
	}
	if r.drawing.Constraints.Symmetric && r.SeekMember(members, "symmetries") {
		for range r.Items() {
			r.drawing.Symmetries = append(r.drawing.Symmetries, r.readSymmetry())
		}
	}
}

// readFace reads one face. It may name vertices that an edit has deleted, which the verifier reports.
func (r *reader) readFace() (face model.Face) {
	start := r.TokenOffset()
	for key := range r.Keys() {
		if key != "corners" {
			r.SkipValue()
			continue
		}
		for range r.Items() {
			face = append(face, r.readClonedName())
		}
	}
	if len(face) < 3 {
		r.Failf(start, `a face needs at least 3 "corners", not %d`, len(face))
	}
	return face
}

func (r *reader) readSymmetry() (s model.Symmetry) {
	start := r.TokenOffset()
	for key := range r.Keys() {
		switch key {
		case "matrix":
			if rows := r.readPoints(); len(rows) == len(s.Matrix) {
				s.Matrix = [3][3]int64{rows[0], rows[1], rows[2]}
			}
		case "shift":
			s.Shift = r.readPoint()
		default:
			r.SkipValue()
		}
	}
	if !s.Valid() {
		r.Failf(start, `a symmetry needs a "matrix" of 3 rows, with one 1 or -1 in each row and column, and zeros`)
	}
	return s
}

func (w *jsonWriter) writeShape(d *model.Drawing) {
	if d.Constraints.Apex != "" {
		w.beginMember("apex_vertex").writeString(d.Constraints.Apex)
	}
	if d.Constraints.Convex {
		w.writeObjectList("faces", len(d.Faces), func(f int) {
			w.writeRaw(`"corners": `).writeInline("[]", len(d.Faces[f]), func(i int) { w.writeString(d.Faces[f][i]) })
		})
	}
	if d.Constraints.Symmetric {
		w.writeObjectList("symmetries", len(d.Symmetries), func(i int) {
			s := d.Symmetries[i]
			w.writeRaw(`"matrix": `).writePoints([]model.Point{s.Matrix[0], s.Matrix[1], s.Matrix[2]})
			w.writeRaw(`, "shift": `).writePoint(s.Shift)
		})
	}
}
