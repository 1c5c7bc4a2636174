package viewport_test

import (
	"slices"
	"testing"

	"grid3d/scene"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestSelectionDescribesPairAndRemapsByID(t *testing.T) {
	f, clickCount := statetest.New(t), 0
	s := viewport.NewSelection(f.Changes, f.Notifier)
	s.OnClick(func() { clickCount++ })
	s.RemapTo(f.DrawInput("gen:path:5"))
	s.Click(s.FindItem("1", ""), false)
	s.Click(s.FindItem("4", ""), true)
	f.Expect(clickCount == 2 && s.IsExactly(scene.VertexItem, 2) && s.Details().Title.Text == "Vertex 1 and vertex 4",
		"a pair")
	s.RemapTo(f.DrawInput("gen:path:3"))
	f.Expect(slices.Equal(s.IDs(), []string{"1"}) && s.Details().Title.Text == "Vertex 1", "the remaining vertex")
	s.ToggleIsolation()
	f.Expect(len(s.IsolatedTracks()) == 1 && s.IsEmpty(), "its track")
}

func TestHoverRepaintsOnlyWhenItemChanges(t *testing.T) {
	f := statetest.New(t)
	s := viewport.NewSelection(f.Changes, f.Notifier)
	s.RemapTo(f.DrawInput("gen:path:3"))
	hover := func() { s.SetHover(statetest.VertexItem(0)) }
	f.Expect(f.CausesRepaint(hover) && s.HoverLine()[0].Text == "Vertex 0", "a description")
	f.Expect(!f.CausesRepaint(hover), "no second repaint")
	s.SetHover(scene.Item{})
	f.Expect(s.HoverLine() == nil, "no description")
}
