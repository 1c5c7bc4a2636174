package graphpath_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/internal/graphpath"
	"grid3d/model"
)

func TestFindCycleVisitsWaypointsOrReturnsError(t *testing.T) {
	// A 4-cycle 0-1-2-3 with the path 2-4-3, a leaf 5, and a triangle attached at 0.
	d := &model.Drawing{}
	for v := range 8 {
		d.Vertices = append(d.Vertices, model.Vertex{ID: strconv.Itoa(v)})
	}
	for ends := range slices.Chunk([]int{0, 1, 1, 2, 2, 3, 3, 0, 2, 4, 4, 3, 4, 5, 0, 6, 6, 7, 7, 0}, 2) {
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: ends[0], Target: ends[1]}})
	}
	for _, test := range []struct {
		waypoints, want []int
		wantErr         string
	}{
		{waypoints: []int{1}, want: []int{0, 1, 2, 3}},
		{waypoints: []int{2}, want: []int{2, 4, 5}},
		{waypoints: []int{0, 1}, want: []int{0, 1, 2, 3}},
		{waypoints: []int{1, 4, 1}, want: []int{0, 1, 3, 4, 5}},
		{waypoints: []int{1, 5}, wantErr: `"5" is on no cycle`},
		{waypoints: []int{1, 2, 2, 3}, wantErr: "twice"},
		{waypoints: []int{1, 6}, wantErr: "in no cycle"},
	} {
		got, err := graphpath.FindCycle(d, test.waypoints)
		slices.Sort(got)
		if !slices.Equal(got, test.want) || err != nil && !strings.Contains(err.Error(), test.wantErr) {
			t.Errorf("through %v: got %v, %v; want %v %s", test.waypoints, got, err, test.want, test.wantErr)
		}
	}
}
