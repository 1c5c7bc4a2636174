package verify

import (
	"math/rand/v2"
	"testing"

	"grid3d/internal/exact"
	"grid3d/model"
)

func TestPointTreeCountsAgreeWithLinearScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, side := range []int64{2, 5, 30, model.MaxCoordinate} { // the small grids have many coplanar points
		points := make([]model.Point, 200)
		for i := range points {
			points[i] = model.Point{rng.Int64N(side), -rng.Int64N(side), rng.Int64N(side)}
		}
		tree := newPointTree(points)
		for range 300 {
			plane := exact.PlaneThrough(points[rng.IntN(200)], points[rng.IntN(200)], points[rng.IntN(200)])
			var got, want [3]int
			tree.countSides(&plane, &got)
			for _, p := range points {
				want[1+plane.Side(p)]++
			}
			if got != want {
				t.Fatalf("side %d, plane %v: got %v, want %v", side, plane, got, want)
			}
		}
	}
}
