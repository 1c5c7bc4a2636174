package viewport

import (
	"cmp"
	"slices"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/settings"
)

// Decorations are the inputs that other components add to the main pane's scene.
type Decorations struct {
	LessonStep *algos.VerifiedStep // the step of a lesson, or nil
	Offending  *scene.Focus        // the elements that a refusal names, or nil
	Drag       DragState
}

// DragState keeps the scene's frame and fault markers stable while a vertex or bend is dragged.
type DragState struct {
	Active bool
	Frame  scene.Frame
	Report *verify.Report // the last report; displayed during verification, so that fault rings do not flicker
}

// sceneInputs is every input of a pane's scene. The scene is rebuilt if and only if it changes.
type sceneInputs struct {
	comparableInputs
	selected []scene.Item
	isolated []int
}

// comparableInputs is the part of sceneInputs that == compares. Add any new comparable input here.
type comparableInputs struct {
	Decorations
	displayed     document.VerifiedDrawing
	mainDrawing   document.VerifiedDrawing // the main pane's drawing, which selected and hover refer to
	view          model.View
	hover         scene.Item
	neighbourhood Neighbourhood
	sharedFrame   *scene.Frame // nil unless the panes share a scale
	colourSource  *scene.Scene // nil unless the pane takes its colours from the main pane
}

func (in sceneInputs) equal(other sceneInputs) bool {
	return in.comparableInputs == other.comparableInputs && slices.Equal(in.selected, other.selected) &&
		slices.Equal(in.isolated, other.isolated)
}

func (v *Viewport) collectInputs(p *Pane) sceneInputs {
	inputs := sceneInputs{
		comparableInputs: comparableInputs{
			displayed: p.Displayed(), mainDrawing: v.main.Displayed(), view: v.settings.View(),
			neighbourhood: v.selection.Neighbourhood(),
		},
		selected: v.selection.Items(),
	}
	if p == v.main {
		inputs.Decorations, inputs.isolated = v.decorations(), v.selection.IsolatedTracks()
	} else if inputs.view.Figure.Panels.MatchColours {
		inputs.colourSource = v.main.scene
	}
	inputs.sharedFrame = v.findSharedFrame(p)
	if len(v.Panes()) == 1 {
		inputs.view.Figure.Panels = model.PanelSettings{}
	}
	if len(inputs.selected) == 0 && p.IsRealtime() && v.main.IsRealtime() {
		inputs.hover = v.selection.Hover()
	}
	return inputs
}

// sharedFrames caches the result of scene.NewSharedFrames for the two panes, since it takes linear time.
type sharedFrames struct {
	drawings  [2]*model.Drawing
	trueScale bool
	frames    []scene.Frame
}

// findSharedFrame returns the frame in which p has the same grid unit as the other pane, or nil if it has its own
// scale. The frames stay fixed during a drag.
func (v *Viewport) findSharedFrame(p *Pane) *scene.Frame {
	panes, view := v.Panes(), v.settings.View()
	index := slices.Index(panes, p)
	if len(panes) == 1 || index < 0 || view.Figure.Panels.Fit {
		v.shared = sharedFrames{}
		return nil
	}
	drawings := [2]*model.Drawing{panes[0].Displayed().Drawing, panes[1].Displayed().Drawing}
	isStale := drawings != v.shared.drawings || view.TrueScale != v.shared.trueScale
	if v.shared.frames == nil || isStale && !v.decorations().Drag.Active {
		v.shared.drawings, v.shared.trueScale = drawings, view.TrueScale
		// Keeping equal frames saves rebuilding the other pane's scene.
		if frames := scene.NewSharedFrames(drawings[:], view.TrueScale); !slices.Equal(frames, v.shared.frames) {
			v.shared.frames = frames
		}
	}
	return &v.shared.frames[index]
}

// MainOptions returns the scene options of the main pane, without pointer effects and transitions.
func (v *Viewport) MainOptions() scene.Options { return v.collectInputs(v.main).staticOptions() }

// FigureOptions returns the scene options of p for a figure, with or without the selection. A selection that
// annotations can express is omitted from options, and returned in highlighted for the caller to annotate.
func (v *Viewport) FigureOptions(p *Pane, withSelection bool) (options scene.Options, highlighted []model.ElementRef) {
	inputs := v.collectInputs(p)
	if !inputs.view.Figure.AsOnScreen { // otherwise the camera's zoom and target refer to the frame
		inputs.sharedFrame = nil
	}
	if !withSelection {
		inputs.selected = nil
	}
	for _, item := range RemapItems(inputs.selected, inputs.mainDrawing, inputs.displayed) {
		ref, ok := item.ElementRef(inputs.displayed.Drawing)
		includesIncidentEdges := item.Kind == scene.VertexItem && len(inputs.selected) == 1 // as on screen
		if !ok || includesIncidentEdges || inputs.LessonStep != nil {
			return inputs.staticOptions(), nil
		}
		highlighted = append(highlighted, ref)
	}
	inputs.selected = nil
	return inputs.staticOptions(), highlighted
}

