package viewport_test

import (
	"image"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestFitAvoidsLegendAndFooter(t *testing.T) {
	f := statetest.New(t)
	vp, _, _ := f.NewViewport(f.DrawInput("gen:complete:8"))
	isAnyTubeIn := func(area image.Rectangle) bool {
		p := vp.Projection(vp.Main())
		for _, tube := range vp.Main().Scene().Tubes {
			for t := 0.0; t <= 1; t += 1.0 / 32 {
				point := p.Project(r3.Add(r3.Scale(t, tube.From), r3.Scale(1-t, tube.To)))
				if image.Pt(int(point.X), int(point.Y)).In(area) {
					return true
				}
			}
		}
		return false
	}
	legend, footer := image.Rect(0, 0, 330, 300), image.Rect(0, 500, 450, 600)
	f.Expect(isAnyTubeIn(legend) && isAnyTubeIn(footer), "a drawing that fills the pane")
	vp.SetPaneDecor(vp.Main(), viewport.PaneDecor{LegendSize: legend.Size(), FooterSize: footer.Size()})
	f.Expect(!isAnyTubeIn(legend) && !isAnyTubeIn(footer), "no tube under an overlay")
	f.Expect(isAnyTubeIn(image.Rect(700, 0, 800, 600)), "the drawing to move into the free area")
}
