package scene

import (
	"maps"
	"testing"

	"grid3d/model"
)

func TestPointGroupFindsMirrorsAndAxesOfCube(t *testing.T) {
	cube := generatePointGroup([]model.Symmetry{
		{Matrix: [3][3]int64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}},
		{Matrix: [3][3]int64{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}},
		{Matrix: [3][3]int64{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Shift: model.Point{3, 0, 0}},
	})
	orders := map[int]int{}
	for _, axis := range cube.findAxes() {
		orders[axis.order]++
	}
	if len(cube) != 48 || len(cube.findMirrors()) != 9 || !maps.Equal(orders, map[int]int{2: 6, 3: 4, 4: 3}) {
		t.Errorf("order %d, mirrors %v, axes %v", len(cube), cube.findMirrors(), orders)
	}
	for _, m := range cube.findMirrors() {
		if m[0][0]*m[1][0]+m[0][1]*m[1][1]+m[0][2]*m[1][2] != 0 {
			t.Errorf("%v are not perpendicular", m)
		}
	}
	if offset := cube.offsetToCentre(model.Point{}); offset != [3]float64{1.5, 1.5, 1.5} {
		t.Errorf("centre = %v, want (1.5, 1.5, 1.5)", offset)
	}
}
