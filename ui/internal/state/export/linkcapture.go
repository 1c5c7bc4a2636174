package export

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/document"
)

// maxEmbeddedElements bounds the vertices and edges of a drawing that is encoded at all. Each takes more than 25 bytes,
// so a larger one would exceed maxDecodedSize.
const maxEmbeddedElements = maxDecodedSize / 25

var errNothingDrawn = errors.New("nothing is drawn")

// isFamily reports whether the graph of doc is that of a family, without edits.
func isFamily(doc *document.Document) bool {
	return strings.HasPrefix(doc.Input(), formats.FamilyPrefix) && doc.VerticesPath() == "" &&
		doc.Graph() == doc.Source().Graph()
}

// dependsOnlyOnGraph reports whether spec has a construction whose only input is the graph.
func dependsOnlyOnGraph(spec document.DrawingSpec) bool {
	entry, ok := spec.CatalogueEntry()
	doc := spec.Document
	return ok && doc.Decomposition() == nil && (!entry.UsesPoints || !doc.HasPoints()) &&
		(!entry.UsesTracks || doc.Layout() == nil)
}

// NamedLink returns the link to the requested drawing, lesson step and exercise, without the view or any data. It
// returns false if that needs more than the name of a family.
func (d *ShareDialog) NamedLink() (ShareLink, bool) {
	spec := d.deps.Store.Requested()
	return d.newLink(spec), isFamily(spec.Document) && !spec.Document.IsEdited() && dependsOnlyOnGraph(spec)
}

func (d *ShareDialog) newLink(spec document.DrawingSpec) ShareLink {
	l := ShareLink{Family: spec.Document.Input(), GraphSeed: spec.Document.ReadOptions().Seed, Spec: spec}
	lesson := d.deps.Lesson
	if lesson.IsOpen() {
		l.Step = lesson.Index() + 1
	}
	if mode := d.deps.LinkFinder.Mode(); mode != analysis.LinkModeOff && (!lesson.IsOpen() || lesson.IsSupplement()) {
		l.LinkMode = mode
	}
	if exercise := d.deps.Exercise.Exercise(); exercise != nil {
		l.Limits = exercise.Limits
	}
	return l
}

// linkCapture builds the link to what is on screen.
type linkCapture struct {
	ShareDependencies
	link      ShareLink
	omissions []string // what is on screen and not in link, as noun phrases
	// rerunsSearch links to a search by name, even if it may find another drawing.
	rerunsSearch bool
}

// captureLink returns the link to what is on screen, and what that link leaves out.
func (d *ShareDialog) captureLink() (ShareLink, []string, error) {
	spec := d.deps.Store.Current()
	c := linkCapture{ShareDependencies: d.deps, link: d.newLink(spec)}
	err := c.capture()
	if errors.Is(err, errTooLarge) && isFamily(spec.Document) && dependsOnlyOnGraph(spec) {
		c = linkCapture{ShareDependencies: d.deps, link: d.newLink(spec), rerunsSearch: true}
		c.omit("the exact result of the search, which is too large: it runs again")
		err = c.capture()
	}
	return c.link, c.omissions, err
}

func (c *linkCapture) omit(omission string) {
	if !slices.Contains(c.omissions, omission) {
		c.omissions = append(c.omissions, omission)
	}
}

func (c *linkCapture) capture() (err error) {
	if len(c.Store.Displayed().Drawing.Vertices) == 0 {
		return errNothingDrawn
	}
	if err := c.Store.CheckFinished(); err != nil {
		return err
	}
	c.captureDrawing()
	if c.Lesson.IsOpen() && !c.Lesson.IsSupplement() && c.link.Spec.Construction == "" {
		c.link.Step = 0
		c.omit("the lesson: it opens the finished drawing")
	}
	c.captureView()
	c.captureSide()
	if c.link.Step > 0 || !c.Lesson.IsOpen() {
		c.captureSelection()
	}
	c.captureExerciseGraph()
	if c.Lesson.IsPlaying() && c.link.Step > 0 {
		c.omit(fmt.Sprintf("the playback: it opens paused at step %d", c.link.Step))
	}
	if c.Viewport.Main().ChartViewport().Zoom > 1 {
		c.omit("the zoom of the 2D pane")
	}
	if c.Comparison.IsOpen() {
		c.omit("the comparison table")
	}
	if c.Workspace.IsPresenting() {
		c.omit("the full screen")
	}
	data := c.link.Data
	for _, d := range []*EmbeddedDrawing{data.Drawing, data.ExerciseGraph, data.sideDrawing()} {
		if d != nil && len(d.Vertices)+len(d.Edges) > maxEmbeddedElements {
			return errTooLarge
		}
	}
	c.link.encodedData, err = data.encode()
	return err
}

func (d LinkData) sideDrawing() *EmbeddedDrawing {
	if d.Side == nil {
		return nil
	}
	return d.Side.Drawing
}

// canRebuild reports whether running spec on the graph of the link is certain to give displayed.
func (c *linkCapture) canRebuild(spec document.DrawingSpec, displayed document.VerifiedDrawing) bool {
	entry, _ := spec.CatalogueEntry()
	g := c.Store.Document().Graph()
	if !dependsOnlyOnGraph(spec) || spec.Document.Graph() != g {
		return false
	}
	if c.link.Data.Drawing != nil && !slices.Equal(c.Store.Displayed().Drawing.EdgeList(), g.Edges()) {
		return false // a construction has oriented the edges, so the embedded drawing has another graph
	}
	return c.rerunsSearch || displayed.IsReproducible && (!entry.UsesPrevious || spec.Document.Previous() == nil)
}

