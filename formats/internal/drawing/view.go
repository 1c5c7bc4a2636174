package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grid3d/formats/internal/number"
	"grid3d/model"
)

func (r *reader) readView() *model.View {
	view, ink := model.DefaultView(), false
	styles := []string{string(model.StyleColour), string(model.StyleGreyscale), string(model.StyleDark)}
	colourings := []string{string(model.ByTrack), string(model.ByLevel)}
	for key := range r.Keys() {
		switch key {
		case "camera":
			view.Camera = r.readCamera()
		case "style":
			view.Style = model.Style(styles[r.readEnum(key, styles)])
		case "colour_by":
			view.ColourBy = model.Colouring(colourings[r.readEnum(key, colourings)])
		case "true_scale":
			view.TrueScale = r.ReadBool()
		case "ball_size":
			view.BallSize = r.readFloat(key, 0, math.MaxFloat32)
		case "tube_size":
			view.TubeSize = r.readFloat(key, 0, math.MaxFloat32)
		case "label_count":
			view.MaxLabelCount = int(r.readFloat(key, 0, math.MaxInt32))
		case "stereo":
			view.Stereo = r.ReadBool()
		case "slab":
			view.Slab = r.readSlab()
		case "ink":
			ink = r.ReadBool()
		case "figure":
			view.Figure = r.readFigure()
		case "show":
			r.readDisplayOptions(&view.Show)
		default:
			r.readChannelMember(&view, key)
		}
	}
	if ink && view.Style == model.StyleGreyscale {
		view.Style = model.StyleInk
	}
	return &view
}

const freeFormBoxKey, freeFormDimensionsKey = "free_form_box", "free_form_dimensions"

// readDisplayOptions reads the "show" object. Without their free-form keys, "box" and "dimensions" apply to every
// drawing.
func (r *reader) readDisplayOptions(show *model.DisplayOptions) {
	keys := r.readBoolFields(displayFields(show))
	if keys["box"] && !keys[freeFormBoxKey] {
		show.SetBox(show.Box)
	}
	if keys["dimensions"] && !keys[freeFormDimensionsKey] {
		show.SetDimensions(show.Dimensions)
	}
}

// writeDisplayOptions writes the "show" object. It omits a free-form key that has the value of its counterpart.
func (w *jsonWriter) writeDisplayOptions(show model.DisplayOptions) *jsonWriter {
	return w.writeBoolFields(slices.DeleteFunc(displayFields(&show), func(f boolField) bool {
		return f.key == freeFormBoxKey && show.FreeFormBox == show.Box ||
			f.key == freeFormDimensionsKey && show.FreeFormDimensions == show.Dimensions
	}))
}

// channelKeys holds the keys of the attribute and of the legend title of each channel.
var channelKeys = [model.ChannelCount]struct{ attribute, title string }{
	model.VertexColour: {"colour_attribute", "colour_title"},
	model.VertexSize:   {"size_attribute", "size_title"},
	model.EdgeColour:   {"edge_colour_attribute", "edge_colour_title"},
	model.EdgeWidth:    {"edge_width_attribute", "edge_width_title"},
}

// readChannelMember reads the value of key if that is one of channelKeys, and otherwise skips it.
func (r *reader) readChannelMember(view *model.View, key string) {
	for channel := range model.ChannelCount {
		switch key {
		case channelKeys[channel].attribute:
			titles := view.LegendTitles // the title may precede the attribute
			view.SetAttributeName(channel, r.readClonedName())
			view.LegendTitles = titles
			return
		case channelKeys[channel].title:
			view.LegendTitles[channel] = r.readClonedName()
			return
		}
	}
	r.SkipValue()
}

func (w *jsonWriter) writeChannelMembers(view model.View) {
	for channel := range model.ChannelCount {
		w.writeOptionalString(channelKeys[channel].attribute, view.AttributeName(channel))
		w.writeOptionalString(channelKeys[channel].title, view.LegendTitles[channel])
	}
}

func (r *reader) readSlab() model.Slab {
	slab := model.Slab{Axis: model.Z, To: 1}
	for key := range r.Keys() {
		switch key {
		case "axis":
			slab.Axis = r.readEnum(key, axisNames)
		case "from":
			slab.From = r.readFloat(key, -math.MaxFloat32, math.MaxFloat32)
		case "to":
			slab.To = r.readFloat(key, -math.MaxFloat32, math.MaxFloat32)
		default:
			r.SkipValue()
		}
	}
	return slab
}

