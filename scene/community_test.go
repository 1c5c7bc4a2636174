package scene

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

func TestCommunitiesGetDistinctColours(t *testing.T) {
	const count, minDistance = 30, 0.06 // in Oklab, three times the just noticeable difference
	positions, communities := make([]model.Point, count+1), make([]int, count+1)
	for v := range count {
		positions[v+1][model.X], communities[v+1] = int64(v+1), v
	}
	d := model.NewDrawing(model.NewGraph(count+1, []model.Edge{{Target: 1}, {Source: 1, Target: 2}}), positions)
	d.Communities = communities
	for _, style := range []model.Style{model.StyleColour, model.StyleDark} {
		s := Build(d, Options{View: model.View{Style: style, ColourAttribute: model.Community}})
		balls := s.Balls[1:]
		for i, a := range balls {
			for j, b := range balls[:i] {
				if got := r3.Norm(r3.Sub(convertToOklab(a.Colour), convertToOklab(b.Colour))); got < minDistance {
					t.Errorf("%s: communities %d and %d differ by %.3f, want at least %g", style, j, i, got,
						minDistance)
				}
			}
		}
		if got := s.Legend[len(s.Legend)-1]; got.Text.Main != "6 other values" || len(s.ListLegendMembers(got)) != 6 {
			t.Errorf("%s: the last legend entry is %q, want one for the 6 remaining communities", style, got.Text.Main)
		}
		if s.Tubes[0].Colour == s.Tubes[1].Colour {
			t.Errorf("%s: an edge within a community has the colour of one between two", style)
		}
	}
}