// captureDrawing embeds the displayed drawing, unless the names of a family and a construction determine it.
func (c *linkCapture) captureDrawing() {
	spec, displayed := c.link.Spec, c.Store.Displayed()
	isRefused := c.Store.BuildError() != nil
	// A refusal is shown on the embedded drawing, or else on that of the default construction.
	needsBackdrop := isRefused && !c.rerunsSearch && (spec.Construction != algos.Default || len(spec.Settings) > 0)
	if !isFamily(spec.Document) || !c.canRebuild(spec, displayed) || needsBackdrop {
		embedded := c.embed(displayed.Drawing)
		embedded.Annotations = nil // Display has them
		c.link.Family, c.link.Data.Name, c.link.Data.Drawing = "", spec.Document.Name(), embedded
	}
	switch requested := c.Store.Requested(); {
	case isRefused && dependsOnlyOnGraph(requested):
		c.link.Spec = requested
	case !c.canRebuild(spec, displayed):
		c.link.Spec = document.DrawingSpec{Seed: spec.Seed}
		if spec.Construction != "" {
			c.omit("the construction's title and facts: it carries the drawing as it is")
		}
		fallthrough
	default:
		if isRefused {
			c.omit("the refusal")
		}
	}
}

// embed returns a copy of d without its view, and without the attributes that the picture does not show.
func (c *linkCapture) embed(d *model.Drawing) *EmbeddedDrawing {
	view, embedded := c.Settings.View(), EmbeddedDrawing(*d)
	keepShown := func(attributes []model.Attribute, names ...string) []model.Attribute {
		shown := slices.DeleteFunc(slices.Clone(attributes), func(a model.Attribute) bool {
			return !slices.Contains(names, a.Name)
		})
		if len(shown) < len(attributes) {
			c.omit("the attributes that the picture does not show")
		}
		return shown
	}
	embedded.Attributes = keepShown(d.Attributes, view.ColourAttribute, view.SizeAttribute)
	edgeNames := []string{view.EdgeColourAttribute, view.EdgeWidthAttribute}
	if view.ShowsCommunities() && model.FindAttribute(d.Attributes, model.Community) < 0 { // they depend on the weights
		_, weightName := c.Store.Document().Graph().EdgeWeights()
		edgeNames = append(edgeNames, weightName)
	}
	embedded.EdgeAttributes = keepShown(d.EdgeAttributes, edgeNames...)
	embedded.GraphAttributes, embedded.View = keepShown(d.GraphAttributes), nil
	return &embedded
}

func (c *linkCapture) captureView() {
	data, view := &c.link.Data, c.Settings.DocumentView()
	panels := model.PanelSettings{Fit: view.Figure.Panels.Fit, MatchColours: view.Figure.Panels.MatchColours}
	view.Figure = model.FigureSettings{Maths: view.Figure.Maths, Panels: panels} // the rest affects only exports
	c.link.View = c.Lesson.UprightCamera()
	pose, expected := c.Camera.TargetPose(), c.link.View
	switch step := c.Lesson.CurrentStep(); {
	case step == nil:
		data.IsZoomed = !c.Camera.IsAutoFitting()
	case c.link.Step == 0:
		pose = expected
	default:
		expected, data.IsZoomed = scene.StepCamera(step.Step, expected), !c.Camera.IsAutoFitting()
		data.HidesLabels = !c.Settings.View().Show.Labels &&
			len(c.Store.Displayed().Drawing.Vertices) <= report.MaxLabelledLessonVertices
	}
	if data.IsZoomed || pose.Orthographic || formatDirection(pose) != formatDirection(expected) {
		view.Camera = pose
	}
	if annotations := c.Store.Document().Annotations(); view != model.DefaultView() || len(annotations) > 0 {
		data.Display = &EmbeddedDrawing{View: &view, Annotations: annotations}
	}
	data.IsRotating, data.ShowsChart = c.Camera.IsAutoRotating(), c.Settings.IsChartVisible()
}

func (c *linkCapture) captureSide() {
	pane := c.Viewport.Side()
	if pane == nil {
		return
	}
	if spec := c.Viewport.SideSpec(); c.canRebuild(spec, pane.Displayed()) {
		c.link.Data.Side = &SideData{
			Construction: spec.Construction, Settings: spec.Settings, Seed: spec.Seed, Compact: spec.Compact,
		}
	} else {
		c.link.Data.Side = &SideData{Drawing: c.embed(pane.Displayed().Drawing)}
		c.omit("the title of the second pane")
	}
}

func (c *linkCapture) captureSelection() {
	data := &c.link.Data
	for _, item := range c.Selection.Items() {
		data.Selection = append(data.Selection, LinkItem{itemKindNames[item.Kind], int(item.Index), int(item.Part)})
	}
	for _, track := range c.Selection.IsolatedTracks() {
		data.IsolatedTracks = append(data.IsolatedTracks, LinkItem{Kind: itemKindNames[scene.RodItem], Index: track})
	}
	if neighbourhood := c.Selection.Neighbourhood(); neighbourhood.Enabled {
		data.NeighbourhoodCentre, data.NeighbourhoodRadius = neighbourhood.Centre, neighbourhood.Radius
	}
}

// captureExerciseGraph embeds the graph of the exercise if the displayed one differs, so that a link to an answer with
// deleted edges does not pass.
func (c *linkCapture) captureExerciseGraph() {
	exercise := c.Exercise.Exercise()
	if exercise == nil || verify.FindMismatch(c.Store.Displayed().Drawing, exercise.Graph).IsEmpty() {
		return
	}
	d := model.NewDrawing(exercise.Graph, make([]model.Point, exercise.Graph.Order()))
	c.link.Data.ExerciseGraph = &EmbeddedDrawing{Vertices: d.Vertices, Edges: d.Edges}
}
