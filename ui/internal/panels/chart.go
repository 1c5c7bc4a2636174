package panels

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gioui.org/f32"
	"gioui.org/io/event"
	"gioui.org/io/key"
	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/op/clip"
	"gioui.org/op/paint"
	"gioui.org/unit"
	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/viewport"
)

// chartWidget caches the layout and the recorded paint operations of a chart until their inputs change.
type chartWidget struct {
	key           chartKey
	selected      []string
	selectedEdges []model.ElementRef
	diagram       figure.Diagram
	visible       r2.Box // the region of diagram that is recorded in ops
	// overflow is how far the chart's minimum size exceeds its zoomed size, and scroll the offset within that.
	overflow, scroll r2.Vec
	ops              op.Ops
	call             op.CallOp

	pressPosition, lastPosition r2.Vec // the pointer's position at the press, and at the latest drag event
	dragged                     bool
	pressedVertex               string   // the id of the vertex under the press, or ""
	nodePositions               []r2.Vec // the result of computeNodePositions; nil until a drag needs it

	hoverPosition *r2.Vec // the pointer's position over a plot, or nil
}

type chartKey struct {
	chart       *model.Chart
	size        r2.Vec
	fontSize    int
	uniformText bool // no text is smaller than fontSize
	background  color.NRGBA
	firstColour color.NRGBA
}

func buildChartPane(w *widgets, a *state.App) layout.Widget {
	main := a.Viewport().Main()
	if main.Chart() == nil {
		note := w.smallText("This drawing has no track layout that can be shown flat.")
		return withAlignment(layout.Center, withPadding(12, 0, note))
	}
	chart := main.Chart()
	if !a.Lesson().IsOpen() { // a lesson's chart has no extra row for a new track
		chart = a.LayoutEditor().Chart()
	}
	return withFill(w.Background, 0, withPadding(8, 6, func(gtx layout.Context) layout.Dimensions {
		dims := buildChart(w, a, "2D pane", chart, main, smallTextSize)(gtx)
		if main.ChartViewport().Zoom > 1 {
			withAlignment(layout.NE, w.button("Show all", main.FitChart))(gtx)
		}
		return dims
	}))
}

// buildChart returns a widget that paints c. Its vertices and edges share the selection with the 3D view. If pane is
// not nil, the chart can be zoomed and panned, and its vertices dragged.
func buildChart(
	w *widgets, a *state.App, id string, c *model.Chart, pane *viewport.Pane, textSize unit.Sp,
) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		cached, selected := getOrCreateState(w.charts, id), a.Selection().IDs()
		chartView := viewport.ChartViewport{Zoom: 1}
		if pane != nil {
			chartView = pane.ChartViewport()
		}
		theme, available := scene.NewTheme(a.Settings().View().Style), toVec(layout.FPt(gtx.Constraints.Max))
		extent := r2.Scale(chartView.Zoom, available)
		options := figure.ChartOptions{FontSize: float64(gtx.Sp(textSize)), UniformText: w.isCompact()}
		if pane != nil {
			cached.setOverflow(r2.Sub(options.ComputeMinSize(c), extent))
		}
		cached.updateLayout(c, theme, r2.Add(extent, cached.overflow), gtx.Sp(textSize), options.UniformText, selected,
			a.Selection().ListEdgeRefs()...)
		corner := r2.Add(cached.scroll, r2.Vec{
			X: chartView.Corner.X * available.X, Y: chartView.Corner.Y * available.Y,
		})
		cached.recordOps(gtx, w, r2.Box{Min: corner, Max: r2.Add(corner, available)})
		cached.handlePointer(gtx, w, a, pane)
		dims := cached.paint(gtx, id)
		cached.paintScrollbars(gtx, theme.Muted)
		return dims
	}
}

func (c *chartWidget) setOverflow(overflow r2.Vec) {
	c.overflow = r2.Vec{X: max(0, overflow.X), Y: max(0, overflow.Y)}
	c.scrollBy(r2.Vec{})
}

// scrollBy moves the chart by offset within its overflow, and returns the part of offset that remains.
func (c *chartWidget) scrollBy(offset r2.Vec) (remainder r2.Vec) {
	target := r2.Sub(c.scroll, offset)
	c.scroll = r2.Vec{X: max(0, min(c.overflow.X, target.X)), Y: max(0, min(c.overflow.Y, target.Y))}
	return r2.Sub(c.scroll, target)
}