func (r *reader) readCamera() (camera model.Camera) {
	var hasAngle, hasZoom bool
	for key := range r.Keys() {
		switch key {
		case "azimuth":
			camera.Azimuth, hasAngle = r.readFloat(key, -math.MaxFloat32, math.MaxFloat32), true
		case "elevation":
			camera.Elevation, hasAngle = r.readFloat(key, -90, 90), true
		case "roll":
			camera.Roll, hasAngle = r.readFloat(key, -math.MaxFloat32, math.MaxFloat32), true
		case "zoom":
			camera.Zoom, hasZoom = r.readFloat(key, 0, math.MaxFloat32), true
		case "target":
			r.readTuple(key, "numbers", 3, func(axis int) {
				camera.Target[axis] = r.readFloat(key, -math.MaxFloat32, math.MaxFloat32)
			})
		case "orthographic":
			camera.Orthographic = r.ReadBool()
		default:
			r.SkipValue()
		}
	}
	if hasAngle && !hasZoom {
		camera.Zoom = 1 // Zoom 0 would mark the angles as unset
	}
	return camera
}

func (r *reader) readFloat(name string, minValue, maxValue float64) float64 {
	start, text := r.TokenOffset(), r.ReadNumber()
	value, _ := number.Parse(text)
	if value < minValue || value > maxValue {
		r.Failf(start, "%q cannot be %.40s: give a number from %.2g to %.2g", name, text, minValue, maxValue)
	}
	return value
}

// maxLabelOffset bounds each component of an annotation's offset, in units of the font size.
const maxLabelOffset = 1000

// readAnnotation reads one annotation. It ignores an unknown subject or dash, which a later version may have written.
func (r *reader) readAnnotation() {
	var a model.Annotation
	for key := range r.Keys() {
		switch start := r.TokenOffset(); key {
		case string(model.VertexElement):
			a.ElementRef = model.ElementRef{Kind: model.VertexElement, ID: r.readClonedName()}
		case string(model.TrackElement):
			a.ElementRef = model.ElementRef{Kind: model.TrackElement, ID: r.readClonedName()}
		case string(model.EdgeElement):
			var ends [2]string
			r.readTuple(key, "ids", len(ends), func(i int) { ends[i] = r.readClonedName() })
			a.ElementRef = model.ElementRef{Kind: model.EdgeElement, ID: ends[0], OtherID: ends[1]}
		case "highlight":
			a.Highlight = r.ReadBool()
		case "hidden":
			a.Hidden = r.ReadBool()
		case "colour":
			colour, err := model.ParseColour(r.ReadString())
			if err != nil {
				r.Failf(start, "%v", err)
			}
			a.Colour = colour
		case "label":
			a.Label = r.readClonedName()
		case "dash":
			if dash := model.Dash(r.readClonedName()); slices.Contains(model.Dashes(), dash) {
				a.Dash = dash
			}
		case "offset":
			r.readTuple(key, "numbers", 2, func(i int) {
				a.Offset[i] = r.readFloat(key, -maxLabelOffset, maxLabelOffset)
			})
		default:
			r.SkipValue()
		}
	}
	if a.Kind != "" {
		r.drawing.Annotations = append(r.drawing.Annotations, a)
	}
}

// readTuple reads a list of exactly n items. key and itemNoun are for the error message.
func (r *reader) readTuple(key, itemNoun string, n int, readItem func(i int)) {
	start, count := r.TokenOffset(), 0
	for i := range r.Items() {
		readItem(i % n)
		count++
	}
	if count != n {
		r.Failf(start, "%q needs %d %s, not %d", key, n, itemNoun, count)
	}
}

