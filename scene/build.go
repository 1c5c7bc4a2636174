package scene

import (
	"context"
	"image/color"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/internal/rgb"
	"grid3d/model"
)

// Options configure [Build].
type Options struct {
	View            model.View
	Faults          []verify.Fault
	Focus           *Focus // is drawn in front of the other items, which are dimmed
	VisibleTracks   []int  // if not empty, only these tracks and the edges among them are shown
	VisibleVertices []int  // if not nil, only these vertices and their induced edges are shown, with no box or guides
	Frame           *Frame // if not nil, overrides the computed frame, to keep it fixed while a vertex is dragged
	Transition      *Transition
	// ColourSource, if not nil, gives each vertex the colour of the vertex with its id. Its view must have
	// Figure.Panels.MatchColours set.
	ColourSource *Scene

	isSketch bool // the drawing is a lesson's sketch, whose rods keep their full height
}

// Focus is the part of a drawing that is emphasised.
type Focus struct {
	Vertices, Edges, Tracks []int
	// Selected lists the selected items; unless there are over 16, vertices, bends and faults among them are
	// drawn larger.
	Selected []Item
	// KeepContext keeps the other items legible and labelled. If Selected is empty, the focus is then not drawn in
	// front.
	KeepContext bool
}

// Transition is one frame of the animation from a previous scene to this one.
type Transition struct {
	From     map[string]Vec // the previous position of each vertex, by id
	Progress float64        // from 0 to 1
}

const (
	focusDimFactor   = 0.76
	contextDimFactor = 0.52
	maxFocusLabels   = 16
	selectedScale    = 1.4
	bendRadius       = 0.42
	barRadius        = 0.7
)

// builder holds the state that the stages of Build share.
type builder struct {
	*Scene
	Options
	ctx                context.Context
	drawing            *model.Drawing
	displacements      []Vec // of each vertex from its final position, during a transition
	progress           float64
	edgeRadius         float32
	hasNeutralVertices bool
	hasFirstGroup      bool // a track or level has the first colour, so ungrouped vertices cannot
	hasForeignColours  bool // the vertices have matchedStyles that the drawing's own legend does not describe

	annotations                     model.ResolvedAnnotations
	isHighlightOnly                 bool         // the focus consists only of the annotations' highlights
	visibleVertexSet                map[int]bool // nil if all vertices are visible
	palette                         []color.NRGBA
	colourScale, sizeScale          *attributeScale // nil if no attribute is mapped
	maxRadii                        []float32       // by vertex, relative to Unit; nil if no ball is limited
	edgeColourScale, edgeWidthScale *attributeScale
	edgeRadiusScale                 float32 // the factor that adjustRadiiToSpacing has applied to the edges
	trimmer                         guideTrimmer
	polylineColours                 []int // see assignPolylineColours
}

// Build returns the scene of d, with its annotations applied. It takes time linear in the size of d. An attribute that
// options.View names and d lacks is ignored.
func Build(d *model.Drawing, options Options) *Scene {
	return BuildContext(context.Background(), d, options)
}

// pollInterval is the number of vertices or edges between two calls of budget.Poll.
const pollInterval = 4096

// yield lets a browser run if index is a multiple of pollInterval.
func (b *builder) yield(index int) {
	if index%pollInterval == 0 {
		_ = budget.Poll(b.ctx) // an incomplete scene would be of no use
	}
}