// paintScrollbars marks the visible part of each axis on which the chart overflows.
func (c *chartWidget) paintScrollbars(gtx layout.Context, colour color.NRGBA) {
	size, thickness := gtx.Constraints.Max, gtx.Dp(3)
	scale := func(p r2.Vec) image.Point {
		return image.Pt(int(p.X/c.key.size.X*float64(size.X)), int(p.Y/c.key.size.Y*float64(size.Y)))
	}
	from, to := scale(c.visible.Min), scale(c.visible.Max)
	if c.overflow.X > 0 {
		fillRect(gtx, image.Rect(from.X, size.Y-thickness, to.X, size.Y), 0, colour)
	}
	if c.overflow.Y > 0 {
		fillRect(gtx, image.Rect(size.X-thickness, from.Y, size.X, to.Y), 0, colour)
	}
}

// updateLayout recomputes the diagram if any argument differs from the cached one.
func (c *chartWidget) updateLayout(
	chart *model.Chart, theme scene.Theme, extent r2.Vec, fontSize int, uniformText bool, selected []string,
	selectedEdges ...model.ElementRef,
) {
	newKey := chartKey{chart, extent, fontSize, uniformText, theme.Background, theme.Colour(0)}
	if c.key == newKey && slices.Equal(selected, c.selected) && slices.Equal(selectedEdges, c.selectedEdges) {
		return
	}
	c.key, c.selected, c.selectedEdges, c.visible, c.nodePositions = newKey, selected, selectedEdges, r2.Box{}, nil
	isSelected := make(map[string]bool, len(selected))
	for _, id := range selected {
		isSelected[id] = true
	}
	c.diagram = newKey.chartOptions(theme).LayOut(chart, func(id string) bool {
		return isSelected[id]
	}, selectedEdges...)
}

func (k chartKey) chartOptions(theme scene.Theme) figure.ChartOptions {
	return figure.ChartOptions{Theme: theme, Size: k.size, FontSize: float64(k.fontSize), UniformText: k.uniformText}
}

// paint replays the recorded operations and registers the area for pointer events.
func (c *chartWidget) paint(gtx layout.Context, id string) layout.Dimensions {
	defer pushNamedArea(gtx, id, gtx.Constraints.Max).Pop()
	event.Op(gtx.Ops, c)
	fillRect(gtx, image.Rectangle{Max: gtx.Constraints.Max}, 0, c.key.background)
	c.call.Add(gtx.Ops)
	return layout.Dimensions{Size: gtx.Constraints.Max}
}

func toVec(p f32.Point) r2.Vec { return r2.Vec{X: float64(p.X), Y: float64(p.Y)} }

func (c *chartWidget) recordOps(gtx layout.Context, w *widgets, visible r2.Box) {
	if visible == c.visible {
		return
	}
	c.visible = visible
	c.ops.Reset()
	gtx.Ops, gtx.Metric = &c.ops, unit.Metric{PxPerDp: 1, PxPerSp: 1}
	gtx.Constraints = layout.Constraints{Max: image.Pt(1<<14, 1<<14)}
	_, c.call = recordWidget(gtx, func(gtx layout.Context) layout.Dimensions {
		c.diagram.Paint(chartPainter{w, gtx, visible})
		return layout.Dimensions{}
	})
}

// handlePointer translates pointer events into hovers and clicks and, if pane is not nil, into zooms, pans and drags.
func (c *chartWidget) handlePointer(gtx layout.Context, w *widgets, a *state.App, pane *viewport.Pane) {
	selection := a.Selection()
	filter := pointer.Filter{Target: c, Kinds: pointer.Press | pointer.Move | pointer.Release}
	if pane != nil {
		filter.Kinds |= pointer.Drag | pointer.Scroll | pointer.Cancel
		filter.ScrollY = unboundedScroll
	}
	tolerance, available := float64(gtx.Dp(4)), c.visible.Size()
	normalise := func(v r2.Vec) r2.Vec { return r2.Vec{X: v.X / available.X, Y: v.Y / available.Y} }
	for next, ok := gtx.Event(filter); ok; next, ok = gtx.Event(filter) {
		e, _ := next.(pointer.Event)
		switch position := toVec(e.Position); e.Kind {
		case pointer.Press:
			c.pressPosition, c.lastPosition, c.dragged, c.pressedVertex = position, position, false, ""
			vertex, other, _ := c.pick(gtx, e, tolerance)
			canDrag := !c.key.chart.ArcDiagram || a.LayoutEditor().CanDrag()
			if pane != nil && other == "" && canDrag && isPrimaryPress(e) {
				c.pressedVertex = vertex
			}
			w.clearFocus()
		case pointer.Drag:
			if !c.dragged && r2.Norm(r2.Sub(position, c.pressPosition)) <= tolerance {
				continue
			}
			if c.pressedVertex != "" {
				c.dragVertex(w, a, position)
			} else {
				delta := normalise(c.scrollBy(r2.Sub(position, c.lastPosition)))
				w.deferAction(func() { pane.PanChart(delta) })
			}
			c.lastPosition, c.dragged = position, true
		case pointer.Cancel:
			w.deferWithoutRedraw(a.LayoutEditor().EndDrag)
		case pointer.Scroll:
			w.deferAction(func() { pane.ZoomChart(w.wheelZoomFactor(e), normalise(position)) })
		case pointer.Move, pointer.Release:
			vertex, other, found := c.pick(gtx, e, tolerance)
			clicked := e.Kind == pointer.Release && !c.dragged
			w.deferAction(func() {
				a.LayoutEditor().EndDrag()
				var item scene.Item
				if found && (clicked || e.Kind == pointer.Move) { // a finger that ends a scroll hovers over nothing
					item = selection.FindItem(vertex, other)
				}
				selection.SetHover(item)
				if clicked {
					selection.Click(item, e.Modifiers.Contain(key.ModShift))
				}
			})
		}
	}
}

