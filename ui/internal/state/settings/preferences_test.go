package settings_test

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

// useTempConfigDir redirects the user's configuration directory, and returns the path of settings.json in it.
func useTempConfigDir(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		t.Setenv(name, dir)
	}
	configDir, err := os.UserConfigDir()
	if err == nil {
		err = os.MkdirAll(filepath.Join(configDir, "grid3d"), 0o700)
	}
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(configDir, "grid3d", "settings.json")
}

func TestEveryStyleSurvivesRestart(t *testing.T) {
	useTempConfigDir(t)
	for _, want := range []model.Style{model.StyleInk, model.StyleGreyscale, model.StyleDark, model.StyleColour} {
		f := statetest.New(t)
		f.Settings.SetStyle(want)
		if err := f.Settings.Preferences().Save(); err != nil {
			t.Fatal(err)
		}
		restarted := settings.New(f.Changes, settings.LoadPreferences())
		if got := restarted.View().Style; got != want {
			t.Errorf("style after restart = %q, want %q", got, want)
		}
	}
}

// Each fixture is a settings.json in the format of the release that it is named after.
func TestLoadPreferencesReadsEveryRelease(t *testing.T) {
	first := settings.DefaultPreferences()
	first.View.Style, first.View.ColourBy, first.View.TrueScale = model.StyleDark, model.ByLevel, true
	show := &first.View.Show
	show.Rods, show.Labels, show.Grid, show.Legend = false, true, true, true
	first.Motion, first.ShowChart, first.Width, first.Height = false, true, 1000, 700
	first.RecentFiles = []string{"/graphs/karate.gml"}

	second := first
	second.View.Style, second.View.Stereo = model.StyleGreyscale, true
	second.View.BallSize, second.View.TubeSize = 1.5, 0.5
	second.View.Figure = model.FigureSettings{Width: 240, FontSize: 9, Serif: true, Maths: true}
	second.CollapsedGroups, second.WelcomeDismissed, second.SiteURL = []string{"Orthogonal"}, true, "example.edu/course"

	path := useTempConfigDir(t)
	for release, want := range map[string]settings.Preferences{"43154c3": first, "9ae98c8": second} {
		data, err := os.ReadFile(filepath.Join("testdata", release+".json"))
		if err == nil {
			err = os.WriteFile(path, data, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := settings.LoadPreferences(); !reflect.DeepEqual(got, want) {
			t.Errorf("release %s: LoadPreferences() = %+v, want %+v", release, got, want)
		}
	}
}
