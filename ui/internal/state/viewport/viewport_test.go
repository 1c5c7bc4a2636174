package viewport_test

import (
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestSceneIsRebuiltOnlyWhenInputsChange(t *testing.T) {
	f := statetest.New(t)
	vp, camera, selection := f.NewViewport(f.DrawInput("gen:cycle:5"))
	causesRebuild := func(action func()) bool {
		before := vp.Main().Scene()
		action()
		vp.Update(time.Now())
		return vp.Main().Scene() != before
	}
	f.Expect(!causesRebuild(func() { camera.Orbit(10, 0) }) && !causesRebuild(f.Settings.ToggleChart), "the same scene")
	f.Expect(causesRebuild(f.Settings.ToggleDark), "a scene in the new style")
	f.Expect(causesRebuild(func() { selection.SetHover(statetest.VertexItem(0)) }), "a scene for the hover")
	f.Expect(causesRebuild(func() { selection.Select(statetest.VertexItem(1)) }), "a scene for the selection")
	f.Expect(!causesRebuild(func() {
		selection.SetHover(statetest.VertexItem(2))
	}), "a selection to override the hover")
	f.Expect(causesRebuild(selection.ToggleIsolation), "a scene of one track")
}

func TestTransitionEndsWithoutRepaintingPanels(t *testing.T) {
	f, start := statetest.New(t), time.Now()
	vp, _, _ := f.NewViewport(f.DrawInput("gen:cycle:5"))
	f.Settings.ToggleMotion()
	vp.Present(f.DrawInput("gen:complete:5"), true)
	vp.Update(start)
	f.Expect(!f.CausesRepaint(func() {
		vp.Update(start.Add(viewport.AnimationDuration / 2))
	}) && vp.IsInTransition(), "no repaint")
	vp.Update(start.Add(viewport.AnimationDuration))
	f.Expect(!vp.IsInTransition(), "the transition to end")
}

func TestRedrawSideDrawsNewGraph(t *testing.T) {
	f := statetest.New(t)
	displayed := f.DrawInput("gen:path:3")
	vp, _, _ := f.NewViewport(displayed)
	vp.OpenSide(f.ReadSpec("gen:path:3"), displayed)
	f.RunActions(func() { vp.RedrawSide(f.ReadSpec("gen:path:6").Document) })
	f.Expect(len(vp.Panes()) == 2 && len(vp.Side().Displayed().Drawing.Vertices) == 6, "the new graph at the side")
}

func TestLargeSceneIsBuiltDuringContinuousChanges(t *testing.T) {
	f := statetest.New(t)
	vp, _, _ := f.NewViewport(f.DrawInput("gen:complete:160"))
	first, size := vp.Main().Scene(), 1.0
	f.WaitUntil(func() bool {
		size += 0.001
		f.Settings.SetVertexSize(size)
		vp.Update(time.Now())
		return vp.Main().Scene() != first
	})
	f.Settings.ToggleDark()
	f.WaitUntil(func() bool {
		vp.Update(time.Now())
		return vp.Main().Scene().Theme.Background != first.Theme.Background
	})
}

func TestChartZoomKeepsAnchorAndPanIsClamped(t *testing.T) {
	f := statetest.New(t)
	vp, _, _ := f.NewViewport(f.DrawInput("gen:cycle:9"))
	p := vp.Main()
	p.ZoomChart(4, r2.Vec{X: 0.5, Y: 0.25})
	f.Expect(p.ChartViewport() == viewport.ChartViewport{Zoom: 4, Corner: r2.Vec{X: 1.5, Y: 0.75}}, "a fixed anchor")
	p.PanChart(r2.Vec{X: -9, Y: 9})
	vp.Present(p.Displayed(), false)
	f.Expect(p.ChartViewport() == viewport.ChartViewport{Zoom: 4, Corner: r2.Vec{X: 3}}, "the pan to be clamped")
	vp.Present(f.DrawInput("gen:cycle:5"), false)
	f.Expect(p.ChartViewport() == viewport.ChartViewport{Zoom: 1}, "another chart to be shown whole")
}