// isPrimaryPress reports whether the press e is a touch or the left button.
func isPrimaryPress(e pointer.Event) bool {
	return e.Source == pointer.Touch || e.Buttons == pointer.ButtonPrimary
}

// pick returns the vertex or edge within tolerance pixels of e or, if there is none and e is a touch, within
// touchRadius.
func (c *chartWidget) pick(gtx layout.Context, e pointer.Event, tolerance float64) (vertex, other string, found bool) {
	position := r2.Add(toVec(e.Position), c.visible.Min)
	if vertex, other, found = c.diagram.Pick(position, tolerance); found || e.Source != pointer.Touch {
		return vertex, other, found
	}
	return c.diagram.Pick(position, float64(gtx.Dp(touchRadius)))
}

// buildLayoutControls returns the controls that load a track layout from the current drawing or a file, and save it.
func buildLayoutControls(w *widgets, a *state.App) layout.Widget {
	drawing, requested := a.Store().Displayed().Drawing, a.Store().Requested()
	chartHidden := a.Viewport().Main().Chart() != nil && !a.Settings().IsChartVisible()
	save := w.button("Save layout…", enableIf(document.HasTracks(drawing), a.Files().SaveLayout))
	if !requested.UsesTracks() {
		editLayout := func() {
			a.SpecEditor().SetLayout(document.ExtractLayout(drawing, a.Store().Current().Title()))
			if chartHidden {
				a.Settings().ToggleChart()
			}
		}
		return showIf(document.HasTracks(drawing), flow(4, w.button("Edit this layout", editLayout), save))
	}
	source := "A greedy layout"
	if tracks := requested.Document.Layout(); tracks != nil && tracks.Origin == document.OriginManual {
		source = "Arranged by you"
	} else if tracks != nil {
		source = "Layout from “" + tracks.SourceName + "”"
	}
	if a.Viewport().Main().Chart() != nil {
		source += ". Drag its vertices in the 2D pane"
	}
	useGreedy := func() { a.SpecEditor().SetLayout(nil) }
	return column(3, w.smallText(source+"."), flow(4,
		showIf(chartHidden, w.primaryButton("Show the 2D pane", a.Settings().ToggleChart)),
		w.chip("layout: file", "File…", false, a.Files().PromptForLayout),
		w.chip("layout: greedy", "Greedy", requested.Document.Layout() == nil, useGreedy), save))
}

// dragVertex starts dragging pressedVertex on the first call of a drag, and moves it to the slot nearest to position.
func (c *chartWidget) dragVertex(w *widgets, a *state.App, position r2.Vec) {
	if id := c.pressedVertex; !c.dragged {
		w.deferAction(func() {
			a.Selection().SetHover(scene.Item{})
			a.LayoutEditor().BeginDrag(id)
		})
	}
	if track, next := c.findSlot(r2.Add(position, c.visible.Min)); track != model.None {
		w.deferAction(func() { a.LayoutEditor().DragTo(track, next) })
	}
}

// findSlot returns the track whose row is nearest to position, and the id of the first vertex on that row to the right
// of position, ignoring pressedVertex. The id is "" if there is no such vertex.
func (c *chartWidget) findSlot(position r2.Vec) (track int, next string) {
	nodes, ticks := c.key.chart.Nodes, c.key.chart.Y.Ticks
	if c.nodePositions == nil && len(nodes) > 0 {
		c.nodePositions = computeNodePositions(c.key)
	}
	if len(ticks) == 0 || len(c.nodePositions) != len(nodes)+len(ticks) {
		return model.None, ""
	}
	rows, row := c.nodePositions[len(nodes):], 0
	for i := range rows {
		if math.Abs(rows[i].Y-position.Y) < math.Abs(rows[row].Y-position.Y) {
			row = i
		}
	}
	for i, node := range nodes {
		if node.At.Y == ticks[row].At && node.Vertex != c.pressedVertex && c.nodePositions[i].X > position.X {
			return int(-ticks[row].At), node.Vertex
		}
	}
	return int(-ticks[row].At), ""
}