func (in sceneInputs) computeFocus(items ...scene.Item) *scene.Focus {
	return ComputeFocus(in.displayed, RemapItems(items, in.mainDrawing, in.displayed))
}

func (in sceneInputs) staticOptions() scene.Options {
	options := scene.Options{View: in.view, Faults: in.displayed.Faults(), Focus: in.Offending}
	if in.LessonStep != nil {
		// A step must match its caption, and use the colours of its chart.
		options = scene.StepOptions(in.LessonStep.Step, in.LessonStep.Faults(), settings.ClearGraphSpecific(in.view))
	}
	options.VisibleTracks, options.Focus = in.isolated, cmp.Or(in.computeFocus(in.selected...), options.Focus)
	options.Frame, options.ColourSource = in.sharedFrame, in.colourSource
	options.VisibleVertices = in.neighbourhood.VerticesIn(in.displayed.Drawing)
	if in.neighbourhood.Enabled && options.Focus != nil && len(in.selected) == 1 &&
		in.selected[0].Kind == scene.VertexItem {
		options.Focus.KeepContext = true // the user asked to see the other vertices too
	}
	return options
}

// interactiveOptions returns staticOptions with the drag and hover effects.
func (in sceneInputs) interactiveOptions() scene.Options {
	options := in.staticOptions()
	switch {
	case in.Drag.Active:
		options.Frame, options.Focus = &in.Drag.Frame, nil
		if in.displayed.Report == nil && in.Drag.Report != nil {
			options.Faults = in.Drag.Report.Faults
		}
	case options.Focus == nil && in.hover.Kind != scene.NoItem:
		options.Focus = in.computeFocus(in.hover)
		if options.Focus != nil {
			options.Focus.KeepContext = true
		}
	}
	return options
}

// ComputeFocus returns the elements of displayed to emphasise when items are selected, or nil if items is empty.
func ComputeFocus(displayed document.VerifiedDrawing, items []scene.Item) *scene.Focus {
	if len(items) == 0 {
		return nil
	}
	d, focus := displayed.Drawing, &scene.Focus{}
	addEdge := func(e int) {
		focus.Edges = append(focus.Edges, e)
		focus.Vertices = append(focus.Vertices, d.Edges[e].Source, d.Edges[e].Target)
	}
	selectedVertices := map[int]bool{}
	for _, item := range items {
		switch index := int(item.Index); item.Kind {
		case scene.VertexItem:
			focus.Vertices, focus.Selected = append(focus.Vertices, index), append(focus.Selected, item)
			selectedVertices[index] = true
		case scene.EdgeItem, scene.BendItem:
			addEdge(index)
			focus.Selected = append(focus.Selected, item)
		case scene.RodItem:
			focus.Tracks = append(focus.Tracks, index)
		case scene.FaultItem:
			fault := displayed.Faults()[index]
			focus.Vertices, focus.Selected = append(focus.Vertices, fault.Vertices...), append(focus.Selected, item)
			for _, e := range fault.Edges {
				addEdge(e)
			}
		}
	}
	addOtherParts(focus, d)
	// The neighbours of a group of vertices would obscure which vertices are its members.
	const maxVerticesWithNeighbours = 2
	for i := 0; len(selectedVertices) > 0 && i < len(d.Edges); i++ {
		hasSource, hasTarget := selectedVertices[d.Edges[i].Source], selectedVertices[d.Edges[i].Target]
		if hasSource && hasTarget || (hasSource || hasTarget) && len(selectedVertices) <= maxVerticesWithNeighbours {
			addEdge(i)
		}
	}
	if len(focus.Tracks) > 0 {
		addTrackContents(focus, d)
	}
	return focus
}

// addOtherParts adds the remaining parts of the edges in focus. A lesson draws an unfinished edge as several routes
// between the same two vertices, each with its own Ends.
func addOtherParts(focus *scene.Focus, d *model.Drawing) {
	sortEnds := func(e model.Route) [2]int { return [2]int{min(e.Source, e.Target), max(e.Source, e.Target)} }
	partialEdges, focusedParts := map[[2]int]bool{}, map[int]bool{}
	for _, i := range focus.Edges {
		if d.Edges[i].Ends != nil {
			partialEdges[sortEnds(d.Edges[i])], focusedParts[i] = true, true
		}
	}
	for i := 0; len(partialEdges) > 0 && i < len(d.Edges); i++ {
		if partialEdges[sortEnds(d.Edges[i])] && !focusedParts[i] {
			focus.Edges = append(focus.Edges, i)
		}
	}
}

// addTrackContents adds the vertices on the tracks in focus, and the edges among them.
func addTrackContents(focus *scene.Focus, d *model.Drawing) {
	isOnTracks := func(v int) bool { return slices.Contains(focus.Tracks, d.Vertices[v].Track) }
	for v := range d.Vertices {
		if isOnTracks(v) {
			focus.Vertices = append(focus.Vertices, v)
		}
	}
	for i, e := range d.Edges {
		if isOnTracks(e.Source) && isOnTracks(e.Target) {
			focus.Edges = append(focus.Edges, i)
		}
	}
}
