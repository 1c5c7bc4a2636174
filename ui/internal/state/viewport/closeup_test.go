package viewport_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

// Most of these drawings are stretched, which changes the direction from which a gap is visible.
func TestCloseUpShowsGapAndAngleWithoutForeshortening(t *testing.T) {
	for _, input := range []string{"gen:complete:9", "gen:petersen", "gen:grid:7x9", "gen:halin:60", "gen:path:40"} {
		f := statetest.New(t)
		displayed := f.DrawInput(input)
		d := displayed.Drawing
		vp, camera, selection := f.NewViewport(displayed)
		n, frame := viewport.NewNavigator(f.Tasks, f.Notifier, vp, camera, selection), vp.Main().Frame()
		legibility, err := verify.MeasureLegibility(t.Context(), d)
		f.Expect(err == nil, "measures")

		n.GoToGap(legibility.Gap)
		view := vp.Projection(vp.Main())
		nearestPoint := view.Project(frame.PlaceFraction(legibility.Gap.Nearest[1]))
		f.Expect(len(selection.Items()) == 2 && math.Hypot(nearestPoint.X-400, nearestPoint.Y-300) < 300,
			"the pair in view in "+input)
		path := d.AppendPath(nil, legibility.Gap.Edge)
		p, q := view.Project(frame.Place(path[0])), view.Project(frame.Place(path[1]))
		fraction := ((nearestPoint.X-p.X)*(q.X-p.X) + (nearestPoint.Y-p.Y)*(q.Y-p.Y)) / math.Pow(math.Hypot(q.X-p.X,
			q.Y-p.Y), 2)
		fraction = max(0, min(1, fraction))
		distance := math.Hypot(p.X+fraction*(q.X-p.X)-nearestPoint.X, p.Y+fraction*(q.Y-p.Y)-nearestPoint.Y)
		f.Expect(distance > 50, "an open gap in "+input)

		n.GoToAngle(legibility.Angle)
		for _, edge := range legibility.Angle.Edges {
			path := d.AppendPath(nil, edge)
			segment := r3.Sub(frame.Place(path[1]), frame.Place(path[0]))
			toEye := vp.Projection(vp.Main()).ToEye
			f.Expect(math.Abs(r3.Cos(segment, toEye)) < 1e-6, "a segment perpendicular to the view in "+input)
		}
	}
}

func TestCloseUpHandlesCrossingAndOverlappingEdges(t *testing.T) {
	f := statetest.New(t)
	g := model.NewGraph(5, []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}, {Source: 0, Target: 4}})
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {4, 0, 0}, {2, -2, 0}, {2, 2, 0}, {1, 0, 0}})
	vp, camera, selection := f.NewViewport(document.NewUnverified(d))
	n := viewport.NewNavigator(f.Tasks, f.Notifier, vp, camera, selection)
	legibility, _ := verify.MeasureLegibility(t.Context(), d)
	f.Expect(legibility.Gap.RelativeDistance == 0 && legibility.Angle.Degrees == 0, "a zero gap and a zero angle")
	for _, navigate := range []func(){func() { n.GoToGap(legibility.Gap) }, func() { n.GoToAngle(legibility.Angle) }} {
		navigate()
		pose := camera.Pose()
		f.Expect(pose.Zoom < 100 && !math.IsNaN(pose.Azimuth+pose.Elevation+pose.Target[0]), "a finite camera pose")
	}
}
