package intersect

import (
	"testing"

	"grid3d/model"
)

func TestPairCostDistinguishesCoplanarFromSkewCells(t *testing.T) {
	for _, isCoplanar := range []bool{true, false} {
		s := &search{leafSize: leafSize}
		for i := range int64(100) {
			from, to := model.Point{0, i, 0}, model.Point{0, 1000 + i, 1000}
			if !isCoplanar {
				from[model.X], to[model.X] = -i*i, i*i*i
			}
			s.Parts = append(s.Parts, Part{A: int32(len(s.Sites)), B: int32(len(s.Sites) + 1)})
			s.Sites = append(s.Sites, from, to)
		}
		w := worker{cellSearch: &cellSearch{search: s, normalised: s.Sites, layerAxis: noAxis}, pairCost: 1}
		var c cell
		for part := range s.Parts {
			c.fragments = append(c.fragments, w.newFragment(int32(part)))
		}
		if cost := w.estimatePairCost(&c); cost == coplanarPairCost != isCoplanar {
			t.Errorf("coplanar: %t, but the pair cost is %v", isCoplanar, cost)
		}
	}
}