func (w *jsonWriter) writeAnnotation(a model.Annotation) {
	w.writeString(string(a.Kind)).writeRaw(": ")
	if a.Kind == model.EdgeElement {
		w.writeRaw("[").writeString(a.ID).writeRaw(", ").writeString(a.OtherID).writeRaw("]")
	} else {
		w.writeString(a.ID)
	}
	w.writeOptionalBool("highlight", a.Highlight)
	w.writeOptionalBool("hidden", a.Hidden)
	if c := a.Colour; c.A != 0 {
		w.writeOptionalString("colour", fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
	}
	w.writeOptionalString("label", a.Label)
	w.writeOptionalString("dash", string(a.Dash))
	if a.Offset != [2]float64{} {
		w.writeRaw(`, "offset": `).writeInline("[]", 2, func(i int) {
			w.writeFloat(max(-maxLabelOffset, min(maxLabelOffset, a.Offset[i])))
		})
	}
}

func (r *reader) readFigure() (f model.FigureSettings) {
	scale := ""
	for key := range r.Keys() {
		switch key {
		case "width":
			f.Width = r.readFloat(key, 0, math.MaxFloat32)
		case "font_size":
			f.FontSize = r.readFloat(key, 0, math.MaxFloat32)
		case "serif":
			f.Serif = r.ReadBool()
		case "maths":
			f.Maths = r.ReadBool()
		case "as_on_screen":
			f.AsOnScreen = r.ReadBool()
		case "aspect":
			f.Aspect = r.readFloat(key, 0, math.MaxFloat32)
		case "track_layout":
			f.TrackLayout = r.ReadBool()
		case "beside":
			f.Panels.Beside[0] = r.readClonedName()
		case "also_beside":
			r.readNames(key, f.Panels.Beside[1:])
		case "captions":
			r.readNames(key, f.Panels.Captions[:])
		case "panel_columns":
			f.Panels.Columns = int(r.readFloat(key, 0, model.MaxPanels))
		case "scale":
			scale = scaleNames[r.readEnum(key, scaleNames)]
		case "match_colours":
			f.Panels.MatchColours = r.ReadBool()
		default:
			r.SkipValue()
		}
	}
	// Without the key, the zoom and target of a saved frame refer to separately scaled panels.
	f.Panels.Fit = scale == fitScale || scale == "" && f.AsOnScreen && f.Panels.Beside[0] != ""
	return f
}

const sharedScale, fitScale = "shared", "fit"

var scaleNames = []string{sharedScale, fitScale}

// readNames reads a list of at most len(names) strings into names.
func (r *reader) readNames(key string, names []string) {
	start := r.TokenOffset()
	for i := range r.Items() {
		if i == len(names) {
			r.Failf(start, "%q has more than %d items", key, len(names))
		}
		names[i%len(names)] = r.readClonedName()
	}
}

// writeOptionalNames writes names without its trailing empty strings, or nothing if all are empty.
func (w *jsonWriter) writeOptionalNames(key string, names []string) {
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	if len(names) > 0 {
		w.writeRaw(", ").writeString(key).writeRaw(": ").writeInline("[]", len(names), func(i int) {
			w.writeString(names[i])
		})
	}
}

// writePanels writes the paths after the first under a separate key, because the first readers require "beside" to be
// a string.
func (w *jsonWriter) writePanels(s model.PanelSettings) {
	w.writeOptionalString("beside", s.Beside[0])
	w.writeOptionalNames("also_beside", s.Beside[1:])
	w.writeOptionalNames("captions", s.Captions[:len(s.BesidePaths())+1])
	if s.Columns != 0 {
		w.writeRaw(`, "panel_columns": `).writeFloat(float64(s.Columns))
	}
	if s.Fit {
		w.writeOptionalString("scale", fitScale)
	} else if s.Beside[0] != "" {
		w.writeOptionalString("scale", sharedScale)
	}
	w.writeOptionalBool("match_colours", s.MatchColours)
}

func (w *jsonWriter) writeFigure(f model.FigureSettings) {
	w.writeRaw(`{"width": `).writeFloat(f.Width).writeRaw(`, "font_size": `).writeFloat(f.FontSize)
	w.writeOptionalBool("serif", f.Serif)
	w.writeOptionalBool("maths", f.Maths)
	w.writeOptionalBool("as_on_screen", f.AsOnScreen)
	if f.Aspect != 0 {
		w.writeRaw(`, "aspect": `).writeFloat(f.Aspect)
	}
	w.writeOptionalBool("track_layout", f.TrackLayout)
	w.writePanels(f.Panels)
	w.writeRaw("}")
}

// writeStyle writes StyleInk as "greyscale" with "ink": true, because the first readers reject an unknown
// style name.
func (w *jsonWriter) writeStyle(style model.Style) {
	if style == model.StyleInk {
		w.writeString(string(model.StyleGreyscale)).writeOptionalBool("ink", true)
	} else {
		w.writeString(string(cmp.Or(style, model.DefaultView().Style)))
	}
}
