package exact_test

import (
	"slices"
	"testing"

	"grid3d/internal/exact"
	"grid3d/model"
)

func TestConvexHullOmitsInteriorCollinearAndRepeatedPoints(t *testing.T) {
	points := []model.Point{{2, 0}, {0, 4}, {1, 1}, {4, 0}, {0, 0}, {2, 2}, {4, 0}, {0, 0}}
	if got, want := exact.ConvexHull(points), []model.Point{{0, 0}, {4, 0}, {0, 4}}; !slices.Equal(got, want) {
		t.Errorf("hull = %v, want %v", got, want)
	}
	for _, collinear := range [][]model.Point{nil, {{1, 1}}, {{0, 0}, {1, 1}, {3, 3}}} {
		if got := exact.ConvexHull(collinear); len(got) > 2 {
			t.Errorf("the hull of %v is %v", collinear, got)
		}
	}
}
