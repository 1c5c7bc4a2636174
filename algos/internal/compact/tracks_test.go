package compact

import (
	"slices"
	"testing"

	"grid3d/model"
)

func TestFindCrossSectionRequiresEveryRodOnHull(t *testing.T) {
	for _, c := range []struct{ rods, want []model.Point }{
		{[]model.Point{{0, 1}, {2, 0}, {0, 0}, {0, 2}, {1, 0}}, []model.Point{{0, 0}, {1, 0}, {2, 0}, {0, 2}, {0, 1}}},
		{[]model.Point{{0, 0}, {3, 0}, {0, 3}, {1, 1}}, nil},
		{[]model.Point{{0, 0}, {1, 0}, {2, 0}}, nil},
	} {
		if got := findCrossSection(c.rods); !slices.Equal(got, c.want) {
			t.Errorf("findCrossSection(%v) = %v, want %v", c.rods, got, c.want)
		}
	}
}
