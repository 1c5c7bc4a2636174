package viewport

import (
	"image"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// A drawing with more than maxRealtimeElements vertices and edges has its scene built in the background, and has
// neither transitions nor hover effects.
const maxRealtimeElements = 12000

func isRealtime(d *model.Drawing) bool { return len(d.Vertices)+len(d.Edges) <= maxRealtimeElements }

// Pane is one 3D view in the window. Except for its ChartViewport, only its Viewport modifies it.
type Pane struct {
	// The observable state, which the panels show.
	displayed     *task.Value[document.VerifiedDrawing]
	chart         *task.Value[*model.Chart]
	chartViewport *task.Value[ChartViewport]
	frame         *task.Value[scene.Frame]
	legend        *task.List[scene.LegendEntry]
	overlayLegend *task.List[scene.LegendEntry]

	inputs           *task.Value[sceneInputs]
	inputChanges     task.ChangeCounter // counts the changes to inputs
	builtChangeCount int                // that count when the scene was last built

	slot            task.Slot
	area            image.Rectangle
	decor           PaneDecor
	scene           *scene.Scene
	sceneDrawing    *model.Drawing       // the drawing of scene; stale while a large scene is built
	neighbourhood   Neighbourhood        // the neighbourhood of scene
	guides          model.DisplayOptions // the options of scene that affect its extent
	pendingDrawing  *model.Drawing       // the drawing whose scene is being built in the background
	labelPlacer     figure.LabelPlacer
	transitionFrom  map[string]scene.Vec
	transitionStart time.Time
}

func newPane(changes *task.ChangeCounter, slot task.Slot) *Pane {
	p := &Pane{
		displayed: task.NewValue(changes, document.NewUnverified(&model.Drawing{})),
		chart:     task.NewValue[*model.Chart](changes, nil), frame: task.NewValue(changes, scene.Frame{}),
		legend: task.NewList[scene.LegendEntry](changes), chartViewport: task.NewValue(changes, defaultChartViewport),
		slot:          slot,
		overlayLegend: task.NewList[scene.LegendEntry](changes),
	}
	p.inputs = task.NewValueFunc(&p.inputChanges, sceneInputs{}, sceneInputs.equal)
	return p
}

// Displayed returns the drawing in the pane.
func (p *Pane) Displayed() document.VerifiedDrawing { return p.displayed.Get() }

// Chart returns the 2D chart of the drawing, or nil.
func (p *Pane) Chart() *model.Chart { return p.chart.Get() }

// Frame returns the mapping from grid to scene coordinates.
func (p *Pane) Frame() scene.Frame { return p.frame.Get() }

// Legend returns the legend entries of the overlay, and those of the scene if its legend is enabled.
func (p *Pane) Legend() []scene.LegendEntry { return append(p.overlayLegend.Get(), p.legend.Get()...) }

// Scene returns the scene, or nil before the first build. It is not observable, since a transition replaces it on every
// frame.
func (p *Pane) Scene() *scene.Scene { return p.scene }

// LabelPlacer returns the placer that the renderer and label picking share, so that they agree.
func (p *Pane) LabelPlacer() *figure.LabelPlacer { return &p.labelPlacer }

// IsUpToDate reports whether there is a scene, and it is that of the drawing in the pane.
func (p *Pane) IsUpToDate() bool { return p.scene != nil && p.sceneDrawing == p.Displayed().Drawing }

// Area returns the pane's rectangle in the window, in pixels.
func (p *Pane) Area() image.Rectangle { return p.area }

// IsRealtime reports whether the drawing is small enough for its scene to be built within a frame.
func (p *Pane) IsRealtime() bool { return isRealtime(p.Displayed().Drawing) }

func (p *Pane) setDrawing(displayed document.VerifiedDrawing, animate bool) {
	if displayed.Drawing != p.Displayed().Drawing {
		p.transitionFrom = nil
		if animate && isRealtime(displayed.Drawing) {
			p.startTransition()
		}
	}
	p.displayed.Set(displayed)
	p.setChart(buildChart(displayed))
}

func buildChart(displayed document.VerifiedDrawing) *model.Chart {
	if !isRealtime(displayed.Drawing) {
		return nil
	}
	return scene.NewTrackChart(displayed.Drawing, displayed.Faults())
}

// startTransition starts an interpolation from the current scene to the next.
func (p *Pane) startTransition() {
	if p.scene != nil && isRealtime(p.sceneDrawing) {
		p.transitionFrom, p.transitionStart = p.scene.TransitionOrigin(p.sceneDrawing), time.Time{}
	}
}

// advanceTransition returns the state of the transition at now, or nil if there is none or it has ended.
func (p *Pane) advanceTransition(now time.Time) *scene.Transition {
	if p.transitionFrom == nil {
		return nil
	}
	if p.transitionStart.IsZero() {
		p.transitionStart = now
	}
	progress, running := easeProgress(now.Sub(p.transitionStart))
	if !running {
		p.transitionFrom = nil
		return nil
	}
	return &scene.Transition{From: p.transitionFrom, Progress: progress}
}

const maxChartZoom = 200

// ChartViewport is the visible part of a chart. Its unit lengths are the width and height of the chart's widget.
type ChartViewport struct {
	Zoom   float64 // the size of the whole chart
	Corner r2.Vec  // the point of the chart at the widget's top left
}

var defaultChartViewport = ChartViewport{Zoom: 1}

// ChartViewport returns the visible part of the pane's chart.
func (p *Pane) ChartViewport() ChartViewport { return p.chartViewport.Get() }

// ZoomChart multiplies the chart's zoom by factor, keeping anchor, a point of the widget, fixed.
func (p *Pane) ZoomChart(factor float64, anchor r2.Vec) {
	previous := p.ChartViewport()
	zoom := max(1, min(maxChartZoom, previous.Zoom*factor))
	p.setChartViewport(zoom, r2.Sub(r2.Scale(zoom/previous.Zoom, r2.Add(previous.Corner, anchor)), anchor))
}

// PanChart translates the chart by offset, clamped to its bounds.
func (p *Pane) PanChart(offset r2.Vec) {
	p.setChartViewport(p.ChartViewport().Zoom, r2.Sub(p.ChartViewport().Corner, offset))
}

// FitChart shows the whole chart.
func (p *Pane) FitChart() { p.chartViewport.Set(defaultChartViewport) }

func (p *Pane) setChartViewport(zoom float64, corner r2.Vec) {
	p.chartViewport.Set(ChartViewport{zoom, r2.Vec{X: max(0, min(zoom-1, corner.X)), Y: max(0, min(zoom-1, corner.Y))}})
}

// setChart sets the chart to c. It resets the zoom unless the title and node count are unchanged, as after a vertex
// move.
func (p *Pane) setChart(c *model.Chart) {
	previous := p.Chart()
	if c == nil || previous == nil || len(c.Nodes) != len(previous.Nodes) || c.Title != previous.Title {
		p.FitChart()
	}
	p.chart.Set(c)
}
