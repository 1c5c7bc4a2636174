package viewport_test

import (
	"slices"
	"testing"

	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestSearchVertexCyclesThroughMatchesExactFirst(t *testing.T) {
	f := statetest.New(t)
	vp, camera, selection := f.NewViewport(f.DrawInput("gen:path:12"))
	n, before := viewport.NewNavigator(f.Tasks, f.Notifier, vp, camera, selection), camera.Pose()
	for _, id := range []string{"1", "10", "11", "1"} {
		n.SearchVertex("1")
		f.Expect(slices.Equal(selection.IDs(), []string{id}) && camera.Pose().Target != before.Target, "to centre "+id)
	}
	n.SearchVertex("nobody")
	f.Expect(f.Notifier.Message().IsError, "an error")
}