// computeNodePositions returns the pixel position of each node of the chart, followed by one point on each row. A
// diagram exposes positions only by painting, so they are recorded with a discRecorder.
func computeNodePositions(key chartKey) []r2.Vec {
	probe := *key.chart
	probe.Edges, probe.Nodes = nil, slices.Clone(probe.Nodes)
	for _, tick := range probe.Y.Ticks {
		probe.Nodes = append(probe.Nodes, model.ChartNode{At: model.ChartPoint{X: probe.Nodes[0].At.X, Y: tick.At}})
	}
	var recorder discRecorder
	key.chartOptions(scene.NewTheme(model.StyleColour)).LayOut(&probe, nil).Paint(&recorder)
	return recorder
}

// discRecorder is a painter that records the centres of discs and draws nothing.
type discRecorder []r2.Vec

func (r *discRecorder) Disc(centre r2.Vec, _ float64, _ color.NRGBA)     { *r = append(*r, centre) }
func (*discRecorder) Stroke([]r2.Vec, float64, color.NRGBA)              {}
func (*discRecorder) Text(string, r2.Vec, float64, float64, color.NRGBA) {}

// chartPainter paints the visible part of a diagram with Gio.
type chartPainter struct {
	widgets *widgets
	gtx     layout.Context
	visible r2.Box
}

// isVisible reports whether the bounding box of points comes within margin of the visible region.
func (p chartPainter) isVisible(margin float64, points ...r2.Vec) bool {
	var left, right, above, below int
	for _, position := range points {
		switch {
		case position.X < p.visible.Min.X-margin:
			left++
		case position.X > p.visible.Max.X+margin:
			right++
		}
		switch {
		case position.Y < p.visible.Min.Y-margin:
			above++
		case position.Y > p.visible.Max.Y+margin:
			below++
		}
	}
	return max(left, right, above, below) < len(points)
}

func (p chartPainter) toScreen(position r2.Vec) f32.Point {
	return f32.Pt(float32(position.X-p.visible.Min.X), float32(position.Y-p.visible.Min.Y))
}

func (p chartPainter) Disc(centre r2.Vec, radius float64, colour color.NRGBA) {
	if p.isVisible(radius, centre) {
		drawDisc(p.gtx, p.toScreen(centre), float32(radius), colour)
	}
}

func (p chartPainter) Stroke(polyline []r2.Vec, width float64, colour color.NRGBA) {
	if !p.isVisible(width, polyline...) {
		return
	}
	points := make([]f32.Point, len(polyline))
	for i, position := range polyline {
		points[i] = p.toScreen(position)
	}
	drawPolyline(p.gtx, points, float32(width), colour)
}

func (p chartPainter) Text(text string, position r2.Vec, anchor, textSize float64, colour color.NRGBA) {
	if !p.isVisible(textSize*float64(len(text)), position) {
		return
	}
	position = r2.Sub(position, p.visible.Min)
	dims, call := recordWidget(p.gtx, p.widgets.singleLine(text, unit.Sp(textSize), colour))
	left, baseline := position.X-anchor*float64(dims.Size.X), dims.Size.Y-dims.Baseline
	defer op.Offset(image.Pt(int(math.Round(left)), int(math.Round(position.Y))-baseline)).Push(p.gtx.Ops).Pop()
	call.Add(p.gtx.Ops)
}

func drawDisc(gtx layout.Context, centre f32.Point, radius float32, colour color.NRGBA) {
	var path clip.Path
	path.Begin(gtx.Ops)
	path.MoveTo(centre.Add(f32.Pt(radius, 0)))
	path.ArcTo(centre, centre, 2*math.Pi)
	path.Close()
	paint.FillShape(gtx.Ops, colour, clip.Outline{Path: path.End()}.Op())
}

func drawPolyline(gtx layout.Context, points []f32.Point, width float32, colour color.NRGBA) {
	var path clip.Path
	path.Begin(gtx.Ops)
	path.MoveTo(points[0])
	for _, next := range points[1:] {
		path.LineTo(next)
	}
	paint.FillShape(gtx.Ops, colour, clip.Stroke{Path: path.End(), Width: width}.Op())
}
