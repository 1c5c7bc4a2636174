package export_test

import (
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

type shareFixture struct {
	*statetest.Fixture
	dialog    *export.ShareDialog
	exercise  *analysis.ExerciseChecker
	clipboard string
}

// newShareFixture opens the dialog on a cycle.
func newShareFixture(t *testing.T) *shareFixture {
	f := &shareFixture{Fixture: statetest.New(t)}
	store := f.NewSession("gen:cycle:4").Store
	vp, camera, selection := f.NewViewport(store.Displayed())
	f.exercise = analysis.NewExerciseChecker(f.Changes, store)
	f.dialog = export.NewShareDialog(f.Changes, export.ShareDependencies{
		Dialogs: f.Dialogs, Settings: f.Settings, Store: store, Exercise: f.exercise,
		Lesson:     lesson.New(f.Changes, lesson.Dependencies{Camera: camera}),
		LinkFinder: analysis.NewLinkFinder(f.Changes, f.Tasks, f.Settings, store, vp),
		Comparison: analysis.NewComparison(f.Changes, analysis.ComparisonDependencies{Store: store}),
		Workspace:  settings.NewWorkspace(f.Changes), Viewport: vp, Camera: camera, Selection: selection,
	})
	f.dialog.UseClipboard(func(text string) { f.clipboard = text })
	f.dialog.Open()
	return f
}

func TestShareDialogCopiesLinkAtSiteURL(t *testing.T) {
	f := newShareFixture(t)
	f.Expect(strings.HasPrefix(f.clipboard, "grid3d.html#gen:cycle:4"), "a relative link, got "+f.clipboard)
	f.dialog.SetHostPageURL("https://example.org/host.html")
	for site, want := range map[string]string{
		" ":                                     "https://example.org/host.html",
		"example.org/my course/":                "https://example.org/my%20course/grid3d.html",
		"http://example.org/v.HTM#gen:petersen": "http://example.org/v.HTM",
		"https://example.org/get?page=1":        "https://example.org/get?page=1",
		"/srv/www":                              "file:///srv/www/grid3d.html",
		`C:\Course\grid3d.html`:                 "file:///C:/Course/grid3d.html",
	} {
		f.dialog.SetSiteURL(site)
		if !strings.HasPrefix(f.clipboard, want+"#gen:cycle:4") {
			t.Errorf("the site %q gave %q, want the page %q", site, f.clipboard, want)
		}
		if hint := f.dialog.UsageHint(); strings.Contains(hint, "this computer") != strings.HasPrefix(want, "file:") {
			t.Errorf("the site %q has the hint %q", site, hint)
		}
	}
}

func TestShareDialogSetsExerciseOnlyFromValidLimits(t *testing.T) {
	f := newShareFixture(t)
	d, target := f.dialog, verify.Targets()[0]
	d.SetLimitText(target, " 12 ")
	link := f.clipboard
	f.Expect(f.exercise.Exercise().Limits[target] == 12 && strings.Contains(link, "=12"), "the limit in "+link)
	d.SetLimitText(target, "-1")
	d.Accept()
	f.Expect(d.LimitError() != "" && f.Dialogs.Top() == d && f.clipboard == link, "an error, and the previous link")

	f.Dialogs.Close()
	d.Open()
	f.Expect(d.LimitText(target) == "12", "the last valid limit")
	f.clipboard = "other text"
	d.Accept()
	f.Expect(f.clipboard == link && f.Dialogs.Top() == nil, "Accept to copy the link again")
	d.Open()
	d.SetLimitText(target, "")
	f.Expect(f.exercise.Exercise() == nil && !strings.Contains(f.clipboard, "max-"), "no exercise")
}