// BuildContext is [Build] for a background task: in a browser it yields to the page if ctx can be cancelled. It always
// completes the scene.
func BuildContext(ctx context.Context, d *model.Drawing, options Options) *Scene {
	view := options.View
	b := builder{
		Scene: &Scene{Theme: NewTheme(view.Style), Stereo: view.Stereo}, Options: options, drawing: d, progress: 1,
		ctx: ctx,
	}
	b.Figure, b.annotations = view.Figure, d.ResolveAnnotations()
	b.MaxLabelCount = view.MaxLabelCount
	if view.Figure.TrackLayout {
		b.TrackLayout = NewTrackChart(d, options.Faults)
	}
	if options.Frame != nil {
		b.Scene.Frame = *options.Frame
	} else {
		b.Scene.Frame = newDrawingFrame(d, view.TrueScale || d.ToScale)
	}
	b.Unit, b.tubeSize = computeUnitRadius(ctx, d, b.Scene.Frame), clampSizeFactor(view.TubeSize)
	b.edgeRadius = float32(0.21 * max(0.5, min(1, math.Pow(60/float64(len(d.Edges)+1), 0.2))))
	b.isUpright = d.Constraints.Upward || d.Constraints.Apex != "" || len(d.Tracks) > 0 ||
		slices.ContainsFunc(d.Vertices, func(v model.Vertex) bool { return v.Track != model.None || v.To != nil })
	b.palette = slices.Concat(b.Theme.Palette, b.Theme.extraColours)
	b.colourScale, b.sizeScale = b.newScale(model.VertexColour), b.newScale(model.VertexSize)
	b.edgeColourScale, b.edgeWidthScale = b.newScale(model.EdgeColour), b.newScale(model.EdgeWidth)
	b.limitUnitToTrackSpacing()
	b.hasExactEdgeColours, b.hasEdgeWidths = b.edgeColourScale != nil, b.edgeWidthScale != nil
	b.polylineColours = assignPolylineColours(d, len(b.palette))
	b.hasExactColours = b.colourScale != nil || view.Style == model.StyleGreyscale || b.Theme.LineArt
	if options.VisibleVertices != nil {
		b.visibleVertexSet = newSet(options.VisibleVertices)
	}
	for _, stage := range []func(){
		b.startTransition, b.mergeHighlightsIntoFocus, b.indexFocus, b.addFaults, b.addVertices, b.addEdges,
		b.addRodsAndGuides, b.clipToSlab, b.addBoxAndGrid, b.adjustRadiiToSpacing,
	} {
		b.yield(0)
		stage()
	}
	if view.Show.Legend {
		b.addLegend()
	}
	if b.hasForeignColours {
		b.colourScale = nil
	}
	b.addAttributeLegends(b.colourScale, b.sizeScale)
	b.addAttributeLegends(b.edgeColourScale, b.edgeWidthScale)
	b.splitTubesIntoDashes()
	return b.Scene
}

func (b *builder) indexFocus() {
	if b.Focus == nil {
		return
	}
	b.focusedVertices, b.focusedEdges = newSet(b.Focus.Vertices), newSet(b.Focus.Edges)
	if len(b.Focus.Selected) <= maxFocusLabels {
		b.selectedItems = newSet(b.Focus.Selected)
	}
	// The steps of a lesson show how edges pass each other, so they keep the true depth order.
	b.isFocusInFront = !b.Focus.KeepContext || len(b.Focus.Selected) > 0
}

func newSet[T int | Item](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, i := range list {
		set[i] = true
	}
	return set
}

func (b *builder) startTransition() {
	if b.Transition == nil {
		return
	}
	d, finalOptions := b.drawing, b.Options
	finalOptions.Transition = nil
	b.buildFinalScene = func() *Scene { return Build(d, finalOptions) }
	b.progress, b.displacements = b.Transition.Progress, make([]Vec, len(b.drawing.Vertices))
	for i, v := range b.drawing.Vertices {
		if from, ok := b.Transition.From[v.ID]; ok {
			b.displacements[i] = r3.Scale(1-b.progress, r3.Sub(from, b.Scene.Frame.Place(v.At)))
		}
	}
}

// mapVertexPoint maps grid point p of vertex v into scene space, adding the displacement of v during a transition.
func (b *builder) mapVertexPoint(p model.Point, v int) Vec {
	if b.displacements == nil {
		return b.Scene.Frame.Place(p)
	}
	return r3.Add(b.Scene.Frame.Place(p), b.displacements[v])
}

func (b *builder) isTrackVisible(track int) bool {
	return (len(b.VisibleTracks) == 0 || slices.Contains(b.VisibleTracks, track)) && !b.annotations.Tracks[track].Hidden
}

func (b *builder) isVertexVisible(v int) bool {
	return (b.visibleVertexSet == nil || b.visibleVertexSet[v]) && b.isTrackVisible(b.drawing.Vertices[v].Track) &&
		!b.annotations.Vertices[v].Hidden
}

func (b *builder) isEdgeVisible(edge int) bool {
	e := &b.drawing.Edges[edge]
	return b.isVertexVisible(e.Source) && b.isVertexVisible(e.Target) && !b.annotations.Edges[edge].Hidden
}

// dimColour blends colour with the background, unless inFocus is true or there is no focus.
func (b *builder) dimColour(colour color.NRGBA, inFocus bool) color.NRGBA {
	if b.Focus == nil || inFocus {
		return colour
	}
	if b.isHighlightOnly && b.Theme.LineArt {
		return rgb.Mix(colour, b.Theme.Background, lineArtDimFactor)
	}
	if b.isHighlightOnly {
		return rgb.Mix(colour, b.Theme.Background, highlightDimFactor)
	}
	if b.Focus.KeepContext {
		return rgb.Mix(colour, b.Theme.Background, contextDimFactor)
	}
	return rgb.Mix(colour, b.Theme.Background, focusDimFactor)
}

