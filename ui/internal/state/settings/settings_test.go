package settings_test

import (
	"path/filepath"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

func TestOverriddenViewIsNotPersisted(t *testing.T) {
	f := statetest.New(t)
	s := f.Settings
	f.Expect(f.CausesRepaint(s.ToggleDark), "a repaint")
	s.OverrideView(model.View{Style: model.StyleGreyscale, Camera: scene.DefaultCamera()})
	f.Expect(s.View() == model.View{Style: model.StyleGreyscale}, "the overriding view, without its camera")
	f.Expect(s.Preferences().View.Style == model.StyleDark, "the user's style for the next run")
}

func TestToggleOptionInvertsEachOption(t *testing.T) {
	f := statetest.New(t)
	for _, toggle := range settings.Toggles() {
		before := f.Settings.IsOn(toggle)
		f.Expect(f.CausesRepaint(func() {
			f.Settings.ToggleOption(toggle)
		}) && f.Settings.IsOn(toggle) != before, toggle.Title)
	}
}

func TestRecentFilesAreLimitedAndDistinct(t *testing.T) {
	f := statetest.New(t)
	for _, name := range "abcdefghijh" {
		f.Settings.AddRecentFile(string(name), "")
	}
	var names string
	for _, path := range f.Settings.RecentFiles() {
		names += filepath.Base(path)
	}
	f.Expect(names == "hjigfedc", "the latest eight, not "+names)
}

func TestGraphSpecificSettingsAreNotPersisted(t *testing.T) {
	f := statetest.New(t)
	s := f.Settings
	s.SetAttribute(model.VertexColour, "club")
	s.SetAttribute(model.VertexSize, "age")
	s.SetSlab(settings.SlabPercent{Axis: model.Z, Position: 100, Thickness: 30})
	s.SetVertexSize(2)
	f.Expect(s.View().Slab == model.Slab{Axis: model.Z, From: 0.7, To: 1}, "a slab at the top")
	want := model.DefaultView()
	want.BallSize = 2
	f.Expect(s.Preferences().View == want, "only the size for the next run")
	s.ResetGraphSpecific()
	f.Expect(s.View() == want, "only the size for the next graph")
}

func TestSlabPercentRoundTrips(t *testing.T) {
	s := statetest.New(t).Settings
	for thickness := settings.MinSlabThickness; thickness <= settings.MaxSlabThickness; thickness++ {
		for position := range 101 {
			want := settings.SlabPercent{Axis: model.Y, Position: position, Thickness: thickness}
			s.SetSlab(want)
			if got, enabled := s.Slab(); got != want || !enabled {
				t.Fatalf("SetSlab(%+v), then Slab() = %+v", want, got)
			}
		}
	}
}