// enlargeIfSelected returns radius, enlarged if item is selected. The factor is between selectedScale and 2, and
// increases as b.Unit decreases.
func (b *builder) enlargeIfSelected(radius float32, item Item) float32 {
	if b.selectedItems[item] {
		return float32(max(selectedScale, min(2, 0.04/b.Unit))) * radius
	}
	return radius
}

// TransitionOrigin returns the positions in s of the vertices of d, by id, for use as [Transition.From].
func (s *Scene) TransitionOrigin(d *model.Drawing) map[string]Vec {
	from := make(map[string]Vec, len(d.Vertices))
	for _, v := range d.Vertices {
		from[v.ID] = s.Frame.Place(v.At)
	}
	for _, ball := range s.Balls { // s may itself be part of a transition
		if ball.Item.Kind == VertexItem {
			from[d.Vertices[ball.Item.Index].ID] = ball.Centre
		}
	}
	return from
}

// StepOptions returns the options for showing a step of a lesson. A sketch is shown without a box, since its dimensions
// are arbitrary.
func StepOptions(step model.Step, faults []verify.Fault, view model.View) Options {
	options := Options{View: view, Faults: faults, isSketch: step.Sketch}
	if step.Sketch {
		options.View.TrueScale = false
		options.View.Show.SetBox(false)
		options.View.Show.SetDimensions(false)
		options.View.Show.Grid = false
	}
	if step.Camera != nil && step.Camera.Elevation == 90 && len(step.Drawing.Tracks) > 0 {
		options.View.Show.Labels, options.View.Show.Rods = false, false // each rod coincides with all its vertices
	}
	if len(step.Vertices)+len(step.Edges) > 0 {
		options.Focus = &Focus{Vertices: step.Vertices, Edges: step.Edges, KeepContext: true}
	}
	return options
}

// StepDuration returns how long playback shows a step of a lesson with the given caption.
func StepDuration(caption string) time.Duration {
	const baseDuration, durationPerByte = 1500 * time.Millisecond, 22 * time.Millisecond
	return baseDuration + time.Duration(len(caption))*durationPerByte
}

// StepCamera returns the camera for a step of a lesson: camera rotated to the direction of step.Camera or, if the step
// is a flat sketch, to face its plane; otherwise camera itself.
func StepCamera(step model.Step, camera model.Camera) model.Camera {
	switch size := step.Drawing.Size(); {
	case step.Camera != nil:
		camera.Azimuth, camera.Elevation, camera.Roll = step.Camera.Azimuth, step.Camera.Elevation, step.Camera.Roll
		camera.Orthographic = step.Camera.Orthographic
	case !step.Sketch:
	case size[model.Y] == 1:
		camera.Azimuth, camera.Elevation, camera.Roll = 0, 0, 0
	case size[model.X] == 1:
		camera.Azimuth, camera.Elevation, camera.Roll = 90, 0, 0
	case size[model.Z] == 1:
		camera.Azimuth, camera.Elevation, camera.Roll = 0, 90, 0
	}
	return camera
}

// NewTrackChart returns the track chart of d with the edges of faults flagged, or nil if d has no track chart.
func NewTrackChart(d *model.Drawing, faults []verify.Fault) *model.Chart {
	c := d.TrackChart()
	if c == nil || len(faults) == 0 {
		return c
	}
	faulty := map[model.ElementRef]bool{}
	for _, fault := range faults {
		for _, e := range fault.Edges {
			faulty[d.ElementRef(model.EdgeElement, e)] = true
		}
	}
	for i := range c.Edges {
		link := &c.Edges[i]
		link.Fault = faulty[model.ElementRef{Kind: model.EdgeElement, ID: link.Vertex, OtherID: link.OtherVertex}]
	}
	return c
}

// Neighbourhood lists v and the vertices within maxDistance edges of it, in breadth-first order, for
// [Options.VisibleVertices].
func Neighbourhood(d *model.Drawing, v, maxDistance int) []int {
	neighbours := make([][]int, len(d.Vertices))
	for _, e := range d.Edges {
		neighbours[e.Source] = append(neighbours[e.Source], e.Target)
		neighbours[e.Target] = append(neighbours[e.Target], e.Source)
	}
	queue, distance := []int{v}, map[int]int{v: 0}
	for i := 0; i < len(queue) && distance[queue[i]] < maxDistance; i++ {
		for _, next := range neighbours[queue[i]] {
			if _, visited := distance[next]; !visited {
				queue, distance[next] = append(queue, next), distance[queue[i]]+1
			}
		}
	}
	return queue
}
